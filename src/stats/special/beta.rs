//! The beta distribution. Points come with their complements, so that both ends keep their digits.

use super::{LN_SQRT_TAU, continued_fraction, deviance, shares_of_odds, stirling_remainder};
use crate::stats::{Tails, roots};

/// The regularised incomplete beta function Iₓ(a, b) and its complement, where y = 1 − x.
pub(crate) fn beta_tails(a: f64, b: f64, x: f64, y: f64) -> Tails {
    if !(a > 0.0 && b > 0.0 && (a + b).is_finite()) || (x + y).is_nan() {
        Tails::from_lower(f64::NAN)
    } else if x <= 0.0 {
        Tails::BELOW_SUPPORT
    } else if y <= 0.0 {
        Tails::ABOVE_SUPPORT
    } else if x * (b + 1.0) < y * (a + 1.0) {
        Tails::from_ln_lower(ln_lower_tail(a, b, x, y))
    } else {
        Tails::from_ln_upper(ln_lower_tail(b, a, y, x))
    }
}

/// ln(xᵃ yᵇ / B(a, b)): the log density of the log odds of x, free of cancellation at large shapes.
pub(crate) fn ln_beta_kernel(a: f64, b: f64, x: f64, y: f64) -> f64 {
    let (total, below_mean) = (a + b, a * y - b * x);
    0.5 * (a / total * b).ln() - LN_SQRT_TAU + stirling_remainder(total)
        - (stirling_remainder(a) + a * deviance(total * x, a, -below_mean))
        - (stirling_remainder(b) + b * deviance(total * y, b, below_mean))
}

/// DiDonato and Morris's fraction, which unlike the textbook one is stable when a dwarfs b.
fn ln_lower_tail(a: f64, b: f64, x: f64, y: f64) -> f64 {
    let total = a + b;
    let below_mean = a * y - b * x;
    let fraction = continued_fraction(a * (below_mean + 1.0) / (a + 1.0), |n| {
        let odd = a + (2.0 * n - 1.0);
        let shared = n * (b - n) * x / odd;
        let numerator = (a + (n - 1.0)) / odd * (total + (n - 1.0)) * x * shared;
        (numerator, n + shared + (a + n) / (odd + 2.0) * (below_mean + 1.0 + n * (1.0 + y)))
    });
    ln_beta_kernel(a, b, x, y) - fraction.ln()
}

/// The point with these tails, and its complement.
pub(crate) fn beta_quantile(a: f64, b: f64, tails: Tails) -> (f64, f64) {
    let target = tails.log_odds();
    if target.is_infinite() {
        return shares_of_odds(target);
    }
    let miss = |logit: f64| {
        let (x, y) = shares_of_odds(logit);
        beta_tails(a, b, x, y).log_odds() - target
    };
    let spread = (a.recip() + b.recip()).sqrt();
    shares_of_odds(roots::of_rising(miss, (a / b).ln(), spread, f64::EPSILON).unwrap_or(f64::NAN))
}
