//! The exact power of the test when one sample's MTBF is a multiple of the others'.
//!
//! W = −ln λ splits into the odd sample against the rest pooled, plus the rest among themselves.
//! The two parts are independent and the second keeps its null law, so the power is one integral
//! over the odd sample's share of the total time.

use std::f64::consts::FRAC_PI_2;

use super::pairs::Split;
use super::{MAX_FAILURES, NullDistribution};
use crate::stats::special::{beta_quantile, beta_tails, ln_beta_kernel, shares_of_odds};
use crate::stats::{Error, Tails, quadrature};

/// The chance of rejecting at `alpha`, with `failures` in each of `samples` of which one has
/// `ratio` times the others' MTBF.
///
/// ```
/// let power = sae::stats::lrt::power(2, 30, 2.0, 0.05)?;
/// assert!((power - 0.758795).abs() < 1e-6);
/// # Ok::<(), sae::stats::Error>(())
/// ```
///
/// # Errors
/// `ratio` is not between 1e-100 and 1e100, or the other arguments are refused by [`NullDistribution`].
pub fn power(samples: u64, failures: u64, ratio: f64, alpha: f64) -> Result<f64, Error> {
    Error::require((1e-100..=1e100).contains(&ratio), "the ratio must be between 1e-100 and 1e100")?;
    let critical = -NullDistribution::of_runs(&[(failures, samples)])?.ln_quantile(alpha)? * failures as f64;
    let (own, others) = (failures as f64, failures as f64 * (samples - 1) as f64);
    let split = Split { first: own, second: others };

    // x is the log odds of the odd sample's share, less ln ratio: the log odds of a beta variable.
    let (low, high) = split.log_odds_at(critical);
    let (low, high) = (low - ratio.ln(), high - ratio.ln());
    let tails_at = |x: f64| {
        let (share, rest) = shares_of_odds(x);
        beta_tails(own, others, share, rest)
    };
    let outside = tails_at(low).lower() + tails_at(high).upper();
    let support = |tails: Tails| {
        let (share, rest) = beta_quantile(own, others, tails);
        (share / rest).ln()
    };
    let negligible = Tails::from_ln_lower(alpha.ln().max(-600.0) - 35.0);
    let (from, to) = (low.max(support(negligible)), high.min(support(negligible.swapped())));
    if samples == 2 || from >= to {
        return Ok(outside.min(1.0));
    }

    let rest = NullDistribution::of_runs(&[(failures, samples - 1)])?;
    // The sine smooths the square roots with which the rest's law meets the two ends.
    let inside = |angle: f64| {
        let x = f64::midpoint(from, to) + (to - from) / 2.0 * angle.sin();
        let (share, complement) = shares_of_odds(x);
        let shortfall = critical - split.statistic(x + ratio.ln());
        ln_beta_kernel(own, others, share, complement).exp()
            * rest.cdf(-shortfall / own).lower()
            * angle.cos()
            * (to - from)
            / 2.0
    };
    let breaks = [-1.0, -0.5, 0.0, 0.5, 1.0].map(|share| share * FRAC_PI_2);
    let inside = quadrature::integrate(inside, &breaks, 1e-8)
        .ok_or_else(|| Error::NoAnswer("the power integral did not converge".into()))?;
    Ok((outside + inside).min(1.0))
}

/// The fewest failures in each sample that give a [`power`] of at least `target`.
///
/// # Errors
/// As for [`power`], or no number up to 10¹² is enough, as when `ratio` is 1.
pub fn failures_for_power(samples: u64, target: f64, ratio: f64, alpha: f64) -> Result<u64, Error> {
    Error::require(target > 0.0 && target < 1.0, "the target must be strictly between 0 and 1")?;
    let is_enough = |failures| power(samples, failures, ratio, alpha).map(|power| power >= target);
    let (mut too_few, mut enough) = (0, 1);
    while !is_enough(enough)? {
        if enough == MAX_FAILURES || ratio == 1.0 {
            return Err(Error::NoAnswer(format!(
                "no number of failures reaches a power of {target} when the ratio is {ratio}"
            )));
        }
        (too_few, enough) = (enough, MAX_FAILURES.min(enough * 2));
    }
    while enough - too_few > 1 {
        let middle = u64::midpoint(too_few, enough);
        *(if is_enough(middle)? { &mut enough } else { &mut too_few }) = middle;
    }
    Ok(enough)
}
