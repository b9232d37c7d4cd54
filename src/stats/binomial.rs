//! Exact inference on counts of failures among trials.

use super::special::{beta_quantile, ln_gamma};
use super::{Error, Interval};

/// The share that failed, with Clopper and Pearson's two-sided limits.
pub(crate) fn failure_rate(failures: u64, trials: u64, confidence: f64) -> Result<Interval, Error> {
    Error::require(
        trials > 0 && failures <= trials,
        "a rate needs at least one trial, and no more failures than trials",
    )?;
    let (tail, failed, passed) = (Interval::tail(confidence)?, failures as f64, (trials - failures) as f64);
    Ok(Interval {
        estimate: failed / trials as f64,
        lower: if failures == 0 { 0.0 } else { beta_quantile(failed, passed + 1.0, tail).0 },
        upper: if failures == trials { 1.0 } else { beta_quantile(failed + 1.0, passed, tail.swapped()).0 },
    })
}

/// Fisher's two-sided test that two events are independent, from how often each and both happened.
pub(crate) fn independence(first: u64, second: u64, both: u64, trials: u64) -> f64 {
    let ln_factorial = |n: u64| ln_gamma(n as f64 + 1.0);
    let ln_weight = |both: u64| {
        -[both, first - both, second - both, trials + both - first - second].map(ln_factorial).iter().sum::<f64>()
    };
    let (observed, likeliest) =
        (ln_weight(both), ln_weight(((first + 1) * (second + 1) / (trials + 2)).min(first.min(second))));
    let (mut extreme, mut all) = (0.0, 0.0);
    for ln in ((first + second).saturating_sub(trials)..=first.min(second)).map(ln_weight) {
        all += (ln - likeliest).exp();
        extreme += if ln <= observed + 1e-7 { (ln - likeliest).exp() } else { 0.0 };
    }
    extreme / all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn limits_and_tests_agree_with_scipy() {
        let rate = failure_rate(3, 20, 0.9).unwrap();
        assert_close(rate.lower, 0.04216940788577861, 1e-10);
        assert_close(rate.upper, 0.3436638043142818, 1e-10);
        assert_close(failure_rate(0, 50, 0.9).unwrap().upper, 1.0 - 0.05f64.powf(0.02), 1e-12);
        assert_close(independence(4, 4, 3, 8), 34.0 / 70.0, 1e-12);
        assert_close(independence(30, 50, 12, 500), 6.0429820274872994e-06, 1e-10);
        assert_eq!(independence(0, 5, 0, 9), 1.0);
    }
}
