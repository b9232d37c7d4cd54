//! Actions on the editor's text.

use super::dialog::Purpose;
use super::input::Key;
use super::{App, Mode, Pane};
use crate::keys::{Edit, Motion};
use crate::lang::LineIndex;
use crate::program::MAX_SOURCE_MEBIBYTES;
use crate::workbench::editor::Completion;

const INDENT: &str = "  ";

impl App {
    pub(super) fn insert(&mut self, text: &str) {
        if (self.editor.buffer.text().len() + text.len()) as u64 > MAX_SOURCE_MEBIBYTES << 20 {
            return self.complain(&format!("nothing was inserted: a source is at most {MAX_SOURCE_MEBIBYTES} MiB"));
        }
        // A file with a NUL in it would be refused as binary when it is next opened.
        self.editor.buffer.insert(&text.replace('\0', "␀"));
        (self.editor.completion, self.editor.follows_cursor) = (None, true);
    }

    pub(super) fn type_character(&mut self, c: char) {
        self.insert(c.encode_utf8(&mut [0; 4]));
        if !c.is_whitespace() {
            self.offer_completion(false);
        }
    }

    fn offer_completion(&mut self, is_asked_for: bool) {
        let folder = self.document.path.as_ref().and_then(|path| path.parent()).unwrap_or("".as_ref());
        let (buffer, analysis) = self.editor.analysed();
        self.editor.completion = Completion::at(buffer, analysis, folder, is_asked_for);
    }

    /// Lets an open list of completions take a key.
    pub(super) fn completion_key(&mut self, key: &Key) -> bool {
        let Some(mut completion) = self.editor.completion.take() else { return false };
        match key.name.as_str() {
            "Down" | "Up" | "BackTab" => {
                completion.step(key.name == "Down");
                self.editor.completion = Some(completion);
            }
            "Tab" => completion.accept(&mut self.editor.buffer),
            "Enter" if completion.is_engaged => completion.accept(&mut self.editor.buffer),
            // With the 1986 keys, one Esc must always end the insertion.
            "Esc" => return self.mode == Mode::Modeless,
            _ => return false,
        }
        true
    }

    pub(super) fn move_cursor(&mut self, motion: Motion, selecting: bool) {
        self.editor.buffer.go(motion, self.geometry.rows(Pane::Editor), selecting);
        self.editor.follows_cursor = true;
    }

    pub(super) fn edit(&mut self, edit: Edit) {
        self.editor.follows_cursor = true;
        let buffer = &mut self.editor.buffer;
        match edit {
            Edit::NewLine => {
                let indent: String = buffer.before_cursor().chars().take_while(|&c| c == ' ' || c == '\t').collect();
                self.insert(&format!("\n{indent}"));
            }
            Edit::Tab | Edit::Complete if matches!(self.mode, Mode::Normal(_)) => {}
            Edit::Tab if buffer.before_cursor().trim().is_empty() && buffer.selection().is_none() => {
                self.insert(INDENT)
            }
            Edit::Tab | Edit::Complete => {
                self.offer_completion(true);
                match self.editor.completion.take_if(|completion| completion.candidates.len() == 1) {
                    Some(only) => only.accept(&mut self.editor.buffer),
                    None if self.editor.completion.is_none() => self.tell("There is nothing to complete here."),
                    None => {}
                }
            }
            Edit::Backspace => buffer.delete(Motion::Left),
            Edit::Delete => buffer.delete(Motion::Right),
            Edit::DeleteLine => {
                let line = buffer.line();
                self.clipboard = format!("{}\n", &buffer.text()[line.clone()]);
                let is_last = line.end == buffer.text().len();
                buffer.replace(
                    if is_last { line.start.saturating_sub(1)..line.end } else { line.start..line.end + 1 },
                    "",
                );
                buffer.go(Motion::LineStart, 0, false);
            }
            Edit::Undo | Edit::Redo => {
                if !(if edit == Edit::Undo { buffer.undo() } else { buffer.redo() }) {
                    self.tell(if edit == Edit::Undo {
                        "There is nothing to undo."
                    } else {
                        "There is nothing to redo."
                    });
                }
            }
            Edit::SelectAll => buffer.select(0..buffer.text().len()),
            Edit::Cut => {
                if let Some(selection) = buffer.selection() {
                    self.clipboard = buffer.text()[selection.clone()].to_owned();
                    buffer.replace(selection, "");
                }
            }
            Edit::Paste => self.insert(&self.clipboard.clone()),
            Edit::FindNext if self.sought.is_empty() => self.prompt(Purpose::Find, ""),
            Edit::FindNext => self.find(""),
            Edit::GoToLine => self.prompt(Purpose::GoToLine, ""),
        }
    }

    pub(super) fn copy(&mut self) {
        match self.editor.buffer.selection() {
            Some(selection) => self.clipboard = self.editor.buffer.text()[selection].to_owned(),
            None => self.tell("Nothing is selected. Ctrl-Q quits."),
        }
    }

    /// Searches for `text`, or if that is empty for what was last sought.
    pub(super) fn find(&mut self, text: &str) {
        if !text.is_empty() {
            text.clone_into(&mut self.sought);
        }
        self.show_cursor();
        if !self.editor.buffer.find(&self.sought) {
            self.tell(&format!("`{}` is not in the text.", self.sought));
        }
    }

    pub(super) fn go_to_line(&mut self, text: &str) {
        let Ok(line) = text.parse::<usize>() else { return self.complain(&format!("`{text}` is not a line number")) };
        let start = LineIndex::new(self.editor.buffer.text()).span(line.saturating_sub(1)).start;
        self.editor.buffer.place_cursor(start, false);
        self.show_cursor();
    }

    pub(super) fn next_problem(&mut self) {
        let (buffer, analysis) = self.editor.analysed();
        let all = &analysis.compiled.diagnostics;
        match all.iter().find(|diagnostic| diagnostic.span.start > buffer.cursor()).or(all.first()).cloned() {
            Some(diagnostic) => self.show_problem(diagnostic.span.start),
            None => self.tell("There are no errors or warnings."),
        }
    }

    pub(super) fn show_problem(&mut self, offset: usize) {
        self.editor.buffer.place_cursor(offset, false);
        (self.compiler_on, self.messages_on) = (true, true);
        self.show_cursor();
    }

    pub(super) fn show_cursor(&mut self) {
        self.go_to(Pane::Editor);
        self.editor.follows_cursor = true;
    }
}
