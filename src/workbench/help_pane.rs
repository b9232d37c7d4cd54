//! The state of the help browser.

use unicode_width::UnicodeWidthStr;

use crate::help::{Link, Page, Topic};
use crate::report::styled::{Line, Tone};

#[derive(Debug)]
pub struct HelpPane {
    topic: Topic,
    /// The pages that led here, each with how far it was scrolled.
    trail: Vec<(Topic, usize)>,
    page: Option<(usize, Page)>,
    pub scroll: usize,
    pub chosen: Option<usize>,
    /// Whether the page goes on below the pane.
    pub has_more: bool,
    /// A word to scroll to once the page has been laid out.
    sought: Option<String>,
}

impl HelpPane {
    pub fn new(topic: Topic) -> Self {
        Self { topic, trail: Vec::new(), page: None, scroll: 0, chosen: None, has_more: false, sought: None }
    }

    pub fn name(&self) -> &str {
        &self.topic.name
    }

    /// Shows a topic, at the line that starts with `word` if there is one.
    pub fn show(&mut self, topic: Topic, word: Option<&str>) {
        let is_new = topic.text != self.topic.text;
        let left = std::mem::replace(self, Self::new(topic));
        self.trail = left.trail;
        self.trail.extend(is_new.then_some((left.topic, left.scroll)));
        self.sought = word.map(str::to_owned);
    }

    pub fn back(&mut self) {
        if let Some((topic, scroll)) = self.trail.pop() {
            *self = Self { trail: std::mem::take(&mut self.trail), scroll, ..Self::new(topic) };
        }
    }

    /// The page's lines at this width, from the top of the pane down.
    pub fn lay_out(&mut self, width: usize, height: usize) -> &[Line] {
        let kept = self.page.take().filter(|(own_width, _)| *own_width == width);
        let (_, page) = self.page.insert(kept.unwrap_or_else(|| (width, Page::new(&self.topic, width, true))));
        if let Some(word) = self.sought.take() {
            let is_entry = |text: String| {
                text.strip_prefix("  ")
                    .and_then(|rest| rest.strip_prefix(&word))
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with("  "))
            };
            self.scroll = page.lines.iter().position(|line| is_entry(line.text())).unwrap_or(0);
        }
        self.scroll = self.scroll.min(page.lines.len().saturating_sub(height));
        self.has_more = self.scroll + height < page.lines.len();
        &page.lines[self.scroll..]
    }

    /// Chooses the next link or the one before, starting from what is in view, and scrolls to it.
    pub fn step(&mut self, forwards: bool, height: usize) {
        let Some((_, page)) = self.page.as_ref().filter(|(_, page)| !page.links.is_empty()) else { return };
        let count = page.links.len();
        let in_view =
            |link: &usize| page.line_of(*link).is_some_and(|line| (self.scroll..self.scroll + height).contains(&line));
        let link = match self.chosen.filter(in_view) {
            Some(link) => (link + if forwards { 1 } else { count - 1 }) % count,
            None => (0..count).find(|&link| page.line_of(link) >= Some(self.scroll)).unwrap_or(0),
        };
        let line = page.line_of(link).unwrap_or(0);
        self.scroll = self.scroll.min(line).max((line + 1).saturating_sub(height));
        self.chosen = Some(link);
    }

    pub fn chosen_link(&self) -> Option<Link> {
        self.page.as_ref()?.1.links.get(self.chosen?).cloned()
    }

    /// Chooses the link at a row and column of the pane, if there is one.
    pub fn choose_at(&mut self, row: usize, column: usize) {
        let mut end = 0;
        let mut pieces =
            self.page.iter().filter_map(|(_, page)| page.lines.get(self.scroll + row)).flat_map(|line| line.pieces());
        let under = pieces.find(|(text, _)| {
            end += text.width();
            column < end
        });
        self.chosen = if let Some((_, Tone::Link(link))) = under { Some(link) } else { None };
    }
}
