//! A table's columns: where their headings are, and what their first cells look like.

use super::heading::{Role, is_time_word, words};
use crate::data::error::{quoted, quoted_list};
use crate::data::grid::{Grid, Row, RowId};
use crate::data::number::{is_missing, is_number};
use crate::data::status::{Status, flag};
use crate::data::{Error, Options};

const MAX_COLUMNS: usize = 100_000;

pub(super) struct Columns<'a> {
    pub grid: &'a Grid,
    pub all: Vec<Column>,
    pub headings: Option<Row>,
    pub first_row: RowId,
}

pub(super) struct Column {
    pub index: usize,
    pub heading: String,
    pub role: Role,
    /// Its first cells that hold something.
    cells: Vec<String>,
}

impl Column {
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str)
    }

    /// Whether it mostly holds numbers: one slip of the pen must not hide a column.
    pub fn is_numeric(&self) -> bool {
        self.is_mostly(is_number)
    }

    /// Whether it holds only 0 and 1, or yes and no.
    pub fn is_flags(&self) -> bool {
        !self.is_empty() && self.cells.iter().all(|cell| flag(cell).is_some())
    }

    /// Whether its 0s and 1s are unlikely to be times.
    pub fn is_likely_flags(&self) -> bool {
        self.is_flags() && (self.cells.len() > 2 || self.cells.iter().any(|cell| flag(cell) == Some(false)))
    }

    /// Whether it numbers the failures within each group: 1, 2, 1, 2, 3.
    pub fn restarts_counting(&self) -> bool {
        let numbers: Vec<u64> = self.cells.iter().map_while(|cell| cell.parse().ok()).collect();
        let counts_on = numbers.windows(2).all(|pair| pair[1] == 1 || pair[1].checked_sub(pair[0]) == Some(1));
        numbers.len() == self.cells.len() && numbers.contains(&2) && !numbers.contains(&0) && counts_on
    }

    /// Whether it has status words that could not be the names of groups, as `C` or `left` could.
    pub fn is_plainly_status(&self) -> bool {
        let decisive = |cell: &String| Status::of_word(cell) == Some(Status::Failed) || Status::plainly_suspended(cell);
        self.cells.iter().all(|cell| Status::of_word(cell).is_some()) && self.cells.iter().any(decisive)
    }

    /// Whether it counts up the rows, at least `least` of them.
    pub fn numbers_rows(&self, least: usize) -> bool {
        let counts_from =
            |first: usize| self.cells.iter().zip(first..).all(|(cell, number)| cell.parse() == Ok(number));
        self.cells.len() >= least && (counts_from(0) || counts_from(1))
    }

    /// Whether a few words repeat down it, as they would in a status or a group.
    pub fn has_few_words(&self) -> bool {
        let distinct: std::collections::BTreeSet<_> = self.cells.iter().collect();
        !self.is_numeric() && (2..=3).contains(&distinct.len()) && self.cells.len() > distinct.len()
    }

    pub fn is_mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.is_empty() && 2 * self.cells.iter().filter(|cell| test(cell)).count() >= self.cells.len()
    }

    /// The letters that a spreadsheet shows above it.
    pub fn letter(&self) -> String {
        let digits = std::iter::successors(Some(self.index), |rest| (rest / 26).checked_sub(1));
        digits.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect::<Vec<_>>().into_iter().rev().collect()
    }

    /// What the user would write to name it.
    pub fn name(&self) -> String {
        if self.heading.is_empty() { self.letter() } else { self.heading.clone() }
    }

    /// `column B (hours)`.
    pub fn label(&self) -> String {
        let heading = if self.heading.is_empty() {
            String::new()
        } else {
            format!(" ({})", quoted(&self.heading).trim_matches('`'))
        };
        format!("column {}{heading}", self.letter())
    }
}

impl<'a> Columns<'a> {
    pub fn find(grid: &'a Grid, options: &Options) -> Result<Self, Error> {
        let head = grid.head()?;
        let heading_at = match options.header {
            Some(line) => {
                let at = head.iter().position(|row| grid.line_of(row.id) == line);
                Some(at.ok_or_else(|| Error::at(line, "there are no headings on this line, which `header` names"))?)
            }
            None => heading_row(&head),
        };
        let body = match heading_at {
            Some(at) => &head[at + 1..],
            None => &head[head.iter().position(has_number).unwrap_or(0)..],
        };
        let body = &body[body.iter().take_while(|row| heading_at.is_some() && is_units(row)).count()..];
        let Some(first) = body.first() else {
            return Err(Error::at(
                head.last().map_or(1, |row| grid.line_of(row.id)),
                "there are no rows of data in this file",
            ));
        };
        let headings = heading_at.map(|at| head[at].clone());
        let width = headings.as_ref().map_or_else(|| body.iter().map(Row::width).max().unwrap_or(0), Row::width);
        if width > MAX_COLUMNS {
            return Err(grid.error(first.id, "there are more columns than the limit of 100,000"));
        }
        let is_data = |row: &&Row| {
            !headings.as_ref().is_some_and(|headings| super::rows::repeats(row, headings)) && has_number(row)
        };
        let rows: Vec<&Row> = body.iter().filter(is_data).collect();
        let column = |index: usize| {
            let heading =
                headings.as_ref().map_or("", |row| row.cell(index)).split_whitespace().collect::<Vec<_>>().join(" ");
            let cells =
                rows.iter().map(|row| row.cell(index)).filter(|cell| !is_missing(cell)).map(str::to_owned).collect();
            Column { index, role: if headings.is_some() { Role::of(&heading) } else { Role::Unknown }, heading, cells }
        };
        let all = (0..width).map(column).filter(|column| !column.heading.is_empty() || !column.is_empty()).collect();
        Ok(Self { grid, all, first_row: first.id, headings })
    }

