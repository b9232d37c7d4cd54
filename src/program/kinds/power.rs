//! `power`: how likely the test is to notice a difference, or how many failures that takes.

use super::common::{FAILURE_COUNT, SAMPLE_COUNT};
use super::{Command, Kind};
use crate::program::arguments::{Argument, Domain, Flaw, Shape};
use crate::program::run::Run;
use crate::program::{Failure, Program};
use crate::report::plot::{Axis, Mark, Plot, spread};
use crate::report::{Cell, Datum, Report, Table, number, record};
use crate::stats::lrt::{MAX_FAILURES, failures_for_power, power};

const SAMPLES: Argument =
    Argument::new("samples", Shape::Number(SAMPLE_COUNT), "the number of samples").short("sa").default("2");
const RATIO: Argument =
    Argument::new("ratio", Shape::Number(Domain::Positive), "the odd sample's MTBF over the others'");
const ALPHA: Argument =
    Argument::new("alpha", Shape::Number(Domain::Level), "the level of significance").short("al").default("0.05");
const FAILURES: Argument =
    Argument::new("failures", Shape::Number(FAILURE_COUNT), "the failures in each sample, to find the power")
        .short("fa");
const TARGET: Argument =
    Argument::new("target", Shape::Number(Domain::Level), "the power wanted, to find the failures").default("0.8");

pub const KIND: Kind = Kind {
    command: Command::WithFlags,
    check,
    ..Kind::new(
        "power",
        "plan a comparison: its power, or the failures it needs",
        &[&[RATIO, SAMPLES, ALPHA, FAILURES, TARGET]],
        run,
    )
};

fn check(program: &Program) -> Result<(), Flaw> {
    let arguments = &program.arguments;
    arguments.exclude(&FAILURES, &TARGET)?;
    if arguments.need::<f64>(&RATIO)? == 1.0 && !arguments.has(&FAILURES) {
        return Err(Flaw::of(&RATIO, "a `ratio` of 1 is no difference, so no number of failures would find it"));
    }
    Ok(())
}

fn run(run: &Run) -> Result<Vec<Report>, Failure> {
    let arguments = run.arguments;
    let (samples, ratio, alpha): (u64, f64, f64) =
        (arguments.need(&SAMPLES)?, arguments.need(&RATIO)?, arguments.need(&ALPHA)?);
    let target = (!arguments.has(&FAILURES)).then(|| arguments.need::<f64>(&TARGET)).transpose()?;
    let failures = match target {
        Some(target) => failures_for_power(samples, target, ratio, alpha)?,
        None => arguments.need(&FAILURES)?,
    };
    let achieved = power(samples, failures, ratio, alpha)?;

    let (each, shown) = (number::counted(failures, "failure"), number::figure(achieved));
    let difference =
        format!("one of {} samples having {} times the others' MTBF", number::count(samples), number::exact(ratio));
    let mut report = Report::new(match target {
        Some(target) => format!(
            "Run each sample to {each}: the chance of noticing {difference} is then {shown}, which meets the target of {target}."
        ),
        None => format!("With {each} in each sample, the chance of noticing {difference} is {shown}."),
    });
    report.figure("Failures in each sample", failures);
    report.figure("Power", achieved);
    report.figure("Level of significance", Cell::exact(alpha));

    let curve = |points: usize| {
        let mut counts: Vec<u64> = spread(0.0, (2 * failures).clamp(10, MAX_FAILURES) as f64, points)
            .map(|count| (count.round() as u64).max(1))
            .collect();
        counts.dedup();
        counts
            .into_iter()
            .map(|count| Ok((count, power(samples, count, ratio, alpha)?)))
            .collect::<Result<Vec<_>, Failure>>()
    };
    let rough_curve = curve(9)?;
    if run.invocation.plots {
        let mut plot =
            Plot::new("Power curve", Axis::whole("failures in each sample"), Axis::linear("power").spanning(0.0, 1.0));
        plot.add("target", Mark::Horizontal, 2, target.map(|target| (0.0, target)).into_iter().collect());
        plot.add("", Mark::Line, 0, curve(41)?.into_iter().map(|(count, power)| (count as f64, power)).collect());
        plot.add(each, Mark::Points, 1, vec![(failures as f64, achieved)]);
        report.plot(plot);
    }
    let mut table = Table::new("Power at other sizes", ["Failures", "Power"]);
    rough_curve.iter().for_each(|&(count, power)| table.row([count.into(), power.into()]));
    report.table(table);
    let method =
        if samples == 2 { "from the F distribution" } else { "by integrating over the odd sample's share of the time" };
    report.note("Method", format!("exact, {method}, for exponential lives and tests stopped at a failure"));
    report.data = record! {
        failures: failures, power: achieved, samples: samples, ratio: ratio, alpha: alpha, target: target,
        curve: Datum::list(rough_curve.iter().map(|&(count, power)| record! { failures: count, power: power })),
    };
    Ok(vec![report])
}
