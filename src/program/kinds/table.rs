//! `table`: percentage points of L.

use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::common::{FAILURE_COUNT, SAMPLE_COUNT};
use super::lrt::null_plot;
use super::{Command, Kind};
use crate::program::arguments::{Argument, Domain, Flaw, Shape, Steps};
use crate::program::environment::Approximation;
use crate::program::run::Run;
use crate::program::{Failure, Program};
use crate::report::plot::{Axis, Mark, Plot};
use crate::report::{Cell, Datum, Report, Table, number, record};
use crate::stats::lrt::{MAX_SAMPLES, NullDistribution};
use crate::stats::{Error, Watch};

const MAX_CELLS: u128 = 1_000_000;
const MOST_CURVES: usize = 6;

const SAMPLES: Argument =
    Argument::new("samples", Shape::Ranges(SAMPLE_COUNT), "the numbers of samples, one table for each")
        .short("sa")
        .default("2");
const FAILURES: Argument =
    Argument::new("failures", Shape::Ranges(FAILURE_COUNT), "the failures in each sample, one row for each")
        .short("fa")
        .default("3");
const ALPHA: Argument =
    Argument::new("alpha", Shape::Numbers(Domain::Level), "the levels of significance, one column for each")
        .short("al")
        .default("0.1");
const COUNTS: Argument = Argument::new(
    "counts",
    Shape::NumberLists(FAILURE_COUNT),
    "unequal numbers of failures, in place of `samples` and `failures`",
);

pub const KIND: Kind = Kind {
    short: Some("ta"),
    command: Command::WithFlags,
    uses_environment: true,
    check,
    ..Kind::new("table", "tabulate percentage points of the statistic L", &[&[SAMPLES, FAILURES, ALPHA, COUNTS]], run)
};

fn check(program: &Program) -> Result<(), Flaw> {
    let arguments = &program.arguments;
    arguments.exclude(&SAMPLES, &COUNTS)?;
    arguments.exclude(&FAILURES, &COUNTS)?;
    let size = |argument| {
        let given: Option<Vec<Steps>> = arguments.has(argument).then(|| arguments.get(argument)).flatten();
        given.map_or(1, |ranges| ranges.iter().map(|steps| u128::from(steps.count())).sum())
    };
    let lists = arguments.get::<Vec<Vec<u64>>>(&COUNTS).unwrap_or_default();
    let levels = if arguments.has(&ALPHA) { arguments.need::<Vec<f64>>(&ALPHA)?.len() } else { 1 };
    let cells = size(&SAMPLES) * size(&FAILURES) * (lists.len().max(1) * levels) as u128;
    if cells > MAX_CELLS {
        return Err(Flaw::new(format!("this table would have {} cells; the limit is 1,000,000", number::count(cells))));
    }
    if lists.iter().any(|list| list.len() as u64 > MAX_SAMPLES) {
        return Err(Flaw::of(&COUNTS, "a list of counts has at most 100,000 samples"));
    }
    Ok(())
}

/// The failure counts of one row.
enum Counts {
    Equal { samples: u64, failures: u64 },
    Listed(Vec<u64>),
}

struct Row {
    counts: Counts,
    /// For each level, ln of the point given and of the exact one.
    points: Vec<(f64, f64)>,
}

impl Counts {
    fn distribution(&self) -> Result<NullDistribution, Error> {
        match self {
            Self::Equal { samples, failures } => NullDistribution::of_runs(&[(*failures, *samples)]),
            Self::Listed(counts) => NullDistribution::new(counts),
        }
    }

    /// The number of samples, when they are equal and so share a table.
    fn samples(&self) -> Option<u64> {
        if let Self::Equal { samples, .. } = self { Some(*samples) } else { None }
    }

    fn cell(&self) -> Cell {
        match self {
            Self::Equal { failures, .. } => (*failures).into(),
            Self::Listed(counts) => counts.iter().map(u64::to_string).collect::<Vec<_>>().join(", ").into(),
        }
    }

