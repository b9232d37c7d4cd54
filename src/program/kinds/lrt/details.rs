//! What follows the verdict: each sample's MTBF, which samples differ, and whether the test applied.

use rayon::prelude::*;

use super::plots::interval_plot;
use super::study::Study;
use super::test::Test;
use crate::program::Failure;
use crate::program::kinds::common::{interval_cells, limit_columns};
use crate::program::run::Run;
use crate::report::{Cell, Datum, Report, Table, number, record};
use crate::stats::Interval;
use crate::stats::lrt::{Pair, Pairs, Sample};

const MOST_SAMPLES_SHOWN: usize = 30;
const MOST_PAIRS_SHOWN: usize = 10;
const ASSUMPTION_LEVEL: f64 = 0.05;

pub fn add(report: &mut Report, run: &Run, study: &Study, test: &Test, confidence: f64) -> Result<(), Failure> {
    let intervals: Vec<Interval> = study
        .samples
        .par_iter()
        .map(|sample| sample.mtbf_interval(confidence, study.stopped))
        .collect::<Result<_, _>>()?;
    let pooled = Sample::pooled(&study.samples).mtbf_interval(confidence, study.stopped)?;
    let order = order_shown(&study.samples);
    add_samples(report, study, &intervals, pooled, &order, confidence);
    if run.invocation.plots {
        let rows = order.iter().take(MOST_SAMPLES_SHOWN).map(|&index| (study.names[index].clone(), intervals[index]));
        report.plot(interval_plot(rows.collect(), pooled.estimate, confidence));
    }
    add_pairs(report, study, test, &Pairs::new(&study.samples, study.stopped, confidence, run.host)?, confidence);
    add_assumption(report, study);
    Ok(())
}

/// The samples as given, or, when not all can be shown, from both extremes inwards.
fn order_shown(samples: &[Sample]) -> Vec<usize> {
    if samples.len() <= MOST_SAMPLES_SHOWN {
        return (0..samples.len()).collect();
    }
    let mut order = Pairs::by_departure(samples);
    order[MOST_SAMPLES_SHOWN / 2..].rotate_right(MOST_SAMPLES_SHOWN / 2);
    order
}

fn add_samples(
    report: &mut Report,
    study: &Study,
    intervals: &[Interval],
    pooled: Interval,
    order: &[usize],
    confidence: f64,
) {
    let [lower, upper] = limit_columns(confidence);
    let title =
        if order.len() > MOST_SAMPLES_SHOWN { "Samples, those furthest from the pooled MTBF first" } else { "Samples" };
    let columns = ["Sample", "Units", "Failures", "Total time", "MTBF", &lower, &upper];
    let mut table = Table::new(title, columns).showing_at_most(MOST_SAMPLES_SHOWN + 1);
    let row = |name: &str, units: Option<u64>, sample: Sample, interval: Interval| {
        [name.into(), units.into(), sample.failures().into(), sample.total_time().into()]
            .into_iter()
            .chain(interval_cells(interval))
    };
    let all_units = study.units.iter().try_fold(0u64, |sum, &units| sum.checked_add(units?));
    let (shown, hidden) = order.split_at(order.len().min(MOST_SAMPLES_SHOWN));
    let own_row = |&index: &usize| row(&study.names[index], study.units[index], study.samples[index], intervals[index]);
    let pooled_row = row("(pooled)", all_units, Sample::pooled(&study.samples), pooled);
    shown.iter().map(own_row).chain([pooled_row]).chain(hidden.iter().map(own_row)).for_each(|cells| table.row(cells));
    report.table(table);

    let figures = |sample: Sample, interval: Interval| {
        record! { failures: sample.failures(), total_time: sample.total_time(), mtbf: interval.estimate, lower: interval.lower, upper: interval.upper }
    };
    let entry = |index: usize| {
        let mut entry = record! { name: study.names[index].as_str(), units: study.units[index] };
        entry.extend(figures(study.samples[index], intervals[index]));
        entry
    };
    report.data.extend(record! {
        confidence: confidence, samples: Datum::list((0..intervals.len()).map(entry)), pooled: figures(Sample::pooled(&study.samples), pooled),
    });
}

