//! Reads a table of life data by its plan.

use rustc_hash::FxHashMap;

use super::columns::{Column, Columns, names};
use super::heading::Role;
use super::plan::{Plan, RowPlan, plan};
use super::rows::Rows;
use crate::data::error::quoted;
use crate::data::grid::{Grid, Row, RowId};
use crate::data::status::{Status, flag};
use crate::data::{Content, Error, Options, Reading, Sample, Survivors};
use crate::stats::{Life, Observation};

const MAX_GROUPS: usize = 100_000;

pub fn read_samples(grid: &Grid, file: &str, options: &Options) -> Result<Reading<Vec<Sample>>, Error> {
    let columns = Columns::find(grid, options)?;
    let (plan, unused) = plan(&columns, options)?;
    let parts = plan.parts();
    let mut rows = Rows::new(&columns, &parts.iter().map(|part| part.1).collect::<Vec<_>>(), options)?;
    let mut groups = Groups::default();
    let mut how: Vec<String> = parts.iter().map(|(part, column)| format!("{part} from {}", column.label())).collect();
    let mut survivors = Survivors::Listed;
    match &plan {
        Plan::Rows(plan) => {
            let reader = RowReader::new(plan, &unused, options, &mut rows.warnings);
            how.extend(
                reader
                    .one_is_failed
                    .filter(|_| plan.status.is_some_and(Column::is_flags))
                    .map(|one| format!("{} means failed", u8::from(one))),
            );
            rows.each(|rows, row| {
                let group = plan.group.map(|column| rows.text(row, column)).transpose()?;
                groups.named(group, row, grid)?.add(reader.observation(rows, row)?, row);
                Ok(())
            })?;
            if plan.status.is_none() && plan.lower.is_none() {
                survivors = Survivors::Unstated;
            }
        }
        Plan::SideBySide(samples) => {
            how = vec![format!(
                "one sample from each of the columns {}",
                names(samples.iter().copied()).replace('`', "")
            )];
            groups.all.extend(samples.iter().map(|column| Group::new(Some(&column.heading), columns.first_row)));
            rows.each(|rows, row| {
                samples
                    .iter()
                    .zip(&mut groups.all)
                    .try_for_each(|(column, group)| group.add_cell(rows, row, column, Life::Failed))
            })?;
            survivors = Survivors::Unstated;
        }
        Plan::Paired { failed, suspended } => rows.each(|rows, row| {
            let group = groups.named(None, row, grid)?;
            group.add_cell(rows, row, failed, Life::Failed)?;
            group.add_cell(rows, row, suspended, Life::Suspended)
        })?,
        Plan::Summary { failures, total_time, group, units } => rows.each(|rows, row| {
            let numbered = format!("sample {}", groups.all.len() + 1);
            let name = group.map_or(Ok(numbered.as_str()), |column| rows.text(row, column))?;
            let summary = Content::Summary {
                failures: rows.count(row, failures)?,
                total_time: rows.time(row, total_time)?,
                units: units.map(|column| rows.count(row, column)).transpose()?,
            };
            match groups.named(Some(name), row, grid)?.summary.replace(summary) {
                Some(_) => Err(grid.error(
                    row.id,
                    format!("{} has a second row, but a summary has one for each sample", quoted(name)),
                )),
                None => Ok(()),
            }
        })?,
    }

    how.extend(rows.how);
    how.extend((!unused.is_empty()).then(|| format!("not used: {}", names(unused.iter().copied()).replace('`', ""))));
    let warnings =
        rows.warnings.into_iter().chain(groups.near_duplicate()).map(|warning| format!("{file}: {warning}")).collect();
    let unused = unused.iter().map(|column| column.name()).collect();
    Ok(Reading { content: groups.into_samples(grid, survivors), how, warnings, unused })
}

#[derive(Default)]
struct Groups {
    all: Vec<Group>,
    by_name: FxHashMap<String, usize>,
}

struct Group {
    name: Option<String>,
    first_row: RowId,
    zero_row: Option<RowId>,
    observations: Vec<Observation>,
    summary: Option<Content>,
}

