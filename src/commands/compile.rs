//! `sae check` and `sae compile`.

use std::path::{Path, PathBuf};

use super::{Console, Severity, Stop};
use crate::lang::LineIndex;
use crate::os::files::{self, Staged};
use crate::program::{self, Compiled, SourceFile, executable};
use crate::report::number;
use crate::report::styled::{Line, Tone, printable};

/// More diagnostics than this would only bury the first.
const MOST_SHOWN: usize = 200;

/// Compiles the file and shows its diagnostics; it is an error if any is.
pub(super) fn checked(file: &SourceFile, console: &dyn Console) -> Result<Compiled, Stop> {
    let (compiled, lines) = (program::compile(&file.text), LineIndex::new(&file.text));
    let colour = console.abilities().colours_complaints;
    for diagnostic in compiled.diagnostics.iter().take(MOST_SHOWN) {
        let shown =
            crate::lang::Diagnostic { message: printable(&diagnostic.message).into_owned(), ..diagnostic.clone() };
        console.verbatim(&format!("{}\n\n", shown.render(&printable(&file.name), &lines, colour)));
    }
    if let Some(hidden) = compiled.diagnostics.len().checked_sub(MOST_SHOWN).filter(|&hidden| hidden > 0) {
        console.problem(
            Severity::Warning,
            &format!("{}: {} not shown", file.name, number::counted(hidden, "more message")),
        );
    }
    if compiled.error_count() > 0 { Err(Stop::Reported) } else { Ok(compiled) }
}

pub(super) fn check(names: &[String], console: &dyn Console, inputs: &mut Vec<PathBuf>) -> Result<(), Stop> {
    inputs.extend(names.iter().map(PathBuf::from));
    let failed = |name: &&String| {
        let outcome = SourceFile::read(name).map_err(Stop::Error).and_then(|file| checked(&file, console));
        outcome.map_err(|stop| stop.report(console)).is_err()
    };
    if names.iter().filter(failed).count() > 0 { Err(Stop::Reported) } else { Ok(()) }
}

pub(super) fn compile(name: &str, console: &dyn Console, inputs: &mut Vec<PathBuf>) -> Result<(), Stop> {
    let file = SourceFile::read(name)?;
    inputs.extend(file.path.clone());
    let compiled = program::compile(&file.text);
    // A closed pipe must not leave the programs unwritten.
    let listed = console.lines(&listing(&file, &compiled));
    let lines = LineIndex::new(&file.text);
    if let Some(first) = compiled.errors().next() {
        let (line, column) = lines.position(first.span.start);
        return Err(format!("{name}:{line}:{column}: {} (nothing was written)", first.message).into());
    }
    let written = write_executables(&file, &compiled)?;
    listed?;
    Ok(console.lines(&[Line::new(&written, Tone::Plain)])?)
}

/// The 1986 listing: numbered lines, each followed by its errors, and a count of both.
fn listing(file: &SourceFile, compiled: &Compiled) -> Vec<Line> {
    let index = LineIndex::new(&file.text);
    let count = file.text.lines().count();
    let digits = count.to_string().len().max(3);
    let mut diagnostics = compiled.diagnostics.iter().peekable();
    let mut lines = vec![Line::new(&format!("Compiling {}:", file.name), Tone::Strong), Line::default()];
    for (number, text) in (1..).zip(file.text.lines()) {
        lines.push(Line::new(&format!("{number:digits$}  "), Tone::Faint).with(text, Tone::Plain));
        while let Some(diagnostic) = diagnostics.next_if(|diagnostic| index.line_of(diagnostic.span.start) < number) {
            let before = &text[..diagnostic.span.start - index.span(number - 1).start];
            let indent = digits + 2 + if before.len() < 400 { Line::new(before, Tone::Plain).width() } else { 0 };
            let severity = if diagnostic.stops_compiling() { Severity::Error } else { Severity::Warning };
            lines.push(
                Line::new(&format!("{:indent$}^ ", ""), Tone::Strong).followed_by(&severity.line(&diagnostic.message)),
            );
        }
    }
    let summary =
        format!("Summary: {}, {}", number::counted(count, "line"), number::counted(compiled.error_count(), "error"));
    lines.extend([Line::default(), Line::new(&summary, Tone::Strong)]);
    lines
}

/// Writes an executable in the working folder for every program or for none, and says which.
pub fn write_executables(file: &SourceFile, compiled: &Compiled) -> Result<String, String> {
    let lines = LineIndex::new(&file.text);
    let folder = data_folder(&file.folder);
    for program in &compiled.programs {
        let (name, path) = (&program.name, Path::new(&program.name));
        let cause = if name.contains('/') || name == "." || name == ".." {
            "invalid file name: a program is written in the current folder, so its name cannot be a path"
        } else if name.len() > 255 {
            "invalid file name: it is too long"
        } else if path.symlink_metadata().is_ok_and(|found| !found.is_file() || !executable::is_at(path)) {
            "a file of this name exists and is not a compiled program, so it is not replaced"
        } else {
            continue;
        };
        return Err(format!(
            "{}:{}: \"{name}\": {cause} (nothing was written)",
            file.name,
            lines.position(program.span.start).0
        ));
    }
    for program in &compiled.programs {
        let (path, text) = (Path::new(&program.name), executable::text(&file.text, compiled, program, &folder));
        Staged::new(path, text.as_bytes(), files::EXECUTABLE)
            .and_then(Staged::commit)
            .map_err(|error| files::write_failure(path, &error))?;
    }
    Ok(match compiled.programs.as_slice() {
        [] => "There is no program to write.".to_owned(),
        programs => format!("Wrote {}.", number::listed(programs.iter().map(|program| &program.name), 10)),
    })
}

/// The source's folder, as a relative path where it is within the working folder, so that the two can move together.
fn data_folder(folder: &Path) -> PathBuf {
    let within = std::env::current_dir().ok().and_then(|here| Some(folder.strip_prefix(here).ok()?.to_owned()));
    within.unwrap_or_else(|| folder.to_owned())
}
