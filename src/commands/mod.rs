//! SAE's commands, which the command line, the shell and the workbench all carry out alike.

mod compile;
mod console;
mod definition;
mod request;
mod run;

use std::io;
use std::path::PathBuf;

pub use compile::write_executables;
pub use console::{Abilities, Console, Severity};
pub use definition::command_names;
pub use request::{KeySet, Request, Task};

use crate::help::{INDEX, Library, Page};
use crate::program::Failure;

/// Why a command ended early.
#[derive(Debug)]
pub enum Stop {
    Error(String),
    /// There were errors, and they have been shown.
    Reported,
    Usage(String),
    Cancelled,
    /// Whoever was reading the output has gone.
    ClosedPipe,
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Error(format!("the output cannot be written: {error}"))
        }
    }
}

impl From<String> for Stop {
    fn from(message: String) -> Self {
        Self::Error(message)
    }
}

impl Stop {
    fn of_run(failure: &Failure, place: Option<&str>) -> Self {
        if *failure == Failure::Cancelled { Self::Cancelled } else { Self::Error(failure.message(place)) }
    }

    /// Tells the user whatever they have not been told, and gives the exit status.
    pub fn report(self, console: &dyn Console) -> u8 {
        let (message, status) = match self {
            Self::Error(message) => (Some(message), 1),
            Self::Reported => (None, 1),
            Self::Usage(message) => {
                console.verbatim(&message);
                (None, 2)
            }
            Self::Cancelled => (Some("cancelled".to_owned()), 130),
            Self::ClosedPipe => (None, 0),
        };
        message.iter().for_each(|message| console.problem(Severity::Error, message));
        status
    }
}

impl Task {
    /// Carries the task out, and adds the files that it read to `inputs`.
    pub fn perform(&self, console: &dyn Console, inputs: &mut Vec<PathBuf>) -> Result<(), Stop> {
        match self {
            Self::Run { file, program, job } => run::source(file, program.as_deref(), job, console, inputs),
            Self::Program { kind, flags, job } => run::flags(kind, flags, job, console, inputs),
            Self::Check(files) => compile::check(files, console, inputs),
            Self::Compile(file) => compile::compile(file, console, inputs),
            Self::Help(word) => {
                let topic = Library::open().find(word.as_deref().unwrap_or(INDEX))?;
                Ok(console.lines(&Page::new(&topic, console.abilities().width.min(100), false).lines)?)
            }
            Self::Print(text) => Ok(console.bytes(&mut |out| out.write_all(text.as_bytes()))?),
        }
    }
}
