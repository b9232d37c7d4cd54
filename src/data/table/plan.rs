//! Decides which column plays which part in a table of life data.

use super::columns::{Column, Columns, names};
use super::heading::{Role, is_time_word, words};
use crate::data::status::{Status, flag};
use crate::data::{Error, Options};

pub(super) enum Plan<'a> {
    /// One row for each unit or batch.
    Rows(RowPlan<'a>),
    /// One column of times for each sample.
    SideBySide(Vec<&'a Column>),
    /// One sample, with failures in one column and suspensions in another.
    Paired { failed: &'a Column, suspended: &'a Column },
    /// One row for each sample.
    Summary { failures: &'a Column, total_time: &'a Column, group: Option<&'a Column>, units: Option<&'a Column> },
}

pub(super) struct RowPlan<'a> {
    /// The time, or the upper bound when there is a lower one.
    pub time: &'a Column,
    pub lower: Option<&'a Column>,
    pub status: Option<&'a Column>,
    pub count: Option<&'a Column>,
    pub group: Option<&'a Column>,
    pub entry: Option<&'a Column>,
}

impl<'a> Plan<'a> {
    /// The columns in use, each with its part.
    pub fn parts(&self) -> Vec<(&'static str, &'a Column)> {
        let parts = match self {
            Self::Rows(plan) => vec![
                ("lower bound", plan.lower),
                (if plan.lower.is_some() { "upper bound" } else { "time" }, Some(plan.time)),
                ("status", plan.status),
                ("count", plan.count),
                ("group", plan.group),
                ("entry", plan.entry),
            ],
            Self::SideBySide(columns) => columns.iter().map(|&column| ("a sample", Some(column))).collect(),
            Self::Paired { failed, suspended } => vec![("failures", Some(*failed)), ("suspensions", Some(*suspended))],
            Self::Summary { failures, total_time, group, units } => {
                vec![
                    ("group", *group),
                    ("failures", Some(*failures)),
                    ("total time", Some(*total_time)),
                    ("units", *units),
                ]
            }
        };
        parts.into_iter().filter_map(|(part, column)| Some((part, column?))).collect()
    }
}

/// The plan, and the columns that it leaves unused although the user did not ask for that.
pub(super) fn plan<'a>(columns: &'a Columns<'a>, options: &Options) -> Result<(Plan<'a>, Vec<&'a Column>), Error> {
    let mut pool = Pool { columns, free: columns.all.iter().collect() };
    for name in &options.ignore {
        pool.claim("ignore", name)?;
    }
    let times: Vec<&Column> = options.time.iter().map(|name| pool.claim("time", name)).collect::<Result<_, _>>()?;
    let mut named = |argument, name: &Option<String>| name.as_ref().map(|name| pool.claim(argument, name)).transpose();
    let (status, count, group) =
        (named("status", &options.status)?, named("count", &options.count)?, named("group", &options.group)?);
    let (lower, upper) = (named("lower", &options.lower)?, named("upper", &options.upper)?);
    let (entry, total_time) = (named("entry", &options.entry)?, named("total_time", &options.total_time)?);
    if times.len() > 1 {
        if [status, count, group, lower, upper, entry, total_time].iter().any(Option::is_some) {
            return Err(columns
                .error("several `time` columns are samples side by side, so no other column can be named with them"));
        }
        return pool.finish(Plan::SideBySide(times));
    }

    let group = pool.or_only(group, "group", |column| column.role == Role::Group && !column.numbers_rows(10))?;
    let time = upper.or(times.first().copied());
    let is_summary = time.is_none() && status.is_none() && pool.has(Role::Failures) && pool.has(Role::TotalTime);
    if total_time.is_some() || is_summary {
        let plan = pool.summary(total_time, count, group)?;
        return pool.finish(plan);
    }
    if let Some(plan) = pool.paired().filter(|_| !options.names_a_column() && group.is_none()) {
        return pool.finish(plan);
    }

    let entry = pool.or_only(entry, "entry", |column| column.role == Role::Entry)?;
    let lower = pool.or_only(lower, "lower", |column| column.role == Role::Lower)?;
    let time = pool.or_only(time, "upper", |column| column.role == Role::Upper && lower.is_some())?;
    let status = pool.status(status)?;
    let is_count =
        |column: &Column| column.role == Role::Count || (column.role == Role::Number && !column.numbers_rows(2));
    let count =
        pool.or_only(count, "count", |column| is_count(column) && column.is_numeric() && !column.numbers_rows(5))?;
    let is_category = |column: &Column| column.role == Role::Category && options.expects_groups;
    let group = pool.or_only(group, "group", is_category)?;
    let stands_alone = [entry, lower, time, status, count, group].iter().all(Option::is_none);
    if let Some(samples) = pool.side_by_side().filter(|_| stands_alone) {
        return pool.finish(Plan::SideBySide(samples));
    }
    let is_guessed = time.is_none();
    let time = time.map_or_else(|| pool.time(), Ok)?;
    let has_one_row_each =
        |group: &Column| group.cells().collect::<std::collections::BTreeSet<_>>().len() == group.cells().count();
    if is_guessed && time.role == Role::Failures && group.is_some_and(has_one_row_each) {
        return Err(columns.error(format!(
            "{} seems to count failures, but there is no column of total times; if it holds times, give `time = \"{}\"`",
            time.label(),
            time.name()
        )));
    }
    pool.finish(Plan::Rows(RowPlan { time, lower, status, count, group, entry }))
}

