//! The probability plot: on the model's own paper, data that follows it falls on a straight line.

use super::Request;
use crate::report::number;
use crate::report::plot::{Axis, Mark, Plot, ends_of, spread};
use crate::stats::life::Fit;
use crate::stats::{Error, Observation, Tails};

const BAND_POINTS: usize = 13;
/// Points nearer than one part in this many of the plot cannot be told apart.
const RESOLUTION: f64 = 300.0;
/// The most wanted first, since those that do not fit are dropped.
const TICKS: [f64; 19] =
    [0.1, 0.5, 0.01, 0.9, 1e-3, 0.99, 1e-4, 1e-5, 1e-6, 0.05, 0.2, 0.02, 0.3, 0.7, 0.005, 0.002, 5e-4, 0.999, 1e-8];

/// `positions` are the fractions failed among units that outlived the earliest entry.
pub fn probability_plot(
    fit: &Fit,
    observations: &[Observation],
    positions: &[(f64, f64)],
    request: &Request,
) -> Result<Plot, Error> {
    let distribution = fit.distribution();
    let (model, height) = (distribution.model(), |tails| distribution.paper_height(tails));
    let earliest_entry = observations.iter().map(Observation::entry).fold(f64::INFINITY, f64::min);
    // Nothing was seen before the earliest entry, so only the model can say how many had failed by then.
    let ln_entered = if earliest_entry > 0.0 { distribution.cdf(earliest_entry).ln_upper() } else { 0.0 };
    let along = |time: f64| if model.is_logarithmic() { time.ln() } else { time };
    let shown = || positions.iter().filter(|(time, _)| along(*time).is_finite());

    let times = shown().map(|point| point.0).chain(request.mission).map(along);
    let (mut from, mut to) = ends_of(times);
    if from >= to {
        let [early, late] = [0.05, 0.95].map(|fraction| along(distribution.quantile(fraction)));
        (from, to) = (from.min(early), to.max(late));
    }
    let mut points: Vec<(f64, f64)> = Vec::new();
    for &(time, fraction) in shown() {
        if points.last().is_none_or(|last| along(time) - along(last.0) >= (to - from) / RESOLUTION)
            || positions.len() <= 200
        {
            points.push((time, height(Tails::from_ln_upper(ln_entered + (-fraction).ln_1p()))));
        }
    }

    let margin = 0.06 * (to - from);
    let to_time = |x: f64| if model.is_logarithmic() { x.exp() } else { x.max(0.01 * margin) };
    let mut curves = [const { Vec::new() }; 3];
    for time in spread(from - margin, to + margin, BAND_POINTS).map(to_time).filter(|time| time.is_normal()) {
        let band = fit.cdf(time, request.confidence, request.limits)?;
        for (curve, tails) in curves.iter_mut().zip([band.estimate, band.lower, band.upper]) {
            curve.push((time, height(tails)));
        }
    }
    let [line, lower, upper] = curves;
    let heights = points.iter().chain(&line).map(|point| point.1).filter(|height| height.is_finite());
    let (bottom, top) = ends_of(heights);
    let ticks = TICKS.map(|fraction| (height(Tails::from_lower(fraction)), number::percent(fraction)));
    let room = 0.08 * (top - bottom);
    let y = Axis::marked("failed", ticks.to_vec()).spanning(bottom - room, top + room);
    let x = if model.is_logarithmic() { Axis::log("time") } else { Axis::linear("time") };
    let mut plot = Plot::new(format!("Probability plot on {} paper", model.name()), x, y);
    plot.add(format!("{} limits", number::percent(request.confidence)), Mark::Dashed, 2, lower);
    plot.add("", Mark::Dashed, 2, upper);
    plot.add("fit", Mark::Line, 0, line);
    plot.add("data", Mark::Points, 1, points);
    Ok(plot)
}
