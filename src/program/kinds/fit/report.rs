//! Fits one sample with each model, and says what came of it.

use std::borrow::Cow;

use super::Request;
use super::figures::Figures;
use super::plot::probability_plot;
use crate::program::Failure;
use crate::program::input::{Lives, Sample};
use crate::program::kinds::common::{interval_phrase, interval_record, with_limits};
use crate::report::number::{self, figure, probability_from_ln};
use crate::report::{Cell, Datum, Report, Table, record};
use crate::stats::life::{Fit, Limits, Model, plotting_positions, scale_bound_without_failures};
use crate::stats::lrt::{self, Stopped};
use crate::stats::{Error, Life, Observation, Watch};

/// Models this close in AICc are about equally supported.
const CLOSE_AICC: f64 = 2.0;
/// With fewer failures than this, the limits cover noticeably less often than they say.
const FEW_FAILURES: u64 = 5;

pub fn of_sample(sample: &Sample, request: &Request, plots: bool, watch: &dyn Watch) -> Result<Report, Failure> {
    let observations = observations(sample).map_err(|error| sample.error(error))?;
    let is_summary = matches!(sample.lives, Lives::Summary { .. });
    let fit = |model: Model| match is_summary && model != Model::Exponential {
        true => Err(Error::NoAnswer("a summary has no single times, so only a constant rate can be fitted".to_owned())),
        false => Fit::new(model, &observations, request.shape.filter(|_| model.has_shape()), watch),
    };
    let (mut fits, mut skipped) = (Vec::new(), Vec::new());
    for &model in &request.models {
        match fit(model).and_then(|fit| Figures::new(&fit, request)) {
            Ok(figures) => fits.push(figures),
            Err(Error::Cancelled) => return Err(Failure::Cancelled),
            Err(error) => skipped.push((model.name(), sample.explain(&error))),
        }
    }
    let is_stand_in = fits.is_empty() && !request.models.contains(&Model::Exponential);
    if is_stand_in {
        fits.extend(fit(Model::Exponential).and_then(|fit| Figures::new(&fit, request)).ok());
    }
    fits.sort_by(|a, b| a.rank().partial_cmp(&b.rank()).unwrap_or(std::cmp::Ordering::Equal));

    let units = Observation::units(&observations).map_err(|error| sample.error(error))?;
    let failures: u64 = observations.iter().filter(|one| one.is_failure()).map(Observation::count).sum();
    let mut report = Report::new(verdict(&fits, is_stand_in));
    report.adverse = fits.is_empty() || is_stand_in;
    let units = if let Lives::Summary { units, .. } = sample.lives { units } else { Some(units) };
    report.data = record! {
        group: sample.group.as_deref(), units: units, failures: failures, confidence: request.confidence, mission: request.mission,
        intervals: if request.limits == Limits::Wald { "wald" } else { "likelihood" },
        fits: Datum::list(fits.iter().map(Figures::record)),
        skipped: Datum::list(skipped.iter().map(|(model, reason)| record! { model: *model, reason: reason.as_str() })),
    };
    if failures == 0 {
        add_bound(&mut report, &observations, request);
    }
    if let Some(group) = &sample.group {
        report.verdict = format!("{group}: {}", report.verdict);
    }
    add_warnings(&mut report, &fits, &skipped, failures);
    if let Some(best) = fits.first() {
        add_headline(&mut report, best, request.confidence);
    }
    if plots && !is_summary && !fits.is_empty() {
        let positions = plotting_positions(&observations);
        for figures in fits.iter().take(if request.chosen { usize::MAX } else { 1 }) {
            // Fitting again is cheap, and saves holding every model's copy of the data.
            match fit(figures.distribution.model())
                .and_then(|fit| probability_plot(&fit, &observations, &positions, request))
            {
                Ok(plot) => report.plot(plot),
                Err(Error::Cancelled) => return Err(Failure::Cancelled),
                Err(error) => report.note("Plot", format!("left out for {}: {error}", figures.name())),
            }
        }
    }
    add_tables(&mut report, &fits, request.confidence);
    if fits.iter().any(|fit| fit.distribution.model() == Model::Exponential) {
        add_chi_squared_limits(&mut report, &observations, request.confidence);
    }
    Ok(report)
}

/// A summary has the same exponential likelihood as equal lives with its total.
fn observations(sample: &Sample) -> Result<Cow<'_, [Observation]>, Error> {
    Ok(match sample.lives {
        Lives::Observed(ref observations) => observations.into(),
        Lives::Summary { failures: 0, total_time, .. } => vec![Observation::new(Life::Suspended(total_time))?].into(),
        Lives::Summary { failures, total_time, .. } => {
            vec![Observation::new(Life::Failed(total_time / failures as f64))?.times(failures)].into()
        }
    })
}

fn verdict(fits: &[Figures], is_stand_in: bool) -> String {
    let Some((best, others)) = fits.split_first() else { return "No model can be fitted to this data.".to_owned() };
    let (name, summary) = (best.name(), best.summary());
    let close: Vec<_> = others.iter().filter(|other| other.aicc - best.aicc < CLOSE_AICC).map(Figures::name).collect();
    match close.len() {
        _ if is_stand_in => format!("The model asked for cannot be fitted. A constant rate can, with {summary}."),
        _ if others.is_empty() => format!("The {name} fit has {summary}."),
        _ if others.iter().any(|other| other.aicc.is_infinite()) => {
            format!(
                "There are too few units to rank the models, so do not rely on the order below. The {name} fit has {summary}."
            )
        }
        0 => format!("Of {} models, {name} fits best, with {summary}.", fits.len()),
        count => format!(
            "Of {} models, {name} fits best, with {summary}; {} {} about as well.",
            fits.len(),
            number::listed(close, 5),
            if count == 1 { "does" } else { "do" }
        ),
    }
}

