//! Confidence limits on a system, from its components' test data (Locks; Moore, Harter and Snead).
//!
//! Each trial draws a reliability for every component and puts them through the exact system function.

mod coverage;
mod evidence;
mod sample;
mod trials;

pub use coverage::{Coverage, TRIALS_PER_RUN};
pub use evidence::{Evidence, Prior};
use sample::Sample;
pub use trials::{Assessment, Draws, MAX_TRIALS, Setback};

#[cfg(test)]
mod tests;
