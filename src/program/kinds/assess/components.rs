//! How each component was drawn, and how much its uncertainty matters.

use super::Request;
use super::limits::Findings;
use crate::program::kinds::common::chance_cells;
use crate::program::system::{Component, System};
use crate::report::{Cell, Datum, Report, Table, number, record};
use crate::stats::assess::{Evidence, Prior};
use crate::stats::life::{Experiment, Method, Way};

const MOST_SHOWN: usize = 15;
/// The uniform prior adds a mission to a component's test, which matters when there were fewer than this.
const FEW_MISSIONS: f64 = 20.0;
/// A method with mishaps in more than this share of draws is straining.
const MANY_MISHAPS: f64 = 0.05;

pub fn add(report: &mut Report, system: &System, findings: &[Findings], shares: &[f64], request: &Request) {
    let mission = system.duration();
    let mut ranked: Vec<usize> = (0..shares.len()).collect();
    ranked.sort_by(|&a, &b| shares[b].total_cmp(&shares[a]));
    let columns = ["Component", "Reliability", "Standard error", "Share of the variance"];
    let mut weights = Table::new("Where more testing would pay", columns).showing_at_most(MOST_SHOWN);
    let mut ways = Table::new("How each was drawn", ["Component", "Method", "Clamped", "Redrawn", "Draw"])
        .showing_at_most(MOST_SHOWN * findings.len());
    let (mut records, mut strained) = (Vec::new(), Vec::new());
    for index in ranked {
        let Component { label, evidence } = &system.components[index];
        let (estimate, mut draws) = (evidence.estimate(mission), Vec::new());
        let error =
            if let Evidence::Life(experiment) = evidence { Some(experiment.reliability_error(mission)) } else { None };
        let ([reliability, _], share) =
            (chance_cells(estimate), Cell::number(shares[index], format!("{:.1}%", 100.0 * shares[index])));
        weights.row([
            label.as_str().into(),
            reliability,
            error.map(|error| Cell::number(error, number::rounded(error, 4))).into(),
            share,
        ]);
        // Only a fitted life model is drawn differently by each method.
        for found in findings.iter().take(if error.is_some() { usize::MAX } else { 1 }) {
            let (way, mishaps) = (describe(evidence, found.method, request.prior.1, mission), found.mishaps[index]);
            let method = error.map(|_| found.name);
            let counts = [mishaps.clamped, mishaps.redrawn].map(|count| error.map(|_| count).into());
            ways.row([label.as_str().into(), method.into()].into_iter().chain(counts).chain([way.as_str().into()]));
            draws.push(record! { method: method, draw: way, clamped: mishaps.clamped, redrawn: mishaps.redrawn });
            if (mishaps.clamped + mishaps.redrawn) as f64 > MANY_MISHAPS * request.trials as f64 {
                strained.push(format!("{label} by {}", found.name));
            }
        }
        records.push(record! { name: label.as_str(), estimate: estimate.works(), standard_error: error, share_of_variance: shares[index], draws: Datum::list(draws) });
    }
    report.table(weights);
    report.table(ways);
    report.data.extend(record! { components: Datum::list(records) });
    if !strained.is_empty() {
        report.warn(format!(
            "many draws had to be clamped or redrawn ({}), so those limits are doubtful",
            number::listed(strained, 4)
        ));
    }
    add_cautions(report, system, findings, request.prior.1);
}

fn describe(evidence: &Evidence, method: Method, prior: Prior, mission: f64) -> String {
    match *evidence {
        Evidence::Fixed(_) | Evidence::Known(_) => "not drawn: known exactly".to_owned(),
        Evidence::PassFail { successes, failures } => {
            format!("Beta({}, {})", successes as f64 + prior.weight(), failures as f64 + prior.weight())
        }
        Evidence::ConstantRate { failures, total_time } => {
            let (shape, rate) = prior.hazard_law(failures, total_time / mission);
            format!("-ln R from Gamma({shape}, rate {})", number::figure(rate))
        }
        Evidence::Life(ref experiment) => match experiment.way(method) {
            Way::ExactPivot => "exact pivot",
            Way::ApproximatePivot => "approximate pivot",
            Way::LikelihoodRatio => "likelihood ratio",
            Way::NormalParameters => "normal parameters",
            Way::NormalReliability => "normal reliability",
            Way::Refit => "refit of a simulated test",
            Way::RefitOfRows => "refit of resampled rows",
            Way::NormalLogParameters | Way::LargeSample => "normal log parameters",
        }
        .to_owned(),
    }
}

fn add_cautions(report: &mut Report, system: &System, findings: &[Findings], prior: Prior) {
    let labels = |test: &dyn Fn(&Evidence) -> bool| {
        let names =
            system.components.iter().filter(|component| test(&component.evidence)).map(|component| &component.label);
        Some(number::listed(names, 4)).filter(|names| !names.is_empty())
    };
    let drawn_by = |way: Way, only_rough: bool| {
        let is_so = |test: &Experiment| {
            findings.iter().any(|found| test.way(found.method) == way) && (test.is_rough() || !only_rough)
        };
        labels(&|evidence| matches!(evidence, Evidence::Life(test) if is_so(test)))
    };
    for (way, remark) in [
        (
            Way::ApproximatePivot,
            "the pivot is approximate, since suspensions are resampled from their reverse Kaplan-Meier estimate",
        ),
        (
            Way::LikelihoodRatio,
            "under five failures are too few for an approximate pivot, so the likelihood ratio stands in",
        ),
        (
            Way::NormalLogParameters,
            "gamma lives, intervals and late entry have no pivot, so a normal draw on the log parameters stands in",
        ),
        (Way::LargeSample, "with over 5,000 times to refit, a normal draw on the log parameters stands in"),
    ] {
        report.notes.extend(drawn_by(way, false).map(|names| ("Approximate", format!("{names}: {remark}"))));
    }
    for (way, only_rough) in [(Way::LikelihoodRatio, false), (Way::NormalLogParameters, true), (Way::LargeSample, true)]
    {
        let caution = |names| {
            format!(
                "{names}: there are few failures and no exact pivot, so the limits are rough, and may be optimistic"
            )
        };
        report.warnings.extend(drawn_by(way, only_rough).map(caution));
    }
    let is_short = |evidence: &Evidence| matches!(*evidence, Evidence::ConstantRate { total_time, .. } if total_time < FEW_MISSIONS * system.duration());
    if let Some(names) = labels(&is_short).filter(|_| prior == Prior::Uniform) {
        report.warn(format!("`prior = uniform` credits a whole failure-free mission, which is much beside the testing of {names}; the limits are optimistic"));
    }
    if labels(&Evidence::is_estimated).is_none() {
        report.warn(
            "no component has test data, so the limits have no width; give `tested`, `data` or counts of failures",
        );
    }
}
