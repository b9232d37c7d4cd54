//! The editor pane: gutter, coloured text, underlined mistakes and their messages.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};

use super::theme::Painter;
use super::{after_columns, split_rows};
use crate::lang::{Diagnostic, LineIndex, Severity, Span, Token, TokenKind, tokens};
use crate::program::vocabulary;
use crate::report::styled::{Line, Tone};
use crate::workbench::app::{App, Pane};
use crate::workbench::editor::{Analysis, Buffer, Marker, glyphs};

/// How many columns stay in view beyond the cursor.
const MARGIN: usize = 4;

pub fn draw(painter: &mut Painter, area: Rect, app: &mut App) {
    let (mut scroll, follows_cursor) = (app.editor.scroll, app.editor.follows_cursor);
    let (buffer, analysis) = app.editor.analysed();
    let lines = LineIndex::new(buffer.text());
    let digits = lines.count().to_string().len().max(2);
    let text_area = after_columns(area, digits + 4);
    let view = View {
        buffer,
        analysis: app.compiler_on.then_some(analysis),
        shows_messages: app.messages_on,
        lines,
        width: text_area.width.into(),
        height: area.height.into(),
    };
    let cursor = (view.lines.line_of(buffer.cursor()), glyphs::width(buffer.before_cursor()));
    if follows_cursor {
        scroll = view.scroll_to(cursor, scroll);
    }
    scroll.0 = scroll.0.min(view.lines.count() - 1);

    let (mut rest, mut rows) = (area, Vec::new());
    for line in (scroll.0..view.lines.count()).take(view.height) {
        let (row, below) = split_rows(rest, 1);
        if row.height == 0 {
            break;
        }
        let text_row = after_columns(row, digits + 4);
        view.draw_gutter(painter, row, line, digits, line == cursor.0);
        view.draw_text(painter, text_row, line, scroll.1);
        if scroll.1 > 0 && !view.lines.line(line).is_empty() {
            painter.text(after_columns(row, digits + 3), "‹", painter.style(Tone::Strong));
        }
        let column = cursor.1.checked_sub(scroll.1).filter(|&column| column < view.width);
        if let Some(column) = column.filter(|_| line == cursor.0 && app.focus == Pane::Editor && app.dialog.is_none()) {
            painter.cursor = Some(after_columns(text_row, column).as_position());
        }
        let (beside, under) = view.message(line, scroll.1);
        beside.iter().for_each(|(column, message)| _ = painter.line(after_columns(text_row, *column), message));
        let (message_rows, next) = split_rows(below, under.len() as u16);
        painter.lines(after_columns(message_rows, digits + 4), &under);
        rows.extend(std::iter::repeat_n(line, 1 + usize::from(message_rows.height)));
        rest = next;
    }
    (app.editor.scroll, app.geometry.editor_rows, app.geometry.text_left) = (scroll, rows, text_area.x);
}

struct View<'a> {
    buffer: &'a Buffer,
    /// None while the compiler is off.
    analysis: Option<&'a Analysis>,
    shows_messages: bool,
    lines: LineIndex<'a>,
    width: usize,
    height: usize,
}

