//! What the runs say of each component, each pair and the whole.

use super::Plan;
use super::execute::Log;
use crate::program::kinds::common::{failures_seen, interval_cells, interval_phrase, interval_record, limit_columns};
use crate::program::system::System;
use crate::report::{Cell, Datum, Report, Table, number, record};
use crate::stats::binomial::failure_rate;
use crate::stats::selfcheck::Record;
use crate::stats::{Error, Interval, Watch};

const DEPENDENCE_ALPHA: f64 = 0.05;
const MOST_PAIRS_SHOWN: usize = 15;

struct Measured {
    failures: u64,
    rate: Interval,
    own_failures: u64,
    own_runs: u64,
    /// None when no run could tell.
    own_rate: Option<Interval>,
}

pub fn of(plan: &Plan, system: &System, log: &Log, watch: &dyn Watch) -> Result<Report, Error> {
    let record = &log.record;
    let measure = |unit: usize| {
        let (failures, (own_failures, own_runs)) = (record.failed[unit].count(), record.own(unit));
        let own_rate = failure_rate(own_failures, own_runs, plan.confidence).ok();
        Ok(Measured {
            failures,
            rate: failure_rate(failures, plan.trials, plan.confidence)?,
            own_failures,
            own_runs,
            own_rate,
        })
    };
    let measured = (0..system.units.len()).map(measure).collect::<Result<Vec<_>, Error>>()?;
    let failures = record.system_failures(&system.structure, system.top);
    let observed = failure_rate(failures, plan.trials, plan.confidence)?;
    // A rate that no run could tell has no bearing: what the unit uses always failed, or every run crashed.
    let composed = |correct: &dyn Fn(f64) -> f64| {
        let rates: Vec<f64> =
            measured.iter().map(|unit| unit.own_rate.map_or(0.0, |rate| correct(rate.estimate))).collect();
        record.composed(&system.structure, system.top, &rates, watch)
    };
    let is_corrected = plan.checkers.false_alarm + plan.checkers.missed > 0.0;
    let (plain, corrected) =
        (composed(&|rate| rate)?, is_corrected.then(|| composed(&|rate| plan.checkers.correct(rate))).transpose()?);

    let runs = number::counted(plan.trials, "run");
    let mut report =
        Report::new(format!("In {runs}, {} {}.", system.name, failures_seen(failures, observed, plan.confidence)));
    report.figure("Unreliability observed", interval_phrase(observed, plan.confidence));
    report.figure("Composed from the parts", plain);
    if let Some(corrected) = corrected {
        report.figure("The same, corrected for the checks", corrected);
    }
    report.figure("Crashes", record.crashed.count());
    report.data = record! {
        trials: plan.trials, crashes: record.crashed.count(), failures: failures, unreliability: observed.estimate,
        lower: observed.lower, upper: observed.upper, composed_unreliability: plain, corrected_unreliability: corrected,
        confidence: plan.confidence, seed: plan.seed, system: system.name.as_str(),
    };
    add_components(&mut report, plan, system, log, &measured, is_corrected);
    add_pairs(&mut report, system, record, watch)?;
    add_crashes(&mut report, log);
    if !log.strangers.is_empty() {
        let names = number::listed(log.strangers.iter().map(|name| format!("`{name}`")), 5);
        report.warn(format!(
            "the program reported {names} as failed, but {} has no such component, so that was not counted",
            system.name
        ));
    }
    system.write_account(&mut report);
    report.note("Command", plan.command_line());
    report.note("Method", format!("one run for each value of SAE_SEED, drawn with seed {}; exact binomial limits; Fisher's exact test for pairs", plan.seed));
    Ok(report)
}

