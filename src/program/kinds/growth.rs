//! `growth`: how many faults are left in this software?

use rayon::prelude::*;

use super::{Command, Kind};
use crate::data::Times;
use crate::program::arguments::{Argument, Choice, Domain, Shape};
use crate::program::run::Run;
use crate::program::{Failure, input};
use crate::report::plot::{Axis, Mark, Plot, spread};
use crate::report::{Cell, Datum, Report, Table, number, record};
use crate::stats::growth::{History, MAX_FAILURES};
use crate::stats::{Error, Watch};

/// The level at which Laplace's test must find growth.
const TREND_ALPHA: f64 = 0.05;
const MOST_LEVELS_PLOTTED: usize = 3;

const CONFIDENCE: Argument =
    Argument::new("confidence", Shape::Numbers(Domain::Level), "the levels of the one-sided upper bounds")
        .default("0.95");
const FIRST: Argument = Argument::new(
    "first",
    Shape::Number(Domain::Whole { least: 2, most: MAX_FAILURES as u64 }),
    "use only this many failures",
);
const END: Argument = Argument::new(
    "end",
    Shape::Number(Domain::Positive),
    "when testing stopped, counted from its start, if after the last failure",
);
const TIMES: Argument = Argument::new(
    "times",
    Shape::Choice(&[Choice::new("between"), Choice::new("cumulative")]),
    "whether the times are between failures or from the start, where no heading says",
);

pub const KIND: Kind = Kind {
    command: Command::WithFiles("DATA"),
    ..Kind::new(
        "growth",
        "estimate the faults left in software",
        &[&[CONFIDENCE, FIRST, END, TIMES], input::SERIES_ARGUMENTS],
        run,
    )
};

/// A level of confidence with its upper bound on the faults, which may be infinite.
type Bound = (f64, Option<u64>);

fn run(run: &Run) -> Result<Vec<Report>, Failure> {
    let arguments = run.arguments;
    let times =
        arguments.get(&TIMES).map(|word: &str| if word == "between" { Times::Between } else { Times::Cumulative });
    let (all_gaps, file, account) = input::gaps(run, times)?;
    let in_file = |cause: String| Failure::Data(format!("{file}: {cause}"));
    let used = arguments.get(&FIRST).unwrap_or(all_gaps.len());
    let gaps = all_gaps.get(..used).ok_or_else(|| {
        in_file(format!("`first` is {used}, but there are only {}", number::counted(all_gaps.len(), "failure")))
    })?;
    let mut history = History::new(gaps).map_err(|error| in_file(error.to_string()))?;
    let end: Option<f64> = arguments.get(&END);
    if let Some(end) = end {
        if let Some(next) = all_gaps.get(used).map(|gap| history.total_time() + gap).filter(|&next| next < end) {
            return Err(in_file(format!(
                "`end` is {end}, but the failure after the first {used} came before it, at {next}"
            )));
        }
        history = history.ended_at(end).map_err(|error| in_file(format!("`end` is {end}, but {error}")))?;
    }
    let levels: Vec<f64> = if history.has_exact_bounds() { arguments.need(&CONFIDENCE)? } else { Vec::new() };
    let bound = |&level: &f64| Ok((level, history.upper_bound(level, run.host)?));
    let bounds = levels.par_iter().map(bound).collect::<Result<Vec<Bound>, Error>>()?;

    let mut report = Report::new(verdict(&history, bounds.last()));
    report.adverse = history.faults().is_none();
    add_estimates(&mut report, &history);
    if run.invocation.plots {
        report.plot(failures_plot(&history, gaps));
    }
    if !history.has_exact_bounds() {
        report.paragraph("There is no exact bound for a test that ran on past its last failure. Leave out `end` to get the bound as it stood at that failure.");
    } else {
        add_bounds(&mut report, &history, &bounds);
    }
    if run.invocation.plots {
        report.plot(estimates_plot(gaps, &levels, run.host)?);
    }
    add_trend(&mut report, &history);
    report.data.extend(record! { end: end });
    account.write_into(&mut report);
    if used < all_gaps.len() {
        report.note("Data", format!("only the first {} were used", number::count(used)));
    }
    report.note("Method", "Jelinski-Moranda model by maximum likelihood; exact distribution of zeta (Spreij)");
    Ok(vec![report])
}

fn as_number(count: Option<u64>) -> f64 {
    count.map_or(f64::INFINITY, |count| count as f64)
}

fn count_cell(count: Option<u64>) -> Cell {
    count.map_or(f64::INFINITY.into(), Cell::from)
}

fn count_datum(count: Option<u64>) -> Datum {
    count.map_or(f64::INFINITY.into(), Datum::from)
}

fn verdict(history: &History, bound: Option<&Bound>) -> String {
    let found = history.failures();
    let Some(faults) = history.faults() else {
        return format!(
            "The {} failures are not becoming rarer, so the estimate of the faults is infinite: the data gives no sign that they are running out.",
            number::count(found)
        );
    };
    let limit = match bound {
        Some(&(level, Some(upper))) => {
            format!(", and with {} confidence at most {}", number::percent(level), number::count(upper - found))
        }
        Some(&(level, None)) => format!(", but at {} confidence there is no upper bound", number::percent(level)),
        None => String::new(),
    };
    format!(
        "Of an estimated {} faults, {} have been found. That leaves {}{limit}.",
        number::count(faults),
        number::count(found),
        number::count(faults - found)
    )
}

