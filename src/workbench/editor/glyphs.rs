//! How a line of text takes up columns on the screen.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::report::styled::printable;

const TAB: &str = "    ";

pub struct Glyph<'a> {
    /// Where it starts in the line, in bytes.
    pub offset: usize,
    pub column: usize,
    pub width: usize,
    /// Safe to draw, and never invisible.
    pub shown: Cow<'a, str>,
}

pub fn of(line: &str) -> impl Iterator<Item = Glyph<'_>> {
    let mut next_column = 0;
    line.grapheme_indices(true).map(move |(offset, text)| {
        let column = next_column;
        let shown = match text {
            "\t" => TAB[column % TAB.len()..].into(),
            _ if text.width() == 0 => "\u{fffd}".into(),
            _ => printable(text),
        };
        next_column += shown.width();
        Glyph { offset, column, width: next_column - column, shown }
    })
}

/// The columns that the start of a line takes up.
pub fn width(start: &str) -> usize {
    of(start).last().map_or(0, |glyph| glyph.column + glyph.width)
}

/// The offset of the glyph that covers a column, or the end of the line.
pub fn offset_at(line: &str, column: usize) -> usize {
    of(line).find(|glyph| glyph.column + glyph.width > column).map_or(line.len(), |glyph| glyph.offset)
}
