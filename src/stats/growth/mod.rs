//! Software reliability growth under the Jelinski-Moranda model (Spreij, 1985).
//!
//! A program starts with N faults. Each causes failures at one constant rate, and is removed at its first.
//!
//! ```
//! use sae::stats::Unwatched;
//! use sae::stats::growth::History;
//!
//! // The first 14 times between failures in Spreij's table 1.
//! let gaps = [880, 3430, 2860, 11760, 4750, 240, 2300, 8570, 4620, 1060, 3820, 14800, 1770, 24270].map(f64::from);
//! let history = History::new(&gaps)?;
//! assert_eq!(history.faults(), Some(16));
//! assert_eq!(history.upper_bound(0.95, &Unwatched)?, Some(60));
//! # Ok::<(), sae::stats::Error>(())
//! ```

mod zeta;

use zeta::zeta_tails;

use super::special::excess_over_log;
use super::{Error, Tails, Watch};

pub(crate) const MAX_FAILURES: usize = 100_000;
/// More faults than this cannot be told from infinitely many.
const MOST_FAULTS: u64 = 1 << 50;

/// The failures of one program under test, reduced to what the model needs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct History {
    failures: u64,
    total_time: f64,
    zeta: f64,
    ends_at_failure: bool,
}

impl History {
    /// A test that ended at its last failure, from the times between failures. These may be 0.
    ///
    /// # Errors
    /// There are fewer than 2 or more than 100,000, one is negative or not finite, or all are 0.
    pub fn new(gaps: &[f64]) -> Result<Self, Error> {
        Error::require(gaps.len() >= 2, "growth takes at least two failures")?;
        Error::require(gaps.len() <= MAX_FAILURES, "growth takes at most 100,000 failures")?;
        Error::require(gaps.iter().all(|&gap| gap >= 0.0), "a time between failures cannot be negative")?;
        let total_time: f64 = gaps.iter().sum();
        Error::require(total_time > 0.0, "all the times are 0, so there is no rate to estimate")?;
        Error::require((1e-200..=1e200).contains(&total_time), "the total time must be between 1e-200 and 1e200")?;
        // Gaps are paired from both ends, so that a history with no trend gives the middle value exactly.
        let middle = (gaps.len() - 1) as f64 / 2.0;
        let pairs = gaps.iter().zip(gaps.iter().rev()).take(gaps.len() / 2).enumerate();
        let trend: f64 = pairs.map(|(index, (early, late))| (middle - index as f64) * (late - early)).sum();
        let excess = Some(trend / total_time).filter(|excess| excess.abs() > 1e-13 * middle).unwrap_or(0.0);
        Ok(Self {
            failures: gaps.len() as u64,
            total_time,
            zeta: (middle + excess).clamp(0.0, 2.0 * middle),
            ends_at_failure: true,
        })
    }

    /// The same test, run on without a failure until the time `end`, counted from its start.
    ///
    /// # Errors
    /// `end` is before the last failure, or too large.
    pub fn ended_at(self, end: f64) -> Result<Self, Error> {
        if !(end >= self.total_time * (1.0 - 1e-12) && end <= 1e200) {
            let last = self.total_time;
            return Err(Error::Invalid(format!(
                "the end counts from the start of testing, so it lies between the last failure, at {last}, and 1e200"
            )));
        }
        if end <= self.total_time * (1.0 + 1e-12) {
            return Ok(self);
        }
        let n = self.failures as f64;
        let zeta = n - (n - self.zeta) * (self.total_time / end);
        Error::require(zeta < n, "the end is too long after the last failure")?;
        Ok(Self { total_time: end, zeta, ends_at_failure: false, ..self })
    }

    pub(crate) fn has_exact_bounds(&self) -> bool {
        self.ends_at_failure
    }

    /// The number of failures, n.
    pub fn failures(&self) -> u64 {
        self.failures
    }

    /// The time under test.
    pub fn total_time(&self) -> f64 {
        self.total_time
    }

    /// ζ: the number of failures so far, averaged over the time under test. Growth makes it large.
    pub fn zeta(&self) -> f64 {
        self.zeta
    }

