//! Carries out a command whose output may go to a file with `>` or `>>`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::words::Redirection;
use crate::commands::{Abilities, Console, Severity, Stop, Task};
use crate::os::files;
use crate::program::{Host, Question};
use crate::report::styled::Line;
use crate::report::{Format, Report};
use crate::stats::Watch;

#[derive(Debug)]
pub struct Performance {
    pub task: Task,
    pub redirection: Option<Redirection>,
}

impl Performance {
    /// Unlike in a Unix shell, the file is untouched until the command has something to put in it.
    pub fn perform(&self, console: &dyn Console) -> Result<(), Stop> {
        let mut inputs = Vec::new();
        let Some(Redirection { file, appends }) = &self.redirection else {
            return self.task.perform(console, &mut inputs);
        };
        let capture = Capture { console, output: Mutex::default() };
        let outcome = self.task.perform(&capture, &mut inputs);
        let (path, output) = (Path::new(file), capture.output.into_inner().unwrap_or_default());
        // A listing is wanted most when it has errors.
        if outcome.is_err() && (output.is_empty() || !matches!(self.task, Task::Compile(_))) {
            return outcome;
        }
        if *appends {
            files::refuse_inputs(path, &inputs)?;
            let appended = std::fs::OpenOptions::new()
                .create(true)
                .append(true)
                .open(path)
                .and_then(|mut file| file.write_all(&output));
            appended.map_err(|error| files::write_failure(path, &error))?;
        } else {
            files::write_outputs(&[(path, output)], &inputs)?;
        }
        outcome
    }
}

/// Keeps a command's output, and passes its questions and complaints on.
struct Capture<'a> {
    console: &'a dyn Console,
    output: Mutex<Vec<u8>>,
}

impl Watch for Capture<'_> {
    fn progress(&self, done: u64, total: u64) {
        self.console.progress(done, total);
    }

    fn cancelled(&self) -> bool {
        self.console.cancelled()
    }
}

impl Host for Capture<'_> {
    fn ask(&self, question: &Question) -> Option<String> {
        self.console.ask(question)
    }
}

impl Console for Capture<'_> {
    fn abilities(&self) -> Abilities {
        Abilities { width: 80, shows_plots: false, ..self.console.abilities() }
    }

    fn reports(&self, reports: &[Report], _: &[PathBuf]) -> io::Result<()> {
        self.warnings(reports);
        self.bytes(&mut |out| Format::Text.write(reports, out))
    }

    fn lines(&self, lines: &[Line]) -> io::Result<()> {
        self.bytes(&mut |out| lines.iter().try_for_each(|line| line.write(false, out)))
    }

    fn bytes(&self, write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        write(&mut *self.output.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn problem(&self, severity: Severity, message: &str) {
        self.console.problem(severity, message);
    }

    fn verbatim(&self, complaint: &str) {
        self.console.verbatim(complaint);
    }

    fn catch_interrupts(&self) {
        self.console.catch_interrupts();
    }
}
