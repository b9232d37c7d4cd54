//! A topic laid out as lines.

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use super::Topic;
use crate::report::styled::{Line, Tone};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Link {
    Topic(String),
    /// Source that can be inserted into the editor.
    Example(String),
}

#[derive(Debug, Clone, Default)]
pub struct Page {
    pub lines: Vec<Line>,
    /// What each [`Tone::Link`] leads to.
    pub links: Vec<Link>,
}

impl Page {
    /// `offers_examples` adds a link under each example, for a front that has an editor.
    pub fn new(topic: &Topic, width: usize, offers_examples: bool) -> Self {
        if !topic.is_markdown {
            let lines = topic
                .text
                .lines()
                .flat_map(|line| Line::new(&line.replace('\t', "    "), Tone::Plain).wrapped(width, 2));
            return Self { lines: lines.collect(), links: Vec::new() };
        }
        let mut writer = Writer { width, offers_examples, ..Writer::default() };
        Parser::new_ext(&topic.text, Options::ENABLE_TABLES).for_each(|event| writer.event(event));
        writer.page
    }

    /// The first line on which a link stands.
    pub fn line_of(&self, link: usize) -> Option<usize> {
        self.lines.iter().position(|line| line.pieces().any(|(_, tone)| tone == Tone::Link(link)))
    }
}

#[derive(Default)]
struct Writer {
    page: Page,
    width: usize,
    offers_examples: bool,
    line: Line,
    tones: Vec<Tone>,
    /// The next number of each open list, if it is numbered.
    lists: Vec<Option<u64>>,
    rows: Vec<Vec<Line>>,
    /// The open code block, and whether it is SAE source.
    code: Option<(String, bool)>,
    after_heading: bool,
}

impl Writer {
    fn event(&mut self, event: Event) {
        let tone = self.tones.last().copied();
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(tag),
            Event::Text(text) | Event::InlineHtml(text) => match &mut self.code {
                Some((code, _)) => code.push_str(&text),
                None => self.line.push(&text, tone.unwrap_or(Tone::Plain)),
            },
            Event::Code(text) => self.line.push(&text, tone.unwrap_or(Tone::Code)),
            Event::SoftBreak => self.line.push(" ", tone.unwrap_or(Tone::Plain)),
            Event::HardBreak => self.flush(),
            _ => {}
        }
    }

    fn start(&mut self, tag: Tag) {
        let is_block =
            matches!(tag, Tag::Paragraph | Tag::Heading { .. } | Tag::CodeBlock(_) | Tag::List(_) | Tag::Table(_));
        if is_block && self.lists.is_empty() && !self.page.lines.is_empty() && !std::mem::take(&mut self.after_heading)
        {
            self.page.lines.push(Line::default());
        }
        match tag {
            Tag::Heading { level, .. } => {
                self.tones.push(if level == HeadingLevel::H1 { Tone::Heading } else { Tone::Strong })
            }
            Tag::Strong | Tag::Emphasis => self.tones.push(Tone::Strong),
            Tag::Link { dest_url, .. } => {
                self.tones.push(Tone::Link(self.page.links.len()));
                self.page.links.push(Link::Topic(dest_url.trim_end_matches(".md").to_owned()));
            }
            Tag::CodeBlock(kind) => self.code = Some((String::new(), kind == CodeBlockKind::Fenced("sae".into()))),
            Tag::List(first) => {
                self.flush();
                self.lists.push(first);
            }
            Tag::Item => {
                let number =
                    self.lists.last_mut().and_then(|next| next.as_mut().map(|next| std::mem::replace(next, *next + 1)));
                let bullet = number.map_or(" •".to_owned(), |number| format!("{number}."));
                self.line.push(&format!("{}{bullet} ", "   ".repeat(self.lists.len().saturating_sub(1))), Tone::Faint);
            }
            Tag::TableHead => {
                self.rows.push(Vec::new());
                self.tones.push(Tone::Faint);
            }
            Tag::TableRow => self.rows.push(Vec::new()),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Heading(level) => {
                self.tones.pop();
                self.flush();
                self.after_heading = level != HeadingLevel::H1;
            }
            TagEnd::Strong | TagEnd::Emphasis | TagEnd::Link | TagEnd::TableHead => _ = self.tones.pop(),
            TagEnd::Paragraph | TagEnd::Item => self.flush(),
            TagEnd::List(_) => _ = self.lists.pop(),
            TagEnd::TableCell => {
                self.rows.last_mut().into_iter().for_each(|row| row.push(std::mem::take(&mut self.line)))
            }
            TagEnd::Table => self.table(),
            TagEnd::CodeBlock => self.code_block(),
            _ => {}
        }
    }

    fn flush(&mut self) {
        if self.line.width() > 0 {
            self.page.lines.extend(std::mem::take(&mut self.line).wrapped(self.width, 3 * self.lists.len()));
        }
    }

    fn code_block(&mut self) {
        let Some((code, is_source)) = self.code.take() else { return };
        self.page
            .lines
            .extend(code.lines().flat_map(|line| Line::new(&format!("  {line}"), Tone::Code).wrapped(self.width, 6)));
        if is_source && self.offers_examples {
            let offer = Line::new("  ", Tone::Plain).with("insert this example", Tone::Link(self.page.links.len()));
            self.page.lines.extend(offer.wrapped(self.width, 2));
            self.page.links.push(Link::Example(code));
        }
    }

    /// The last column wraps in place; with no room for that, each cell takes its own line.
    fn table(&mut self) {
        let mut rows = std::mem::take(&mut self.rows);
        rows.retain(|row| row.iter().any(|cell| cell.width() > 0));
        let columns = rows.first().map_or(0, Vec::len).saturating_sub(1);
        let widths: Vec<usize> = (0..columns)
            .map(|column| rows.iter().filter_map(|row| row.get(column)).map(Line::width).max().unwrap_or(0) + 2)
            .collect();
        let indent = 2 + widths.iter().sum::<usize>();
        for row in rows {
            if 2 * indent > self.width {
                let indented = row.iter().enumerate().map(|(column, cell)| {
                    Line::new(if column == 0 { "  " } else { "    " }, Tone::Plain).followed_by(cell)
                });
                self.page.lines.extend(indented.flat_map(|line| line.wrapped(self.width, 4)));
            } else {
                let gaps = widths
                    .iter()
                    .zip(&row)
                    .map(|(width, cell)| " ".repeat(width - cell.width()))
                    .chain([String::new()]);
                let line = row.iter().zip(gaps).fold(Line::new("  ", Tone::Plain), |line, (cell, gap)| {
                    line.followed_by(cell).with(&gap, Tone::Plain)
                });
                self.page.lines.extend(line.wrapped(self.width, indent));
            }
        }
    }
}