    fn datum(&self) -> Datum {
        match self {
            Self::Equal { samples, failures } => Datum::Repeated { count: *failures, times: *samples },
            Self::Listed(counts) => Datum::list(counts.iter().copied()),
        }
    }
}

fn run(run: &Run) -> Result<Vec<Report>, Failure> {
    let values = |argument| {
        run.arguments
            .need::<Vec<Steps>>(argument)
            .map(|ranges| ranges.into_iter().flat_map(Steps::values).collect::<Vec<_>>())
    };
    let (samples, failures) = (values(&SAMPLES)?, values(&FAILURES)?);
    let counts: Vec<Counts> = match run.arguments.get::<Vec<Vec<u64>>>(&COUNTS) {
        Some(lists) => lists.into_iter().map(Counts::Listed).collect(),
        None => samples
            .iter()
            .flat_map(|&samples| failures.iter().map(move |&failures| Counts::Equal { samples, failures }))
            .collect(),
    };
    let levels: Vec<f64> = run.arguments.need(&ALPHA)?;
    let approximation = Approximation::of(&run.program.shared.environment)?;
    let rows = compute(counts, &levels, approximation, run.host)?;

    let mut report = Report::new(
        "Percentage points of L: samples CANNOT be assumed to share one failure rate when their L is below the point.",
    );
    let tables: Vec<&[Row]> = rows.chunk_by(|a, b| a.counts.samples() == b.counts.samples()).collect();
    tables.iter().for_each(|rows| report.table(table(rows, &levels)));
    if run.invocation.plots {
        report.plot(plot(&tables, &levels)?);
    }
    report.warnings.extend(discrepancy(&rows, &levels));
    report.note("Method", Approximation::describe(approximation));
    let point = |row: &Row, alpha: f64, ln: f64| record! { failures: row.counts.datum(), alpha: alpha, value: ln.exp(), log_value: ln };
    let points =
        rows.iter().flat_map(|row| levels.iter().zip(&row.points).map(|(&alpha, &(ln, _))| point(row, alpha, ln)));
    report.data = record! { points: Datum::list(points) };
    Ok(vec![report])
}

fn compute(
    counts: Vec<Counts>,
    levels: &[f64],
    approximation: Option<Approximation>,
    watch: &dyn Watch,
) -> Result<Vec<Row>, Error> {
    let (done, total) = (AtomicU64::new(0), counts.len() as u64);
    let row = |counts: Counts| {
        let distribution = counts.distribution()?;
        let expansion = approximation.map(|approximation| approximation.expand(&distribution));
        let point = |&alpha: &f64| {
            watch.check()?;
            let exact = distribution.ln_quantile(alpha)?;
            // Where an expansion never reaches the level, the exact point stands in for it.
            Ok(expansion.as_ref().map_or((exact, exact), |expansion| {
                expansion.ln_quantile(alpha, exact).map_or((exact, f64::NAN), |ln| (ln, exact))
            }))
        };
        let points = levels.iter().map(point).collect::<Result<_, Error>>()?;
        watch.progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
        Ok(Row { counts, points })
    };
    counts.into_par_iter().map(row).collect()
}

/// Six decimals as in Cole's tables, or more near 0 and 1.
fn point_cell(ln: f64) -> Cell {
    let value = ln.exp();
    if (0.01..0.9999).contains(&value) {
        Cell::number(value, format!("{value:.6}"))
    } else {
        Cell::probability_from_ln(ln)
    }
}

fn table(rows: &[Row], levels: &[f64]) -> Table {
    let title = match rows[0].counts.samples() {
        Some(samples) => format!("{} samples with equal failures, by level of significance", number::count(samples)),
        None => "Samples with these failures, by level of significance".to_owned(),
    };
    let mut table =
        Table::new(title, std::iter::once("Failures".to_owned()).chain(levels.iter().copied().map(number::exact)));
    for row in rows {
        table.row(std::iter::once(row.counts.cell()).chain(row.points.iter().map(|point| point_cell(point.0))));
    }
    table
}

