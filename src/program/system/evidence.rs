//! A component's specification, worked up into what the mathematics needs.

use crate::lang::one_of;
use crate::program::Failure;
use crate::program::arguments::Arguments;
use crate::program::declarations::models::{Knowledge, SAMPLE, SHAPE, Specification};
use crate::program::input::{Account, Lives, Sample, Samples};
use crate::program::run::Run;
use crate::stats::assess::Evidence;
use crate::stats::life::{Experiment, Fit, Model};
use crate::stats::{self, Observation};

pub(super) fn of(specification: &Specification, run: &Run, account: &mut Account) -> Result<Evidence, Failure> {
    let about = |cause: String| format!("component `{}`: {cause}", specification.label);
    let found = match &specification.knowledge {
        Knowledge::Stated(evidence) => Ok(evidence.clone()),
        Knowledge::Published(life, tested, censored) => Experiment::published(*life, *tested, *censored)
            .map(|test| Evidence::Life(test.into()))
            .map_err(Failure::from),
        Knowledge::InFile(model, arguments) => from_file(*model, arguments, run, account),
    };
    found.map_err(|failure| match failure {
        Failure::Program(cause) => Failure::Program(about(cause)),
        Failure::Data(cause) => Failure::Data(about(cause)),
        Failure::Cancelled => Failure::Cancelled,
    })
}

fn from_file(model: Model, arguments: &Arguments, run: &Run, account: &mut Account) -> Result<Evidence, Failure> {
    let Samples { all, account: own, .. } = Samples::of_component(run, arguments)?;
    account.append(own);
    let sample = chosen(&all, arguments.get::<String>(&SAMPLE).as_deref())?;
    let (failures, total_time) =
        match (&sample.lives, model) {
            (&Lives::Summary { failures, total_time, .. }, Model::Exponential) => (failures, total_time),
            (Lives::Summary { .. }, _) => {
                return Err(sample.error("a summary has no single times, so only `exponential` can use it"));
            }
            (Lives::Observed(rows), Model::Exponential) if let Some(exposure) = Observation::exposure(rows) => exposure,
            (Lives::Observed(rows), _) => {
                return match Fit::new(model, rows, arguments.get(&SHAPE), run.host) {
                    Ok(fit) => Ok(Evidence::Life(Experiment::of_data(&fit, rows).into())),
                    Err(stats::Error::NoAnswer(cause)) => Err(sample
                        .error(format!("too little data for `{}`: {cause}; `exponential` needs less", model.name()))),
                    Err(stats::Error::Cancelled) => Err(Failure::Cancelled),
                    Err(error) => Err(Failure::Data(sample.explain(&error))),
                };
            }
        };
    if total_time > 0.0 && total_time.is_finite() {
        Ok(Evidence::ConstantRate { failures, total_time })
    } else {
        Err(sample.error("the total time on test must be above 0, and finite"))
    }
}

fn chosen<'a>(all: &'a [Sample], wanted: Option<&str>) -> Result<&'a Sample, Failure> {
    let names = || one_of(all.iter().take(12).map(|sample| &sample.name));
    match (wanted, all) {
        (None, [only]) => Ok(only),
        (None, _) => Err(Failure::Program(format!(
            "the data has several samples; choose {}, as in `sample = \"NAME\"`",
            names()
        ))),
        (Some(wanted), _) => all
            .iter()
            .find(|sample| sample.name == wanted)
            .ok_or_else(|| Failure::Program(format!("the data has no sample `{wanted}`; choose {}", names()))),
    }
}
