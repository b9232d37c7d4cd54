//! Keys to actions.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::dialog::{Dialog, Purpose};
use super::filing::Leaving;
use super::{App, Effect, Mode, Pane};
use crate::data::decode::with_unix_line_ends;
use crate::keys::{self, Action, Scope};

/// A key as the key table names it.
#[derive(Clone)]
pub struct Key {
    pub name: String,
    /// The character that it types, if it types one.
    pub character: Option<char>,
    shift: bool,
}

impl Key {
    fn of(event: KeyEvent) -> Self {
        let (control, shift) =
            (event.modifiers.contains(KeyModifiers::CONTROL), event.modifiers.contains(KeyModifiers::SHIFT));
        let plain = |name: &str| Self { name: name.to_owned(), character: None, shift };
        let name = match event.code {
            // Terminals send these two for Backspace and Enter.
            KeyCode::Char('h') if control => return plain("Backspace"),
            KeyCode::Char('j') if control => return plain("Enter"),
            KeyCode::Char(' ') => "Space".to_owned(),
            KeyCode::Char(c) if control => c.to_ascii_uppercase().to_string(),
            KeyCode::Char(c) => c.to_string(),
            KeyCode::F(number) => format!("F{number}"),
            KeyCode::PageUp => "PgUp".to_owned(),
            KeyCode::PageDown => "PgDn".to_owned(),
            other => format!("{other:?}"),
        };
        let character = event.code.as_char().filter(|c| !control && !c.is_control());
        Self { name: if control { format!("Ctrl-{name}") } else { name }, character, shift }
    }
}

impl App {
    pub fn on_terminal(&mut self, event: Event) -> Option<Effect> {
        let revision = self.editor.buffer.revision();
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => {
                self.notice = None;
                // Esc and a quick next key arrive as one key with Alt.
                if key.modifiers.contains(KeyModifiers::ALT) && key.code.as_char().is_some() {
                    self.on_key(&Key { name: "Esc".to_owned(), character: None, shift: false });
                }
                self.on_key(&Key::of(key));
            }
            Event::Paste(text) => self.on_paste(&with_unix_line_ends(text)),
            Event::Mouse(mouse) => self.on_mouse(mouse),
            Event::Resize(..) => {}
            _ => return None,
        }
        // Revision 0 is a text just opened, which is no edit.
        if ![revision, 0].contains(&self.editor.buffer.revision()) {
            self.note_edit();
        }
        self.changed = true;
        self.effect.take()
    }

    /// The parts of the key table that apply now, the first foremost.
    pub fn scopes(&self) -> &'static [Scope] {
        match (self.focus, self.mode) {
            (Pane::Editor, Mode::Normal(_)) => &[Scope::Vi, Scope::Editor, Scope::Moving, Scope::Everywhere],
            (Pane::Editor, _) => &[Scope::Editor, Scope::Moving, Scope::Everywhere],
            (Pane::Results, _) => &[Scope::Results, Scope::Moving, Scope::Everywhere],
            (Pane::Help, _) => &[Scope::Help, Scope::Moving, Scope::Everywhere],
        }
    }

    fn on_key(&mut self, key: &Key) {
        let is_taken = match self.focus {
            _ if self.dialog.is_some() => self.dialog_key(key),
            Pane::Results => self.answer_key(key),
            Pane::Editor => self.completion_key(key) || self.vi_key(key),
            Pane::Help => false,
        };
        match (keys::action(&key.name, self.scopes()), key.character) {
            _ if is_taken => {}
            (Some(action), _) => self.act(action, key.shift && key.character.is_none()),
            (None, Some(c)) if self.focus == Pane::Editor && !matches!(self.mode, Mode::Normal(_)) => {
                self.type_character(c)
            }
            (None, Some(_)) if self.focus != Pane::Editor => self.tell("Esc goes back to the editor."),
            (None, _) => {}
        }
    }

    fn on_paste(&mut self, text: &str) {
        match (&mut self.dialog, &mut self.asking) {
            (Some(Dialog::Input { field, .. }), _) => field.insert(text),
            (Some(_), _) => {}
            (None, Some(asking)) if self.focus == Pane::Results => asking.field.insert(text),
            (None, _) => {
                self.go_to(Pane::Editor);
                self.insert(text);
            }
        }
    }

    pub(super) fn act(&mut self, action: Action, selecting: bool) {
        self.editor.completion = None;
        match action {
            Action::Help => self.help_here(),
            Action::Zoom => self.zoomed = !self.zoomed,
            Action::Examples => self.dialog = Some(Dialog::Examples { chosen: 0 }),
            Action::Run => self.run(),
            Action::NextPane => self.go_to(match self.focus {
                Pane::Editor => Pane::Results,
                Pane::Results => Pane::Help,
                Pane::Help => Pane::Editor,
            }),
            Action::Live => self.toggle_live(),
            Action::NextProblem => self.next_problem(),
            Action::CommandLine => self.prompt(Purpose::Command, ""),
            Action::Save => self.save(None),
            Action::SaveAs => self.prompt(Purpose::SaveAs(None), ""),
            Action::Open => self.prompt(Purpose::Open, ""),
            Action::New => self.leave(Leaving::New),
            Action::Export => self.begin_export(),
            Action::Find => self.prompt(if self.focus == Pane::Help { Purpose::SearchHelp } else { Purpose::Find }, ""),
            Action::Redraw => self.effect = Some(Effect::Redraw),
            Action::Suspend => self.effect = Some(Effect::Suspend),
            Action::Quit => self.leave(Leaving::Quit),
            Action::Escape | Action::Copy
                if self.job.as_ref().is_some_and(|job| !job.is_live) && self.editor.buffer.selection().is_none() =>
            {
                self.cancel()
            }
            Action::Escape if self.focus == Pane::Editor => {
                self.editor.buffer.place_cursor(self.editor.buffer.cursor(), false)
            }
            Action::Escape => {
                self.zoomed = false;
                self.go_to(Pane::Editor)
            }
            Action::Copy => self.copy(),
            Action::Move(motion) if self.focus == Pane::Editor => self.move_cursor(motion, selecting),
            Action::Move(motion) => self.scroll(motion),
            Action::Edit(edit) => self.edit(edit),
            Action::Browse(browse) => self.browse(browse),
            Action::Vi(command) => self.vi_command(command),
        }
    }
}
