//! Opening, saving, exporting and recovering, none of which may lose text.

use std::path::PathBuf;

use super::dialog::{Decision, Purpose};
use super::{App, Effect, Mode, Pane};
use crate::commands::write_executables;
use crate::os::files;
use crate::os::folders::expand_home;
use crate::report::{Format, number};
use crate::workbench::document::{Consent, Document, Refusal};
use crate::workbench::editor::Editor;
use crate::workbench::recovery::{Slot, Unsaved};

/// A way of leaving the present text behind.
#[derive(Debug, Clone)]
pub enum Leaving {
    Quit,
    New,
    Open(String),
}

#[derive(Debug, Clone)]
pub struct Save {
    pub name: String,
    pub path: PathBuf,
    /// Whether the text takes the new name, or only a copy does.
    pub renames: bool,
    pub consent: Consent,
    pub then: Option<Leaving>,
}

impl Save {
    pub fn named(name: &str, then: Option<Leaving>) -> Self {
        let path = PathBuf::from(expand_home(name));
        Self {
            name: name.to_owned(),
            path: std::path::absolute(&path).unwrap_or(path),
            renames: true,
            consent: Consent::default(),
            then,
        }
    }
}

impl App {
    /// Leaves the text, asking first if it is unsaved.
    pub(super) fn leave(&mut self, leaving: Leaving) {
        if self.is_modified() {
            self.confirm(
                format!("{} has unsaved changes. Save them?", self.document.name),
                Decision::SaveBefore(leaving),
            );
        } else {
            self.abandon_text(leaving);
        }
    }

    pub(super) fn abandon_text(&mut self, leaving: Leaving) {
        let opened = match &leaving {
            Leaving::Open(name) => Document::open(name),
            Leaving::New | Leaving::Quit => Ok(Document::untitled()),
        };
        match opened {
            Ok(document) => self.switch_to(document),
            Err(cause) => return self.complain(&cause),
        }
        match leaving {
            Leaving::Quit => self.effect = Some(Effect::Quit),
            Leaving::Open(name) if self.document.path.as_ref().is_some_and(|path| !path.exists()) => {
                self.tell(&format!("{name} is a new file."));
                self.offer_recovery(false);
            }
            Leaving::Open(_) if self.document.path.is_some() => self.offer_recovery(false),
            Leaving::Open(_) | Leaving::New => {}
        }
    }

    fn switch_to(&mut self, document: Document) {
        self.editor = Editor::new(document.saved_text.clone());
        self.document = document;
        self.recovery.clear();
        // Opening a file never runs anything, even in live mode.
        self.timers.live = None;
        self.go_to(Pane::Editor);
    }

    pub(super) fn save(&mut self, then: Option<Leaving>) {
        match self.document.path.clone() {
            Some(path) => self.write(Save { path, ..Save::named(&self.document.name, then) }),
            None => self.prompt(Purpose::SaveAs(then), ""),
        }
    }

    pub(super) fn write(&mut self, mut save: Save) {
        let text = self.editor.buffer.text();
        let question = match self.document.write(text, &save.path, save.consent) {
            Ok(()) => return self.after_writing(save),
            Err(Refusal::Failed(cause)) => {
                return self.complain(&format!("not saved, but the text is still here. {cause}"));
            }
            Err(Refusal::WouldReplace) => {
                save.consent.to_replace = true;
                let state = if self.document.is_at(&save.path) {
                    "has changed on disk since it was read"
                } else {
                    "already exists"
                };
                format!("{0} {state}. Replace it, and keep that version as {0}.bak?", save.name)
            }
            Err(Refusal::Unencodable(c, encoding)) => {
                save.consent.to_utf8 = true;
                format!("The file's encoding, {encoding}, has no `{c}`. Save it as UTF-8?")
            }
        };
        self.confirm(question, Decision::Save(save));
    }

    fn after_writing(&mut self, save: Save) {
        if save.renames {
            self.document.rename(&save.name, save.path, self.editor.buffer.text(), save.consent);
        }
        self.keep_unsaved_text();
        let saved = format!("Saved {}.", save.name);
        match self.compile_on_saving() {
            Ok(compiled) => self.tell(&format!("{saved} {compiled}")),
            // Leaving now would hide the message.
            Err(cause) => return self.complain(&format!("{saved} {cause}")),
        }
        save.then.into_iter().for_each(|leaving| self.abandon_text(leaving));
    }

