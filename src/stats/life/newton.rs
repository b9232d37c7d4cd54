//! Climbs the log-likelihood by Newton's method.

use super::condense::Condensed;
use super::distribution::Point;
use super::terms::{Slopes, Terms};
use crate::stats::Watch;

const MAX_STEPS: usize = 300;
const MAX_HALVINGS: usize = 60;
/// A step this small is the last, and since errors square it leaves none to speak of.
const SETTLED: f64 = 1e-7;

/// Which parameters are estimated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Free {
    Location,
    Both,
}

/// A point at or near the maximum, found cheaply from a first guess at `origin`.
pub(super) fn approach(terms: &Terms, origin: Point, free: Free, watch: &dyn Watch) -> Point {
    let rough = Condensed::new(terms, origin);
    let quick = rough.as_ref().map_or(terms, |condensed| &condensed.terms);
    let placed = climb(quick, origin, Free::Location, watch).map_or(origin, |(point, _)| point);
    // With late entry the likelihood is not concave, and a poor start can lead onto a plateau.
    let factors: &[f64] = if free == Free::Both && terms.has_late_entry() { &[1.0, 2.0, 4.0, 10.0, 0.3] } else { &[] };
    let other_starts = factors
        .iter()
        .flat_map(|factor| [0.0, -1.0, -2.0].map(|shift| Point { a: shift * factor, b: factor * origin.b }));
    let peaks = other_starts.chain([placed]).filter_map(|start| climb(quick, start, free, watch));
    let best = peaks.max_by(|a, b| a.1.value.total_cmp(&b.1.value)).map(|(point, _)| point);
    best.filter(|&point| rough.as_ref().is_none_or(|rough| rough.holds_at(point))).unwrap_or(placed)
}

/// The maximum, with the slopes there. `None` when none is reached.
///
/// Where the likelihood only creeps up towards a bound its gains vanish but the steps do not, so it
/// is the steps that must settle.
pub(super) fn climb(terms: &Terms, mut point: Point, free: Free, watch: &dyn Watch) -> Option<(Point, Slopes)> {
    let mut here = terms.slopes(point);
    for _ in 0..MAX_STEPS {
        // Away from the top the curvature may be wrong-signed or nil; its size still scales an uphill step.
        let firmness = here.aa.abs().max(1e-9 * here.a.abs()).max(f64::MIN_POSITIVE);
        let ridge = -here.bb - here.ab * here.ab / firmness;
        let db = if free == Free::Both { (here.b + here.ab / firmness * here.a) / ridge.abs() } else { 0.0 };
        let da = (here.a + if free == Free::Both { here.ab * db } else { 0.0 }) / firmness;
        if !(da + db + here.value).is_finite() || watch.cancelled() {
            return None;
        }
        if da.abs() <= SETTLED * (1.0 + point.a.abs()) && db.abs() <= SETTLED * point.b {
            let is_peak = here.aa < 0.0 && (free == Free::Location || ridge > 0.0);
            return is_peak.then_some((Point { a: point.a + da, b: point.b + db }, here));
        }
        let longest = ((5.0 + point.a.abs()) / da.abs()).min(if db > 0.0 { 3.0 } else { 0.75 } * point.b / db.abs());
        let shares = std::iter::successors(Some(longest.min(1.0)), |share| Some(share / 2.0)).take(MAX_HALVINGS);
        let mut tries = shares.map(|share| Point { a: point.a + share * da, b: point.b + share * db });
        let least = here.value - 1e-11 * (1.0 + here.value.abs());
        (point, here) =
            tries.find_map(|next| Some((next, terms.slopes(next))).filter(|(_, there)| there.value >= least))?;
    }
    None
}
