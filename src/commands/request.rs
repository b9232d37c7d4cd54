//! A command's words, understood.

use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::{Stop, definition};
use crate::lang::nearest;
use crate::program::{KINDS, Kind};
use crate::report::Format;
use crate::report::styled::printable;

/// Hides a data file's leading dash from the flag parser. No real argument can hold this character.
const SHIELD: char = '\0';

#[derive(Debug)]
pub enum Request {
    Workbench { file: Option<String>, keys: Option<KeySet> },
    Shell,
    Task(Task),
}

/// A command that does its work and ends.
#[derive(Debug)]
pub enum Task {
    Run { file: String, program: Option<String>, job: Job },
    Program { kind: &'static Kind, flags: Vec<(&'static str, Vec<String>)>, job: Job },
    Check(Vec<String>),
    Compile(String),
    Help(Option<String>),
    Print(String),
}

/// What a run reads and where its reports go.
#[derive(Debug)]
pub struct Job {
    pub(super) data: Vec<String>,
    pub(super) allow_exec: bool,
    pub(super) format: Format,
    pub(super) output: Option<PathBuf>,
    pub(super) plot: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum KeySet {
    #[default]
    Default,
    /// The 1986 editor.
    Vi,
}

impl Request {
    /// Reads the words that follow `sae`.
    pub fn parse(words: Vec<String>) -> Result<Self, Stop> {
        if let Some(advice) = not_a_command(&words) {
            return Err(Stop::Usage(format!("error: {}\n", printable(&advice))));
        }
        let matches =
            match definition::sae().try_get_matches_from(std::iter::once("sae".to_owned()).chain(shielded(words))) {
                Ok(matches) => matches,
                Err(error) => {
                    let text = error
                        .to_string()
                        .replace(SHIELD, "")
                        .lines()
                        .map(|line| printable(line).into_owned() + "\n")
                        .collect();
                    return if error.use_stderr() { Err(Stop::Usage(text)) } else { Ok(Self::Task(Task::Print(text))) };
                }
            };
        let Some((command, own)) = matches.subcommand() else {
            let keys = one(&matches, "keys").map(|keys| if keys == "vi" { KeySet::Vi } else { KeySet::Default });
            return Ok(Self::Workbench { file: one(&matches, "FILE"), keys });
        };
        let file = || one(own, "FILE").unwrap_or_default();
        Ok(Self::Task(match (command, Kind::called(command)) {
            (_, Some(kind)) => {
                let flags = definition::flag_arguments(kind).map(|argument| (argument.name, all(own, argument.name)));
                let defaulted = |(name, texts): (&'static str, Vec<String>)| match (kind.name, name) {
                    _ if !texts.is_empty() => Some((name, texts)),
                    ("lrt", "alpha") => Some((name, vec![definition::LRT_ALPHA.to_owned()])),
                    _ => None,
                };
                Task::Program { kind, flags: flags.filter_map(defaulted).collect(), job: Job::new(own)? }
            }
            ("run", _) => Task::Run { file: file(), program: one(own, "program"), job: Job::new(own)? },
            ("check", _) => Task::Check(all(own, "FILE")),
            ("compile", _) => Task::Compile(file()),
            ("help", _) => Task::Help(one(own, "TOPIC")),
            ("examples", _) => Task::Help(Some("examples".to_owned())),
            ("completions", _) => {
                let mut script = Vec::new();
                own.get_one::<clap_complete::Shell>("SHELL")
                    .into_iter()
                    .for_each(|&shell| clap_complete::generate(shell, &mut definition::sae(), "sae", &mut script));
                Task::Print(String::from_utf8_lossy(&script).into_owned())
            }
            _ => return Ok(Self::Shell),
        }))
    }
}

/// What to say when the first word was meant as a command, rather than as a file for the workbench.
fn not_a_command(words: &[String]) -> Option<String> {
    let (first, commands) = (words.first().filter(|first| !first.starts_with('-'))?, definition::command_names());
    let has_arguments = words
        .get(1)
        .is_some_and(|second| !second.starts_with("--keys") && !["-h", "--help"].contains(&second.as_str()));
    if commands.contains(first) {
        None
    } else if KINDS.iter().any(|kind| kind.name == first) && (has_arguments || !Path::new(first).exists()) {
        Some(format!(
            "`{first}` needs declarations, so write it in a source and use `sae run FILE`; see `sae help {first}`"
        ))
    } else {
        let advice = nearest(first, commands.iter().map(String::as_str))
            .map_or("`sae --help` lists them".to_owned(), |near| format!("did you mean `{near}`?"));
        has_arguments.then(|| format!("`{first}` is not a command; {advice}"))
    }
}

/// As in 1986, `-able.dat` is a data file with no sample size, not a run of one-letter flags.
fn shielded(words: Vec<String>) -> Vec<String> {
    let takes_data = words.first().is_some_and(|command| command == "run" || Kind::called(command).is_some());
    let is_marked_file =
        |word: &str| word.len() > 1 && word.starts_with('-') && !word.starts_with("--") && word != "-h";
    let shield = |word: String| if takes_data && is_marked_file(&word) { format!("{SHIELD}{word}") } else { word };
    words.into_iter().map(shield).collect()
}

fn all(matches: &ArgMatches, name: &str) -> Vec<String> {
    matches
        .try_get_many::<String>(name)
        .ok()
        .flatten()
        .into_iter()
        .flatten()
        .map(|text| text.replace(SHIELD, ""))
        .collect()
}

fn one(matches: &ArgMatches, name: &str) -> Option<String> {
    all(matches, name).pop()
}

impl Job {
    fn new(matches: &ArgMatches) -> Result<Self, Stop> {
        let output = one(matches, "output").filter(|name| name != "-").map(PathBuf::from);
        let plot = one(matches, "plot").map(PathBuf::from);
        if plot
            .as_deref()
            .is_some_and(|plot| Format::of_file(plot) != Some(Format::Svg) || Some(plot) == output.as_deref())
        {
            return Err(Stop::Usage("error: --plot takes a file of its own, whose name ends in .svg\n".to_owned()));
        }
        let named = one(matches, "format").and_then(|name| Format::named(&name));
        let extension = output.as_deref().and_then(Path::extension).map(|extension| extension.to_ascii_lowercase());
        if named.is_none()
            && extension.is_some_and(|own| {
                ["pdf", "png", "jpg", "doc", "docx", "xls", "xlsx", "ods"].iter().any(|other| own == *other)
            })
        {
            return Err(Stop::Usage(
                "error: SAE cannot write that kind of file; end the name in .html, .md, .csv, .json, .svg or .txt\n"
                    .to_owned(),
            ));
        }
        Ok(Self {
            data: all(matches, "files"),
            allow_exec: matches.try_get_one::<bool>("allow-exec").ok().flatten() == Some(&true),
            format: named.or_else(|| Format::of_file(output.as_deref()?)).unwrap_or(Format::Text),
            output,
            plot,
        })
    }
}
