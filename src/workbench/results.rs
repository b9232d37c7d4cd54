//! The history in the results pane.

use std::path::PathBuf;

use crate::report::Report;
use crate::report::styled::{Line, Tone};
use crate::report::text::{self, Layout};

const MOST_ENTRIES: usize = 200;
const MOST_LINES_OF_A_REPORT: usize = 3000;

/// In a pane with fewer rows than this, reports are laid out tightly.
const ROOMY: usize = 22;

/// One run of a program, or one command.
#[derive(Debug, Default)]
pub struct Entry {
    pub title: String,
    pub origin: Option<Origin>,
    pub items: Vec<Item>,
    /// The files behind it, which an export must not replace.
    pub inputs: Vec<PathBuf>,
    lines: Vec<Line>,
    /// How many items are in `lines`.
    laid_out: usize,
}

/// The program in the editor that an entry came from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Origin {
    pub program: String,
    /// The tokens of its statements: when they change, the entry is stale.
    pub fingerprint: String,
    pub live: bool,
}

#[derive(Debug)]
pub enum Item {
    Report(Report),
    Lines(Vec<Line>),
}

impl Entry {
    pub fn new(title: String, origin: Option<Origin>) -> Self {
        Self { title, origin, ..Self::default() }
    }

    pub fn reports(&self) -> impl Iterator<Item = &Report> {
        self.items.iter().filter_map(|item| if let Item::Report(report) = item { Some(report) } else { None })
    }

    /// Its title, its lines and a blank line.
    fn height(&self) -> usize {
        self.lines.len() + 2
    }

    fn lay_out(&mut self, (width, height): (usize, usize)) {
        let plot_height = Some(if height < ROOMY { height.saturating_sub(3) } else { height / 3 + 2 });
        let layout = Layout {
            width,
            plot_height,
            warnings: true,
            first_screen: (height < ROOMY).then(|| height.saturating_sub(1)),
            most_lines: MOST_LINES_OF_A_REPORT,
        };
        for item in &self.items[self.laid_out..] {
            match item {
                Item::Lines(lines) => self.lines.extend(lines.iter().flat_map(|line| line.clone().wrapped(width, 2))),
                Item::Report(_) if self.lines.len() > 4 * MOST_LINES_OF_A_REPORT => {}
                Item::Report(report) => {
                    self.lines.extend((!self.lines.is_empty()).then(Line::default));
                    self.lines.extend(text::lines(report, layout));
                    if self.lines.len() > 4 * MOST_LINES_OF_A_REPORT {
                        self.lines.extend(
                            Line::new("… any further reports are left to an export.", Tone::Faint).wrapped(width, 0),
                        );
                    }
                }
            }
        }
        self.laid_out = self.items.len();
    }
}

/// A row of the pane.
pub enum Row<'a> {
    Title(&'a Entry),
    Text(&'a Line),
    Gap,
}

#[derive(Debug, Default)]
pub struct Results {
    entries: Vec<Entry>,
    /// The entry at the top of the pane, and how many of its rows are above that.
    top: (usize, usize),
    size: (usize, usize),
}

impl Results {
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The index of the entry at the top of the pane.
    pub fn position(&self) -> usize {
        self.top.0
    }

    /// Adds an entry. A live one takes the place of the last live run of its program.
    pub fn add(&mut self, entry: Entry, bring_into_view: bool) {
        let live_name =
            |entry: &Entry| entry.origin.as_ref().filter(|origin| origin.live).map(|origin| origin.program.clone());
        let replaced = live_name(&entry)
            .and_then(|name| self.entries.iter().rposition(|old| live_name(old).as_ref() == Some(&name)));
        // Someone watching a figure change should not be scrolled away from it.
        let offset = if replaced == Some(self.top.0) { self.top.1 } else { 0 };
        if let Some(dropped) = replaced.or((self.entries.len() >= MOST_ENTRIES).then_some(0)) {
            self.entries.remove(dropped);
            self.top.0 -= usize::from(self.top.0 > dropped);
        }
        self.entries.push(entry);
        if bring_into_view {
            self.top = (self.entries.len() - 1, offset);
        }
    }

    pub fn append(&mut self, item: Item, inputs: Vec<PathBuf>) {
        if let Some(entry) = self.entries.last_mut() {
            entry.items.push(item);
            entry.inputs.extend(inputs);
        }
    }

    /// The fingerprint at the last run of a program.
    pub fn last_fingerprint(&self, program: &str) -> Option<&str> {
        let mut origins = self.entries.iter().rev().filter_map(|entry| entry.origin.as_ref());
        origins.find(|origin| origin.program == program).map(|origin| origin.fingerprint.as_str())
    }

    pub fn step(&mut self, forwards: bool) {
        let index = match self.top {
            (index, _) if forwards => (index + 1).min(self.entries.len().saturating_sub(1)),
            (index, 0) => index.saturating_sub(1),
            (index, _) => index,
        };
        self.top = (index, 0);
    }

    /// Lays an entry out only when it comes into view.
    fn height_of(&mut self, index: usize) -> usize {
        self.entries.get_mut(index).map_or(0, |entry| {
            entry.lay_out(self.size);
            entry.height()
        })
    }

    pub fn scroll(&mut self, rows: isize) {
        let (mut index, mut offset) = (self.top.0, (self.top.1 as isize).saturating_add(rows));
        while offset < 0 && index > 0 {
            index -= 1;
            offset += self.height_of(index) as isize;
        }
        while index + 1 < self.entries.len() && offset >= self.height_of(index) as isize {
            offset -= self.height_of(index) as isize;
            index += 1;
        }
        let is_last = index + 1 >= self.entries.len();
        let furthest = if is_last { self.height_of(index).saturating_sub(self.size.1 + 1) } else { usize::MAX };
        self.top = (index, (offset.max(0) as usize).min(furthest));
    }

    /// Fits the entries in view to a pane of this size.
    pub fn lay_out(&mut self, width: usize, height: usize) {
        if std::mem::replace(&mut self.size, (width, height)) != self.size {
            self.entries.iter_mut().for_each(|entry| (entry.lines, entry.laid_out) = (Vec::new(), 0));
        }
        self.scroll(0);
        let mut filled = 0;
        for index in self.top.0..self.entries.len() {
            if filled <= self.top.1 + height {
                filled += self.height_of(index);
            }
        }
    }

    /// The rows from the top of the pane down.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let rows = self.entries.iter().skip(self.top.0).flat_map(|entry| {
            [Row::Title(entry)].into_iter().chain(entry.lines.iter().map(Row::Text)).chain([Row::Gap])
        });
        rows.skip(self.top.1)
    }
}
