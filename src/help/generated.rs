//! The parts of topics that come from the program's own tables, so that they cannot go stale.
//!
//! A line such as `<!-- arguments: lrt -->` is replaced by what it names.

use super::{Library, Topic};
use crate::keys::BINDINGS;
use crate::program::arguments::Argument;
use crate::program::{DATA_ARGUMENTS, TEST_ARGUMENTS, example_programs, vocabulary};
use crate::report::styled::capitalised;

pub(super) fn fill_in(text: &str, library: &Library) -> String {
    let expand = |line: &str| {
        let (directive, subject) = line.strip_prefix("<!-- ")?.strip_suffix(" -->")?.split_once(": ")?;
        Some(match (directive, subject) {
            ("arguments", "data") => argument_table(DATA_ARGUMENTS.iter()),
            ("arguments", "test") => argument_table(TEST_ARGUMENTS.iter()),
            ("arguments", owner) => {
                argument_table(vocabulary::tables().find(|table| table.owner == owner)?.groups.first()?.iter())
            }
            ("keys", scope) => key_table(scope),
            ("examples", _) => table(example_programs().iter().map(|(name, summary)| format!("`{name}` | {summary}"))),
            ("topics", "own") => {
                match library.added_names().filter_map(|name| library.stored(name)).collect::<Vec<_>>() {
                    own if own.is_empty() => String::new(),
                    own => format!("## Your own\n\n{}", topic_table(own)),
                }
            }
            ("topics", names) => topic_table(names.split(' ').filter_map(|name| library.stored(name))),
            _ => return None,
        })
    };
    text.lines().map(|line| expand(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
}

/// The topic that describes an argument.
pub(super) fn owner_of_argument(word: &str) -> Option<&'static str> {
    let has_it = |arguments: &[Argument]| arguments.iter().any(|argument| argument.is_called(word));
    let own =
        || vocabulary::tables().find(|table| table.groups.iter().any(|group| has_it(group))).map(|table| table.owner);
    has_it(DATA_ARGUMENTS).then_some("data").or_else(own)
}

fn table(rows: impl Iterator<Item = String>) -> String {
    rows.fold("| | |\n|---|---|\n".to_owned(), |table, row| format!("{table}| {row} |\n"))
}

pub(super) fn topic_table(topics: impl IntoIterator<Item = Topic>) -> String {
    table(
        topics
            .into_iter()
            .map(|topic| format!("[{0}](<{0}.md>) | {1}", topic.name, topic.summary().replace('|', "\\|"))),
    )
}

fn argument_table<'a>(arguments: impl Iterator<Item = &'a Argument>) -> String {
    table(arguments.map(|argument| {
        let default = argument.default.map(|default| format!(" Default `{default}`.")).unwrap_or_default();
        let summary = capitalised(argument.summary);
        format!("`{}` | {summary}. Takes {}.{default}", argument.name, argument.shape)
    }))
}

fn key_table(scope: &str) -> String {
    let bindings = BINDINGS.iter().filter(|binding| format!("{:?}", binding.scope) == scope);
    table(bindings.map(|binding| format!("`{}` | {}", binding.keys.join("` `"), binding.description)))
}
