//! Whether the data has a finite estimate at all, and a first guess at it.

use super::{Distribution, Model};
use crate::stats::{Error, Life, Observation};

fn counted(observations: &[Observation]) -> impl Iterator<Item = &Observation> + Clone {
    observations.iter().filter(|observation| observation.count() > 0)
}

/// Says why there is no finite estimate, where the pattern of the data shows it.
pub(super) fn check(model: Model, observations: &[Observation], has_free_shape: bool) -> Result<(), Error> {
    let all = counted(observations);
    let is_impossible = |observation: &Observation| match observation.life() {
        Life::Failed(0.0) => model.is_logarithmic() && model != Model::Exponential,
        Life::FailedBefore(0.0) => model.is_logarithmic(),
        _ => false,
    };
    Error::require(!all.clone().any(is_impossible), "a failure at time 0 is impossible under such a model")?;
    let (outlived, failed_by) = all
        .clone()
        .map(Observation::bounds)
        .fold((f64::NEG_INFINITY, f64::INFINITY), |(latest, earliest), (from, to)| {
            (latest.max(from), earliest.min(to))
        });
    let has_run = |observation: &Observation| {
        observation.bounds().0 > observation.entry() || (!model.is_logarithmic() && observation.bounds().0 == 0.0)
    };
    let is_exact = |observation: &Observation| matches!(observation.life(), Life::Failed(_));
    let reason = if failed_by == f64::INFINITY {
        "no unit failed, so the longer the life the better it fits"
    } else if !all.clone().any(has_run) {
        "no unit is known to have run for any time, so the shorter the life the better it fits"
    } else if outlived > failed_by || !has_free_shape {
        return Ok(());
    } else if all.clone().all(is_exact) {
        "all the times are equal, so the smaller the spread the better it fits"
    } else if all.clone().any(is_exact) {
        "there is only one failure time and no unit is known to have outlived it, so the smaller the spread the better it fits"
    } else {
        "all the units could have failed at one instant, so the data says nothing of the spread"
    };
    Err(Error::NoAnswer(format!("no finite estimate exists: {reason}")))
}

/// A distribution under which every observation has a likelihood that does not underflow.
pub(super) fn first_guess(model: Model, observations: &[Observation], shape: Option<f64>) -> Distribution {
    // Evenly spaced rows are plenty for a guess.
    let some = observations.iter().step_by(observations.len().div_ceil(4096).max(1));
    let latest = counted(observations).map(Observation::last_seen).fold(0.0, f64::max);
    let earliest = counted(observations)
        .flat_map(|one| [one.last_seen(), one.bounds().0])
        .filter(|&time| time > 0.0)
        .fold(latest, f64::min);
    let (low, high) = (model.to_axis(earliest), model.to_axis(latest));
    let range = if high > low { high - low } else { high.abs().max(1.0) };
    let times =
        some.flat_map(|observation| [observation.last_seen(), observation.bounds().0]).chain([earliest, latest]);
    let places: Vec<f64> =
        times.map(|time| (model.to_axis(time) - high) / range).filter(|place| place.is_finite()).collect();
    let mean = places.iter().sum::<f64>() / places.len() as f64;
    let variance = places.iter().map(|place| (place - mean).powi(2)).sum::<f64>() / places.len() as f64;
    let spread = range * variance.sqrt().max(1e-3);
    let sharpness =
        shape.unwrap_or(if model == Model::Gamma { spread.powi(-2).max(spread.recip()) } else { spread.recip() });
    let guess = Distribution { model, location: high + range * mean, sharpness };
    // Extreme-value terms grow exponentially to the right, so no time may lie far out there.
    let least = if matches!(model, Model::Exponential | Model::Weibull | Model::Gamma) {
        high - 4.0 / guess.slope()
    } else {
        low
    };
    Distribution { location: guess.location.max(least), ..guess }
}

/// The one-sided lower limit on a Weibull scale of known `shape`, when no unit failed. With shape 1 it is the MTBF's.
pub(crate) fn scale_bound_without_failures(observations: &[Observation], shape: f64, confidence: f64) -> f64 {
    let latest = counted(observations).map(Observation::last_seen).fold(f64::MIN_POSITIVE, f64::max);
    let hazard = |time: f64| (time / latest).powf(shape);
    let exposure: f64 =
        counted(observations).map(|one| one.count() as f64 * (hazard(one.last_seen()) - hazard(one.entry()))).sum();
    latest * (exposure / -(-confidence).ln_1p()).powf(shape.recip())
}