/// Warnings about points that an expansion got wrong in a printed digit, or could not give.
fn discrepancy(rows: &[Row], levels: &[f64]) -> Vec<String> {
    let cells = || {
        rows.iter()
            .flat_map(|row| levels.iter().zip(&row.points).map(move |(alpha, &(ln, exact))| (row, alpha, ln, exact)))
    };
    let wrong: Vec<_> = cells()
        .filter(|&(.., ln, exact)| ln != exact && !exact.is_nan() && point_cell(ln).text != point_cell(exact).text)
        .collect();
    let worst = wrong.iter().max_by(|a, b| (a.2 - a.3).abs().total_cmp(&(b.2 - b.3).abs())).map(|&(row, alpha, ln, exact)| {
        let samples = row.counts.samples().map_or(String::new(), |samples| format!("{samples} samples, "));
        format!(
            "this method is off in a printed digit at {} of {}; the worst ({samples}failures {}, alpha {alpha}) is {} where the exact point is {}; use `method = exact`",
            number::count(wrong.len()),
            number::counted(cells().count(), "point"),
            row.counts.cell().text,
            point_cell(ln).text,
            point_cell(exact).text,
        )
    });
    let missing = cells().filter(|cell| cell.3.is_nan()).count();
    let replaced = (missing > 0).then(|| {
        format!(
            "this method breaks down at {}, where the exact value is given instead",
            number::counted(missing, "point")
        )
    });
    worst.into_iter().chain(replaced).collect()
}

/// Curves along whichever of failures, samples or levels varies; for a lone point, its distribution.
fn plot(tables: &[&[Row]], levels: &[f64]) -> Result<Plot, Error> {
    let point = |row: &Row, level: usize, along_failures: bool| {
        let Counts::Equal { samples, failures } = row.counts else { return None };
        Some((if along_failures { failures } else { samples } as f64, row.points[level].0.exp()))
    };
    let by_level = |rows: &[&Row], along_failures: bool| -> Vec<(String, Vec<_>)> {
        let curve = |(level, alpha)| {
            (format!("alpha {alpha}"), rows.iter().filter_map(|row| point(row, level, along_failures)).collect())
        };
        levels.iter().enumerate().map(curve).collect()
    };
    let rows: Vec<&Row> = tables.iter().copied().flatten().collect();
    let first = rows[0];
    let (title, x, curves) = match (first.counts.samples(), tables) {
        _ if rows.len() * levels.len() == 1 || (first.counts.samples().is_none() && levels.len() == 1) => {
            return null_plot(&first.counts.distribution()?, Some(first.points[0].0), None);
        }
        (Some(samples), [_]) if rows.len() > 1 => {
            (format!("for {samples} samples"), Axis::whole("failures in each sample"), by_level(&rows, true))
        }
        (Some(_), [table, _, ..]) if table.len() == 1 => {
            ("by number of samples".to_owned(), Axis::whole("samples"), by_level(&rows, false))
        }
        (Some(_), [_, _, ..]) => {
            let curve = |rows: &&[Row]| {
                (
                    format!("{} samples", rows[0].counts.samples().unwrap_or(0)),
                    rows.iter().filter_map(|row| point(row, 0, true)).collect(),
                )
            };
            (
                format!("at alpha {}", levels[0]),
                Axis::whole("failures in each sample"),
                tables.iter().take(MOST_CURVES).map(curve).collect(),
            )
        }
        _ => {
            let curve = |row: &&Row| {
                (
                    format!("failures {}", row.counts.cell().text),
                    levels.iter().zip(&row.points).map(|(&alpha, point)| (alpha, point.0.exp())).collect(),
                )
            };
            ("by level".to_owned(), Axis::log("alpha"), rows.iter().take(MOST_CURVES).map(curve).collect())
        }
    };
    let mut plot = Plot::new(format!("Percentage points {title}"), x, Axis::linear("L"));
    for (series, (label, mut points)) in curves.into_iter().take(MOST_CURVES).enumerate() {
        points.sort_by(|a: &(f64, f64), b| a.0.total_cmp(&b.0));
        let stride = points.len().div_ceil(500);
        plot.add(label, Mark::Line, series, points.into_iter().step_by(stride).collect());
    }
    Ok(plot)
}