    /// As in 1986, with those keys and the compiler on.
    fn compile_on_saving(&mut self) -> Result<String, String> {
        if self.mode == Mode::Modeless || !self.compiler_on {
            return Ok(String::new());
        }
        let (_, analysis) = self.editor.analysed();
        match analysis.compiled.error_count() {
            0 => write_executables(&self.document.source(&analysis.text)?, &analysis.compiled),
            count => Ok(format!("It was not compiled: it has {}.", number::counted(count, "error"))),
        }
    }

    /// Brings the recovery file up to date with the text.
    pub fn keep_unsaved_text(&mut self) {
        if !self.is_modified() {
            return self.recovery.clear();
        }
        let buffer = &self.editor.buffer;
        if let Err(error) =
            self.recovery.keep(&Unsaved::new(self.document.path.clone(), buffer.text(), buffer.cursor()))
        {
            self.complain(&format!("unsaved text cannot be kept for recovery ({error}), so save often"));
        }
    }

    /// Offers the latest abandoned text of this file, or with `of_any_file` of any.
    pub(super) fn offer_recovery(&mut self, of_any_file: bool) {
        for (unsaved, slot) in self.recovery.abandoned() {
            let is_this_file = unsaved.path.as_ref().is_some_and(|path| self.document.is_at(path));
            let whose = unsaved
                .path
                .as_ref()
                .map_or("an example or a new source".to_owned(), |path| path.display().to_string());
            if is_this_file && unsaved.text == self.document.saved_text {
                slot.discard();
            } else if is_this_file || of_any_file {
                self.notice = None;
                let size = number::counted(unsaved.text.lines().count(), "line");
                return self.confirm(
                    format!("Unsaved text of {whose} ({size}) was left when SAE last stopped. Recover it?"),
                    Decision::Recover(unsaved, slot),
                );
            } else {
                self.tell(&format!("Unsaved text of {whose} is waiting: start `sae` with no file to recover it."));
            }
        }
    }

    /// Puts the text over that of its file as one edit, so that it can be undone.
    pub(super) fn recover(&mut self, unsaved: &Unsaved, slot: Slot) {
        if !unsaved.path.as_ref().is_some_and(|path| self.document.is_at(path)) {
            let reopened = unsaved.path.as_ref().and_then(|path| Document::open(&path.to_string_lossy()).ok());
            self.switch_to(reopened.unwrap_or_else(Document::untitled));
        }
        let buffer = &mut self.editor.buffer;
        buffer.replace(0..buffer.text().len(), &unsaved.text);
        buffer.place_cursor(unsaved.cursor, false);
        self.recovery.adopt(slot);
        self.tell("The text is recovered, but not yet saved.");
    }

    pub(super) fn begin_export(&mut self) {
        let entry = self.results.entries().get(self.results.position());
        match entry
            .and_then(|entry| entry.reports().next())
            .map(|report| format!("{}.html", report.name.replace('/', "-")))
        {
            Some(name) => {
                self.lower = Pane::Results;
                self.prompt(Purpose::Export, "");
                // Selected, so that typing replaces it.
                if let Some(super::Dialog::Input { field, .. }) = &mut self.dialog {
                    field.insert(&name);
                    field.buffer.select(0..field.text().len());
                }
            }
            None => self.tell("There is no report in view to export. F5 runs the program."),
        }
    }

    pub(super) fn export(&mut self, path: PathBuf, may_replace: bool) {
        let Some(entry) = self.results.entries().get(self.results.position()) else { return };
        let inputs: Vec<PathBuf> = entry.inputs.iter().chain(&self.document.path).cloned().collect();
        let format = Format::of_file(&path)
            .ok_or(format!("{}: end the name in .html, .md, .csv, .json, .svg or .txt", path.display()));
        let checked = files::refuse_inputs(&path, &inputs).and(format);
        if checked.is_ok() && path.exists() && !may_replace {
            return self.confirm(format!("{} already exists. Replace it?", path.display()), Decision::Export(path));
        }
        let content = checked.and_then(|format| format.file_content(&entry.reports().cloned().collect::<Vec<_>>()));
        match content.and_then(|bytes| files::write_outputs(&[(&path, bytes)], &inputs)) {
            Ok(()) => self.tell(&format!("Wrote {}.", path.display())),
            Err(cause) => self.complain(&cause),
        }
    }
}
