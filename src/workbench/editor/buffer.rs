//! Text with a cursor, a selection and undo. Offsets are in bytes, as the compiler's spans are.

use unicode_segmentation::UnicodeSegmentation;

use super::glyphs;
use crate::keys::Motion;
use crate::lang::{LineIndex, Span, is_word_part};

#[derive(Debug, Default)]
pub struct Buffer {
    text: String,
    cursor: usize,
    /// The other end of the selection.
    anchor: Option<usize>,
    /// The column that moving up and down tries to keep.
    goal: Option<usize>,
    done: Vec<Change>,
    undone: Vec<Change>,
    /// Whether the next change may join the last, so that a word is undone at once.
    is_typing: bool,
    revision: u64,
}

#[derive(Debug)]
struct Change {
    start: usize,
    removed: String,
    inserted: String,
    cursor_before: usize,
}

impl Buffer {
    pub fn new(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// A number that changes whenever the text does.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn selection(&self) -> Option<Span> {
        self.anchor
            .filter(|&anchor| anchor != self.cursor)
            .map(|anchor| anchor.min(self.cursor)..anchor.max(self.cursor))
    }

    /// The cursor's line, without its end.
    pub fn line(&self) -> Span {
        let start = self.text[..self.cursor].rfind('\n').map_or(0, |end| end + 1);
        start..self.text[self.cursor..].find('\n').map_or(self.text.len(), |end| self.cursor + end)
    }

    /// The cursor's line as far as the cursor.
    pub fn before_cursor(&self) -> &str {
        &self.text[self.line().start..self.cursor]
    }

    pub fn place_cursor(&mut self, offset: usize, selecting: bool) {
        self.anchor = selecting.then(|| self.anchor.unwrap_or(self.cursor));
        self.cursor = self.text.floor_char_boundary(offset);
        (self.goal, self.is_typing) = (None, false);
    }

    pub fn select(&mut self, span: Span) {
        self.place_cursor(span.start, false);
        self.place_cursor(span.end, true);
    }

    /// Moves the cursor; a page is `page` lines.
    pub fn go(&mut self, motion: Motion, page: usize, selecting: bool) {
        let goal = self.goal.unwrap_or_else(|| glyphs::width(self.before_cursor()));
        let offset = match (motion, self.selection().filter(|_| !selecting)) {
            (Motion::Left, Some(selection)) => selection.start,
            (Motion::Right, Some(selection)) => selection.end,
            _ => self.target(motion, page, goal),
        };
        self.place_cursor(offset, selecting);
        self.goal = matches!(motion, Motion::Up | Motion::Down | Motion::PageUp | Motion::PageDown).then_some(goal);
    }

    fn target(&self, motion: Motion, page: usize, goal: usize) -> usize {
        let (line, (before, after)) = (self.line(), self.text.split_at(self.cursor));
        let vertically = |rows: isize| {
            let lines = LineIndex::new(&self.text);
            let row = lines.line_of(self.cursor).saturating_add_signed(rows).min(lines.count() - 1);
            lines.span(row).start + glyphs::offset_at(lines.line(row), goal)
        };
        match motion {
            Motion::Left => {
                self.cursor.saturating_sub(self.before_cursor().graphemes(true).next_back().map_or(1, str::len))
            }
            Motion::Right => (self.cursor
                + self.text[self.cursor..line.end].graphemes(true).next().map_or(1, str::len))
            .min(self.text.len()),
            Motion::WordLeft => before.trim_end_matches(|c| !is_word_part(c)).trim_end_matches(is_word_part).len(),
            Motion::WordRight => {
                self.text.len() - after.trim_start_matches(is_word_part).trim_start_matches(|c| !is_word_part(c)).len()
            }
            Motion::Up => vertically(-1),
            Motion::Down => vertically(1),
            Motion::PageUp => vertically(-(page as isize)),
            Motion::PageDown => vertically(page as isize),
            Motion::LineStart => line.start,
            Motion::LineEnd => line.end,
            Motion::Top => 0,
            Motion::Bottom => self.text.len(),
        }
    }

