//! `sae shell`: the `SAE >` prompt on a terminal or a pipe.

use std::io::IsTerminal;

use super::line_editor::{self, Completing, Typed};
use super::stdio::Stdio;
use crate::commands::{Console, Stop};
use crate::os::folders;
use crate::shell::{self, History, Step};

const PROMPT: &str = "SAE > ";

/// Takes commands until `exit` or the end of input, and gives the status of SAE's last one.
pub fn run(console: &Stdio) -> u8 {
    let is_typed = std::io::stdin().is_terminal();
    let mut history = History::load(folders::state().filter(|_| is_typed).as_deref());
    if is_typed {
        console
            .verbatim("Welcome to the Statistical Analysis Environment. `help` lists the topics, and `exit` leaves.\n");
        console.catch_control_c();
    }
    let mut status = 0;
    while let Some(text) = read(console, &history) {
        // A pasted text may be several commands.
        for line in text.lines() {
            history.add(line);
            console.forget_interrupt();
            status = match shell::interpret(line) {
                Ok(Step::Exit) => return if is_typed { 0 } else { status },
                Ok(Step::Nothing) => status,
                step => match step.and_then(|step| take(step, console, is_typed)) {
                    Err(Stop::ClosedPipe) => return 0,
                    outcome => outcome.unwrap_or_else(|stop| stop.report(console)),
                },
            };
            // The workbench gives a status above 128 when a signal ended it.
            if console.is_terminated() || (status > 128 && status != 130) {
                return status;
            }
        }
    }
    if is_typed { 0 } else { status }
}

fn read(console: &Stdio, history: &History) -> Option<String> {
    match line_editor::read(PROMPT, Completing::Commands, &history.lines) {
        None => console.read_piped(PROMPT),
        Some(Typed::Line(line)) => Some(line),
        Some(Typed::Interrupt) => Some(String::new()),
        Some(Typed::End) => None,
    }
}

fn take(step: Step, console: &Stdio, is_typed: bool) -> Result<u8, Stop> {
    match step {
        Step::Nothing | Step::Exit => {}
        Step::Edit(file) => return super::open_workbench(file.as_deref(), None),
        Step::ChangeFolder(folder) => shell::change_folder(folder.as_deref())?,
        Step::Perform(performance) => performance.perform(console)?,
        Step::Unix(line) => {
            // A child must not eat the commands that are still to come.
            let input = if is_typed { std::process::Stdio::inherit() } else { std::process::Stdio::null() };
            shell::unix_command(&line)
                .stdin(input)
                .status()
                .map_err(|error| format!("the shell could not be started: {error}"))?;
        }
    }
    Ok(0)
}
