//! The limits on the system, by each method side by side.

use super::Request;
use crate::program::kinds::common::chance_cells;
use crate::program::system::System;
use crate::report::plot::{Axis, Mark, Plot, spread};
use crate::report::{Cell, Datum, Record, Report, Table, number, record};
use crate::stats::assess::{Coverage, Draws};
use crate::stats::life::{Method, Mishaps};
use crate::stats::system::Chance;

/// With fewer trials than this beyond a limit, it and its stated error are both rough.
const ENOUGH_BEYOND: f64 = 10.0;

/// What one method found. Its trials themselves are let go, since there may be millions.
pub struct Findings {
    pub name: &'static str,
    pub method: Method,
    /// By component.
    pub mishaps: Vec<Mishaps>,
    median: Chance,
    levels: Vec<Level>,
    goal_confidence: Option<f64>,
    /// A reliability, and the confidence that it is met.
    curve: Vec<(f64, f64)>,
}

struct Level {
    confidence: f64,
    /// The central lower and upper limits, and the one-sided lower one.
    limits: [Chance; 3],
    errors: [f64; 3],
    coverage: Option<Coverage>,
}

impl Findings {
    pub fn new(
        (name, method): (&'static str, Method),
        Draws { sample, mishaps }: Draws,
        coverage: Option<Vec<Coverage>>,
        request: &Request,
    ) -> Self {
        let level = |(index, &confidence): (usize, &f64)| {
            let shares = [(1.0 - confidence) / 2.0, (1.0 + confidence) / 2.0, 1.0 - confidence];
            let (limits, errors) =
                (shares.map(|share| sample.quantile(share)), shares.map(|share| sample.error(share)));
            Level { confidence, limits, errors, coverage: coverage.as_ref().map(|by_level| by_level[index]) }
        };
        Self {
            name,
            method,
            mishaps,
            median: sample.quantile(0.5),
            levels: request.levels.iter().enumerate().map(level).collect(),
            goal_confidence: request
                .goal
                .map(|goal| sample.reaching(Chance::of_decimal(goal)) as f64 / request.trials as f64),
            curve: spread(0.005, 0.995, 100).map(|share| (sample.quantile(share).works(), 1.0 - share)).collect(),
        }
    }

    pub fn record(&self, mission: Option<f64>) -> Record {
        let level = |level: &Level| {
            let ([lower, upper, one_sided], errors) = (level.limits, level.errors);
            let mtbf = |limit: Chance| mission.map(|mission| mtbf(mission, limit));
            record! {
                confidence: level.confidence, lower: lower.works(), upper: upper.works(), one_sided_lower: one_sided.works(),
                mtbf_lower: mtbf(lower), mtbf_upper: mtbf(upper), mtbf_one_sided_lower: mtbf(one_sided),
                coverage: level.coverage.map(|coverage| coverage.central), one_sided_coverage: level.coverage.map(|coverage| coverage.one_sided),
                standard_errors: record! { lower: errors[0], upper: errors[1], one_sided_lower: errors[2] },
                unreliability: record! { lower: upper.fails(), upper: lower.fails(), one_sided_upper: one_sided.fails() },
            }
        };
        record! { method: self.name, median: self.median.works(), limits: Datum::list(self.levels.iter().map(level)), goal_confidence: self.goal_confidence }
    }
}

fn mtbf(mission: f64, chance: Chance) -> f64 {
    (mission / chance.hazard()).abs()
}

fn reliability(chance: Chance) -> Cell {
    let [works, _] = chance_cells(chance);
    works
}

/// A confidence that no trial, or every trial, bore out is known only to within one trial.
fn confidence_text(confidence: f64, trials: u64) -> String {
    let percent = |share: f64, digits| format!("{}%", number::rounded(100.0 * share, digits));
    let digits = trials.ilog10() as usize + 1;
    match confidence {
        0.0 => format!("below {}", percent(3.0 / trials as f64, 1)),
        1.0 => format!("above {}", percent((1.0 - 3.0 / trials as f64).max(0.0), digits)),
        _ => percent(confidence, if confidence > 0.999 { digits } else { 3 }),
    }
}

pub fn report(system: &System, estimate: Chance, findings: &[Findings], request: &Request, plots: bool) -> Report {
    let first = &findings[0];
    let highest = first
        .levels
        .iter()
        .fold(&first.levels[0], |highest, level| if level.confidence > highest.confidence { level } else { highest });
    let by = if findings.len() > 1 { format!(", by the {} method", first.name) } else { String::new() };
    let mut report = Report::new(format!(
        "With {} confidence the reliability of {}{} is at least {}{by}.",
        number::percent(highest.confidence),
        system.name,
        system.over_mission(),
        reliability(highest.limits[2]).text
    ));
    report.figure("Point estimate", reliability(estimate));
    let label = |label: &str, found: &Findings| {
        if findings.len() > 1 { format!("{label}, {}", found.name) } else { label.to_owned() }
    };
    findings.iter().for_each(|found| report.figure(label("Median", found), reliability(found.median)));
    if let Some((goal, confidence)) = request.goal.zip(first.goal_confidence) {
        report.verdict += &format!(
            " The confidence that it meets the goal of {} is {}.",
            number::exact(goal),
            confidence_text(confidence, request.trials)
        );
        report.adverse = confidence < highest.confidence;
    }
    for (found, confidence) in findings.iter().filter_map(|found| Some((found, found.goal_confidence?))) {
        report.figure(
            label("Confidence in the goal", found),
            Cell::number(confidence, confidence_text(confidence, request.trials)),
        );
    }
    if plots {
        report.plot(plot(findings, request.goal));
    }
    add_tables(&mut report, findings, request, system.mission);
    if request.trials < request.trials_leaving(ENOUGH_BEYOND) {
        report.warn(format!(
            "few trials lie beyond the outermost limits, so these are rough; raise `trials` to {}",
            number::count(request.trials_leaving(ENOUGH_BEYOND))
        ));
    }
    let untested_by_failure = system.evidence().filter(|evidence| evidence.has_no_failures()).count();
    if untested_by_failure > 1 && highest.limits[1].excess_over(estimate) > 0.0 {
        report.warn(format!(
            "{} never failed in test, and the prior charges each with some failure, so the limits may be pessimistic; see `sae help methods`",
            number::counted(untested_by_failure, "unit")
        ));
    }
    if untested_by_failure > 0 && request.coverage_runs.is_some() {
        report.warn("the coverage takes a component that never failed to be perfect, which no upper limit reaches; read the one-sided coverage");
    }
    report
}

fn add_tables(report: &mut Report, findings: &[Findings], request: &Request, mission: Option<f64>) {
    let mut add = |title: String, columns: &[&str], cells: &dyn Fn(&Level) -> Vec<Cell>| {
        let mut table = Table::new(title, ["Confidence", "Method"].iter().chain(columns).copied());
        for (found, level) in
            (0..request.levels.len()).flat_map(|index| findings.iter().map(move |found| (found, &found.levels[index])))
        {
            let method = if findings.len() > 1 { found.name } else { "" };
            table.row([Cell::percent(level.confidence), method.into()].into_iter().chain(cells(level)));
        }
        report.table(table);
    };
    let sides = ["Lower", "Upper", "One-sided lower"];
    add("Limits on the reliability".to_owned(), &sides, &|level| level.limits.map(reliability).to_vec());
    add("Their Monte Carlo standard errors".to_owned(), &sides, &|level| {
        level.errors.map(|error| Cell::number(error, number::rounded(error, 2))).to_vec()
    });
    if let Some(mission) = mission {
        add("Limits on the MTBF".to_owned(), &sides, &|level| {
            level.limits.map(|limit| mtbf(mission, limit).into()).to_vec()
        });
    }
    if let Some(runs) = request.coverage_runs {
        let percent = |share: f64| Cell::number(share, format!("{:.1}%", 100.0 * share));
        let cells = |level: &Level| {
            let Coverage { central, one_sided } = level.coverage.unwrap_or_default();
            [central, one_sided, (level.confidence * (1.0 - level.confidence) / runs as f64).sqrt()]
                .map(percent)
                .to_vec()
        };
        let title = format!(
            "True confidence, in {} of {} each",
            number::counted(runs, "repeated experiment"),
            number::counted(request.trials_per_run(), "trial")
        );
        add(title, &["Central", "One-sided", "Standard error"], &cells);
    }
}

fn plot(findings: &[Findings], goal: Option<f64>) -> Plot {
    let mut plot = Plot::new(
        "Confidence that a reliability is met",
        Axis::linear("reliability"),
        Axis::marked("confidence", [0.0, 1.0, 0.5, 0.25, 0.75].map(|level| (level, number::percent(level))).to_vec())
            .spanning(0.0, 1.0),
    );
    plot.add("goal", Mark::Vertical, findings.len().max(2), goal.map(|goal| (goal, 0.0)).into_iter().collect());
    for (series, found) in findings.iter().enumerate() {
        plot.add(if findings.len() > 1 { found.name } else { "" }, Mark::Line, series, found.curve.clone());
    }
    plot
}
