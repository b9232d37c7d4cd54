//! `lrt`: do these samples share one MTBF?

mod details;
mod plots;
mod study;
mod test;

use super::common::{CONFIDENCE, SAMPLE_COUNT, SEED, trials};
use super::{Command, Kind};
use crate::program::arguments::{Argument, Choice, Domain, Flaw, Shape};
use crate::program::run::Run;
use crate::program::{Failure, Program, Wanted, input};
use crate::report::Report;
use crate::stats::lrt::Stopped;
pub(super) use plots::null_plot;
use study::Study;
use test::Test;

const ALPHA: Argument =
    Argument::new("alpha", Shape::Number(Domain::Level), "the level of significance; asked for when left out")
        .short("al");
const SAMPLES: Argument =
    Argument::new("samples", Shape::Number(SAMPLE_COUNT), "the most samples that the program takes").short("sa");
const STOPPED: Argument =
    Argument::new("stopped", Shape::Choice(&[Choice::new("failure"), Choice::new("time")]), "what ended the tests")
        .default("failure");
const TRIALS: Argument =
    trials(1_000_000_000, "simulated outcomes, where tests stopped at a time have too many to list");

pub const KIND: Kind = Kind {
    short: Some("lr"),
    command: Command::WithFiles("DATA"),
    uses_environment: true,
    check,
    ..Kind::new(
        "lrt",
        "test whether samples share one MTBF",
        &[&[ALPHA, SAMPLES, CONFIDENCE, STOPPED, TRIALS, SEED], input::ARGUMENTS],
        run,
    )
};

fn stopped(program: &Program) -> Stopped {
    let said = program.arguments.has(&STOPPED).then(|| program.arguments.get::<&str>(&STOPPED)).flatten();
    if said == Some("time") { Stopped::AtTime } else { Stopped::AtFailure }
}

fn check(program: &Program) -> Result<(), Flaw> {
    if program.arguments.has(&input::END) && stopped(program) == Stopped::AtFailure {
        return Err(Flaw::of(&input::END, "`end` is for tests stopped at a time; add `stopped = time`"));
    }
    Ok(())
}

fn run(run: &Run) -> Result<Vec<Report>, Failure> {
    let study = Study::read(run, stopped(run.program), run.arguments.get(&SAMPLES))?;
    let alpha = match run.arguments.get(&ALPHA) {
        Some(alpha) => Some(alpha),
        None => run.ask("Enter desired level of significance:", Wanted::Significance, |answer| {
            let level = answer.parse().ok().filter(|&level| Domain::Level.contains(level));
            level.ok_or_else(|| format!("alpha must be {}, such as 0.05, not `{answer}`", Domain::Level))
        })?,
    };
    let test = Test::new(run, &study, alpha)?;
    let mut report = test.report(&study);
    if let Some(distribution) = test.distribution.as_ref().filter(|_| run.invocation.plots) {
        report.plot(null_plot(distribution, test.ln_critical, Some(test.ln_statistic))?);
    }
    details::add(&mut report, run, &study, &test, run.arguments.need(&CONFIDENCE)?)?;
    study.account.write_into(&mut report);
    report.note("Method", test.method);
    Ok(vec![report])
}