fn add_components(
    report: &mut Report,
    plan: &Plan,
    system: &System,
    log: &Log,
    measured: &[Measured],
    is_corrected: bool,
) {
    let [lower, upper] = limit_columns(plan.confidence);
    let mut reported =
        Table::new("Components, as reported", ["Component", "Failures", "Rate", &lower, &upper, "First seed"]);
    let mut own = Table::new(
        "Own rates, in whole runs where what each uses passed",
        ["Component", "Failures", "Runs", "Rate", &lower, &upper],
    );
    let mut corrected =
        Table::new("Own rates, corrected for the checks' errors", ["Component", "Rate", &lower, &upper]);
    let mut records = Vec::new();
    for ((unit, one), first_seed) in system.units.iter().zip(measured).zip(&log.first_seeds) {
        let name = || Cell::from(unit.name.as_str());
        let corrected_rate =
            one.own_rate.filter(|_| is_corrected).map(|rate| rate.map(|rate| plan.checkers.correct(rate)));
        let seed = first_seed.map(|seed| Cell::exact(seed as f64));
        reported.row([name(), one.failures.into()].into_iter().chain(interval_cells(one.rate)).chain([seed.into()]));
        own.row(
            [name(), one.own_failures.into(), one.own_runs.into()]
                .into_iter()
                .chain(one.own_rate.into_iter().flat_map(interval_cells)),
        );
        corrected.row([name()].into_iter().chain(corrected_rate.into_iter().flat_map(interval_cells)));
        records.push(record! {
            name: unit.name.as_str(), failures: one.failures, rate: one.rate.estimate, lower: one.rate.lower, upper: one.rate.upper,
            own_failures: one.own_failures, own_runs: one.own_runs, own_rate: one.own_rate.map(interval_record),
            corrected_rate: corrected_rate.map(interval_record), first_seed: *first_seed,
        });
    }
    report.table(reported);
    if log.record.crashed.count() > 0 || log.record.uses.iter().any(|used| !used.is_empty()) {
        report.table(own);
    }
    if is_corrected {
        report.table(corrected);
    }
    report.data.extend(record! { components: Datum::list(records) });
}

fn add_pairs(report: &mut Report, system: &System, record: &Record, watch: &dyn Watch) -> Result<(), Error> {
    let mut pairs = Vec::new();
    for second in 0..system.units.len() {
        watch.check()?;
        pairs.extend((0..second).map(|first| {
            (
                [first, second].map(|unit| system.units[unit].name.as_str()),
                record.uses_either(first, second),
                record.pair(first, second),
            )
        }));
    }
    pairs.sort_by(|a, b| a.1.cmp(&b.1).then(a.2.p_value.total_cmp(&b.2.p_value)));
    let unrelated = pairs.iter().filter(|(_, is_related, _)| !is_related).count();
    let mut table = Table::new("Do pairs fail independently?", ["Pair", "Together", "By chance", "p-value", "Finding"])
        .showing_at_most(MOST_PAIRS_SHOWN);
    let (mut dependent, mut records) = (Vec::new(), Vec::new());
    for ([first, second], is_related, pair) in pairs {
        let is_dependent = !is_related && pair.p_value * (unrelated as f64) < DEPENDENCE_ALPHA;
        let finding = if is_related {
            "one uses the other"
        } else if is_dependent {
            "dependent"
        } else {
            ""
        };
        dependent.extend(is_dependent.then(|| format!("{first} with {second}")));
        let p_value = if pair.p_value > 1e-300 {
            Cell::rough(pair.p_value)
        } else {
            Cell::number(pair.p_value, "below 1e-300".to_owned())
        };
        table.row([
            format!("{first}, {second}").into(),
            pair.together.into(),
            Cell::rough(pair.expected),
            p_value,
            finding.into(),
        ]);
        records.push(record! { first: first, second: second, together: pair.together, expected: pair.expected, p_value: pair.p_value, uses: is_related, dependent: is_dependent });
    }
    if !records.is_empty() {
        report.table(table);
    }
    if !dependent.is_empty() {
        report.warn(format!("failures are not independent ({}), so the composed rate does not hold; if one uses the other, say so with `uses`", number::listed(dependent, 4)));
    }
    report.data.extend(record! { pairs: Datum::list(records) });
    Ok(())
}

fn add_crashes(report: &mut Report, log: &Log) {
    if log.crashes.is_empty() {
        return;
    }
    let mut table = Table::new("Crashes", ["Ended by", "Runs", "First seed", "Its last line"]);
    for (cause, crashes) in &log.crashes {
        table.row([
            cause.as_str().into(),
            crashes.count.into(),
            Cell::exact(crashes.first_seed as f64),
            crashes.last_words.as_str().into(),
        ]);
    }
    report.table(table);
    report.warn(format!(
        "{} crashed; each fails the system, and may hide failures of components that were not reached",
        number::counted(log.record.crashed.count(), "run")
    ));
}
