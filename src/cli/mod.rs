//! The `sae` command.

mod line_editor;
mod repl;
mod stdio;

use std::io::IsTerminal;
use std::process::ExitCode;

use crate::commands::{KeySet, Request, Stop};
use crate::workbench;
use stdio::Stdio;

/// Runs the `sae` command on this process's arguments.
pub fn main() -> ExitCode {
    let console = Stdio::new();
    ExitCode::from(dispatch(&console).unwrap_or_else(|stop| stop.report(&console)))
}

fn dispatch(console: &Stdio) -> Result<u8, Stop> {
    let words = std::env::args_os().skip(1).map(|word| word.into_string()).collect::<Result<_, _>>();
    match Request::parse(words.map_err(|word| format!("{}: an argument must be valid UTF-8", word.display()))?)? {
        Request::Workbench { file, keys } => open_workbench(file.as_deref(), keys),
        Request::Shell => Ok(repl::run(console)),
        Request::Task(task) => task.perform(console, &mut Vec::new()).map(|()| 0),
    }
}

fn open_workbench(file: Option<&str>, keys: Option<KeySet>) -> Result<u8, Stop> {
    if !std::io::stdin().is_terminal() || !std::io::stdout().is_terminal() {
        return Err(Stop::Usage("error: the workbench needs a terminal; use `sae run FILE` to run a source without one, or see `sae --help`\n".to_owned()));
    }
    Ok(workbench::open(file, keys)?)
}
