//! Reliability statistics.

mod data;
mod embed;
mod lang;
mod program;
mod report;
pub mod stats;
#[cfg(test)]
mod testing;

pub use embed::{Error, Results, run};
