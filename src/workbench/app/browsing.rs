//! Actions in the results and help panes.

use super::{App, Pane};
use crate::help::{INDEX, Library, Link};
use crate::keys::{Browse, Motion};
use crate::lang::{Place, Token, TokenKind, tokens};
use crate::program::{DATA_ARGUMENTS, TEST_ARGUMENTS, vocabulary};

impl App {
    pub(super) fn scroll(&mut self, motion: Motion) {
        let page = (self.geometry.rows(self.focus) as isize - 1).max(1);
        let rows = match motion {
            Motion::Left | Motion::WordLeft => return self.browse(Browse::Previous),
            Motion::Right | Motion::WordRight => return self.browse(Browse::Next),
            Motion::Up => -1,
            Motion::Down => 1,
            Motion::PageUp => -page,
            Motion::PageDown => page,
            Motion::Top | Motion::LineStart => -isize::MAX,
            Motion::Bottom | Motion::LineEnd => isize::MAX,
        };
        self.scroll_pane(self.focus, rows);
    }

    pub(super) fn scroll_pane(&mut self, pane: Pane, rows: isize) {
        match pane {
            Pane::Results => self.results.scroll(rows),
            Pane::Help => self.help.scroll = self.help.scroll.saturating_add_signed(rows).min(isize::MAX as usize),
            Pane::Editor => {
                (self.editor.scroll.0, self.editor.follows_cursor) =
                    (self.editor.scroll.0.saturating_add_signed(rows), false)
            }
        }
    }

    pub(super) fn browse(&mut self, browse: Browse) {
        match browse {
            Browse::Next | Browse::Previous if self.focus == Pane::Results => self.results.step(browse == Browse::Next),
            Browse::Next | Browse::Previous => self.help.step(browse == Browse::Next, self.geometry.rows(Pane::Help)),
            Browse::Back => self.help.back(),
            Browse::Index => _ = self.show_help(INDEX, None),
            Browse::Follow => match self.help.chosen_link() {
                Some(Link::Topic(name)) => _ = self.show_help(&name, None),
                Some(Link::Example(source)) => self.insert_example(&source),
                None => self.tell("Tab chooses a link."),
            },
        }
    }

    /// Inserts after the statement that the cursor is in, so as not to break it.
    fn insert_example(&mut self, source: &str) {
        let (buffer, analysis) = self.editor.analysed();
        let around = analysis.compiled.statements.iter().find(|(span, _)| span.contains(&buffer.cursor()));
        let end = around.map_or(buffer.cursor(), |(span, _)| span.end);
        self.editor.buffer.place_cursor(end, false);
        self.move_cursor(Motion::LineEnd, false);
        let lead = if self.editor.buffer.before_cursor().is_empty() { "" } else { "\n" };
        self.insert(&format!("{lead}{}", source.trim_end()));
        self.show_cursor();
    }

    /// Shows a topic, at the entry for `word` if it has one. Gives false if there is no such topic.
    pub(super) fn show_help(&mut self, name: &str, word: Option<&str>) -> bool {
        let found = Library::open().find(name).map(|topic| self.help.show(topic, word));
        found.map_err(|cause| self.complain(&cause)).is_ok()
    }

    pub(super) fn search_help(&mut self, query: &str) {
        self.help.show(Library::open().search(query), None);
        self.help.chosen = Some(0);
    }

    /// F1: the topic for where the user is.
    pub(super) fn help_here(&mut self) {
        let (topic, word) = match self.focus {
            Pane::Editor => self.topic_at_cursor(),
            Pane::Results => {
                let report =
                    self.results.entries().get(self.results.position()).and_then(|entry| entry.reports().next());
                (report.map_or("editor", |report| report.kind).to_owned(), None)
            }
            Pane::Help => (INDEX.to_owned(), None),
        };
        self.show_help(&topic, word);
        self.go_to(Pane::Help);
    }

    /// The topic of the word under the cursor, or else of its statement.
    fn topic_at_cursor(&mut self) -> (String, Option<&'static str>) {
        let (buffer, analysis) = self.editor.analysed();
        let (line, cursor) = (buffer.line(), buffer.cursor());
        let is_under = |token: &Token| {
            (token.start..=token.end()).contains(&(cursor - line.start)) && token.kind == TokenKind::Word
        };
        let word = tokens(&analysis.text[line.clone()]).find(is_under);
        let place = analysis.place(word.map_or(cursor, |word| line.start + word.start));
        let (owner, name) = match (&place, word) {
            (Place::Argument { owner, .. }, Some(word)) => (Some(owner), word.text),
            (Place::Argument { owner, .. }, None) => (Some(owner), ""),
            (Place::Value { owner, argument }, _) => (Some(owner), *argument),
            _ => (None, ""),
        };
        let table = owner.and_then(|owner| vocabulary::table_of(owner).ok());
        let argument = table.and_then(|table| table.arguments().find(|argument| argument.is_called(name)));
        let library = Library::open();
        let known = |text: &str| library.exactly(text).map(|topic| topic.name);
        let own = word
            .filter(|_| !matches!(place, Place::Argument { .. } | Place::Elsewhere))
            .and_then(|word| known(word.text));
        if let (Some(table), None) = (table, &own) {
            let is_about_data = |name: &str| {
                !table.groups[0].iter().any(|own| own.name == name)
                    && DATA_ARGUMENTS.iter().any(|shared| shared.name == name)
            };
            let topic = match argument.map(|argument| argument.name) {
                Some(name) if is_about_data(name) => "data",
                Some(name) if TEST_ARGUMENTS.iter().any(|shared| shared.name == name) => "component",
                _ => table.owner,
            };
            return (topic.to_owned(), argument.map(|argument| argument.name));
        }
        let statement = analysis.compiled.statements.iter().find(|(span, _)| (span.start..=span.end).contains(&cursor));
        let of_statement = statement.map(|(span, _)| {
            let head = tokens(&analysis.text[span.clone()]).find(|token| token.kind == TokenKind::Word);
            head.and_then(|head| known(head.text)).unwrap_or("language".to_owned())
        });
        (own.or(of_statement).unwrap_or(INDEX.to_owned()), None)
    }
}
