//! Likelihood-ratio limits: how far a quantity can go before the best fit that has it is too poor.

use super::Distribution;
use super::distribution::Point;
use super::estimate::{Estimate, Quantity};
use super::newton::Free;
use crate::stats::{peak, roots};

/// A sharpness that may change by a factor of e to this is taken to be unbounded. Further out, the terms of
/// late entry cancel until only rounding is left.
const FURTHEST_SHARPNESS: f64 = 9.0;
/// Likewise a quantity that may move by this many standard errors.
const FURTHEST: f64 = 1e6;
/// How far the other parameter may go, on its logarithmic scale, and how far out a search for it may start.
const REACH: f64 = 20.0;
const FURTHEST_START: f64 = 8.0;

pub(super) struct Profile<'a> {
    pub estimate: &'a Estimate,
    pub quantity: Quantity,
    /// The log-likelihood at a point, as seen from the estimate.
    pub likelihood: &'a (dyn Fn(Point) -> f64 + Sync),
}

impl Profile<'_> {
    /// The value at which the signed root of the deviance reaches `root`; infinite if it never does.
    pub fn limit(&self, root: f64) -> Option<f64> {
        let fitted = &self.estimate.distribution;
        let (centre, top) = (self.quantity.of(fitted), (self.likelihood)(fitted.origin()));
        let unit = self.estimate.standard_error(self.quantity).copysign(root);
        let furthest = match self.quantity {
            Quantity::Sharpness => FURTHEST_SHARPNESS / unit.abs(),
            _ => FURTHEST,
        };
        // Each search starts from the nearest earlier one, so that the ridge is followed outwards.
        let mut ridge = vec![(0.0f64, 0.0f64)];
        let mut excess = |distance: f64| {
            let nearest = ridge.iter().min_by(|a, b| (a.0 - distance).abs().total_cmp(&(b.0 - distance).abs()));
            let (value, start) = (centre + distance * unit, nearest.map_or(0.0, |known| known.1));
            let followed = self.best_with(value, start.clamp(-FURTHEST_START, FURTHEST_START));
            // Far from the estimate there may be a second ridge.
            let afresh = (start.abs() > 1.0).then(|| self.best_with(value, 0.0));
            let (nuisance, best) = afresh.filter(|afresh| afresh.1 > followed.1).unwrap_or(followed);
            ridge.push((distance, nuisance));
            (2.0 * (top - best)).max(0.0).sqrt() - root.abs()
        };
        let (mut inside, mut distance) = ((0.0, -root.abs()), root.abs().min(furthest));
        loop {
            let outside = (distance, excess(distance));
            if outside.1 >= 0.0 {
                return roots::between(excess, outside, inside, 1e-8).map(|distance| centre + distance * unit);
            }
            if distance >= furthest || !unit.is_finite() {
                return Some(f64::INFINITY.copysign(root));
            }
            inside = outside;
            let shortfall = root.abs() / (outside.1 + root.abs());
            distance = (distance * (1.2 * shortfall).clamp(1.2, 3.0)).min(furthest);
        }
    }

    /// The other parameter's best value, from `start`, and the log-likelihood there.
    fn best_with(&self, value: f64, start: f64) -> (f64, f64) {
        let fitted = &self.estimate.distribution;
        if matches!(self.quantity, Quantity::Sharpness) {
            let b = value.exp() / fitted.slope();
            let step = self.estimate.errors[0][0].min(1.0);
            return peak::highest(|a| (self.likelihood)(Point { a: a.sinh(), b }), start, step, -REACH..=REACH);
        }
        let at = |ln_factor: f64| {
            let sharpened = Distribution { sharpness: fitted.sharpness * ln_factor.exp(), ..*fitted };
            (self.likelihood)(fitted.point_of(&self.quantity.placing(sharpened, value)))
        };
        match self.estimate.free {
            Free::Location => (0.0, at(0.0).max(f64::NEG_INFINITY)),
            Free::Both => {
                // The hill is narrower than the sharpness's own error, by as much as the quantity is tied to that.
                let [apart, tied] = self.estimate.errors_of(self.quantity);
                let width = self.estimate.sharpness_error() * (apart.abs() / apart.hypot(tied)).max(1e-9);
                peak::highest(at, start, (0.5 * width).min(0.3), -REACH..=REACH)
            }
        }
    }
}
