//! Lines of text with tones, which the command line and the workbench each colour in their own way.

use std::borrow::Cow;
use std::io::{self, Write};

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// What a piece of text is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Strong,
    Faint,
    Heading,
    Good,
    Adverse,
    Warning,
    Code,
    /// A link, numbered within its page.
    Link(usize),
    /// A plotted series, numbered within its plot.
    Series(usize),
}

impl Tone {
    fn ansi(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::Strong => "1",
            Self::Faint => "2",
            Self::Heading => "1;36",
            Self::Good => "1;32",
            Self::Adverse => "1;31",
            Self::Warning => "33",
            Self::Code | Self::Series(_) => "36",
            Self::Link(_) => "4",
        }
    }
}

/// Pieces of text that hold no control character.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Line(Vec<(String, Tone)>);

impl Line {
    pub fn new(text: &str, tone: Tone) -> Self {
        Self::default().with(text, tone)
    }

    #[must_use]
    pub fn with(mut self, text: &str, tone: Tone) -> Self {
        self.push(text, tone);
        self
    }

    pub fn push(&mut self, text: &str, tone: Tone) {
        match self.0.last_mut() {
            Some((last, same)) if *same == tone => last.push_str(&printable(text)),
            _ if text.is_empty() => {}
            _ => self.0.push((printable(text).into_owned(), tone)),
        }
    }

    #[must_use]
    pub fn followed_by(self, other: &Self) -> Self {
        other.pieces().fold(self, |line, (text, tone)| line.with(text, tone))
    }

    pub fn pieces(&self) -> impl Iterator<Item = (&str, Tone)> {
        self.0.iter().map(|(text, tone)| (text.as_str(), *tone))
    }

    pub fn text(&self) -> String {
        self.pieces().map(|(text, _)| text).collect()
    }

    pub fn width(&self) -> usize {
        self.pieces().map(|(text, _)| text.width()).sum()
    }

    /// Lines of at most `width` columns, broken at spaces where possible, with a hanging `indent`.
    pub fn wrapped(self, width: usize, indent: usize) -> Vec<Self> {
        if self.width() <= width {
            return vec![self];
        }
        let indent = if indent * 2 > width { 0 } else { indent };
        let glyphs: Vec<(&str, Tone)> =
            self.pieces().flat_map(|(text, tone)| text.graphemes(true).map(move |glyph| (glyph, tone))).collect();
        let (mut lines, mut rest) = (Vec::new(), glyphs.as_slice());
        while !rest.is_empty() {
            let mut used = if lines.is_empty() { 0 } else { indent };
            let mut line = Self::new(&" ".repeat(used), Tone::Plain);
            let fitting = rest.iter().take_while(|(glyph, _)| {
                used += glyph.width();
                used <= width
            });
            let fitting = fitting.count().max(1);
            let is_break = |&at: &usize| rest.get(at).is_none_or(|(glyph, _)| *glyph == " ") && rest[at - 1].0 != " ";
            let (head, tail) = rest.split_at((1..=fitting).rev().find(is_break).unwrap_or(fitting));
            head.iter().for_each(|(glyph, tone)| line.push(glyph, *tone));
            rest = &tail[tail.iter().take_while(|(glyph, _)| *glyph == " ").count()..];
            lines.push(line);
        }
        lines
    }

    pub fn write(&self, colour: bool, out: &mut dyn Write) -> io::Result<()> {
        for (text, tone) in self.pieces() {
            match tone.ansi() {
                code if colour && !code.is_empty() => write!(out, "\x1b[{code}m{text}\x1b[0m")?,
                _ => out.write_all(text.as_bytes())?,
            }
        }
        writeln!(out)
    }
}

/// Short entries run together on as few lines as will hold them, none broken if that can be helped.
pub fn flowed(entries: impl IntoIterator<Item = Line>, width: usize) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    for entry in entries {
        let start = match lines.pop_if(|line| line.width() + 3 + entry.width() <= width) {
            Some(line) => line.with("   ", Tone::Plain),
            None => Line::new("  ", Tone::Plain),
        };
        lines.push(start.followed_by(&entry));
    }
    lines.into_iter().flat_map(|line| line.wrapped(width, 4)).collect()
}

/// Whether a character could drive a terminal, or reorder or break the text around it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with a visible stand-in for each unprintable character.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let stand_in = |c: char| match c {
        '\t' => ' ',
        '\0'..' ' => char::from_u32(0x2400 + u32::from(c)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if is_unprintable(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(stand_in).collect()
}

/// `text` cut to `width` columns, ending in an ellipsis if anything was lost.
pub fn shortened(text: &str, width: usize) -> String {
    let text = printable(text);
    if text.width() <= width {
        return text.into_owned();
    }
    let mut used = 0;
    let kept = text.graphemes(true).take_while(|glyph| {
        used += glyph.width();
        used < width
    });
    kept.chain((width > 0).then_some("…")).collect()
}

/// `text` followed by enough spaces to fill `width` columns.
pub fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

/// `text` with a capital first letter.
pub fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}
