//! What a line at the `SAE >` prompt asks for.

use std::path::Path;
use std::process::Command;

use super::redirect::Performance;
use super::words::{Split, split};
use crate::commands::{Request, Stop, command_names};
use crate::help::expand_1986_command;
use crate::program::{KINDS, executable};

/// What the front should do for a line.
#[derive(Debug)]
pub enum Step {
    Nothing,
    Exit,
    Edit(Option<String>),
    ChangeFolder(Option<String>),
    Perform(Performance),
    /// Give this line to the user's shell.
    Unix(String),
}

/// Understands a line. This has no effect beyond looking at file names.
pub fn interpret(line: &str) -> Result<Step, Stop> {
    let line = line.trim();
    if line.is_empty() || line.starts_with('#') || line.starts_with("--") {
        return Ok(Step::Nothing);
    }
    if let Some(escaped) = line.strip_prefix('\\') {
        return Ok(Step::Unix(escaped.to_owned()));
    }
    let name_length = if line.starts_with('?') {
        1
    } else {
        line.find(|c: char| c.is_whitespace() || c == '>' || c == '|').unwrap_or(line.len())
    };
    let (name, rest) = line.split_at(name_length);
    let Some(mut command) = resolve(name)? else { return Ok(Step::Unix(line.to_owned())) };
    let Some(Split { words, redirection }) = split(rest)? else { return through_shell(&command, rest) };
    let at_most_one = |mut words: Vec<String>| match words.len() {
        0 | 1 if redirection.is_none() => Ok(words.pop()),
        _ => Err(Stop::Usage(format!("error: `{}` takes one name at most\n", command[0]))),
    };
    match command[0].as_str() {
        "exit" => Ok(Step::Exit),
        "editor" => at_most_one(words).map(Step::Edit),
        "cd" => at_most_one(words).map(Step::ChangeFolder),
        _ => {
            command.extend(words);
            Ok(match Request::parse(command)? {
                Request::Task(task) => Step::Perform(Performance { task, redirection }),
                Request::Shell | Request::Workbench { .. } => Step::Nothing,
            })
        }
    }
}

/// The words that `name` stands for, if it is SAE's own.
fn resolve(name: &str) -> Result<Option<Vec<String>>, Stop> {
    let compiled = |name: &str| {
        let path = if name.starts_with('-') { format!("./{name}") } else { name.to_owned() };
        executable::is_at(Path::new(name)).then(|| vec!["run".to_owned(), path])
    };
    Ok(match expand_1986_command(name) {
        Some(command @ ("table" | "lrt")) => compiled(command).or(Some(vec![command.to_owned()])),
        Some(command) => Some(vec![command.to_owned()]),
        None if name == "e" => {
            return Err(Stop::Usage("error: `e` could be `editor` or `exit`; type `ed` or `ex`\n".to_owned()));
        }
        None => compiled(name).or_else(|| {
            (name == "cd"
                || KINDS.iter().any(|kind| kind.name == name)
                || command_names().iter().any(|command| command == name))
            .then(|| vec![name.to_owned()])
        }),
    })
}

/// A pipeline or the like is left to the user's shell, with this same program at its head.
fn through_shell(command: &[String], rest: &str) -> Result<Step, Stop> {
    if ["exit", "editor", "cd"].contains(&command[0].as_str()) {
        return Err(Stop::Usage(format!("error: `{}` takes a plain name, and stands alone on its line\n", command[0])));
    }
    let program = std::env::current_exe().map_or("sae".to_owned(), |path| path.display().to_string());
    let head = shlex::try_join(std::iter::once(&program).chain(command).map(String::as_str))
        .map_err(|error| error.to_string())?;
    Ok(Step::Unix(format!("{head} {rest}")))
}

pub fn unix_command(line: &str) -> Command {
    let mut command =
        Command::new(std::env::var_os("SHELL").filter(|shell| !shell.is_empty()).unwrap_or("/bin/sh".into()));
    command.arg("-c").arg(line);
    command
}

/// Goes to the folder, or home.
pub fn change_folder(folder: Option<&str>) -> Result<(), String> {
    let folder = folder.map(Into::into).or_else(std::env::home_dir).ok_or("there is no home folder to go to")?;
    std::env::set_current_dir(&folder)
        .map_err(|error| format!("{}: cannot go to this folder: {error}", folder.display()))
}