    /// The column that the user means by `name`, given as `argument`.
    pub fn named(&self, argument: &str, name: &str) -> Result<&Column, Error> {
        let with_heading =
            |same: &dyn Fn(&str) -> bool| self.all.iter().filter(|column| same(&column.heading)).collect::<Vec<_>>();
        let mut found = with_heading(&|heading| heading == name);
        if found.is_empty() {
            found = with_heading(&|heading| !heading.is_empty() && words(heading).concat() == words(name).concat());
        }
        let by_place =
            |column: &&Column| column.letter().eq_ignore_ascii_case(name) || name.parse() == Ok(column.index + 1);
        match found.as_slice() {
            [only] => Ok(only),
            [] => self.all.iter().find(by_place).ok_or_else(|| {
                self.error(format!(
                    "there is no column {} for `{argument}`; the columns are {}",
                    quoted(name),
                    names(&self.all)
                ))
            }),
            [first, ..] => Err(self.error(format!(
                "several columns are headed {}; name one by its letter, as in `{argument} = \"{}\"`",
                quoted(name),
                first.letter()
            ))),
        }
    }

    pub fn lack_times(&self) -> Error {
        self.error(format!("no column of times was found among {}; name it with `time = \"NAME\"`", names(&self.all)))
    }

    /// An error about the table as a whole, placed at its headings.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.grid.error(self.headings.as_ref().map_or(self.first_row, |row| row.id), cause)
    }
}

pub(super) fn names<'a>(columns: impl IntoIterator<Item = &'a Column>) -> String {
    quoted_list(columns.into_iter().map(Column::name))
}

fn has_number(row: &Row) -> bool {
    row.cells().any(is_number)
}

/// Whether a row holds only units or rules, as one just under the headings may.
fn is_units(row: &Row) -> bool {
    let is_unit = |cell: &str| {
        let is_rule = cell.chars().all(|c| "-=_:".contains(c));
        is_rule
            || cell.starts_with(['(', '['])
            || ["h", "s", "min"].contains(&cell)
            || is_time_word(&cell.to_lowercase())
    };
    !has_number(row) && row.cells().all(is_unit)
}

/// The row of words that best explains the rows of numbers under it.
fn heading_row(head: &[Row]) -> Option<usize> {
    let filled = |row: &Row| row.cells().filter(|cell| !cell.is_empty()).count();
    let is_all_numbers = |row: &Row| row.cells().all(|cell| cell.is_empty() || is_number(cell));
    let before_data = head.iter().take_while(|row| !is_all_numbers(row)).count();
    let is_under_headings = |at: usize| {
        let has_no_name = head[at].cells().all(|cell| !cell.starts_with(char::is_alphabetic));
        at > 0 && is_units(&head[at]) && has_no_name && filled(&head[at - 1]) >= filled(&head[at])
    };
    let scored = (0..before_data).filter(|&at| !has_number(&head[at]) && !is_under_headings(at)).filter_map(|at| {
        let next = head[at + 1..].iter().find(|row| !is_units(row));
        let known = head[at].cells().filter(|cell| !cell.is_empty() && Role::of(cell) != Role::Unknown).count();
        let leads_data = next.is_none_or(|row| {
            row.cells().any(|cell| cell.contains(|c: char| c.is_ascii_digit())) && (known > 0 || has_number(row))
        });
        let covers_data = next.is_none_or(|row| filled(&head[at]) + 1 >= filled(row));
        // Above an unknown heading, rows with numbers may well be data.
        let is_believable =
            known > 0 || !head[..at].iter().any(|row| has_number(row) && filled(row) == filled(&head[at]));
        let is_last_words = next.is_some_and(has_number);
        (leads_data && covers_data && is_believable).then_some((
            is_last_words,
            known.min(2),
            filled(&head[at]),
            std::cmp::Reverse(at),
        ))
    });
    scored.max().map(|(.., at)| at.0)
}
