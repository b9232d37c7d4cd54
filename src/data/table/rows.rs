//! Walks the rows of data under a table's headings, and reads their cells.

use std::ops::ControlFlow;

use super::columns::{Column, Columns};
use crate::data::error::quoted;
use crate::data::grid::{Row, RowId};
use crate::data::number::{MarkEvidence, is_missing};
use crate::data::{DecimalMark, Error, MAX_ROWS, Options};

const MAX_COUNT: f64 = 1e12;

pub(super) struct Rows<'a> {
    columns: &'a Columns<'a>,
    mark: DecimalMark,
    /// Clauses on how the numbers were read.
    pub how: Vec<String>,
    pub warnings: Vec<String>,
}

impl<'a> Rows<'a> {
    /// Settles the decimal mark from the cells of the `used` columns.
    pub fn new(columns: &'a Columns<'a>, used: &[&Column], options: &Options) -> Result<Self, Error> {
        let grid = columns.grid;
        let mut evidence = MarkEvidence::<RowId>::default();
        if options.decimal.is_none() && grid.may_have_decimal_commas() {
            let numeric: Vec<usize> =
                used.iter().filter(|column| column.is_numeric()).map(|column| column.index).collect();
            grid.visit(columns.first_row, |row| {
                numeric.iter().for_each(|&column| evidence.see(row.cell(column), row.id));
                Ok(if evidence.is_settled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            })?;
        }
        let (found, doubt) = evidence.conclude(Some(grid.separator)).map_err(|(row, cause)| grid.error(row, cause))?;
        let mark = options.decimal.unwrap_or(found);
        let sheet = grid.sheet.as_ref().map(|sheet| format!("sheet {sheet}"));
        let how = sheet.into_iter().chain((mark == DecimalMark::Comma).then(|| "decimal commas".to_owned())).collect();
        Ok(Self { columns, mark, how, warnings: doubt.into_iter().collect() })
    }

    /// Reads each row of data. Comments and repeated headings are passed over, and so, with a
    /// warning, are totals and notes at the foot.
    pub fn each(&mut self, mut read: impl FnMut(&Self, &Row) -> Result<(), Error>) -> Result<(), Error> {
        let Columns { grid, headings, first_row, all } = self.columns;
        let width = all.last().map_or(0, |column| column.index + 1);
        let (mut count, mut foot) = (0, None::<RowId>);
        grid.visit(*first_row, |row| {
            let is_repeat = || headings.as_ref().is_some_and(|headings| repeats(row, headings));
            let starts_with_digit = row.cell(0).starts_with(|c: char| c.is_ascii_digit());
            if !starts_with_digit && (row.is_comment() || is_repeat()) {
                return Ok(ControlFlow::Continue(()));
            }
            if !starts_with_digit && count > 0 && (is_total(row) || is_note(row)) {
                foot.get_or_insert(row.id);
                return Ok(ControlFlow::Continue(()));
            }
            count += 1;
            if let Some(foot) = foot {
                return Err(grid.error(
                    foot,
                    "this is a total or a note, but more data follows; remove it, or start it with `# `",
                ));
            } else if count > MAX_ROWS {
                return Err(grid.error(row.id, "there are more rows than the limit of 20,000,000"));
            } else if row.width() > width {
                let advice = if grid.separator == b',' { "; a number with a comma in it needs quotes" } else { "" };
                return Err(grid.error(
                    row.id,
                    format!("this row has {} cells, but there are {width} columns{advice}", row.width()),
                ));
            }
            read(self, row).map(ControlFlow::Continue)
        })?;
        let left_out = |foot| format!("the totals or notes from line {} on were not read as data", grid.line_of(foot));
        self.warnings.extend(foot.map(left_out));
        Ok(())
    }

    pub fn error(&self, row: &Row, column: &Column, cause: impl std::fmt::Display) -> Error {
        self.columns.grid.error(row.id, format!("{}: {cause}", column.label()))
    }

    pub fn text<'r>(&self, row: &'r Row, column: &Column) -> Result<&'r str, Error> {
        let cell = row.cell(column.index);
        if cell.is_empty() {
            Err(self.error(row, column, "the cell is blank; fill it in, or remove the row"))
        } else {
            Ok(cell)
        }
    }

    /// A number that is not negative.
    pub fn time(&self, row: &Row, column: &Column) -> Result<f64, Error> {
        let cell = self.text(row, column)?;
        match self.mark.parse(cell) {
            Some(time) if time >= 0.0 => Ok(time),
            Some(time) => Err(self.error(row, column, format!("a time cannot be negative: {time}"))),
            None => Err(self.error(row, column, self.mark.complaint(cell))),
        }
    }

    pub fn optional_time(&self, row: &Row, column: &Column) -> Result<Option<f64>, Error> {
        if is_missing(row.cell(column.index)) { Ok(None) } else { self.time(row, column).map(Some) }
    }

    pub fn count(&self, row: &Row, column: &Column) -> Result<u64, Error> {
        let cell = self.text(row, column)?;
        let count = self.mark.parse(cell).filter(|count| count.fract() == 0.0 && (0.0..=MAX_COUNT).contains(count));
        count
            .map(|count| count as u64)
            .ok_or_else(|| self.error(row, column, format!("{} is not a whole number from 0 to 1e12", quoted(cell))))
    }
}

/// Whether a row is the headings again, as where two files were joined.
pub(super) fn repeats(row: &Row, headings: &Row) -> bool {
    row.cell(0) == headings.cell(0)
        && row.cells().zip(headings.cells()).all(|(cell, heading)| cell == heading)
        && row.width() == headings.width()
}

fn is_total(row: &Row) -> bool {
    let label = row.cells().find(|cell| !cell.is_empty()).unwrap_or_default().trim_end_matches(':');
    ["total", "totals", "grand total", "subtotal", "sum", "mean", "average"]
        .iter()
        .any(|word| label.eq_ignore_ascii_case(word))
}

/// Whether a row is a sentence in its first cell and nothing else.
fn is_note(row: &Row) -> bool {
    row.width() == 1 && row.cell(0).starts_with(char::is_alphabetic) && row.cell(0).contains(' ')
}