/// With no failures there is still a lower limit, for a known shape.
fn add_bound(report: &mut Report, observations: &[Observation], request: &Request) {
    let bound = |shape| scale_bound_without_failures(observations, shape, request.confidence);
    let (mtbf, level) = (bound(1.0), number::percent(request.confidence));
    report.verdict = format!(
        "No unit failed, so no model can be fitted. If the rate is constant, the MTBF is at least {} with {level} confidence.",
        figure(mtbf)
    );
    report.figure(format!("Constant-rate MTBF, one-sided lower {level}"), mtbf);
    let shape = request.shape.filter(|_| request.models.contains(&Model::Weibull));
    let scale = shape.map(bound);
    if let Some(scale) = scale {
        report.figure(format!("Weibull scale, one-sided lower {level}"), scale);
    }
    let ln_reliability = request.mission.map(|mission| -(mission / scale.unwrap_or(mtbf)).powf(shape.unwrap_or(1.0)));
    if let Some(ln) = ln_reliability {
        let model = if shape.is_some() { "Weibull" } else { "Constant-rate" };
        report.figure(format!("{model} reliability, one-sided lower {level}"), Cell::probability_from_ln(ln));
    }
    report.data.extend(record! { lower_bounds: record! { mtbf: mtbf, reliability: ln_reliability.map(f64::exp), weibull_scale: scale } });
}

fn add_warnings(report: &mut Report, fits: &[Figures], skipped: &[(&str, String)], failures: u64) {
    let mut reasons: Vec<&String> = Vec::new();
    for (_, reason) in skipped {
        if !reasons.contains(&reason) {
            reasons.push(reason);
            let models = skipped.iter().filter(|(_, other)| other == reason).map(|(model, _)| model);
            report.warn(format!("{} not fitted: {reason}", number::listed(models, 6)));
        }
    }
    let Some(best) = fits.first() else { return };
    if failures < FEW_FAILURES {
        report.warn(format!(
            "with only {} the limits are rough, and the choice of model matters more than they show",
            number::counted(failures, "failure")
        ));
    }
    let below_zero = best.distribution.cdf(0.0).lower();
    if below_zero > 0.01 {
        report.warn(format!(
            "the {} fit puts {}% of lives below 0, which cannot be; life figures are cut off at 0",
            best.name(),
            number::rounded(100.0 * below_zero, 2)
        ));
    }
}

fn add_headline(report: &mut Report, best: &Figures, confidence: f64) {
    report.figure("Mean life", interval_phrase(best.mean_life, confidence));
    report.figure("B10 life", interval_phrase(best.b10, confidence));
    if let Some((mission, failure)) = best.mission {
        let texts = [failure.estimate, failure.upper, failure.lower].map(|tails| probability_from_ln(tails.ln_upper()));
        let cell = Cell::number(failure.estimate.upper(), with_limits(texts, confidence));
        report.figure(format!("Reliability at {}", number::exact(mission)), cell);
    }
}

fn add_tables(report: &mut Report, fits: &[Figures], confidence: f64) {
    let Some(best) = fits.first() else { return };
    let mut ranking = Table::new("Models, best first", ["Model", "Log-likelihood", "AICc", "Above the best"]);
    for fit in fits {
        let decimals =
            |value: f64| if value.is_finite() { Cell::number(value, format!("{value:.3}")) } else { value.into() };
        let gap = (fits.len() > 1 && best.aicc.is_finite()).then(|| decimals(fit.aicc - best.aicc));
        ranking.row([fit.name().into(), decimals(fit.log_likelihood), decimals(fit.aicc), gap.into()]);
    }
    report.table(ranking);
    fits.iter().for_each(|fit| report.table(fit.table(confidence)));
}

/// The classical limits on a constant rate, which standards ask for and `lrt` gives.
fn add_chi_squared_limits(report: &mut Report, observations: &[Observation], confidence: f64) {
    let Some((failures, total_time)) = Observation::exposure(observations) else { return };
    let last_failure = Observation::last_failure(observations).unwrap_or(0.0);
    let (stopped, end) = match observations.iter().all(|one| one.last_seen() <= last_failure) {
        true => (Stopped::AtFailure, "a failure"),
        false => (Stopped::AtTime, "a time"),
    };
    if let Ok(mtbf) =
        lrt::Sample::new(failures, total_time).and_then(|sample| sample.mtbf_interval(confidence, stopped))
    {
        let (level, lower, upper) = (number::percent(confidence), figure(mtbf.lower), figure(mtbf.upper));
        report.note(
            "Constant rate",
            format!("the chi-squared {level} limits on the MTBF, for a test stopped at {end}, are {lower} to {upper}"),
        );
        report.data.extend(record! { chi_squared_mtbf: interval_record(mtbf) });
    }
}

pub fn method(request: &Request) -> String {
    let limits = match request.limits {
        Limits::Wald => "Wald limits, on a scale that keeps them in range",
        _ => "likelihood-ratio limits",
    };
    format!("maximum likelihood; two-sided {limits}; standard errors from the observed information")
}
