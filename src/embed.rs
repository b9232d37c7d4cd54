//! Compiling and running SAE source from other Rust programs.

use std::path::Path;

use crate::lang::LineIndex;
use crate::program::{Host, Invocation, Question, compile};
use crate::report::{Format, Report};
use crate::stats::Unwatched;

/// Why a source gave no results: its mistakes, or a program's failure. One message to a line.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// The reports of a source's programs, in order.
#[derive(Debug, Clone)]
pub struct Results(Vec<Report>);

impl Results {
    /// The reports as `sae run` writes them to a file.
    pub fn to_text(&self) -> String {
        self.render(Format::Text)
    }

    /// The reports as `sae run --format json` writes them.
    pub fn to_json(&self) -> String {
        self.render(Format::Json)
    }

    fn render(&self, format: Format) -> String {
        String::from_utf8_lossy(&format.to_bytes(&self.0)).into_owned()
    }
}

impl Host for Unwatched {
    fn ask(&self, _: &Question) -> Option<String> {
        None
    }
}

/// Compiles `source` and runs its programs, whose paths start from `folder`.
///
/// Nothing is asked, so programs must name their data, and `trial` may not run its command.
///
/// # Errors
/// The source has a mistake, or a program or its data does.
pub fn run(source: &str, folder: impl AsRef<Path>) -> Result<Results, Error> {
    let (compiled, lines) = (compile(source), LineIndex::new(source));
    let line = |offset: usize| format!("line {}", lines.position(offset).0);
    let messages: Vec<String> =
        compiled.errors().map(|mistake| format!("{}: {}", line(mistake.span.start), mistake.message)).collect();
    if !messages.is_empty() {
        return Err(Error(messages.join("\n")));
    }
    let invocation = Invocation { folder: folder.as_ref().to_owned(), ..Invocation::default() };
    let mut reports = Vec::new();
    for program in &compiled.programs {
        let outcome = program.run(&invocation, &Unwatched);
        reports.extend(outcome.map_err(|failure| Error(failure.message(Some(&line(program.span.start)))))?.reports);
    }
    Ok(Results(reports))
}
