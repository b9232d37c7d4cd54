use super::{NullDistribution, Sample};
use crate::stats::special::deviance;
use crate::stats::{Error, Tails};

/// The exact test of one MTBF for samples that were each stopped at a failure.
#[derive(Debug, Clone)]
pub struct Comparison {
    ln_statistic: f64,
    distribution: NullDistribution,
}

impl Comparison {
    /// Compares the samples.
    ///
    /// # Errors
    /// There are fewer than two samples or more than 100,000, or one has no failure.
    pub fn new(samples: &[Sample]) -> Result<Self, Error> {
        let counts: Vec<u64> = samples.iter().map(Sample::failures).collect();
        let distribution = NullDistribution::new(&counts)?;
        Ok(Self { ln_statistic: ln_statistic(samples), distribution })
    }

    /// ln L.
    pub fn ln_statistic(&self) -> f64 {
        self.ln_statistic
    }

    /// The distribution of L when the samples do share one MTBF.
    pub fn distribution(&self) -> &NullDistribution {
        &self.distribution
    }

    /// The tails at the observed L: the lower one is the p-value.
    pub fn p_value(&self) -> Tails {
        self.distribution.cdf(self.ln_statistic)
    }
}

/// ln L for samples with at least one failure among them.
pub(super) fn ln_statistic(samples: &[Sample]) -> f64 {
    if samples.windows(2).all(|pair| pair[0].mtbf() == pair[1].mtbf()) {
        return 0.0;
    }
    let pooled = Sample::pooled(samples);
    let failures = pooled.failures() as f64;
    let w: f64 = samples
        .iter()
        .map(|sample| {
            let count = sample.failures() as f64;
            let expected = sample.total_time() / pooled.total_time() * failures;
            if expected.is_normal() || count == 0.0 {
                poisson_deviance(count, expected)
            } else {
                count * (pooled.mtbf().ln() - sample.mtbf().ln() - 1.0)
            }
        })
        .sum();
    -w * samples.len() as f64 / failures
}

/// One sample's share of −ln λ, written so that every share is positive and none cancels.
pub(super) fn poisson_deviance(count: f64, expected: f64) -> f64 {
    if count == 0.0 { expected } else { count * deviance(expected, count, expected - count) }
}
