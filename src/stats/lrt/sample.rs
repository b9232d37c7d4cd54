use super::MAX_FAILURES;
use crate::stats::special::gamma_quantile;
use crate::stats::{Error, Interval};

/// What ended a life test.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stopped {
    /// A planned number of failures (type II censoring).
    AtFailure,
    /// A planned time (type I censoring).
    AtTime,
}

/// All that the exponential model needs from a life test: its failures and its total time on test.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    failures: u64,
    total_time: f64,
}

impl Sample {
    /// A sample with this many failures in this much running time, summed over all its units.
    ///
    /// # Errors
    /// The time is not between 1e-200 and 1e200, or there are more than 10¹² failures.
    pub fn new(failures: u64, total_time: f64) -> Result<Self, Error> {
        Error::require(total_time > 0.0, "the total time on test must be above 0")?;
        Error::require(
            (1e-200..=1e200).contains(&total_time),
            "the total time on test must be between 1e-200 and 1e200",
        )?;
        Error::require(failures <= MAX_FAILURES, "a sample can have at most 1e12 failures")?;
        Ok(Self { failures, total_time })
    }

    /// The samples taken as one.
    pub(crate) fn pooled(samples: &[Self]) -> Self {
        Self {
            failures: samples.iter().map(Self::failures).sum(),
            total_time: samples.iter().map(Self::total_time).sum(),
        }
    }

    /// The number of failures.
    pub fn failures(&self) -> u64 {
        self.failures
    }

    /// The total time on test.
    pub fn total_time(&self) -> f64 {
        self.total_time
    }

    /// The maximum-likelihood MTBF; infinite with no failures.
    pub fn mtbf(&self) -> f64 {
        self.total_time / self.failures as f64
    }

    /// The MTBF with its two-sided chi-squared limits.
    ///
    /// # Errors
    /// `confidence` is not strictly between 0 and 1, or a test stopped at a failure has none.
    pub fn mtbf_interval(&self, confidence: f64, stopped: Stopped) -> Result<Interval, Error> {
        let tail = Interval::tail(confidence)?;
        let failures = self.failures as f64;
        // Stopped at a time, the next failure might have been just about to happen.
        let most = if stopped == Stopped::AtTime { failures + 1.0 } else { failures };
        Error::require(most > 0.0, "a test that stopped at a failure must have one")?;
        Ok(Interval {
            estimate: self.mtbf(),
            lower: self.total_time / gamma_quantile(most, tail.swapped()),
            upper: if self.failures == 0 { f64::INFINITY } else { self.total_time / gamma_quantile(failures, tail) },
        })
    }
}
