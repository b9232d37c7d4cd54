//! Programs: checking them against their argument tables, and running them to a report.

pub mod arguments;
mod compile;
mod declarations;
mod environment;
pub mod executable;
mod host;
mod input;
mod kinds;
mod run;
mod source;
mod system;
pub mod vocabulary;

pub use compile::{Compiled, Program, compile};
pub use declarations::models::TEST_ARGUMENTS;
pub use environment::ARGUMENTS as ENVIRONMENT_ARGUMENTS;
pub use host::{Host, Question, Wanted};
pub use input::ARGUMENTS as DATA_ARGUMENTS;
pub use kinds::{Command, KINDS, Kind};
pub use run::{Failure, Invocation};
pub use source::{MAX_SOURCE_MEBIBYTES, SourceFile, example_programs};

#[cfg(test)]
mod tests;
