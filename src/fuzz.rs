//! What the fuzzer in `tests/fuzz` does with an input.
//!
//! An input may be refused, but must never bring a panic, a NaN, or work that cannot be cancelled.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a panic is how a fault is reported")]

use std::path::Path;
use std::time::{Duration, Instant};

use crate::lang::{LineIndex, place_at};
use crate::program::{Failure, Host, Invocation, Question, compile, vocabulary};
use crate::report::{Format, text};
use crate::stats::Watch;

const LIFE_PROGRAMS: &str = r#""a" = lrt (alpha = 0.05, data = ("FILE", "example:able.dat"));
    "b" = lrt (alpha = 0.05, stopped = time, data = "FILE");
    "c" = fit (mission = 10, failed = 1, data = "FILE");
    "d" = growth (data = "FILE");
    component e = weibull (data = "FILE");
    "e" = assess (system = e, mission = 10, trials = 20, method = (pivotal, bivariate, univariate, bootstrap));"#;
const TREE_PROGRAMS: &str =
    r#"system s = openpsa ("FILE"); "a" = evaluate (system = s); "b" = simulate (system = s, trials = 99);"#;

/// Cancels a run when its time is up.
struct Impatient(Instant);

impl Watch for Impatient {
    fn cancelled(&self) -> bool {
        Instant::now() > self.0
    }
}

impl Host for Impatient {
    fn ask(&self, _: &Question) -> Option<String> {
        None
    }
}

/// Gives `input` to one reader: `language`, `list`, `table`, `openpsa` or `shell`. `folder` is for scratch files.
pub fn exercise(reader: &str, input: &[u8], folder: &Path, patience: Duration) {
    let text = String::from_utf8_lossy(input);
    let as_file = |name: &str, programs: &str| {
        std::fs::write(folder.join(name), input).unwrap();
        programs.replace("FILE", name)
    };
    let source = match reader {
        "list" => as_file("input.dat", LIFE_PROGRAMS),
        "table" => as_file("input.csv", LIFE_PROGRAMS),
        "openpsa" => as_file("input.xml", TREE_PROGRAMS),
        // No path may lead out of the folder.
        _ if text.contains(['/', '~']) => return,
        "language" => text.to_string(),
        // The line is only understood; nothing is carried out.
        "shell" => return drop(crate::shell::interpret(&text)),
        _ => panic!("there is no reader {reader}"),
    };

    let (compiled, lines) = (compile(&source), LineIndex::new(&source));
    compiled.diagnostics.iter().take(5).for_each(|diagnostic| drop(diagnostic.render("input", &lines, false)));
    vocabulary::words_at(&place_at(&source));
    let invocation = Invocation { folder: folder.to_owned(), plots: true, ..Invocation::default() };
    for program in compiled.programs.iter().filter(|_| compiled.error_count() == 0) {
        match program.run(&invocation, &Impatient(Instant::now() + patience)) {
            Ok(outcome) => {
                let mut shown = Format::Html.to_bytes(&outcome.reports);
                text::write(
                    &outcome.reports,
                    text::Layout { width: 60, plot_height: Some(9), ..text::Layout::FILE },
                    false,
                    &mut shown,
                )
                .unwrap();
                assert!(
                    text.contains("NaN") || !String::from_utf8_lossy(&shown).contains("NaN"),
                    "{} shows a NaN",
                    program.name
                );
            }
            Err(Failure::Program(cause)) => {
                assert!(!cause.contains("could not be computed"), "{}: {cause}", program.name)
            }
            Err(_) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The examples are where the fuzzer starts.
    #[test]
    fn every_example_passes_every_reader() {
        let folder = tempfile::tempdir().unwrap();
        for (_, text) in crate::data::examples::all() {
            for reader in ["language", "list", "table", "openpsa", "shell"] {
                exercise(reader, text.as_bytes(), folder.path(), Duration::from_millis(200));
            }
        }
    }
}