impl Groups {
    fn named(&mut self, name: Option<&str>, row: &Row, grid: &Grid) -> Result<&mut Group, Error> {
        let known = name.map_or((!self.all.is_empty()).then_some(0), |name| self.by_name.get(name).copied());
        let index = known.unwrap_or(self.all.len());
        if index == MAX_GROUPS {
            return Err(grid.error(row.id, "there are more groups than the limit of 100,000"));
        }
        if known.is_none() {
            self.by_name.extend(name.map(|name| (name.to_owned(), index)));
            self.all.push(Group::new(name, row.id));
        }
        Ok(&mut self.all[index])
    }

    /// A warning about two names that differ only in case, which is more often a slip than meant.
    fn near_duplicate(&self) -> Option<String> {
        let mut seen = FxHashMap::default();
        let mut names = self.all.iter().filter_map(|group| group.name.as_deref());
        let (first, second) = names.find_map(|name| Some((seen.insert(name.to_lowercase(), name)?, name)))?;
        Some(format!("{} and {} were read as different samples", quoted(first), quoted(second)))
    }

    fn into_samples(self, grid: &Grid, survivors: Survivors) -> Vec<Sample> {
        let mut rows: Vec<RowId> =
            self.all.iter().flat_map(|group| group.zero_row.into_iter().chain([group.first_row])).collect();
        rows.sort_unstable();
        let lines: Vec<usize> = rows.iter().copied().map(grid.line_counter()).collect();
        let line_of = |row: RowId| lines[rows.partition_point(|&other| other < row)];
        let sample = |group: Group| Sample {
            group: group.name,
            content: group.summary.unwrap_or(Content::Lives { observations: group.observations, survivors }),
            line: line_of(group.first_row),
            zero_line: group.zero_row.map(line_of),
        };
        self.all.into_iter().map(sample).collect()
    }
}

impl Group {
    fn new(name: Option<&str>, first_row: RowId) -> Self {
        Self { name: name.map(str::to_owned), first_row, zero_row: None, observations: Vec::new(), summary: None }
    }

    fn add(&mut self, observation: Observation, row: &Row) {
        if observation.count() > 0 {
            if matches!(observation.life(), Life::Failed(0.0) | Life::FailedBefore(0.0)) {
                self.zero_row.get_or_insert(row.id);
            }
            self.observations.push(observation);
        }
    }

    fn add_cell(&mut self, rows: &Rows, row: &Row, column: &Column, life: fn(f64) -> Life) -> Result<(), Error> {
        if let Some(time) = rows.optional_time(row, column)? {
            self.add(Observation::new(life(time)).map_err(|error| rows.error(row, column, error))?, row);
        }
        Ok(())
    }
}

/// Reads a row that stands for one unit or batch.
struct RowReader<'a> {
    plan: &'a RowPlan<'a>,
    one_is_failed: Option<bool>,
    /// Unused columns of words, in which a suspension would otherwise pass unseen.
    watched: Vec<&'a Column>,
}

