//! The words that fit at a place in the source, for messages, completion and help.

use std::sync::LazyLock;

use super::arguments::{Argument, Table};
use super::declarations::models::{ComponentModel, MODELS};
use super::declarations::structure::STRUCTURES;
use super::{KINDS, Kind};
use crate::lang::{Diagnostic, Owner, Place, Word, one_of};

/// A word that can be offered, with what it means.
pub type Entry = (&'static str, &'static str);

const STATEMENTS: [Entry; 3] = [
    ("environment", "how the distribution of L is computed"),
    ("component", "a unit and what is known of it"),
    ("system", "how units combine"),
];

/// Every argument table.
pub fn tables() -> impl Iterator<Item = Table> {
    KINDS.iter().map(|kind| kind.table()).chain([Table::ENVIRONMENT]).chain(MODELS.iter().map(|model| model.table))
}

pub fn table_of(owner: &Owner) -> Result<Table, Diagnostic> {
    match owner {
        Owner::Environment => Ok(Table::ENVIRONMENT),
        Owner::Program(kind) => Kind::named(kind).map(Kind::table),
        Owner::Component(model) => ComponentModel::named(model).map(|model| model.table),
    }
}

/// The argument whose value a place is in.
pub fn argument_at(place: &Place) -> Option<&'static Argument> {
    let Place::Value { owner, argument } = place else { return None };
    table_of(owner).ok()?.find(&Word { text: argument, span: 0..0 }).ok()
}

/// The keywords that may come next.
pub fn words_at(place: &Place) -> Vec<Entry> {
    match place {
        Place::Start => STATEMENTS.to_vec(),
        Place::Kind => KINDS.iter().map(|kind| (kind.name, kind.summary)).collect(),
        Place::Argument { owner, given } => {
            let unused = |argument: &&Argument| !given.iter().any(|word| argument.is_called(word.text));
            table_of(owner)
                .into_iter()
                .flat_map(Table::arguments)
                .filter(unused)
                .map(|argument| (argument.name, argument.summary))
                .collect()
        }
        Place::Value { .. } => {
            argument_at(place).into_iter().flat_map(|argument| argument.shape.words()).map(|word| (word, "")).collect()
        }
        Place::Model => MODELS.iter().map(|model| (model.table.owner, model.summary)).collect(),
        Place::Structure => STRUCTURES.to_vec(),
        Place::Elsewhere => Vec::new(),
    }
}

/// What belongs at a place, as a phrase to follow "expected".
pub(super) fn describe(place: &Place) -> Option<String> {
    let words = words_at(place);
    let choices = |most: usize| one_of(words.iter().take(most).map(|entry| entry.0));
    match place {
        Place::Kind => Some(format!("a kind of program ({})", choices(usize::MAX))),
        Place::Model => Some(format!("a model ({})", choices(usize::MAX))),
        Place::Structure => Some("a component, a system or a structure such as `series (a, b)`".to_owned()),
        Place::Argument { .. } if words.is_empty() => Some("an argument".to_owned()),
        Place::Argument { .. } => Some(format!("an argument such as {}", choices(3))),
        Place::Value { .. } => argument_at(place).map(|argument| argument.shape.to_string()),
        Place::Start | Place::Elsewhere => None,
    }
}

/// Whether a word is a keyword somewhere, which is enough to colour it as one.
pub fn is_keyword(word: &str) -> bool {
    static KEYWORDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let heads = [Place::Start, Place::Kind, Place::Model, Place::Structure]
            .iter()
            .flat_map(words_at)
            .map(|entry| entry.0)
            .collect::<Vec<_>>();
        let values = tables().flat_map(Table::arguments).flat_map(|argument| argument.shape.words());
        heads.into_iter().chain(values).chain(["en", "ta", "lr", "ra", "ex", "as"]).collect()
    });
    KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}
