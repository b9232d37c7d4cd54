//! The samples of a comparison, reduced to what the test needs.

use rayon::prelude::*;

use crate::program::Failure;
use crate::program::input::{self, Account, Files, Lives, Needs, Samples};
use crate::program::run::Run;
use crate::report::number;
use crate::stats::lrt::{LifeTest, Sample, SpacingCheck, Stopped};

pub struct Study {
    pub stopped: Stopped,
    pub samples: Vec<Sample>,
    pub names: Vec<String>,
    pub units: Vec<Option<u64>>,
    /// The samples that were not simply stopped at a failure.
    pub otherwise_censored: Vec<String>,
    pub has_summaries: bool,
    /// The check of a constant rate, whose `sample` is an index into `samples`.
    pub spacings: Option<SpacingCheck>,
    pub account: Account,
}

impl Study {
    pub fn read(run: &Run, stopped: Stopped, most: Option<usize>) -> Result<Self, Failure> {
        let needs = Needs { comparison: true, exposure: stopped == Stopped::AtTime };
        let Samples { mut all, account, unused_columns } = Samples::of_program(run, Files::Several, needs)?;
        if let [only] = all.as_slice() {
            let advice = match unused_columns.first() {
                Some(column) => format!("name the column that tells the samples apart, as in `group = \"{column}\"`"),
                None => "give a file for each sample, or a table with a `group` column".to_owned(),
            };
            return Err(only.error(format!("there is only one sample, and a comparison needs at least two; {advice}")));
        }
        if let Some(most) = most.filter(|&most| all.len() > most) {
            return Err(Failure::Program(format!(
                "this program takes at most {most} samples (`samples = {most}`), but {} were given",
                number::count(all.len())
            )));
        }
        let reduced: Vec<_> = all.par_iter_mut().map(|sample| reduce(sample, stopped)).collect();
        let reduced = reduced.into_iter().collect::<Result<Vec<_>, _>>()?;

        let (indices, tests): (Vec<usize>, Vec<LifeTest>) =
            reduced.iter().enumerate().filter_map(|(index, one)| Some((index, one.test?))).unzip();
        let spacings =
            SpacingCheck::new(&tests).map(|check| SpacingCheck { sample: check.sample.map(|at| indices[at]), ..check });
        let censored = indices.iter().zip(&tests).filter(|(_, test)| !test.ends_at_failure);
        Ok(Self {
            stopped,
            samples: reduced.iter().map(|one| one.sample).collect(),
            units: reduced.iter().map(|one| one.units).collect(),
            otherwise_censored: censored.map(|(&index, _)| all[index].name.clone()).collect(),
            has_summaries: tests.len() < all.len(),
            names: all.into_iter().map(|sample| sample.name).collect(),
            spacings,
            account,
        })
    }
}

struct Reduced {
    sample: Sample,
    units: Option<u64>,
    test: Option<LifeTest>,
}

fn reduce(read: &mut input::Sample, stopped: Stopped) -> Result<Reduced, Failure> {
    let (failures, total_time, units, test) = match &mut read.lives {
        Lives::Summary { failures, total_time, units } => (*failures, *total_time, *units, None),
        Lives::Observed(observations) => {
            let test = LifeTest::new(observations).map_err(|error| read.error(error))?;
            (test.failures, test.total_time, Some(test.units), Some(test))
        }
    };
    if failures == 0 && stopped == Stopped::AtFailure {
        return Err(read.error("there is no failure; if the tests stopped at a planned time, give `stopped = time`"));
    }
    Ok(Reduced { sample: Sample::new(failures, total_time).map_err(|error| read.error(error))?, units, test })
}
