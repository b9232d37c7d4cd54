//! Reliability statistics.

pub mod stats;
#[cfg(test)]
mod testing;
