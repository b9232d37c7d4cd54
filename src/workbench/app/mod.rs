//! The workbench's state, and what each event does to it.

mod browsing;
mod dialog;
mod editing;
mod filing;
mod input;
mod mouse;
mod running;
mod vi;

use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

pub use dialog::Dialog;
pub use vi::Mode;

use super::Event;
use super::document::Document;
use super::editor::Editor;
use super::field::Field;
use super::help_pane::HelpPane;
use super::recovery::Recovery;
use super::results::{Entry, Item, Results};
use super::worker::Job;
use crate::commands::{KeySet, Severity};
use crate::help::Library;
use crate::program::Question;
use crate::report::styled::{Line, Tone};
use crate::shell::History;

const FIRST_EXAMPLE: &str = "example:navigation.sae";

/// Unsaved text reaches the recovery file this soon after it is typed.
const RECOVERY_DELAY: Duration = Duration::from_millis(500);
const LIVE_PAUSE: Duration = Duration::from_millis(250);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub struct Settings {
    pub keys: KeySet,
    pub live: bool,
    pub colour: bool,
    pub state_folder: Option<PathBuf>,
}

/// What only the owner of the terminal can do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Quit,
    Suspend,
    Redraw,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pane {
    Editor,
    Results,
    Help,
}

/// Where things were last drawn, for the mouse and for paging.
#[derive(Debug, Default)]
pub struct Geometry {
    pub bodies: Vec<(Pane, Rect)>,
    pub tabs: Vec<(Pane, Rect)>,
    /// The line shown on each row of the editor, and the column at which its text starts.
    pub editor_rows: Vec<usize>,
    pub text_left: u16,
    pub command_line: Rect,
}

impl Geometry {
    fn body(&self, pane: Pane) -> Option<Rect> {
        self.bodies.iter().find(|(own, _)| *own == pane).map(|(_, area)| *area)
    }

    fn rows(&self, pane: Pane) -> usize {
        self.body(pane).map_or(1, |area| usize::from(area.height).max(1))
    }
}

/// A running program's question, and the answer so far.
pub struct Asking {
    pub question: Question,
    /// The program that asks, and its earlier answers.
    pub given: String,
    pub field: Field,
}

/// When things are next to be done.
#[derive(Default)]
struct Timers {
    recovery: Option<Instant>,
    live: Option<Instant>,
    progress: Option<Instant>,
}

pub struct App {
    pub settings: Settings,
    pub document: Document,
    pub editor: Editor,
    pub results: Results,
    pub help: HelpPane,
    pub focus: Pane,
    /// Which of results and help shows when there is room for only one.
    pub lower: Pane,
    pub zoomed: bool,
    pub mode: Mode,
    pub compiler_on: bool,
    pub messages_on: bool,
    pub dialog: Option<Dialog>,
    pub asking: Option<Asking>,
    pub job: Option<Job>,
    /// A message for the user, until the next key.
    pub notice: Option<Line>,
    pub geometry: Geometry,
    /// Keys typed between one answer and the next question.
    typed_ahead: Vec<input::Key>,
    clipboard: String,
    sought: String,
    history: History,
    recovery: Recovery,
    events: Sender<Event>,
    jobs_started: u64,
    /// Whether the running job's next entry is its first, and so is brought into view.
    awaits_entry: bool,
    timers: Timers,
    changed: bool,
    effect: Option<Effect>,
}

impl App {
    pub fn new(file: Option<&str>, settings: Settings, events: Sender<Event>) -> Result<Self, String> {
        let document = Document::open(file.unwrap_or(FIRST_EXAMPLE))?;
        let mut app = Self {
            editor: Editor::new(document.saved_text.clone()),
            document,
            results: Results::default(),
            help: HelpPane::new(Library::open().find("start")?),
            focus: Pane::Editor,
            lower: Pane::Help,
            zoomed: false,
            mode: if settings.keys == KeySet::Vi { Mode::Normal(None) } else { Mode::Modeless },
            compiler_on: true,
            messages_on: true,
            dialog: None,
            asking: None,
            job: None,
            notice: None,
            geometry: Geometry::default(),
            typed_ahead: Vec::new(),
            clipboard: String::new(),
            sought: String::new(),
            history: History::load(settings.state_folder.as_deref()),
            recovery: Recovery::new(settings.state_folder.as_deref()),
            settings,
            events,
            jobs_started: 0,
            awaits_entry: false,
            timers: Timers::default(),
            changed: true,
            effect: None,
        };
        app.offer_recovery(file.is_none());
        Ok(app)
    }

    pub fn warn_at_start(&mut self, complaint: &str) {
        self.log("settings", vec![Severity::Warning.line(complaint)]);
    }

    pub fn is_modified(&self) -> bool {
        self.editor.buffer.text() != self.document.saved_text
    }

    /// Whether the screen needs drawing, which it then no longer does.
    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }

    pub fn mark_changed(&mut self) {
        self.changed = true;
    }

    /// When [`Self::on_time`] next has something to do; never, while idle.
    pub fn deadline(&self) -> Option<Instant> {
        [self.timers.recovery, self.timers.live, self.timers.progress].into_iter().flatten().min()
    }

    pub fn on_time(&mut self, now: Instant) {
        let is_due = |timer: &mut Option<Instant>| timer.take_if(|due| *due <= now).is_some();
        if is_due(&mut self.timers.recovery) {
            self.keep_unsaved_text();
        }
        if is_due(&mut self.timers.live) {
            self.run_live();
        }
        if is_due(&mut self.timers.progress) && self.job.is_some() && self.asking.is_none() {
            (self.timers.progress, self.changed) = (Some(now + PROGRESS_INTERVAL), true);
        }
    }

    /// Leaves nothing running and nothing lost.
    pub fn shut_down(&mut self) {
        self.keep_unsaved_text();
        self.job.take().into_iter().for_each(Job::stop);
    }

    fn note_edit(&mut self) {
        let now = Instant::now();
        // Not put off by further typing, or steady typing would never be kept.
        self.timers.recovery.get_or_insert(now + RECOVERY_DELAY);
        self.timers.live = self.settings.live.then_some(now + LIVE_PAUSE);
    }

    fn tell(&mut self, message: &str) {
        self.notice = Some(Line::new(message, Tone::Strong));
    }

    fn complain(&mut self, message: &str) {
        (self.notice, self.changed) = (Some(Severity::Error.line(message)), true);
    }

    /// Adds an entry of plain lines to the results.
    fn log(&mut self, title: &str, lines: Vec<Line>) {
        self.results.add(Entry::new(title.to_owned(), None), true);
        self.results.append(Item::Lines(lines), Vec::new());
        self.reveal(Pane::Results);
    }

    fn go_to(&mut self, pane: Pane) {
        self.focus = pane;
        if pane != Pane::Editor {
            self.lower = pane;
        }
    }

    /// Brings results or help into view, taking the focus only where there is no other way.
    fn reveal(&mut self, pane: Pane) {
        self.lower = pane;
        // Coming out of a zoom makes room, so that typing can go on in the editor.
        if self.zoomed && self.focus == Pane::Editor {
            self.zoomed = false;
            return;
        }
        let is_covered = self.focus != Pane::Editor && self.geometry.body(pane).is_none();
        if self.geometry.bodies.len() == 1 || is_covered {
            self.focus = pane;
        }
    }
}
