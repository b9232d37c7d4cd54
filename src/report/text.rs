//! A report as lines of text.

use std::io::{self, Write};
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::styled::{Line, Tone, flowed, padded, printable};
use super::{Block, Cell, Report, Table, plot};

#[derive(Debug, Clone, Copy)]
pub struct Layout {
    pub width: usize,
    /// The rows that a plot may take; without any, plots are left out.
    pub plot_height: Option<usize>,
    /// Off where warnings go to standard error instead.
    pub warnings: bool,
    /// The rows of a short pane, in which the verdict and its plot should show together.
    pub first_screen: Option<usize>,
    /// About the most lines to give; the rest are left to an export.
    pub most_lines: usize,
}

impl Layout {
    /// A file keeps its warnings, and has no edge to wrap at.
    pub const FILE: Self =
        Self { width: usize::MAX / 4, plot_height: None, warnings: true, first_screen: None, most_lines: usize::MAX };
}

pub fn write(reports: &[Report], layout: Layout, colour: bool, out: &mut dyn Write) -> io::Result<()> {
    for (index, report) in reports.iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        if report.name != report.kind {
            Line::new(&report.title(), Tone::Heading).write(colour, out)?;
        }
        lines(report, layout).iter().try_for_each(|line| line.write(colour, out))?;
    }
    Ok(())
}

/// The report without its title.
pub fn lines(report: &Report, layout: Layout) -> Vec<Line> {
    let width = layout.width;
    let mut lines =
        Line::new(&report.verdict, if report.adverse { Tone::Adverse } else { Tone::Good }).wrapped(width, 0);
    for warning in report.warnings.iter().filter(|_| layout.warnings) {
        lines.extend(Line::new("Warning: ", Tone::Warning).with(warning, Tone::Plain).wrapped(width, 2));
    }
    let room = layout.first_screen.map(|rows| rows.saturating_sub(lines.len()));
    let (opening, placed) = room.and_then(|room| opening(&report.blocks, width, room)).unwrap_or_default();
    lines.extend(opening);
    for (_, block) in report.blocks.iter().enumerate().filter(|(index, _)| !placed.contains(index)) {
        if lines.len() > layout.most_lines {
            lines.extend(
                Line::new("… the rest is too long to show here; export the report to see it.", Tone::Faint)
                    .wrapped(width, 0),
            );
            break;
        }
        let block_lines = match block {
            Block::Figures(figures) => figure_lines(figures, width),
            Block::Table(table) if table.shown_rows().len() > layout.most_lines => {
                table_lines(&table.cut_to(layout.most_lines), width)
            }
            Block::Table(table) => table_lines(table, width),
            Block::Paragraph(text) => Line::new(text, Tone::Plain).wrapped(width, 0),
            Block::Drawing { title, lines } => {
                let drawn = lines.iter().map(|line| Line::new(&format!("  {line}"), Tone::Plain));
                std::iter::once(Line::new(title, Tone::Strong))
                    .chain(drawn)
                    .flat_map(|line| line.wrapped(width, 6))
                    .collect()
            }
            Block::Plot(plot) => {
                layout.plot_height.map(|height| plot::terminal(plot, width, height)).unwrap_or_default()
            }
        };
        if !block_lines.is_empty() {
            lines.push(Line::default());
        }
        lines.extend(block_lines);
    }
    if !report.notes.is_empty() {
        lines.push(Line::default());
    }
    for (label, text) in &report.notes {
        lines.extend(Line::new(&format!("{label}: "), Tone::Faint).with(text, Tone::Plain).wrapped(width, 2));
    }
    lines
}

/// The first plot in `room` rows, after the figures if they fit too, and which blocks that takes.
fn opening(blocks: &[Block], width: usize, room: usize) -> Option<(Vec<Line>, Range<usize>)> {
    let [Block::Figures(figures), Block::Plot(plot), ..] = blocks else { return None };
    // A legend may take a second row.
    let fitted = |rows: usize| {
        (0..2).map(|less| plot::terminal(plot, width, rows.saturating_sub(less))).find(|lines| lines.len() <= rows)
    };
    let labelled =
        |(label, cell): &(String, Cell)| Line::new(&format!("{label}: "), Tone::Plain).with(&cell.text, Tone::Strong);
    let packed = flowed(figures.iter().map(labelled), width);
    match fitted(room.saturating_sub(packed.len())) {
        Some(plot) => Some(([packed, plot].concat(), 0..2)),
        None => Some((fitted(room)?, 1..2)),
    }
}

fn figure_lines(figures: &[(String, Cell)], width: usize) -> Vec<Line> {
    let label_width = figures.iter().map(|(label, _)| label.width()).max().unwrap_or(0);
    let line = |(label, cell): &(String, Cell)| {
        Line::new(&format!("  {}  ", padded(label, label_width)), Tone::Plain).with(&cell.text, Tone::Strong)
    };
    figures.iter().flat_map(|figure| line(figure).wrapped(width, label_width + 4)).collect()
}

/// A table too wide for the page is continued below, with its first column repeated.
fn table_lines(table: &Table, width: usize) -> Vec<Line> {
    let columns: Vec<Vec<String>> = (0..table.columns.len()).map(|column| aligned(table, column)).collect();
    let mut lines = Line::new(&table.title, Tone::Strong).wrapped(width, 0);
    let Some((first, mut rest)) = columns.split_first() else { return lines };
    loop {
        let mut used = 2 + first[0].width();
        let fitting = rest.iter().take_while(|column| {
            used += 2 + column[0].width();
            used <= width
        });
        let (part, later) = rest.split_at(fitting.count().max(1).min(rest.len()));
        for (row, label) in first.iter().enumerate() {
            let text = part.iter().fold(format!("  {label}"), |text, column| text + "  " + &column[row]);
            lines
                .extend(Line::new(text.trim_end(), if row == 0 { Tone::Faint } else { Tone::Plain }).wrapped(width, 6));
        }
        rest = later;
        if rest.is_empty() {
            break;
        }
        lines.push(Line::default());
    }
    lines.extend(
        table.omission().into_iter().flat_map(|text| Line::new(&format!("  {text}"), Tone::Faint).wrapped(width, 2)),
    );
    lines
}

/// A column's heading and cells at one width: words to the left, numbers on their decimal points.
fn aligned(table: &Table, column: usize) -> Vec<String> {
    let numeric = table.is_numeric(column);
    let mut cells: Vec<String> =
        table.shown_rows().iter().map(|row| printable(&row[column].text).into_owned()).collect();
    if numeric {
        let starts_with_digit = |text: &str| text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
        let fraction = |text: &str| {
            starts_with_digit(text).then(|| text.find(['.', 'e', '%', ' ']).map_or(0, |at| text[at..].width()))
        };
        let longest = cells.iter().filter_map(|text| fraction(text)).max().unwrap_or(0);
        for text in &mut cells {
            *text += &" ".repeat(fraction(text).map_or(0, |own| longest - own));
        }
    }
    cells.insert(0, printable(&table.columns[column]).into_owned());
    let width = cells.iter().map(|text| text.width()).max().unwrap_or(0);
    let fill = |text: String| if numeric { " ".repeat(width - text.width()) + &text } else { padded(&text, width) };
    cells.into_iter().map(fill).collect()
}
