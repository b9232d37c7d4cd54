use super::contour::Moments;
use super::{MAX_FAILURES, MAX_SAMPLES};
use crate::stats::special::{ln_gamma, normal_quantile};
use crate::stats::{Error, Tails};

/// The exact distribution of L for given failure counts, when all samples share one MTBF.
///
/// It is also the null distribution of Bartlett's test with twice these degrees of freedom.
///
/// ```
/// use sae::stats::lrt::NullDistribution;
///
/// let point = NullDistribution::new(&[3, 3])?.ln_quantile(0.1)?.exp();
/// assert!((point - 0.613751).abs() < 1e-6);
/// # Ok::<(), sae::stats::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct NullDistribution {
    pub(super) moments: Moments,
}

impl NullDistribution {
    /// The distribution for samples with these numbers of failures.
    ///
    /// # Errors
    /// There are fewer than two samples or more than 100,000, or a count is 0 or above 10¹².
    pub fn new(failures: &[u64]) -> Result<Self, Error> {
        let mut sorted = failures.to_vec();
        sorted.sort_unstable();
        let runs = sorted.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64));
        Self::of_runs(&runs.collect::<Vec<_>>())
    }

    /// The distribution for `(failures, samples with that many)` pairs.
    pub(crate) fn of_runs(runs: &[(u64, u64)]) -> Result<Self, Error> {
        let samples: u64 = runs.iter().map(|run| run.1).sum();
        Error::require(samples >= 2, "a comparison needs at least two samples")?;
        Error::require(samples <= MAX_SAMPLES, "a comparison takes at most 100,000 samples")?;
        let in_range = runs.iter().all(|run| (1..=MAX_FAILURES).contains(&run.0));
        Error::require(in_range, "every sample needs from 1 to 1e12 failures")?;
        Ok(Self { moments: Moments::new(runs) })
    }

    /// The tails of L at exp(`ln_statistic`): the lower one is P(L ≤ that).
    pub fn cdf(&self, ln_statistic: f64) -> Tails {
        self.moments.invert(-ln_statistic * self.mean_failures()).tails.swapped()
    }

    /// The density of −ln L at −`ln_statistic`.
    pub(crate) fn density_of_log(&self, ln_statistic: f64) -> f64 {
        let scale = self.mean_failures();
        self.moments.invert(-ln_statistic * scale).ln_density.exp() * scale
    }

    /// ln of the percentage point: the value that L falls below with probability `alpha`.
    ///
    /// # Errors
    /// `alpha` is not strictly between 0 and 1.
    pub fn ln_quantile(&self, alpha: f64) -> Result<f64, Error> {
        Error::require(alpha > 0.0 && alpha < 1.0, "alpha must be strictly between 0 and 1")?;
        let target = Tails::from_upper(alpha);
        // The log odds of W = −ln λ are convex in ln W, so Newton's method cannot go astray.
        let mut ln_w = self.rough_quantile(target).ln();
        for _ in 0..60 {
            let at = self.moments.invert(ln_w.exp());
            let slope = (ln_w + at.ln_density - at.tails.ln_lower() - at.tails.ln_upper()).exp();
            let step = (target.log_odds() - at.tails.log_odds()) / slope;
            ln_w += step.clamp(-20.0, 2.0);
            if step.abs() < 1e-8 {
                return Ok(-ln_w.exp() / self.mean_failures());
            }
        }
        Err(Error::NoAnswer(format!("the percentage point at {alpha:e} was not found")))
    }

    /// Bartlett's scaled chi-squared law for W, by Wilson and Hilferty's cube or its law near 0.
    fn rough_quantile(&self, tails: Tails) -> f64 {
        let v = self.moments.half_freedom();
        let cube = v * (1.0 - 1.0 / (9.0 * v) + normal_quantile(tails) / (9.0 * v).sqrt()).powi(3);
        let near_zero = ((tails.ln_lower() + ln_gamma(v + 1.0)) / v).exp();
        cube.max(near_zero) * self.moments.mean() / v
    }

    /// R/p, which turns −ln L into W = −ln λ.
    pub(super) fn mean_failures(&self) -> f64 {
        self.moments.total / self.moments.samples
    }
}
