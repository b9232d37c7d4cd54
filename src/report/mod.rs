//! A program's result as data, and its renderers.

mod csv;
mod datum;
mod html;
mod json;
mod markdown;
pub mod number;
pub mod plot;
pub mod styled;
mod table;
pub mod text;

use std::io::{self, Write};

pub(crate) use datum::record;
pub use datum::{Datum, Record};
use plot::Plot;
pub use table::{Cell, Table};

/// The answer of one program.
#[derive(Debug, Clone)]
pub struct Report {
    pub name: String,
    pub kind: &'static str,
    /// The answer in plain words.
    pub verdict: String,
    /// Whether the verdict calls for attention, as a rejection does.
    pub adverse: bool,
    pub blocks: Vec<Block>,
    pub warnings: Vec<String>,
    /// How the data was read, the method and the like, each under a label.
    pub notes: Vec<(&'static str, String)>,
    /// The figures at full precision, under their JSON keys.
    pub data: Record,
}

#[derive(Debug, Clone)]
pub enum Block {
    /// Labelled values.
    Figures(Vec<(String, Cell)>),
    Table(Table),
    Paragraph(String),
    /// Lines whose indentation matters, as in a tree.
    Drawing {
        title: String,
        lines: Vec<String>,
    },
    Plot(Plot),
}

impl Report {
    pub fn new(verdict: impl Into<String>) -> Self {
        Self {
            name: String::new(),
            kind: "",
            verdict: verdict.into(),
            adverse: false,
            blocks: Vec::new(),
            warnings: Vec::new(),
            notes: Vec::new(),
            data: Record::default(),
        }
    }

    /// Adds a labelled value, to the list of figures that the report ends with if it does.
    pub fn figure(&mut self, label: impl Into<String>, value: impl Into<Cell>) {
        let figure = (label.into(), value.into());
        match self.blocks.last_mut() {
            Some(Block::Figures(figures)) => figures.push(figure),
            _ => self.blocks.push(Block::Figures(vec![figure])),
        }
    }

    pub fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table.without_empty_columns()));
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub fn plot(&mut self, plot: Plot) {
        self.blocks.push(Block::Plot(plot));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.warnings.push(text.into());
    }

    pub fn note(&mut self, label: &'static str, text: impl Into<String>) {
        self.notes.push((label, text.into()));
    }

    pub fn plots(&self) -> impl Iterator<Item = &Plot> {
        self.blocks.iter().filter_map(|block| if let Block::Plot(plot) = block { Some(plot) } else { None })
    }

    /// The program's name, with its kind where that differs.
    pub fn title(&self) -> String {
        if self.name == self.kind { self.name.clone() } else { format!("{} ({})", self.name, self.kind) }
    }
}

/// A form in which reports can be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Csv,
    Markdown,
    Html,
    /// The plots alone.
    Svg,
}

impl Format {
    /// The names that `--format` takes.
    pub const NAMES: [&str; 5] = ["text", "json", "csv", "markdown", "html"];

    /// The format with this name or file extension.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "text" | "txt" => Self::Text,
            "json" => Self::Json,
            "csv" => Self::Csv,
            "markdown" | "md" => Self::Markdown,
            "html" | "htm" => Self::Html,
            "svg" => Self::Svg,
            _ => return None,
        })
    }

    pub fn of_file(path: &std::path::Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    /// What a file of this format holds, or why it would be empty.
    pub fn file_content(self, reports: &[Report]) -> Result<Vec<u8>, String> {
        if self == Self::Svg && reports.iter().all(|report| report.plots().next().is_none()) {
            return Err(
                "these results have no plot, so nothing was written; a system has one when every unit has a life model"
                    .to_owned(),
            );
        }
        Ok(self.to_bytes(reports))
    }

    pub fn to_bytes(self, reports: &[Report]) -> Vec<u8> {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        _ = self.write(reports, &mut bytes);
        bytes
    }

    pub fn write(self, reports: &[Report], out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Text => text::write(reports, text::Layout::FILE, false, out),
            Self::Json => json::write(reports, out),
            Self::Csv => csv::write(reports, out),
            Self::Markdown => markdown::write(reports, out),
            Self::Html => html::write(reports, out),
            Self::Svg => {
                out.write_all(plot::svg(&reports.iter().flat_map(Report::plots).collect::<Vec<_>>()).as_bytes())
            }
        }
    }
}

/// Text made safe between HTML or XML tags and in their attributes.
fn escape_markup(text: &str) -> String {
    let text = styled::printable(text);
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").replace('\'', "&#39;")
}

#[cfg(test)]
mod tests;
