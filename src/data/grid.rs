//! Separated text as rows of trimmed cells.

use std::ops::ControlFlow;

use csv::StringRecord;

use super::number::is_number;
use super::{DecimalMark, Error, Options, is_comment};

/// How many rows are looked at to tell a file's layout.
pub(super) const HEAD_ROWS: usize = 300;

pub(super) struct Grid {
    text: String,
    pub separator: u8,
    /// The sheet, when the rows came from a workbook.
    pub sheet: Option<String>,
}

/// Where a row starts. Its line is worked out only when a message needs it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RowId(usize);

#[derive(Clone)]
pub(super) struct Row {
    pub id: RowId,
    record: StringRecord,
}

impl Row {
    /// The cell in a column; empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        trim(self.record.get(column).unwrap_or_default())
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(trim)
    }

    /// The number of cells up to the last that holds something.
    pub fn width(&self) -> usize {
        (0..self.record.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether the row is a comment, as opposed to one with a first cell like `#` or `#3`.
    pub fn is_comment(&self) -> bool {
        let first = self.cell(0);
        let is_label = first.strip_prefix('#').is_some_and(|rest| !rest.starts_with([' ', '#']) && self.width() > 1);
        is_comment(first) && !is_label && !["#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NAME?"].contains(&first)
    }
}

fn trim(cell: &str) -> &str {
    let is_bare = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
    if is_bare(cell.as_bytes().first()) && is_bare(cell.as_bytes().last()) {
        return cell;
    }
    // A space before the opening quote hides the quotes from the CSV reader.
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}

impl Grid {
    pub fn new(text: String, separator: u8) -> Self {
        Self { text, separator, sheet: None }
    }

    pub fn is_empty(&self) -> bool {
        self.text.trim().is_empty()
    }

    pub fn into_text(self) -> String {
        self.text
    }

    pub fn line_of(&self, row: RowId) -> usize {
        self.line_counter()(row)
    }

    /// Gives the lines of rows that are asked for in order, in one pass over the text.
    pub fn line_counter(&self) -> impl FnMut(RowId) -> usize {
        let (mut offset, mut line) = (0, 1);
        move |RowId(start)| {
            let bytes = self.text.as_bytes();
            let start = start + bytes[start..].iter().take_while(|&&byte| byte == b'\n').count();
            line += memchr::memchr_iter(b'\n', &bytes[offset.min(start)..start]).count();
            offset = start;
            line
        }
    }

    pub fn error(&self, row: RowId, cause: impl Into<String>) -> Error {
        Error::at(self.line_of(row), cause)
    }

    /// Whether any number could be other than it would be with a decimal point.
    pub fn may_have_decimal_commas(&self) -> bool {
        let bytes = self.text.as_bytes();
        if self.separator == b',' { memchr::memchr(b'"', bytes) } else { memchr::memchr2(b',', b'.', bytes) }.is_some()
    }

    /// Visits the rows from `first` on, less the blank ones.
    pub fn visit(
        &self,
        first: RowId,
        mut visit: impl FnMut(&Row) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        let text = &self.text.as_bytes()[first.0..];
        let has_quotes = memchr::memchr(b'"', text).is_some();
        let mut reader =
            csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(self.separator).from_reader(text);
        let mut row = Row { id: first, record: StringRecord::new() };
        loop {
            row.id = RowId(first.0 + reader.position().byte() as usize);
            if !reader.read_record(&mut row.record).map_err(|error| self.error(row.id, error.to_string()))? {
                return Ok(());
            }
            if has_quotes && self.swallows_rows(&row) {
                return Err(
                    self.error(row.id, "a quote opened on this line is not closed, and would hide the rows below it")
                );
            }
            if row.cells().any(|cell| !cell.is_empty()) && visit(&row)?.is_break() {
                return Ok(());
            }
        }
    }

    /// A note may run over several lines, but not over lines that look like rows.
    fn swallows_rows(&self, row: &Row) -> bool {
        let looks_like_row = |line: &str| {
            let cells = || line.split(char::from(self.separator));
            cells().count() >= row.record.len() && cells().any(|cell| is_number(cell.trim()))
        };
        row.record.iter().any(|cell| cell.lines().skip(1).any(looks_like_row))
    }

    /// The first rows that are neither blank nor comments.
    pub fn head(&self) -> Result<Vec<Row>, Error> {
        let mut rows = Vec::new();
        self.visit(RowId::default(), |row| {
            rows.extend((!row.is_comment()).then(|| row.clone()));
            Ok(if rows.len() < HEAD_ROWS { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        Ok(rows)
    }
}

/// The first lines that are neither blank nor comments.
pub(super) fn head_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().filter(|line| !line.trim().is_empty() && !is_comment(line.trim_start())).take(HEAD_ROWS)
}

/// The character between the cells, or none if there is one column or spaces do the work.
pub(super) fn separator_of(text: &str, options: &Options) -> Option<u8> {
    let has =
        |line: &str, separator: u8| line.split('"').step_by(2).any(|unquoted| unquoted.contains(char::from(separator)));
    let starts_data = |line: &str| line.split(['\t', ';', '|', ',', '"']).any(|cell| is_number(cell.trim()));
    let lines: Vec<&str> = head_lines(text).collect();
    let first_data = lines.iter().position(|line| starts_data(line)).unwrap_or(lines.len());
    let heading = first_data.checked_sub(1).map(|above| lines[above]);
    let is_common = |separator: u8| {
        let rows = &lines[first_data..];
        let with_it = rows.iter().filter(|line| has(line, separator)).count();
        2 * with_it > rows.len()
            || (heading.is_some_and(|line| has(line, separator)) && (with_it > 0 || rows.is_empty()))
    };
    // Under a heading with no comma, commas in the rows are parts of their numbers.
    let commas_are_decimal = || {
        let in_numbers = |line: &&str| line.split_whitespace().filter(|word| word.contains(',')).all(is_number);
        let hinted = heading.map_or(options.decimal == Some(DecimalMark::Comma), |line| !has(line, b','));
        hinted && lines[first_data..].iter().all(in_numbers)
    };
    [b'\t', b';', b'|', b',']
        .into_iter()
        .find(|&separator| is_common(separator) && !(separator == b',' && commas_are_decimal()))
}
