use crate::report::number;
use crate::report::plot::{Axis, Mark, Plot, spread};
use crate::stats::lrt::NullDistribution;
use crate::stats::{Error, Interval};

const CURVE_POINTS: usize = 120;

/// The distribution of L under a common MTBF, with the rejection region and the observed value.
pub fn null_plot(
    distribution: &NullDistribution,
    ln_critical: Option<f64>,
    ln_observed: Option<f64>,
) -> Result<Plot, Error> {
    let (tail, top) = (distribution.ln_quantile(0.003)?, distribution.ln_quantile(0.9995)?);
    // A value far out in the tail would squeeze the curve to nothing, so it is shown at the edge.
    let furthest = top + 4.0 * (tail - top);
    let low = [ln_critical, ln_observed].into_iter().flatten().fold(tail, f64::min).max(furthest);
    let (low, high) = (low - 0.04 * (top - low), ln_observed.map_or(top, |observed| observed.max(top)));
    // With many samples L spans many powers of ten, and with very many failures it is all but 1.
    let logarithmic = !(-8.0..=-1e-9).contains(&tail);
    let to_axis = |ln: f64| if logarithmic { ln } else { ln.exp() };
    let density =
        |x: f64| if logarithmic { distribution.density_of_log(x) } else { distribution.density_of_log(x.ln()) / x };
    let curve = |from: f64, to: f64| {
        spread(to_axis(from), to_axis(to), CURVE_POINTS).map(|x| (x, density(x))).collect::<Vec<_>>()
    };

    // For two samples the density is infinite at L = 1, so the top is set by the rest of it.
    let ceiling = curve(low, distribution.ln_quantile(0.75)?).iter().map(|point| point.1).fold(0.0, f64::max) * 1.3;
    let x = Axis::linear(if logarithmic { "ln L" } else { "L" })
        .spanning(to_axis(low), to_axis(if top > 0.02 * tail { 0.0 } else { high }));
    let mut plot = Plot::new(
        "How L falls by chance when samples share one MTBF",
        x,
        Axis::linear("density").spanning(0.0, ceiling),
    );
    plot.add("", Mark::Line, 0, curve(low, top));
    if let Some(ln_critical) = ln_critical.filter(|&ln_critical| ln_critical > low) {
        plot.add("reject", Mark::Area, 1, curve(low, ln_critical));
    }
    if let Some(observed) = ln_observed {
        let label = if observed < low { "observed L, far off to the left" } else { "observed L" };
        plot.add(label, Mark::Vertical, 2, vec![(to_axis(observed.max(low)), 0.0)]);
    }
    Ok(plot)
}

/// Each sample's MTBF and limits, against the pooled MTBF.
pub fn interval_plot(samples: Vec<(String, Interval)>, pooled: f64, confidence: f64) -> Plot {
    let (names, intervals): (Vec<String>, Vec<Interval>) = samples.into_iter().unzip();
    let rows = || intervals.iter().zip((0..).map(f64::from));
    let mut plot = Plot::new("MTBF of each sample", Axis::log("MTBF"), Axis::categories(names));
    let ends = rows().flat_map(|(interval, row)| [(interval.lower, row), (interval.upper, row)]).collect();
    plot.add(format!("{} limits", number::percent(confidence)), Mark::Segments, 0, ends);
    plot.add("pooled", Mark::Vertical, 1, Some((pooled, 0.0)).filter(|_| pooled.is_finite()).into_iter().collect());
    plot.add("estimate", Mark::Points, 0, rows().map(|(interval, row)| (interval.estimate, row)).collect());
    plot
}