impl View<'_> {
    /// The least change of scroll that shows the cursor, and its line's message.
    fn scroll_to(&self, (line, column): (usize, usize), (top, left): (usize, usize)) -> (usize, usize) {
        let margin = MARGIN.min(self.width / 3);
        let left = if column + margin < self.width {
            0
        } else {
            left.min(column.saturating_sub(margin)).max((column + margin + 1).saturating_sub(self.width))
        };
        let mut used = 0;
        let fitting = (top.min(line)..=line).rev().take_while(|&above| {
            used += 1 + self.message(above, left).1.len();
            used <= self.height
        });
        (fitting.last().unwrap_or(line), left)
    }

    /// A line's message: beside it, at a column, if it fits there, and otherwise as rows below it.
    fn message(&self, line: usize, left: usize) -> (Option<(usize, Line)>, Vec<Line>) {
        let span = self.lines.span(line);
        let Some(analysis) = self.analysis.filter(|_| self.shows_messages && self.width > 0) else {
            return (None, Vec::new());
        };
        let at_cursor =
            analysis.diagnostics_on(&span).iter().find(|diagnostic| diagnostic.span.contains(&self.buffer.cursor()));
        let Some(diagnostic) = at_cursor.or(analysis.chief_diagnostic(&span)) else { return (None, Vec::new()) };
        let (text, tone) = match diagnostic.severity {
            Severity::Incomplete => (diagnostic.message.trim_start_matches("unfinished statement: "), Tone::Faint),
            Severity::Warning => (diagnostic.message.as_str(), Tone::Warning),
            Severity::Error => (diagnostic.message.as_str(), Tone::Adverse),
        };
        let (message, column) = (Line::new(text, tone), glyphs::width(self.lines.line(line)).saturating_sub(left) + 3);
        if column + message.width() <= self.width {
            (Some((column, message)), Vec::new())
        } else if diagnostic.severity == Severity::Incomplete {
            // A mere hint is not worth moving the text for.
            (None, Vec::new())
        } else {
            (
                None,
                Line::new("└ ", tone)
                    .followed_by(&message)
                    .wrapped(self.width, 2)
                    .into_iter()
                    .take(self.height.saturating_sub(1))
                    .collect(),
            )
        }
    }

    fn draw_gutter(&self, painter: &mut Painter, row: Rect, line: usize, digits: usize, is_current: bool) {
        let (marker, tone) =
            match self.analysis.map_or(Marker::Blank, |analysis| analysis.marker(&self.lines.span(line))) {
                Marker::Blank => (" ", Tone::Plain),
                Marker::Valid => (".", Tone::Good),
                Marker::Unfinished => ("-", Tone::Strong),
                Marker::Warning => ("W", Tone::Warning),
                Marker::Error => ("E", Tone::Adverse),
            };
        let number = Line::new(&format!(" {:digits$} ", line + 1), if is_current { Tone::Plain } else { Tone::Faint });
        painter.line(row, &number.with(marker, tone));
    }

    fn draw_text(&self, painter: &mut Painter, row: Rect, line: usize, left: usize) {
        let (span, text) = (self.lines.span(line), self.lines.line(line));
        let selection = self.buffer.selection().unwrap_or_default();
        let mut styled =
            syntax_styles(painter, text, &text[..glyphs::offset_at(text, left + self.width)]).into_iter().peekable();
        // A mistake can begin on an earlier line, as a list over several does.
        let mistakes = self.analysis.map_or(&[][..], |analysis| {
            analysis.diagnostics_on(&(analysis.statement_start(span.start).min(span.start)..span.end))
        });
        let mistakes: Vec<&Diagnostic> = mistakes
            .iter()
            .filter(|mistake| mistake.span.end > span.start && mistake.severity != Severity::Incomplete)
            .collect();
        for glyph in glyphs::of(text)
            .skip_while(|glyph| glyph.column < left)
            .take_while(|glyph| glyph.column + glyph.width <= left + self.width)
        {
            while styled.next_if(|(token, _)| token.end <= glyph.offset).is_some() {}
            let offset = span.start + glyph.offset;
            let style = match mistakes.iter().find(|mistake| mistake.span.contains(&offset)) {
                Some(mistake) => {
                    painter.style(if mistake.stops_compiling() { Tone::Adverse } else { Tone::Warning }).underlined()
                }
                None => styled
                    .peek()
                    .filter(|(token, _)| token.contains(&glyph.offset))
                    .map_or(Style::new(), |(_, style)| *style),
            };
            painter.text(
                after_columns(row, glyph.column - left),
                &glyph.shown,
                if selection.contains(&offset) { style.reversed() } else { style },
            );
        }
        let end = glyphs::width(text);
        if end > left + self.width {
            painter.text(after_columns(row, self.width.saturating_sub(1)), "›", painter.style(Tone::Strong));
        } else if selection.contains(&span.end) && end >= left {
            painter.text(after_columns(row, end - left), " ", Style::new().reversed());
        }
    }
}

/// The style of each token of a line that starts within its `visible` beginning.
fn syntax_styles(painter: &Painter, line: &str, visible: &str) -> Vec<(Span, Style)> {
    let tokens: Vec<Token> = tokens(line).take_while(|token| token.start <= visible.len()).collect();
    let style = |(index, token): (usize, &Token)| {
        let names_something = tokens.get(index + 1).is_some_and(|next| next.kind == TokenKind::Equals);
        let style = match token.kind {
            TokenKind::Comment => painter.style(Tone::Faint),
            TokenKind::String if names_something => painter.coloured(Color::Green).bold(),
            TokenKind::String | TokenKind::OpenString => painter.coloured(Color::Green),
            TokenKind::Number => painter.coloured(Color::Magenta),
            TokenKind::Word if !names_something && vocabulary::is_keyword(token.text) => painter.style(Tone::Heading),
            _ => Style::new(),
        };
        (token.span(), style)
    };
    tokens.iter().enumerate().map(style).collect()
}
