//! Questions that the workbench itself asks.

use std::path::{Path, PathBuf};

use super::App;
use super::filing::{Leaving, Save};
use super::input::Key;
use crate::os::files::complete_path;
use crate::os::folders::expand_home;
use crate::program::example_programs;
use crate::shell;
use crate::workbench::field::Field;
use crate::workbench::recovery::{Slot, Unsaved};

pub enum Dialog {
    /// A line of text, typed at the foot of the screen. `recalled` counts back through the history.
    Input {
        purpose: Purpose,
        field: Field,
        recalled: usize,
    },
    Choice {
        question: String,
        decision: Decision,
    },
    Examples {
        chosen: usize,
    },
}

pub enum Purpose {
    Command,
    Colon,
    Open,
    SaveAs(Option<Leaving>),
    Export,
    Find,
    SearchHelp,
    GoToLine,
}

impl Purpose {
    pub fn label(&self) -> &'static str {
        match self {
            Self::Command => "SAE > ",
            Self::Colon => ":",
            Self::Open => "Open: ",
            Self::SaveAs(_) => "Save as: ",
            Self::Export => "Export to: ",
            Self::Find => "Find: ",
            Self::SearchHelp => "Search the help: ",
            Self::GoToLine => "Go to line: ",
        }
    }

    /// What the status line says while this is being typed.
    pub fn hints(&self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Command => &[("Enter", "run"), ("Tab", "complete"), ("Up", "history"), ("Esc", "cancel")],
            Self::Export => {
                &[("Enter", "write"), (".html .md .csv .json .svg .txt", "set the format"), ("Esc", "cancel")]
            }
            Self::Open | Self::SaveAs(_) => &[("Enter", "accept"), ("Tab", "complete"), ("Esc", "cancel")],
            _ => &[("Enter", "accept"), ("Esc", "cancel")],
        }
    }
}

/// What a yes or a no will settle.
pub enum Decision {
    SaveBefore(Leaving),
    /// The save, with the consent that a yes would give.
    Save(Save),
    Export(PathBuf),
    Recover(Unsaved, Slot),
}

impl Decision {
    pub fn choices(&self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::SaveBefore(_) => &[("y", "save"), ("n", "discard"), ("Esc", "cancel")],
            Self::Save(_) | Self::Export(_) => &[("y", "yes"), ("n", "no")],
            Self::Recover(..) => &[("y", "recover"), ("n", "not now"), ("d", "delete")],
        }
    }
}

impl App {
    pub(super) fn prompt(&mut self, purpose: Purpose, text: &str) {
        self.dialog = Some(Dialog::Input { purpose, field: Field::with_text(text), recalled: 0 });
    }

    pub(super) fn confirm(&mut self, question: String, decision: Decision) {
        self.dialog = Some(Dialog::Choice { question, decision });
    }

    /// Gives the key to the open dialog. Keys that leave or redraw the screen close it and pass on.
    pub(super) fn dialog_key(&mut self, key: &Key) -> bool {
        if matches!(key.name.as_str(), "Ctrl-Z" | "Ctrl-L") {
            return false;
        }
        match self.dialog.take() {
            _ if matches!(key.name.as_str(), "Esc" | "Ctrl-C") => {}
            Some(Dialog::Input { .. } | Dialog::Examples { .. }) if key.name.len() > 1 && key.name.starts_with('F') => {
                return false;
            }
            _ if key.name == "Ctrl-Q" => return false,
            Some(Dialog::Input { purpose, field, recalled }) => self.input_key(key, purpose, field, recalled),
            Some(Dialog::Choice { question, decision }) => self.choice_key(key, question, decision),
            Some(Dialog::Examples { chosen }) => self.example_key(key, chosen),
            None => return false,
        }
        true
    }

    fn input_key(&mut self, key: &Key, purpose: Purpose, mut field: Field, mut recalled: usize) {
        match (key.name.as_str(), &purpose) {
            ("Enter", _) => return self.submit(purpose, field.text()),
            ("Tab", Purpose::Command) => field.complete(shell::complete(field.text())),
            ("Tab", Purpose::Open | Purpose::SaveAs(_) | Purpose::Export) => {
                field.complete((0, complete_path(field.text(), Path::new(""))))
            }
            ("Up" | "Down", Purpose::Command) => {
                let lines = &self.history.lines;
                recalled = if key.name == "Up" { (recalled + 1).min(lines.len()) } else { recalled.saturating_sub(1) };
                field = Field::with_text(lines.get(lines.len() - recalled).map_or("", String::as_str));
            }
            _ => _ = type_into(&mut field, key),
        }
        self.dialog = Some(Dialog::Input { purpose, field, recalled });
    }

    fn submit(&mut self, purpose: Purpose, typed: &str) {
        let text = typed.trim();
        match purpose {
            Purpose::Find => self.find(typed),
            _ if text.is_empty() => {}
            Purpose::Command => self.command(text),
            Purpose::Colon => self.colon_command(text),
            Purpose::Open => self.leave(Leaving::Open(expand_home(text))),
            Purpose::SaveAs(then) => self.write(Save::named(text, then)),
            Purpose::Export => self.export(expand_home(text).into(), false),
            Purpose::SearchHelp => self.search_help(text),
            Purpose::GoToLine => self.go_to_line(text),
        }
    }

    fn choice_key(&mut self, key: &Key, question: String, decision: Decision) {
        match (key.name.to_ascii_lowercase().as_str(), decision) {
            ("y", Decision::SaveBefore(leaving)) => self.save(Some(leaving)),
            ("n", Decision::SaveBefore(leaving)) => self.abandon_text(leaving),
            ("y", Decision::Save(save)) => self.write(save),
            ("y", Decision::Export(path)) => self.export(path, true),
            ("y" | "enter", Decision::Recover(unsaved, slot)) => self.recover(&unsaved, slot),
            ("d", Decision::Recover(_, slot)) => slot.discard(),
            ("n", _) => {}
            (_, decision) => self.confirm(question, decision),
        }
    }

    fn example_key(&mut self, key: &Key, chosen: usize) {
        let mut examples = example_programs();
        let chosen = match key.name.as_str() {
            "Enter" => return self.leave(Leaving::Open(examples.swap_remove(chosen).0)),
            "Down" | "j" | "Tab" => (chosen + 1) % examples.len(),
            "Up" | "k" | "BackTab" => (chosen + examples.len() - 1) % examples.len(),
            _ => chosen,
        };
        self.dialog = Some(Dialog::Examples { chosen });
    }
}

/// Types or edits in a field, if that is what the key does.
pub(super) fn type_into(field: &mut Field, key: &Key) -> bool {
    key.character.inspect(|c| field.insert(&c.to_string())).is_some() || field.edit(&key.name)
}
