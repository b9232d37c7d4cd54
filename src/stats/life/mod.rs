//! Life distributions, and their fit to censored data by maximum likelihood.
//!
//! ```
//! use sae::stats::life::{Fit, Limits, Model};
//! use sae::stats::{Life, Observation, Unwatched};
//!
//! let mut lives = vec![Observation::new(Life::Suspended(5.1))?.times(13)];
//! for time in [0.7, 1.6, 3.0, 5.1] {
//!     lives.push(Observation::new(Life::Failed(time))?);
//! }
//! let fit = Fit::new(Model::Exponential, &lives, None, &Unwatched)?;
//! let mtbf = fit.mean_life(0.9, Limits::Likelihood)?;
//! assert!((mtbf.estimate - 76.7 / 4.0).abs() < 1e-9 && mtbf.lower < 10.0 && mtbf.upper > 40.0);
//! # Ok::<(), sae::stats::Error>(())
//! ```

mod condense;
mod distribution;
mod estimate;
mod experiment;
mod fit;
mod likelihood;
mod model;
mod newton;
mod positions;
mod profile;
mod sampler;
mod standard;
mod start;
mod terms;

pub use distribution::Distribution;
pub(crate) use experiment::Experiment;
pub use fit::{Fit, Limits};
pub use model::Model;
pub(crate) use positions::plotting_positions;
pub(crate) use sampler::{LifeSampler, Method, Mishaps, Way, Workspace};
pub(crate) use start::scale_bound_without_failures;

#[cfg(test)]
mod tests;