impl<'a> RowReader<'a> {
    fn new(plan: &'a RowPlan<'a>, unused: &[&'a Column], options: &Options, warnings: &mut Vec<String>) -> Self {
        let by_heading = plan.status.and_then(|column| match column.role {
            Role::Failed | Role::Failures => Some(true),
            Role::Suspended => Some(false),
            _ => None,
        });
        if let (Some(column), Some(said), Some(heading)) = (plan.status, options.one_is_failed, by_heading)
            && said != heading
        {
            warnings.push(format!(
                "`failed = {}` was followed, although the heading of {} says the opposite",
                u8::from(said),
                column.label()
            ));
        }
        if plan.time.role == Role::Cumulative && options.time.is_empty() {
            warnings.push(format!(
                "{} was read as separate lives, although it seems to hold running totals",
                plan.time.label()
            ));
        }
        let lacks_status = plan.status.is_none() && plan.lower.is_none();
        let watched: Vec<_> = unused.iter().copied().filter(|column| lacks_status && !column.is_numeric()).collect();
        if let Some(column) = watched.iter().find(|column| column.has_few_words() && column.role == Role::Unknown) {
            warnings.push(format!(
                "every row was read as a failure, and {} was not used; name it with `status`, `group` or `ignore`",
                column.label()
            ));
        }
        Self { plan, one_is_failed: options.one_is_failed.or(by_heading), watched }
    }

    fn observation(&self, rows: &Rows, row: &Row) -> Result<Observation, Error> {
        let plan = self.plan;
        if let Some(column) = self.watched.iter().find(|column| Status::plainly_suspended(row.cell(column.index))) {
            let (cell, name) = (quoted(row.cell(column.index)), column.name());
            return Err(rows.error(
                row,
                column,
                format!("{cell} looks like a status; give `status = \"{name}\"`, or else `ignore = \"{name}\"`"),
            ));
        }
        let status = plan.status.map(|column| self.status(rows, row, column)).transpose()?;
        let life = match (plan.lower, status) {
            (Some(lower), _) => self.bounded_life(rows, row, lower, status)?,
            (None, None | Some(Status::Failed)) => Life::Failed(rows.time(row, plan.time)?),
            (None, Some(Status::Suspended)) => Life::Suspended(rows.time(row, plan.time)?),
            (None, Some(Status::Left)) => Life::FailedBefore(rows.time(row, plan.time)?),
            (None, Some(Status::Interval)) => {
                return Err(rows.error(
                    row,
                    plan.time,
                    "an interval needs two columns, named with `lower` and `upper`",
                ));
            }
        };
        let mut observation = Observation::new(life).map_err(|error| rows.error(row, plan.time, error))?;
        if let Some(column) = plan.entry {
            observation =
                observation.entered_at(rows.time(row, column)?).map_err(|error| rows.error(row, column, error))?;
        }
        Ok(observation.times(plan.count.map_or(Ok(1), |column| rows.count(row, column))?))
    }

    fn status(&self, rows: &Rows, row: &Row, column: &Column) -> Result<Status, Error> {
        let cell = rows.text(row, column)?;
        let cause = match (flag(cell), self.one_is_failed) {
            (Some(is_one), Some(one_is_failed)) => return Ok(if is_one == one_is_failed { Status::Failed } else { Status::Suspended }),
            (Some(_), None) => "0 and 1 mean opposite things in different tools; say which marks a failure, with `failed = 1` or `failed = 0`".to_owned(),
            (None, _) => match Status::of_word(cell) {
                Some(status) => return Ok(status),
                None => format!(
                    "{} is not a status such as failed, suspended, F, S, 0 or 1; if this column is no status, give `ignore = \"{}\"`",
                    quoted(cell),
                    column.name()
                ),
            },
        };
        Err(rows.error(row, column, cause))
    }

    fn bounded_life(&self, rows: &Rows, row: &Row, lower: &Column, status: Option<Status>) -> Result<Life, Error> {
        let upper = self.plan.time;
        let bound = |column: &Column, open: &[&str]| {
            let is_open = open.iter().any(|word| row.cell(column.index).eq_ignore_ascii_case(word));
            if is_open { Ok(None) } else { rows.optional_time(row, column) }
        };
        let bounds = (bound(lower, &["-inf", "-infinity", "-∞"])?, bound(upper, &["inf", "+inf", "infinity", "∞"])?);
        Ok(match (bounds, status) {
            ((None, None), _) => return Err(rows.error(row, lower, "both ends of the interval are open")),
            ((Some(time), None), None | Some(Status::Suspended)) | ((None, Some(time)), Some(Status::Suspended)) => {
                Life::Suspended(time)
            }
            // Beside `last inspected`, the column of times says when a suspension ended.
            ((Some(from), Some(to)), Some(Status::Suspended))
                if from == to || (from < to && upper.role == Role::Time) =>
            {
                Life::Suspended(to)
            }
            ((Some(time), None) | (None, Some(time)), Some(Status::Failed))
                if bounds.0.is_some() || upper.role == Role::Time =>
            {
                Life::Failed(time)
            }
            ((None, Some(time)), _) | ((Some(0.0), Some(time)) | (Some(time), None), Some(Status::Left)) => {
                Life::FailedBefore(time)
            }
            ((Some(from), Some(to)), Some(Status::Left)) if from == to => Life::FailedBefore(to),
            ((Some(from), Some(to)), None | Some(Status::Failed | Status::Interval)) => Life::FailedBetween(from, to),
            _ => return Err(rows.error(row, lower, "the status contradicts the bounds")),
        })
    }
}
