//! What may be typed at the cursor.

use std::path::Path;

use super::{Analysis, Buffer};
use crate::data::examples;
use crate::lang::{Place, Span, TokenKind, is_word_part, tokens};
use crate::os::files::complete_path;
use crate::program::arguments::{Shape, Text};
use crate::program::vocabulary;

const MOST_CANDIDATES: usize = 200;

#[derive(Debug)]
pub struct Completion {
    /// The text that a candidate replaces.
    pub typed: Span,
    pub candidates: Vec<Candidate>,
    pub chosen: usize,
    /// Until the user asks for the list or moves in it, Enter stays a new line.
    pub is_engaged: bool,
}

#[derive(Debug)]
pub struct Candidate {
    pub word: String,
    pub meaning: &'static str,
    /// What always follows the word.
    pub suffix: &'static str,
}

impl Completion {
    /// The candidates at the cursor, if there are any. Paths start from `folder`.
    pub fn at(buffer: &Buffer, analysis: &Analysis, folder: &Path, is_asked_for: bool) -> Option<Self> {
        let (cursor, before) = (buffer.cursor(), buffer.before_cursor());
        let last = tokens(before).last().filter(|token| token.end() == before.len());
        let (typed, mut candidates) = match last.map(|token| (token.kind, token.text)) {
            Some((TokenKind::OpenString, text)) => {
                (&text[1..], paths(&analysis.place(cursor - text.len()), &text[1..], folder))
            }
            Some((TokenKind::Word, text)) => (text, words(&analysis.place(cursor - text.len()), analysis)),
            None | Some((TokenKind::Open | TokenKind::Comma | TokenKind::Equals | TokenKind::Semicolon, _)) => {
                ("", words(&analysis.place(cursor), analysis))
            }
            _ => return None,
        };
        candidates.retain(|candidate| {
            candidate.word.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
        });
        candidates.truncate(MOST_CANDIDATES);
        let is_in_the_way = typed.is_empty()
            || buffer.text()[cursor..].starts_with(is_word_part)
            || candidates.iter().any(|candidate| candidate.word == typed);
        let is_wanted = !candidates.is_empty() && (is_asked_for || !is_in_the_way);
        is_wanted.then(|| Self { typed: cursor - typed.len()..cursor, candidates, chosen: 0, is_engaged: is_asked_for })
    }

    pub fn step(&mut self, forwards: bool) {
        self.chosen = (self.chosen + if forwards { 1 } else { self.candidates.len() - 1 }) % self.candidates.len();
        self.is_engaged = true;
    }

    pub fn accept(self, buffer: &mut Buffer) {
        let Candidate { word, suffix, .. } = &self.candidates[self.chosen];
        let is_there = !suffix.trim().is_empty()
            && buffer.text()[self.typed.end..].trim_start_matches(' ').starts_with(suffix.trim());
        buffer.replace(self.typed, &format!("{word}{}", if is_there { "" } else { suffix }));
    }
}

fn words(place: &Place, analysis: &Analysis) -> Vec<Candidate> {
    let suffix = match place {
        Place::Argument { .. } => " = ",
        Place::Start => " ",
        _ => "",
    };
    let keywords = vocabulary::words_at(place).into_iter().map(|(word, meaning)| Candidate {
        word: word.to_owned(),
        meaning,
        suffix,
    });
    let takes_name = vocabulary::argument_at(place)
        .is_some_and(|argument| matches!(argument.shape, Shape::System | Shape::NamePairs));
    let declared = analysis.compiled.declared_names().filter(|_| takes_name || *place == Place::Structure);
    declared.map(|(name, meaning)| Candidate { word: name.to_owned(), meaning, suffix }).chain(keywords).collect()
}

fn paths(place: &Place, typed: &str, folder: &Path) -> Vec<Candidate> {
    let takes_path = vocabulary::argument_at(place)
        .is_some_and(|argument| matches!(argument.shape, Shape::Text(Text::Path) | Shape::Texts(Text::Path)));
    if !takes_path && *place != Place::Structure {
        return Vec::new();
    }
    let data_files = examples::all().filter(|(name, _)| typed.starts_with(examples::PREFIX) && !name.ends_with(".sae"));
    let found = complete_path(typed, folder)
        .into_iter()
        .chain(data_files.map(|(name, _)| format!("{}{name}", examples::PREFIX)));
    found.map(|word| Candidate { suffix: if word.ends_with('/') { "" } else { "\"" }, word, meaning: "" }).collect()
}
