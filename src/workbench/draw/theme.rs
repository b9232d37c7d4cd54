//! Styles, and drawing that cannot stray off the screen.
//!
//! Only the terminal's own named colours are used, and no background, so that dark and light
//! themes both work. Nothing is told by colour alone.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier, Style};

use super::after_columns;
use crate::report::styled::{Line, Tone, printable};
use crate::workbench::editor::glyphs;
use crate::workbench::field::Field;

const SERIES: [Color; 6] = [Color::Cyan, Color::Red, Color::Green, Color::Magenta, Color::Yellow, Color::Blue];

pub struct Painter<'a> {
    buffer: &'a mut Buffer,
    colour: bool,
    pub cursor: Option<Position>,
}

impl<'a> Painter<'a> {
    pub fn new(buffer: &'a mut Buffer, colour: bool) -> Self {
        Self { buffer, colour, cursor: None }
    }

    pub fn coloured(&self, colour: Color) -> Style {
        if self.colour { Style::new().fg(colour) } else { Style::new() }
    }

    pub fn style(&self, tone: Tone) -> Style {
        match tone {
            Tone::Plain => Style::new(),
            Tone::Strong => Style::new().bold(),
            Tone::Faint => Style::new().dim(),
            Tone::Heading => self.coloured(Color::Cyan).bold(),
            Tone::Good => self.coloured(Color::Green).bold(),
            Tone::Adverse => self.coloured(Color::Red).bold(),
            Tone::Warning => self.coloured(Color::Yellow).bold(),
            Tone::Code => self.coloured(Color::Cyan),
            Tone::Link(_) => self.coloured(Color::Cyan).underlined(),
            Tone::Series(series) => self.coloured(SERIES[series % SERIES.len()]),
        }
    }

    /// Draws on the first row of an area, and gives what is left of that row.
    pub fn put(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        let visible = area.intersection(self.buffer.area);
        if visible.is_empty() {
            return Rect { width: 0, ..area };
        }
        // Text replaces the style beneath it instead of adding to it.
        let style = Style::reset().patch(style);
        let (end, _) = self.buffer.set_stringn(visible.x, visible.y, printable(text), visible.width.into(), style);
        after_columns(area, usize::from(end - area.x))
    }

    pub fn text(&mut self, area: Rect, text: &str, style: Style) {
        self.put(area, text, style);
    }

    pub fn line(&mut self, area: Rect, line: &Line) -> Rect {
        self.line_with_link(area, line, None)
    }

    /// Draws a line in which the `chosen` link stands out.
    pub fn line_with_link(&mut self, area: Rect, line: &Line, chosen: Option<usize>) -> Rect {
        line.pieces().fold(area, |rest, (text, tone)| {
            let emphasis = if chosen.map(Tone::Link) == Some(tone) { Modifier::REVERSED } else { Modifier::empty() };
            self.put(rest, text, self.style(tone).add_modifier(emphasis))
        })
    }

    pub fn lines(&mut self, area: Rect, lines: &[Line]) {
        area.rows().zip(lines).for_each(|(row, line)| _ = self.line(row, line));
    }

    pub fn fill(&mut self, area: Rect, symbol: &str, style: Style) {
        for position in area.intersection(self.buffer.area).positions() {
            self.buffer[position].reset();
            self.buffer[position].set_symbol(symbol).set_style(style);
        }
    }

    /// Draws a field, scrolled so that its cursor shows.
    pub fn field(&mut self, area: Rect, field: &Field, has_focus: bool) {
        let column = glyphs::width(field.buffer.before_cursor());
        let hidden = (column + 1).saturating_sub(area.width.into());
        let style = if field.buffer.selection().is_some() { Style::new().reversed() } else { Style::new() };
        for glyph in glyphs::of(field.text()).filter(|glyph| glyph.column >= hidden).take(area.width.into()) {
            self.text(after_columns(area, glyph.column - hidden), &glyph.shown, style);
        }
        if has_focus {
            self.cursor = Some(after_columns(area, column.saturating_sub(hidden)).as_position());
        }
    }
}
