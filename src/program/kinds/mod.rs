//! The kinds of program. Each has an argument table, its checks, and a run that returns reports.

mod assess;
mod common;
mod evaluate;
mod fit;
mod growth;
mod lrt;
mod power;
mod simulate;
mod table;
mod trial;

use super::arguments::{Argument, Flaw, Table};
use super::run::Run;
use super::{Failure, Program};
use crate::lang::{Diagnostic, Word, one_of};
use crate::report::Report;

pub static KINDS: [&Kind; 9] = [
    &lrt::KIND,
    &table::KIND,
    &power::KIND,
    &fit::KIND,
    &growth::KIND,
    &evaluate::KIND,
    &assess::KIND,
    &simulate::KIND,
    &trial::KIND,
];

#[derive(Debug)]
pub struct Kind {
    pub name: &'static str,
    /// Its two-letter form from 1986.
    short: Option<&'static str>,
    pub summary: &'static str,
    arguments: &'static [&'static [Argument]],
    pub command: Command,
    /// Whether `environment` has any bearing on it.
    pub uses_environment: bool,
    /// Whether it starts other programs, and so must never run unbidden.
    pub runs_commands: bool,
    /// Checks what the table cannot: how the arguments go together.
    pub(super) check: fn(&Program) -> Result<(), Flaw>,
    pub(super) run: fn(&Run) -> Result<Vec<Report>, Failure>,
}

/// Whether a kind is also a command of its own, with no source file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    /// No: it needs declarations.
    None,
    WithFlags,
    /// Yes, and it takes files, shown in its usage under this name.
    WithFiles(&'static str),
}

impl Kind {
    const fn new(
        name: &'static str,
        summary: &'static str,
        arguments: &'static [&'static [Argument]],
        run: fn(&Run) -> Result<Vec<Report>, Failure>,
    ) -> Self {
        Self {
            name,
            short: None,
            summary,
            arguments,
            command: Command::None,
            uses_environment: false,
            runs_commands: false,
            check: |_| Ok(()),
            run,
        }
    }

    pub fn called(word: &str) -> Option<&'static Self> {
        KINDS.iter().copied().find(|kind| {
            kind.name.eq_ignore_ascii_case(word) || kind.short.is_some_and(|short| short.eq_ignore_ascii_case(word))
        })
    }

    pub(super) fn named(word: &Word) -> Result<&'static Self, Diagnostic> {
        Self::called(word.text).ok_or_else(|| {
            let names = || KINDS.iter().map(|kind| kind.name);
            let unknown = Diagnostic::error(&word.span, format!("`{}` is not a kind of program", word.text));
            unknown.suggesting(word.text, names(), || format!("expected {}", one_of(names())))
        })
    }

    pub fn table(&self) -> Table {
        Table { owner: self.name, groups: self.arguments }
    }
}
