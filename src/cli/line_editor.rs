//! Reads a line from a terminal, with editing, history and completion.

use std::io::{self, IsTerminal};
use std::path::Path;

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use crate::os::files::complete_path;
use crate::shell;

#[derive(Debug, Clone, Copy)]
pub enum Completing {
    Commands,
    Paths,
    Nothing,
}

pub enum Typed {
    Line(String),
    Interrupt,
    End,
}

/// `None` where no editor can be used. An editor holds on to signals, so it lives no longer than its line.
pub fn read(prompt: &str, completing: Completing, history: &[String]) -> Option<Typed> {
    // The editor draws on standard output, which must not end up in a file of results.
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        return None;
    }
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .auto_add_history(true)
        .max_history_size(2000)
        .ok()?
        .build();
    let mut editor = Editor::<Completing, DefaultHistory>::with_config(config).ok()?;
    editor.set_helper(Some(completing));
    history.iter().for_each(|line| _ = editor.add_history_entry(line));
    Some(match editor.readline(prompt) {
        Ok(line) => Typed::Line(line),
        Err(ReadlineError::Interrupted) => Typed::Interrupt,
        Err(_) => Typed::End,
    })
}

impl rustyline::completion::Completer for Completing {
    type Candidate = String;

    fn complete(&self, line: &str, position: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(match self {
            Self::Commands => shell::complete(&line[..position]),
            Self::Paths => (0, complete_path(&line[..position], Path::new(""))),
            Self::Nothing => (0, Vec::new()),
        })
    }
}

impl rustyline::hint::Hinter for Completing {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completing {}

impl rustyline::validate::Validator for Completing {}

impl rustyline::Helper for Completing {}
