//! A one-line input: the command line, a question's answer, a file name.

use super::editor::Buffer;
use crate::keys::Motion;

#[derive(Debug, Default)]
pub struct Field {
    pub buffer: Buffer,
    /// What the last Tab found, when it could not choose.
    pub candidates: Vec<String>,
}

impl Field {
    pub fn with_text(text: &str) -> Self {
        let mut field = Self::default();
        field.insert(text);
        field
    }

    pub fn text(&self) -> &str {
        self.buffer.text()
    }

    pub fn insert(&mut self, text: &str) {
        self.candidates.clear();
        self.buffer.insert(&text.trim_end_matches('\n').replace(char::is_control, " "));
    }

    /// Applies an editing key, if that is what `key` is.
    pub fn edit(&mut self, key: &str) -> bool {
        let motion = match key {
            "Left" | "Backspace" => Motion::Left,
            "Right" | "Delete" => Motion::Right,
            "Ctrl-Left" | "Ctrl-W" => Motion::WordLeft,
            "Ctrl-Right" => Motion::WordRight,
            "Home" | "Ctrl-A" | "Ctrl-U" => Motion::Top,
            "End" | "Ctrl-E" | "Ctrl-K" => Motion::Bottom,
            _ => return false,
        };
        self.candidates.clear();
        if matches!(key, "Backspace" | "Delete" | "Ctrl-W" | "Ctrl-U" | "Ctrl-K") {
            self.buffer.delete(motion);
        } else {
            self.buffer.go(motion, 0, false);
        }
        true
    }

    /// Extends the text from `start` by as much as all the candidates share.
    pub fn complete(&mut self, (start, candidates): (usize, Vec<String>)) {
        let Some(first) = candidates.first() else { return };
        let shared = |end: &usize| candidates.iter().all(|candidate| candidate.starts_with(&first[..*end]));
        let length = first.char_indices().map(|(at, c)| at + c.len_utf8()).take_while(shared).last().unwrap_or(0);
        self.buffer.replace(start..self.text().len(), &first[..length]);
        self.candidates = if candidates.len() > 1 { candidates } else { Vec::new() };
    }
}