fn add_estimates(report: &mut Report, history: &History) {
    let (faults, rate) = (history.faults(), history.present_rate());
    let remaining = faults.map(|faults| faults - history.failures());
    report.figure("Faults at the start", count_cell(faults));
    report.figure("Faults remaining", count_cell(remaining));
    report.figure("Rate per fault", history.rate_per_fault());
    report.figure("Present failure rate", rate);
    report.figure("Expected time to the next failure", rate.recip());
    if remaining == Some(0) {
        report.warn("the likeliest number of faults remaining is 0, but this estimate is often too low; rely on the upper bound");
    }
    report.data = record! {
        failures: history.failures(), total_time: history.total_time(), zeta: history.zeta(), faults: count_datum(faults),
        rate: history.rate_per_fault(), remaining: count_datum(remaining), failure_rate: rate, time_to_next_failure: rate.recip(),
    };
}

fn add_bounds(report: &mut Report, history: &History, bounds: &[Bound]) {
    let mut table = Table::new("Exact upper bounds", ["Confidence", "Faults at the start", "Faults remaining"]);
    for &(level, upper) in bounds {
        table.row([Cell::percent(level), count_cell(upper), count_cell(upper.map(|upper| upper - history.failures()))]);
    }
    report.table(table);
    let highest = history.without_growth().lower();
    if bounds.iter().any(|(_, upper)| upper.is_none()) {
        report.paragraph(format!(
            "An infinite bound means that, at that confidence, the data cannot rule out any number of faults, however large. \
             The bound is finite at any confidence below {}.",
            number::probability(highest, 1.0 - highest)
        ));
    }
    report.data.extend(record! {
        bounds: Datum::list(bounds.iter().map(|&(level, upper)| record! { confidence: level, upper: count_datum(upper) })),
        highest_finite_confidence: highest,
    });
}

fn add_trend(report: &mut Report, history: &History) {
    let (trend, infinite) = (history.without_growth(), history.chance_of_infinite_estimate());
    // Below this the computation stops following the tail.
    let small = |chance: f64| {
        if chance > 1e-280 {
            Cell::probability(chance, 1.0 - chance)
        } else {
            Cell::number(chance, "below 1e-280".to_owned())
        }
    };
    report.figure("Zeta", history.zeta());
    report.figure("Laplace trend statistic", history.laplace());
    report.figure("p-value against no growth", small(trend.upper()));
    report.figure("Chance of an infinite estimate", small(infinite));
    if trend.upper() > TREND_ALPHA {
        let sign = if trend.lower() < TREND_ALPHA { "; indeed failures are becoming more frequent" } else { "" };
        report.warn(format!(
            "Laplace's trend test finds no growth in this data (p = {}), so the model may not apply{sign}",
            number::rounded(trend.upper(), 3)
        ));
    }
    report.data.extend(
        record! { laplace: history.laplace(), trend_p_value: trend.upper(), chance_of_infinite_estimate: infinite },
    );
}

fn failures_plot(history: &History, gaps: &[f64]) -> Plot {
    let times = gaps.iter().scan(0.0, |total, gap| {
        *total += gap;
        Some(*total)
    });
    let observed = times.zip((1..).map(f64::from)).step_by(gaps.len().div_ceil(400));
    let fitted = spread(0.0, 1.15 * history.total_time(), 60).map(|time| (time, history.expected_failures(time)));
    let mut plot = Plot::new("Failures observed and fitted", Axis::linear("time under test"), Axis::whole("failures"));
    plot.add("fitted", Mark::Line, 0, fitted.collect());
    plot.add("observed", Mark::Points, 1, observed.collect());
    plot
}

/// Spreij's figure 1: what would have been said after each number of failures.
fn estimates_plot(gaps: &[f64], levels: &[f64], watch: &dyn Watch) -> Result<Plot, Error> {
    let points = (60_000 / gaps.len()).clamp(4, 60).min(gaps.len() - 1);
    let sizes = spread(gaps.len() as f64, 2.0, points).map(|size| size.round() as usize);
    let histories: Vec<History> = sizes.filter_map(|size| History::new(&gaps[..size]).ok()).collect();
    let series = |value: &(dyn Fn(&History) -> Result<Option<u64>, Error> + Sync)| {
        histories
            .par_iter()
            .map(|history| Ok((history.failures() as f64, as_number(value(history)?))))
            .collect::<Result<Vec<_>, Error>>()
    };
    let estimates = series(&|history| Ok(history.faults()))?;
    let mut layers = Vec::new();
    for &level in levels.iter().take(MOST_LEVELS_PLOTTED) {
        layers
            .push((format!("{} bound", number::percent(level)), series(&|history| history.upper_bound(level, watch))?));
    }
    // Early values are wild, so the scale follows the latest.
    let latest = layers.iter().map(|layer| &layer.1).chain([&estimates]).filter_map(|points| Some(points.first()?.1));
    let top = 2.0 * latest.filter(|value| value.is_finite()).fold(gaps.len() as f64, f64::max);
    let mut plot = Plot::new(
        "Estimate and bounds as failures came, where finite",
        Axis::whole("failures seen"),
        Axis::whole("faults").spanning(0.0, top),
    );
    plot.add("found", Mark::Dashed, 0, vec![(0.0, 0.0), (gaps.len() as f64, gaps.len() as f64)]);
    for ((label, points), colour) in layers.into_iter().zip(2..) {
        plot.add(label, Mark::Points, colour, points);
    }
    plot.add("estimate", Mark::Points, 1, estimates);
    Ok(plot)
}
