//! `fit`: which life distribution describes this data, and what does it predict?

mod figures;
mod plot;
mod report;

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::common::CONFIDENCE;
use super::{Command, Kind};
use crate::program::arguments::{Argument, Choice, Domain, Flaw, Shape};
use crate::program::input::{self, Files, Needs, Samples};
use crate::program::run::Run;
use crate::program::{Failure, Program};
use crate::report::Report;
use crate::stats::life::{Limits, Model};

/// Plots of more groups than this would be slow to make and never read.
const MOST_PLOTTED_GROUPS: usize = 12;

const MODELS: [Choice; Model::ALL.len()] = {
    let mut choices = [Choice::new(""); Model::ALL.len()];
    let mut index = 0;
    while index < choices.len() {
        choices[index] = Choice::new(Model::ALL[index].name());
        index += 1;
    }
    choices
};

const MODEL: Argument = Argument::new("model", Shape::Choices(&MODELS), "the models to fit; all six when left out");
const MISSION: Argument =
    Argument::new("mission", Shape::Number(Domain::Positive), "a time at which to give the reliability");
const SHAPE: Argument = Argument::new("shape", Shape::Number(Domain::Positive), "a fixed shape, for weibull and gamma");
const INTERVALS: Argument = Argument::new(
    "intervals",
    Shape::Choice(&[Choice::new("likelihood"), Choice::new("wald")]),
    "how the limits are found",
)
.default("likelihood");

pub const KIND: Kind = Kind {
    command: Command::WithFiles("DATA"),
    check,
    ..Kind::new(
        "fit",
        "fit life distributions to failure data",
        &[&[MODEL, MISSION, CONFIDENCE, SHAPE, INTERVALS], input::ARGUMENTS],
        run,
    )
};

/// What the program asks of each sample.
struct Request {
    models: Vec<Model>,
    /// Whether the user chose the models, and so wants to see each.
    chosen: bool,
    mission: Option<f64>,
    confidence: f64,
    shape: Option<f64>,
    limits: Limits,
}

impl Request {
    fn of(program: &Program) -> Result<Self, Flaw> {
        let arguments = &program.arguments;
        let named: Option<Vec<&str>> = arguments.get(&MODEL);
        let is_wanted = |model: &Model| named.as_ref().is_none_or(|names| names.contains(&model.name()));
        Ok(Self {
            models: Model::ALL.into_iter().filter(is_wanted).collect(),
            chosen: named.is_some(),
            mission: arguments.get(&MISSION),
            confidence: arguments.need(&CONFIDENCE)?,
            shape: arguments.get(&SHAPE),
            limits: if arguments.need::<&str>(&INTERVALS)? == "wald" { Limits::Wald } else { Limits::Likelihood },
        })
    }
}

fn check(program: &Program) -> Result<(), Flaw> {
    let request = Request::of(program)?;
    if request.shape.is_some() && !request.models.iter().any(|model| model.has_shape()) {
        return Err(Flaw::of(&SHAPE, "only `weibull` and `gamma` have a `shape` to fix"));
    }
    Ok(())
}

fn run(run: &Run) -> Result<Vec<Report>, Failure> {
    let request = Request::of(run.program)?;
    let Samples { all, account, .. } = Samples::of_program(run, Files::One, Needs::default())?;
    let done = AtomicU64::new(0);
    let report = |(index, sample)| {
        let mut report =
            report::of_sample(sample, &request, run.invocation.plots && index < MOST_PLOTTED_GROUPS, run.host)?;
        account.write_into(&mut report);
        report.note("Method", report::method(&request));
        run.host.progress(done.fetch_add(1, Ordering::Relaxed) + 1, all.len() as u64);
        Ok(report)
    };
    all.par_iter().enumerate().map(report).collect()
}