    /// Puts `text` at the cursor, in place of any selection.
    pub fn insert(&mut self, text: &str) {
        self.replace(self.selection().unwrap_or(self.cursor..self.cursor), text);
    }

    /// Deletes the selection, or else as far as a motion goes.
    pub fn delete(&mut self, motion: Motion) {
        let target = self.target(motion, 0, 0);
        self.replace(self.selection().unwrap_or(target.min(self.cursor)..target.max(self.cursor)), "");
    }

    pub fn replace(&mut self, span: Span, text: &str) {
        if span.is_empty() && text.is_empty() {
            return;
        }
        let change = Change {
            start: span.start,
            removed: self.text[span.clone()].to_owned(),
            inserted: text.to_owned(),
            cursor_before: self.cursor,
        };
        let is_keystroke = change.removed.chars().chain(text.chars()).nth(1).is_none() && text != "\n";
        let joinable = self.done.last_mut().filter(|_| self.is_typing && is_keystroke);
        match joinable {
            Some(last) if span.is_empty() && last.removed.is_empty() && !last.inserted.ends_with(' ') => {
                last.inserted += text
            }
            Some(last) if text.is_empty() && last.inserted.is_empty() && span.end == last.start => {
                (last.start, last.removed) = (span.start, change.removed + &last.removed);
            }
            _ => self.done.push(change),
        }
        self.undone.clear();
        self.splice(span, text);
        self.is_typing = is_keystroke;
    }

    fn splice(&mut self, span: Span, text: &str) {
        self.text.replace_range(span.clone(), text);
        self.revision += 1;
        self.place_cursor(span.start + text.len(), false);
    }

    /// Gives false when there was nothing to undo.
    pub fn undo(&mut self) -> bool {
        let Some(change) = self.done.pop() else { return false };
        self.splice(change.start..change.start + change.inserted.len(), &change.removed);
        self.place_cursor(change.cursor_before, false);
        self.undone.push(change);
        true
    }

    pub fn redo(&mut self) -> bool {
        let Some(change) = self.undone.pop() else { return false };
        self.splice(change.start..change.start + change.removed.len(), &change.inserted);
        self.done.push(change);
        true
    }

    /// Selects the next match after the cursor, going round the end. Case matters only if `sought` has capitals.
    pub fn find(&mut self, sought: &str) -> bool {
        let text = if sought.contains(char::is_uppercase) { self.text.clone() } else { self.text.to_ascii_lowercase() };
        let found = text[self.cursor..].find(sought).map(|at| self.cursor + at).or_else(|| text.find(sought));
        found.inspect(|&start| self.select(start..start + sought.len())).is_some()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn typing_is_undone_a_word_at_a_time() {
        let mut buffer = Buffer::default();
        "one two".chars().for_each(|c| buffer.insert(&c.to_string()));
        assert!(buffer.undo());
        assert_eq!(buffer.text(), "one ");
    }

    #[test]
    fn the_cursor_keeps_its_column_across_wide_characters() {
        let mut buffer = Buffer::new("日本語\n\nabcdef".to_owned());
        [Motion::Right, Motion::Right, Motion::Down, Motion::Down]
            .into_iter()
            .for_each(|motion| buffer.go(motion, 0, false));
        assert_eq!(buffer.before_cursor(), "abcd");
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn undo_and_redo_restore_the_text(steps in prop::collection::vec((0..7usize, "[a 日\n\u{301}]{1,2}"), 0..40)) {
            let mut buffer = Buffer::new("start\ntext".to_owned());
            for (kind, text) in steps {
                match kind {
                    0 => buffer.delete(Motion::Left),
                    1 => buffer.delete(Motion::Right),
                    2 => buffer.go(Motion::WordRight, 0, true),
                    3 => buffer.go(Motion::Up, 0, false),
                    _ => buffer.insert(&text),
                }
            }
            let edited = buffer.text().to_owned();
            while buffer.undo() {}
            prop_assert_eq!(buffer.text(), "start\ntext");
            while buffer.redo() {}
            prop_assert_eq!(buffer.text(), edited);
        }
    }
}
