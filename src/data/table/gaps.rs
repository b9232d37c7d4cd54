//! Reads the one column of a table that holds a program's failure history.

use super::columns::{Column, Columns, names};
use super::heading::Role;
use super::rows::Rows;
use crate::data::gaps::{Series, Times};
use crate::data::grid::Grid;
use crate::data::status::{Status, flag};
use crate::data::{Error, Options, Reading};

pub(in crate::data) fn read_series(grid: &Grid, options: &Options) -> Result<Reading<Series>, Error> {
    let columns = Columns::find(grid, options)?;
    let ignored: Vec<usize> =
        options.ignore.iter().map(|name| Ok(columns.named("ignore", name)?.index)).collect::<Result<_, Error>>()?;
    let mut others: Vec<&Column> =
        columns.all.iter().filter(|column| !ignored.contains(&column.index) && !column.is_empty()).collect();
    let time = match options.time.first() {
        Some(name) => columns.named("time", name)?,
        None => time_column(&columns, &others)?,
    };
    others.retain(|column| column.index != time.index);
    if let Some((column, what)) = others.iter().find_map(|column| Some((column, danger(column)?))) {
        return Err(columns.error(format!(
            "{} seems to hold {what}, but `growth` takes one row for each failure of one program; if it does not, give `ignore = \"{}\"`",
            column.label(),
            column.name()
        )));
    }
    let second_opinion =
        others.iter().copied().find(|column| column.role == Role::Cumulative && time.role == Role::Gaps);

    let mut rows = Rows::new(&columns, &[time], options)?;
    let (mut values, mut total, mut disagreement) = (Vec::new(), 0.0, None);
    rows.each(|rows, row| {
        let value = rows.time(row, time)?;
        total += value;
        let stated = second_opinion.and_then(|column| Some((column, rows.time(row, column).ok()?)));
        if let Some((column, _)) = stated.filter(|(_, stated)| (stated - total).abs() > 1e-3 * total) {
            disagreement.get_or_insert((column, row.id));
        }
        values.push((value, row.id));
        Ok(())
    })?;
    let mut line_of = grid.line_counter();
    let series = Series {
        values: values.into_iter().map(|(value, row)| (value, line_of(row))).collect(),
        labelled: Times::of_heading(&time.heading),
    };
    let mut reading = Reading::new(series, format!("from {}", time.label()));
    reading.how.extend(rows.how);
    reading.how.extend((!others.is_empty()).then(|| format!("not used: {}", names(others).replace('`', ""))));
    reading.warnings = rows.warnings;
    reading.warnings.extend(disagreement.map(|(column, row)| {
        format!(
            "from line {} the running totals in {} are not those of {}, which was used",
            grid.line_of(row),
            column.label(),
            time.label()
        )
    }));
    Ok(reading)
}

impl Times {
    /// What a heading says of the times under it.
    pub(in crate::data) fn of_heading(heading: &str) -> Option<Self> {
        match Role::of(heading) {
            Role::Gaps => Some(Self::Between),
            Role::Cumulative | Role::TotalTime => Some(Self::Cumulative),
            _ => None,
        }
    }
}

fn time_column<'a>(columns: &Columns, free: &[&'a Column]) -> Result<&'a Column, Error> {
    let has_role = |roles: &'static [Role]| move |column: &Column| roles.contains(&column.role);
    let is_unnamed = |column: &Column| {
        column.role == Role::Unknown && column.is_numeric() && (free.len() == 1 || !column.numbers_rows(3))
    };
    let tests: [&dyn Fn(&Column) -> bool; 4] = [
        &has_role(&[Role::Gaps]),
        &has_role(&[Role::Cumulative, Role::TotalTime]),
        &has_role(&[Role::Time, Role::VagueTime]),
        &is_unnamed,
    ];
    let found = tests
        .iter()
        .map(|test| free.iter().copied().filter(|column| test(column)).collect::<Vec<_>>())
        .find(|found| !found.is_empty());
    match found.as_deref() {
        Some([only]) => Ok(only),
        Some(several) => Err(columns.error(format!(
            "any of the columns {} could hold the times; choose one, as in `time = \"{}\"`",
            names(several.iter().copied()),
            several[0].name()
        ))),
        None => Err(columns.lack_times()),
    }
}

/// What a column seems to hold, if that would make the rows something other than single failures.
fn danger(column: &Column) -> Option<&'static str> {
    let is_all = |test: &dyn Fn(&str) -> bool| column.cells().all(test);
    let is_failure = |cell: &str| Status::of_word(cell) == Some(Status::Failed);
    match column.role {
        _ if column.numbers_rows(2) || is_all(&is_failure) => None,
        Role::Failures | Role::Count | Role::Weight | Role::Failed if is_all(&|cell| flag(cell) == Some(true)) => None,
        Role::Failures | Role::Count | Role::Weight => Some("counts of failures"),
        Role::Failed if column.restarts_counting() && column.cells().skip(1).any(|cell| cell == "1") => {
            Some("the failures of several programs")
        }
        Role::Failed if !column.is_flags() && !column.is_plainly_status() => None,
        Role::Failed | Role::Suspended | Role::Status | Role::LeftCensored => Some("a status"),
        Role::Group | Role::Category if !is_all(&|cell| Some(cell) == column.cells().next()) => Some("several groups"),
        Role::Entry | Role::Lower | Role::Upper | Role::Start => Some("bounds on the times"),
        _ => column.is_plainly_status().then_some("a status"),
    }
}
