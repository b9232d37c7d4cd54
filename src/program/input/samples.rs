//! Files to samples in which every unit has a time.

use super::account::{Account, Tally};
use super::files::{File, Files};
use super::options::{END, UNITS, options};
use crate::data::{self, Content, Options, Reading, Survivors};
use crate::program::arguments::{Argument, Arguments};
use crate::program::run::Run;
use crate::program::{Failure, Wanted};
use crate::stats::{self, Life, Observation};

pub struct Samples {
    pub all: Vec<Sample>,
    pub account: Account,
    /// The first file's unused columns, one of which may be the missing group.
    pub unused_columns: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Sample {
    pub name: String,
    /// The group or column within its file; none when the file is one sample.
    pub group: Option<String>,
    pub lives: Lives,
    zero_line: Option<usize>,
    file: String,
    line: usize,
}

#[derive(Debug, Clone)]
pub enum Lives {
    Observed(Vec<Observation>),
    Summary { failures: u64, total_time: f64, units: Option<u64> },
}

/// What a program requires of its data.
#[derive(Debug, Clone, Copy, Default)]
pub struct Needs {
    /// A single file must hold several samples.
    pub comparison: bool,
    /// The tests stopped at a time, so no unit may be taken to have run until the last failure.
    pub exposure: bool,
}

impl Sample {
    /// Why a model could not be fitted, with the line of a time that it cannot take.
    pub fn explain(&self, error: &stats::Error) -> String {
        match (error, self.zero_line) {
            (stats::Error::Invalid(cause), Some(line)) => format!("{}:{line}: {cause}", self.file),
            _ => error.to_string(),
        }
    }

    /// An error that names the sample's file and line.
    pub fn error(&self, cause: impl std::fmt::Display) -> Failure {
        let which = if self.name == self.file { String::new() } else { format!("sample `{}`: ", self.name) };
        data::Error::at(self.line, format!("{which}{cause}")).in_file(&self.file).into()
    }
}

impl Samples {
    /// The running program's data.
    pub fn of_program(run: &Run, files: Files, needs: Needs) -> Result<Self, Failure> {
        let try_reading = |file: &File| read(file, run.arguments, false).map(drop).map_err(|error| error.to_string());
        Self::load(run, run.arguments, &files.choose(run, try_reading)?, needs)
    }

    /// The data that a component's own arguments name.
    pub fn of_component(run: &Run, arguments: &Arguments) -> Result<Self, Failure> {
        Self::load(run, arguments, &File::own(run, arguments), Needs::default())
    }