/// The columns that have no part yet.
struct Pool<'a> {
    columns: &'a Columns<'a>,
    free: Vec<&'a Column>,
}

impl<'a> Pool<'a> {
    fn has(&self, role: Role) -> bool {
        self.free.iter().any(|column| column.role == role)
    }

    fn matching(&self, test: impl Fn(&Column) -> bool) -> Vec<&'a Column> {
        self.free.iter().copied().filter(|column| test(column)).collect()
    }

    fn take(&mut self, column: &'a Column) -> &'a Column {
        self.free.retain(|other| other.index != column.index);
        column
    }

    fn claim(&mut self, argument: &str, name: &str) -> Result<&'a Column, Error> {
        let column = self.columns.named(argument, name)?;
        if self.free.iter().all(|other| other.index != column.index) {
            return Err(self
                .columns
                .error(format!("{} is named twice, the second time by `{argument}`", column.label())));
        }
        Ok(self.take(column))
    }

    /// The column already chosen, or else the one that passes the test; several are an error.
    fn or_only(
        &mut self,
        chosen: Option<&'a Column>,
        argument: &str,
        test: impl Fn(&Column) -> bool,
    ) -> Result<Option<&'a Column>, Error> {
        if chosen.is_some() {
            return Ok(chosen);
        }
        match self.matching(test).as_slice() {
            [] => Ok(None),
            [only] => Ok(Some(self.take(only))),
            several => Err(self.columns.error(format!(
                "any of the columns {} could be the {argument}; choose one, as in `{argument} = \"{}\"`",
                names(several.iter().copied()),
                several[0].name()
            ))),
        }
    }

    fn summary(
        &mut self,
        total_time: Option<&'a Column>,
        failures: Option<&'a Column>,
        group: Option<&'a Column>,
    ) -> Result<Plan<'a>, Error> {
        let total_time = self.or_only(total_time, "total_time", |column| column.role == Role::TotalTime)?;
        let failures = self.or_only(failures, "count", |column| column.role == Role::Failures)?;
        let (Some(total_time), Some(failures)) = (total_time, failures) else {
            return Err(self
                .columns
                .error("a summary needs each sample's number of failures; name its column with `count = \"NAME\"`"));
        };
        let units = self.or_only(None, "units", |column| column.role == Role::Count)?;
        let group = self.or_only(group, "group", |column| matches!(column.role, Role::Category | Role::Group))?;
        let group = self.or_only(group, "group", |column| !column.is_numeric() && !column.is_empty())?;
        Ok(Plan::Summary { failures, total_time, group, units })
    }

    fn paired(&self) -> Option<Plan<'a>> {
        let holds_times = |column: &Column| column.is_empty() || (column.is_numeric() && !column.is_flags());
        let is_failures =
            |column: &Column| matches!(column.role, Role::Failures | Role::Failed | Role::Time) && holds_times(column);
        let suspended = self.matching(|column| column.role == Role::Suspended && holds_times(column));
        let says_failure = |column: &Column| column.heading.to_lowercase().contains("fail");
        match (self.matching(|column| is_failures(column) || column.role.is_time()).as_slice(), suspended.as_slice()) {
            ([failed], [suspended]) if says_failure(failed) && is_failures(failed) => {
                Some(Plan::Paired { failed, suspended })
            }
            _ => None,
        }
    }

    fn status(&mut self, named: Option<&'a Column>) -> Result<Option<&'a Column>, Error> {
        let is_headed = |column: &Column| match column.role {
            Role::Failed if column.is_empty() => true,
            Role::Failed => {
                column.is_mostly(|cell| flag(cell).is_some() || Status::of_word(cell).is_some())
                    && !column.restarts_counting()
            }
            Role::Failures => column.is_flags(),
            Role::Suspended | Role::Status => true,
            _ => false,
        };
        let status = self.or_only(named, "status", is_headed)?;
        let status = self.or_only(status, "status", Column::is_plainly_status)?;
        if status.is_some() {
            // A second opinion on the same matter adds nothing.
            self.free.retain(|column| !(is_headed(column) && (column.is_flags() || !column.is_numeric())));
        }
        Ok(status)
    }

    fn numeric(&self) -> Vec<&'a Column> {
        let is_label = |column: &Column| match column.role {
            Role::Identifier | Role::Number | Role::Category | Role::Group | Role::Failed => true,
            _ => column.numbers_rows(10) && !column.role.is_time(),
        };
        self.matching(|column| column.is_numeric() && !is_label(column))
    }

    /// Columns of times whose headings name samples: `Able, Baker` or `Able hours, Baker hours`.
    fn side_by_side(&self) -> Option<Vec<&'a Column>> {
        let mut samples = self.numeric();
        let units =
            |column: &Column| words(&column.heading).into_iter().filter(|word| is_time_word(word)).collect::<Vec<_>>();
        let first = *samples.first()?;
        let is_sample = |column: &&Column| {
            let is_named = matches!(column.role, Role::Unknown | Role::Time) && !column.heading.is_empty();
            is_named && units(column) == units(first) && !(column.is_likely_flags() && column.role == Role::Unknown)
        };
        let is_one_kind = samples.iter().all(is_sample) && !self.free.iter().any(|column| column.has_few_words());
        samples.extend(self.matching(|column| column.is_empty() && is_sample(&column) && column.role == first.role));
        (samples.len() > 1 && is_one_kind).then_some(samples)
    }

    fn time(&mut self) -> Result<&'a Column, Error> {
        let mut time = None;
        for roles in [&[Role::Time, Role::Gaps][..], &[Role::TotalTime], &[Role::VagueTime], &[Role::Cumulative]] {
            time = self.or_only(time, "time", |column| roles.contains(&column.role))?;
        }
        let candidates: Vec<usize> = self.numeric().iter().map(|column| column.index).collect();
        let time = self.or_only(time, "time", |column| candidates.contains(&column.index)).map_err(|error| match self.columns.headings {
            Some(_) => error,
            None => self.columns.error(
                "these columns have no headings; name them by number, as in `time = 1` and `status = 2`, or give `header = 1` \
                 if the first row holds the headings, or `decimal = comma` if the commas are decimal",
            ),
        })?;
        time.ok_or_else(|| self.columns.lack_times())
    }

    /// Refuses to leave out a column that would change the answer.
    fn finish(mut self, plan: Plan<'a>) -> Result<(Plan<'a>, Vec<&'a Column>), Error> {
        let used: std::collections::BTreeSet<usize> = plan.parts().iter().map(|(_, column)| column.index).collect();
        self.free.retain(|column| !used.contains(&column.index) && !column.is_empty());
        let lacks_status = matches!(&plan, Plan::Rows(RowPlan { status: None, lower: None, .. }) | Plan::SideBySide(_));
        let is_summary = matches!(plan, Plan::Summary { .. });
        for column in &self.free {
            let name = column.name();
            let advice = match column.role {
                Role::Start if column.is_numeric() => format!(
                    "give `entry = \"{name}\"` if units were first seen then, or `lower = \"{name}\"` if they failed after it"
                ),
                Role::Entry | Role::Lower | Role::Upper | Role::LeftCensored => {
                    "lay the data out with `lower`, `upper` and `entry` columns".to_owned()
                }
                Role::Failures => format!(
                    "give `count = \"{name}\"` if it counts the failures at each time, or `total_time = \"NAME\"` if each row sums up a sample"
                ),
                Role::Count | Role::Weight if column.is_numeric() => {
                    format!("give `count = \"{name}\"` if it counts units")
                }
                Role::Suspended if !is_summary => "give each unit or batch its own row, with a status".to_owned(),
                Role::Failed
                    if lacks_status
                        && !(column.restarts_counting() && column.heading.eq_ignore_ascii_case("failure")) =>
                {
                    format!("give `status = \"{name}\"` or `count = \"{name}\"`")
                }
                Role::Unknown if lacks_status && column.is_likely_flags() => {
                    format!("give `status = \"{name}\"` if it says which units failed")
                }
                _ => continue,
            };
            return Err(self.columns.error(format!(
                "{} could change the answer; {advice}, or else `ignore = \"{name}\"`",
                column.label()
            )));
        }
        Ok((plan, self.free))
    }
}