    /// The maximum-likelihood number of faults at the start. `None` when it is infinite, as it is for ζ ≤ (n − 1)/2.
    pub fn faults(&self) -> Option<u64> {
        let (n, zeta) = (self.failures as f64, self.zeta);
        if zeta <= (n - 1.0) / 2.0 {
            return None;
        }
        // The gain in log-likelihood from one fault fewer to this many, with its leading terms cancelled by hand.
        let gains = |faults: u64| {
            let (more, exposure) = (faults as f64, faults as f64 - 1.0 - zeta);
            let gain = excess_over_log(-n / more) + n * excess_over_log(exposure.recip());
            Ok(gain > n * (1.0 + zeta) / (more * exposure))
        };
        last_where(self.failures, gains).ok().flatten()
    }

    /// The failure rate that each fault adds; 0 when the faults are infinitely many.
    pub fn rate_per_fault(&self) -> f64 {
        self.faults().map_or(0.0, |faults| self.failures as f64 / (self.total_time * (faults as f64 - self.zeta)))
    }

    /// The failure rate at the end of the test.
    pub fn present_rate(&self) -> f64 {
        match self.faults() {
            Some(faults) => (faults - self.failures) as f64 * self.rate_per_fault(),
            None => self.failures as f64 / self.total_time,
        }
    }

    /// The exact one-sided upper bound on the number of faults, at least n. `None` when it is infinite.
    ///
    /// # Errors
    /// `confidence` is not strictly between 0 and 1, the test ran on past its last failure, or it was stopped.
    pub fn upper_bound(&self, confidence: f64, watch: &dyn Watch) -> Result<Option<u64>, Error> {
        Error::require(confidence > 0.0 && confidence < 1.0, "confidence must be strictly between 0 and 1")?;
        Error::require(self.ends_at_failure, "there is no exact bound for a test that ran on past its last failure")?;
        let level = Tails::from_lower(confidence);
        let negligible = 1e-22 * level.lower().min(level.upper());
        let margin =
            |faults: f64| zeta_tails(self.failures, self.zeta, faults, negligible).log_odds() - level.log_odds();
        if margin(f64::INFINITY) < 1e-12 {
            return Ok(None);
        }
        last_where(self.failures, |faults| watch.check().map(|()| margin(faults as f64) < 0.0))
    }

    /// The law of ζ at its observed value when there is no growth.
    ///
    /// The upper tail is the exact p-value of Laplace's trend test. Bounds are finite at any confidence below the lower.
    pub(crate) fn without_growth(&self) -> Tails {
        zeta_tails(self.free_times() + 1, self.zeta, f64::INFINITY, 1e-300)
    }

    /// Laplace's trend statistic: near standard normal without growth, and negative with it.
    pub(crate) fn laplace(&self) -> f64 {
        let count = self.free_times() as f64;
        (count / 2.0 - self.zeta) / (count / 12.0).sqrt()
    }

    /// The chance that a test to this many failures gives an infinite estimate, if the present one is the truth.
    pub(crate) fn chance_of_infinite_estimate(&self) -> f64 {
        let faults = self.faults().map_or(f64::INFINITY, |faults| faults as f64);
        zeta_tails(self.failures, (self.failures - 1) as f64 / 2.0, faults, 1e-300).lower()
    }

    /// The number of failures that the fitted model expects by `time`.
    pub(crate) fn expected_failures(&self, time: f64) -> f64 {
        match self.faults() {
            Some(faults) => -(faults as f64) * (-self.rate_per_fault() * time).exp_m1(),
            None => self.present_rate() * time,
        }
    }

    /// How many failure times could have fallen anywhere in the test.
    fn free_times(&self) -> u64 {
        self.failures - u64::from(self.ends_at_failure)
    }
}

/// The last whole number above `least` at which `holds` is true, or else `least`. `None` if it holds for ever.
fn last_where(least: u64, holds: impl Fn(u64) -> Result<bool, Error>) -> Result<Option<u64>, Error> {
    let (mut last, mut stride) = (least, 1);
    while holds(last + stride)? {
        (last, stride) = (last + stride, 4 * stride);
        if last > MOST_FAULTS {
            return Ok(None);
        }
    }
    while stride > 1 {
        stride /= 2;
        if holds(last + stride)? {
            last += stride;
        }
    }
    Ok(Some(last))
}

#[cfg(test)]
mod tests;