    fn load(run: &Run, arguments: &Arguments, files: &[File], needs: Needs) -> Result<Self, Failure> {
        let mut readings = Vec::new();
        for file in files {
            (run.host as &dyn crate::stats::Watch).check()?;
            readings.push(read(file, arguments, needs.comparison && files.len() == 1)?);
        }
        let count = readings.iter().map(|reading| reading.content.len()).sum();
        let (units, ends) = (per_sample(arguments, &UNITS, count)?, per_sample(arguments, &END, count)?);
        let unused_columns = readings.first().map(|reading| reading.unused.clone()).unwrap_or_default();
        let mut samples = Self { all: Vec::new(), account: Account::default(), unused_columns };
        for (file, reading) in files.iter().zip(readings) {
            let mut tally = Tally::default();
            let file_name = file.source.name();
            for read in reading.content {
                let name = match &read.group {
                    Some(group) if files.len() > 1 => format!("{file_name}: {group}"),
                    Some(group) => group.clone(),
                    None => file_name.to_owned(),
                };
                let index = samples.all.len();
                let mut sample = Sample {
                    name,
                    group: read.group,
                    lives: Lives::Observed(Vec::new()),
                    zero_line: read.zero_line,
                    file: file_name.to_owned(),
                    line: read.line,
                };
                sample.lives = match read.content {
                    Content::Summary { failures, total_time, units } => {
                        tally.failures += u128::from(failures);
                        Lives::Summary { failures, total_time, units }
                    }
                    Content::Lives { mut observations, survivors } => {
                        let listed = Observation::units(&observations).map_err(|error| sample.error(error))?;
                        let stated = match units[index] {
                            None if file.lacks_size => Some(ask_size(run, &sample, listed)?),
                            given => given.map(|units| units as u64),
                        };
                        let unlisted =
                            unlisted_units(survivors, listed, stated).map_err(|cause| sample.error(cause))?;
                        add_survivors(&mut observations, unlisted, ends[index], needs)
                            .map_err(|cause| sample.error(cause))?;
                        tally.add(&observations);
                        Lives::Observed(observations)
                    }
                };
                tally.samples += 1;
                samples.all.push(sample);
            }
            samples.account.add(file_name, tally.describe(), &reading.how);
            samples.account.warnings.extend(reading.warnings);
        }
        Ok(samples)
    }
}

fn read(file: &File, arguments: &Arguments, expects_groups: bool) -> Result<Reading<Vec<data::Sample>>, data::Error> {
    let size_given_apart = file.lacks_size || arguments.has(&UNITS);
    data::read_samples(&file.source, &Options { expects_groups, size_given_apart, ..options(arguments) })
}

/// An argument that has one value for all the samples or one for each.
fn per_sample(arguments: &Arguments, argument: &Argument, count: usize) -> Result<Vec<Option<f64>>, Failure> {
    match arguments.get::<Vec<f64>>(argument).unwrap_or_default().as_slice() {
        values @ ([] | [_]) => Ok(vec![values.first().copied(); count]),
        values if values.len() == count => Ok(values.iter().copied().map(Some).collect()),
        values => Err(Failure::Program(format!(
            "`{}` has {} values, but the data has {count} samples",
            argument.name,
            values.len()
        ))),
    }
}

fn ask_size(run: &Run, sample: &Sample, listed: u64) -> Result<u64, Failure> {
    let accept = |answer: &str| match answer.parse::<u64>() {
        Ok(units) if units >= listed => Ok(units),
        Ok(units) => Err(format!("{}: more failures ({listed}) than units on test ({units})", sample.name)),
        Err(_) => Err(format!("{}: the sample size must be a whole number, not `{answer}`", sample.name)),
    };
    let size = run.ask(&format!("Enter sample size of {}:", sample.name), Wanted::SampleSize, accept)?;
    size.ok_or_else(|| sample.error("the sample size was asked for but not given; it can also be given as `units = N`"))
}

/// How many units have no time in the file; `None` when nothing says.
fn unlisted_units(survivors: Survivors, listed: u64, stated: Option<u64>) -> Result<Option<u64>, String> {
    match (survivors, stated) {
        (Survivors::Counted(count), Some(units)) if units != listed + count => {
            Err(format!("the file says {} units, but {units} were given", listed + count))
        }
        (Survivors::Counted(count), _) => Ok(Some(count)),
        (_, Some(units)) => units
            .checked_sub(listed)
            .map(Some)
            .ok_or(format!("more failures and suspensions ({listed}) than units on test ({units})")),
        (Survivors::Listed, None) => Ok(Some(0)),
        (Survivors::Unstated, None) => Ok(None),
    }
}

/// Suspends the unlisted units at `end`, or else at the last failure.
fn add_survivors(
    observations: &mut Vec<Observation>,
    unlisted: Option<u64>,
    end: Option<f64>,
    needs: Needs,
) -> Result<(), String> {
    let last_failure = Observation::last_failure(observations);
    let time = match (unlisted, end, last_failure) {
        (_, Some(end), Some(last)) if end < last => {
            return Err(format!("there is a failure at {last}, after `end` ({end})"));
        }
        (None, end, _) if end.is_some() || needs.exposure => {
            return Err("this has failure times alone, so the running time of any other units is unknown; give `units = N` and `end = TIME`".to_owned());
        }
        (None | Some(0), ..) => return Ok(()),
        (_, Some(end), _) => end,
        (_, None, Some(last)) if !needs.exposure => last,
        (_, None, None) if needs.comparison && !needs.exposure => {
            return Err(
                "there is no failure; if the test stopped at a planned time, give `stopped = time` and `end = TIME`"
                    .to_owned(),
            );
        }
        (_, None, _) => return Err("how long the units that did not fail ran is unknown; give `end = TIME`".to_owned()),
    };
    observations
        .push(Observation::new(Life::Suspended(time)).map_err(|error| error.to_string())?.times(unlisted.unwrap_or(0)));
    Ok(())
}
