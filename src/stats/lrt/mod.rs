//! The likelihood-ratio test that exponential samples share one MTBF (Cole, 1986).
//!
//! With p samples and R failures in all, the statistic is L = λ^(p/R), where λ is the likelihood
//! ratio. L lies in (0, 1], and small values speak against a common MTBF. It is passed around as
//! ln L, because L itself underflows for many samples and rounds to 1 for many failures.
//!
//! ```
//! use sae::stats::lrt::{Comparison, Sample};
//!
//! let test = Comparison::new(&[Sample::new(4, 76.7)?, Sample::new(4, 129.5)?])?;
//! assert!((test.ln_statistic().exp() - 0.934432).abs() < 1e-6);
//! assert!((test.p_value().lower() - 0.475169).abs() < 1e-6);
//! # Ok::<(), sae::stats::Error>(())
//! ```

mod comparison;
mod contour;
mod distribution;
mod expansion;
mod pairs;
mod power;
mod sample;
mod spacings;
mod timed;

pub use comparison::Comparison;
pub use distribution::NullDistribution;
pub(crate) use expansion::{Expansion, MAX_TERMS, Theorem};
pub(crate) use pairs::{Pair, Pairs};
pub use power::{failures_for_power, power};
pub use sample::{Sample, Stopped};
pub(crate) use spacings::{LifeTest, SpacingCheck};
pub(crate) use timed::{Basis, TimedComparison};

/// The most failures that one sample may have.
pub(crate) const MAX_FAILURES: u64 = 1_000_000_000_000;

/// The most samples that one test may have.
pub(crate) const MAX_SAMPLES: u64 = 100_000;

#[cfg(test)]
mod decision_tests;
#[cfg(test)]
mod tests;
