//! The 1986 editor (Cole, tables E.1 and E.2).

use super::dialog::Purpose;
use super::filing::{Leaving, Save};
use super::input::Key;
use super::{App, Pane};
use crate::keys::{self, Edit, Motion, Scope, Vi};
use crate::program::SourceFile;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Modeless,
    /// Keys are commands. One that needs a second key waits here for it.
    Normal(Option<char>),
    Insert,
}

const REPLACE: char = 'r';

impl App {
    /// Takes the keys that the key table cannot: Esc from inserting, and the halves of two-key commands.
    pub(super) fn vi_key(&mut self, key: &Key) -> bool {
        self.mode = match (self.mode, key.character) {
            (Mode::Insert, _) if key.name == "Esc" => {
                if !self.editor.buffer.before_cursor().is_empty() {
                    self.move_cursor(Motion::Left, false);
                }
                Mode::Normal(None)
            }
            (Mode::Normal(None), Some(first)) if keys::starts_sequence(first) => Mode::Normal(Some(first)),
            (Mode::Normal(Some(REPLACE)), Some(c)) => {
                if self.is_on_character() {
                    self.move_cursor(Motion::Right, true);
                    self.insert(&c.to_string());
                    self.move_cursor(Motion::Left, false);
                }
                Mode::Normal(None)
            }
            (Mode::Normal(Some(first)), second) => {
                self.mode = Mode::Normal(None);
                let action = second.and_then(|second| keys::action(&format!("{first}{second}"), &[Scope::Vi]));
                action.into_iter().for_each(|action| self.act(action, false));
                return second.is_some();
            }
            _ => return false,
        };
        true
    }

    /// Whether the cursor is short of the end of its line. Any selection is dropped.
    fn is_on_character(&mut self) -> bool {
        let buffer = &mut self.editor.buffer;
        buffer.place_cursor(buffer.cursor(), false);
        buffer.cursor() < buffer.line().end
    }

    pub(super) fn vi_command(&mut self, command: Vi) {
        let is_on_character = self.is_on_character();
        if matches!(command, Vi::Insert | Vi::Append | Vi::OpenLine) {
            self.mode = Mode::Insert;
        }
        match command {
            Vi::Append if is_on_character => self.move_cursor(Motion::Right, false),
            Vi::Insert | Vi::Append => {}
            Vi::OpenLine => {
                self.move_cursor(Motion::LineEnd, false);
                self.edit(Edit::NewLine);
            }
            Vi::Replace => self.mode = Mode::Normal(Some(REPLACE)),
            Vi::DeleteCharacter if is_on_character => self.edit(Edit::Delete),
            Vi::DeleteCharacter if self.editor.buffer.before_cursor().is_empty() => {}
            Vi::DeleteCharacter => self.edit(Edit::Backspace),
            Vi::SaveAndQuit => self.save(Some(Leaving::Quit)),
            Vi::Colon => self.prompt(Purpose::Colon, ""),
            Vi::ToggleCompiler => self.compiler_on = !self.compiler_on,
            Vi::ToggleMessages => {
                self.messages_on = !self.messages_on;
                self.tell(if self.messages_on {
                    "The compiler's messages are on."
                } else {
                    "The compiler's messages are off."
                });
            }
            Vi::ToggleKeyHelp => self.toggle_help("vi"),
            Vi::ToggleLanguageHelp => self.toggle_help("language"),
        }
    }

    fn toggle_help(&mut self, topic: &str) {
        if self.lower == Pane::Help && self.help.name() == topic {
            self.help.back();
            self.lower = Pane::Results;
        } else {
            self.show_help(topic, None);
            self.reveal(Pane::Help);
        }
    }

    pub(super) fn colon_command(&mut self, line: &str) {
        let (command, name) = line.split_once(' ').map_or((line, ""), |(command, name)| (command, name.trim()));
        // As in 1986, `:e` is "save and exit".
        let then = matches!(command, "e" | "wq" | "x").then_some(Leaving::Quit);
        match (command, name) {
            ("", _) => {}
            ("w" | "e" | "wq" | "x", "") => self.save(then),
            ("w" | "e" | "wq" | "x", _) => {
                self.write(Save { renames: then.is_some() || self.document.path.is_none(), ..Save::named(name, then) })
            }
            ("r", "") => self.complain("`:r` needs the name of a file"),
            ("r", _) => match SourceFile::read(name) {
                Ok(file) => {
                    self.move_cursor(Motion::LineEnd, false);
                    self.insert(&format!("\n{}", file.text.strip_suffix('\n').unwrap_or(&file.text)));
                }
                Err(cause) => self.complain(&cause),
            },
            ("q", "") => self.leave(Leaving::Quit),
            ("q!", "") => self.abandon_text(Leaving::Quit),
            _ if line.bytes().all(|byte| byte.is_ascii_digit()) => self.go_to_line(line),
            _ => self.complain(&format!("`:{line}` is not a command; there are :w, :r, :q, :q!, :e and :wq")),
        }
    }
}
