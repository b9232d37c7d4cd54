//! Reliability statistics, and the language and workbench built on them.
//!
//! [`stats`] has the mathematics. [`run`] compiles and runs SAE source:
//!
//! ```
//! let results = sae::run(r#""points" = table (samples = 2, failures = 3, alpha = 0.1);"#, "")?;
//! assert!(results.to_text().contains("0.613751"));
//! # Ok::<(), sae::Error>(())
//! ```

mod cli;
mod commands;
mod data;
mod embed;
#[cfg(any(test, fuzzing))]
pub mod fuzz;
mod help;
mod keys;
mod lang;
mod os;
mod program;
mod report;
mod shell;
pub mod stats;
#[cfg(test)]
mod testing;
mod workbench;

pub use cli::main;
pub use embed::{Error, Results, run};
