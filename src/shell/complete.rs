use std::path::Path;

use crate::commands::command_names;
use crate::help::{Library, expand_1986_command};
use crate::os::files::complete_path;
use crate::program::{Kind, executable};

/// Where the last word of `line` starts, and what it could become.
pub fn complete(line: &str) -> (usize, Vec<String>) {
    let is_break = |&(at, c): &(usize, char)| (c == ' ' || c == '>') && !line[..at].ends_with('\\');
    let start = line.char_indices().rfind(is_break).map_or(0, |(at, _)| at + 1);
    let typed = line[start..].replace("\\ ", " ");
    let command = line[..start].split_whitespace().next().map(|name| expand_1986_command(name).unwrap_or(name));
    let paths = || complete_path(&typed, Path::new(""));
    let mut candidates: Vec<String> = match command {
        None => {
            let programs = paths()
                .into_iter()
                .filter(|path| path.ends_with('/') && typed.contains('/') || executable::is_at(Path::new(path)));
            command_names()
                .into_iter()
                .chain(["editor", "exit", "quit", "cd"].map(String::from))
                .chain(programs)
                .collect()
        }
        Some("help") => Library::open().names().into_iter().map(String::from).collect(),
        Some(command) if typed.starts_with("--") => {
            let arguments = Kind::called(command)
                .into_iter()
                .flat_map(|kind| kind.table().arguments())
                .map(|argument| argument.name);
            arguments.chain(["format", "output", "plot"]).map(|name| format!("--{name}")).collect()
        }
        Some("cd") => paths().into_iter().filter(|path| path.ends_with('/')).collect(),
        Some(_) => paths(),
    };
    candidates.retain(|candidate| candidate.starts_with(&typed));
    candidates.sort();
    candidates.dedup();
    (start, candidates.into_iter().map(|candidate| candidate.replace(' ', "\\ ")).collect())
}