fn add_pairs(report: &mut Report, study: &Study, test: &Test, pairs: &Pairs, confidence: f64) {
    // Pairs are only called different once the samples as a whole are.
    let differs =
        |pair: &Pair| test.rejects().zip(test.alpha).map(|(rejects, alpha)| rejects && pair.ln_adjusted_p < alpha.ln());
    let name = |index: usize| study.names[index].as_str();
    let different: Vec<&Pair> = pairs.tested.iter().filter(|pair| differs(pair) == Some(true)).collect();
    if test.rejects() == Some(true) {
        report.paragraph(match different.as_slice() {
            [] => "No single pair differs significantly once the number of pairs is allowed for.".to_owned(),
            [clearest, others @ ..] => {
                let size = match clearest.ratio.estimate {
                    f64::INFINITY => format!("at least {}", number::rounded(clearest.ratio.lower, 3)),
                    ratio => number::rounded(ratio, 3),
                };
                let lead = if others.is_empty() {
                    String::new()
                } else {
                    format!("{} pairs differ. Most clearly, ", number::count(different.len()))
                };
                format!("{lead}{} has {size} times the MTBF of {}.", name(clearest.longer), name(clearest.shorter))
            }
        });
    }

    let [lower, upper] = limit_columns(confidence);
    let adjusted = if pairs.complete { "Holm p" } else { "Bonferroni p" };
    let title = if pairs.complete {
        "Pairs, with the ratio of their MTBFs"
    } else {
        "Pairs between the extremes, with the ratio of their MTBFs"
    };
    let columns = ["Longer / shorter", "Ratio", &lower, &upper, "p-value", adjusted];
    let mut table = Table::new(title, columns.into_iter().take(if study.samples.len() == 2 { 5 } else { 6 }))
        .showing_at_most(MOST_PAIRS_SHOWN);
    for pair in &pairs.tested {
        let label = Cell::from(format!("{} / {}", name(pair.longer), name(pair.shorter)));
        let ratios = [pair.ratio.estimate, pair.ratio.lower, pair.ratio.upper]
            .map(|ratio| Cell::number(ratio, number::rounded(ratio, 4)));
        table.row(
            [label].into_iter().chain(ratios).chain([pair.ln_p, pair.ln_adjusted_p].map(Cell::probability_from_ln)),
        );
    }
    if !pairs.tested.is_empty() {
        report.table(table);
    }
    let entry = |pair: &Pair| {
        record! {
            longer: name(pair.longer), shorter: name(pair.shorter), ratio: pair.ratio.estimate, lower: pair.ratio.lower, upper: pair.ratio.upper,
            p_value: pair.ln_p.exp(), adjusted_p_value: pair.ln_adjusted_p.exp(), differ: differs(pair),
        }
    };
    report.data.extend(record! { pairs: Datum::list(pairs.tested.iter().map(entry)), all_pairs: pairs.complete });
}

fn add_assumption(report: &mut Report, study: &Study) {
    let Some(check) = study.spacings else {
        let reason = if study.has_summaries { "a summary has no failure times" } else { "there are too few failures" };
        return report.note("Assumption", format!("a constant failure rate was not checked, because {reason}"));
    };
    let p = if check.p_value > 1e-12 {
        format!("p = {}", number::rounded(check.p_value, 2))
    } else {
        "p < 1e-12".to_owned()
    };
    let fails = check.p_value < ASSUMPTION_LEVEL;
    if fails {
        let whose = check.sample.map_or(String::new(), |index| format!(" of {}", study.names[index]));
        let trend = if check.wears_out {
            "rise with age (wear-out), which makes real differences easy to miss"
        } else {
            "fall with age, which makes chance differences look real"
        };
        report.warn(format!(
            "the lives{whose} do not look exponential ({p}): the failure rate seems to {trend}; try `fit`"
        ));
    }
    let finding = if fails { "speak against" } else { "are consistent with" };
    report.note("Assumption", format!("the normalised spacings {finding} a constant failure rate ({p})"));
    report.data.extend(record! { exponential_p_value: check.p_value });
}
