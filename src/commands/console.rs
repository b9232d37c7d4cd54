use std::io::{self, Write};
use std::path::PathBuf;

use crate::program::Host;
use crate::report::Report;
use crate::report::styled::Line;

/// Where a command's results and complaints go: a terminal, a file or the results pane.
pub trait Console: Host {
    fn abilities(&self) -> Abilities;

    /// Shows one program's reports, with their warnings. `inputs` are the files behind them.
    fn reports(&self, reports: &[Report], inputs: &[PathBuf]) -> io::Result<()>;

    fn lines(&self, lines: &[Line]) -> io::Result<()>;

    /// Takes output that is already formatted, and safe for a terminal.
    fn bytes(&self, write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> io::Result<()>;

    fn problem(&self, severity: Severity, message: &str);

    /// Shows the reports' warnings apart from the reports themselves.
    fn warnings(&self, reports: &[Report]) {
        reports.iter().flat_map(|report| &report.warnings).for_each(|warning| self.problem(Severity::Warning, warning));
    }

    /// Shows a complaint that is already formatted, and safe for a terminal.
    fn verbatim(&self, complaint: &str);

    /// From now on an interrupt must cancel the run, not end the process: there are children to stop.
    fn catch_interrupts(&self) {}
}

#[derive(Debug, Clone, Copy)]
pub struct Abilities {
    /// The width to which help is wrapped.
    pub width: usize,
    pub shows_plots: bool,
    pub has_standard_input: bool,
    pub colours_complaints: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    /// A message with its label.
    pub fn line(self, message: &str) -> Line {
        use crate::report::styled::Tone;
        let label = if self == Self::Error {
            Line::new("error: ", Tone::Adverse)
        } else {
            Line::new("warning: ", Tone::Warning)
        };
        label.with(message, Tone::Plain)
    }
}
