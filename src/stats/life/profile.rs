//! Likelihood-ratio limits: how far a quantity can go before the best fit that has it is too poor.

use super::distribution::Point;
use super::estimate::{Estimate, Quantity};
use super::newton::Free;
use super::{Distribution, Model};
use crate::stats::{peak, roots};

/// A sharpness that may change by a factor of e to this is taken to be unbounded.
const FURTHEST_SHARPNESS: f64 = 25.0;
/// Likewise a quantity that may move by this many standard errors.
const FURTHEST: f64 = 1e9;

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
        let mut ridge = vec![(0.0f64, 0.0)];
        let mut excess = |distance: f64| {
            let nearest = ridge.iter().min_by(|a, b| (a.0 - distance).abs().total_cmp(&(b.0 - distance).abs()));
            let (nuisance, best) = self.best_with(centre + distance * unit, nearest.map_or(0.0, |known| known.1));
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
            // As a gamma's shape shrinks, its best location runs off in inverse proportion.
            let stretch = if fitted.model == Model::Gamma { b.recip().max(1.0) } else { 1.0 };
            let step = self.estimate.errors[0][0].min(1.0);
            return peak::highest(|a| (self.likelihood)(Point { a: a * stretch, b }), start, step, -1e12..=1e12);
        }
        let at = |ln_factor: f64| {
            let sharpened = Distribution { sharpness: fitted.sharpness * ln_factor.exp(), ..*fitted };
            (self.likelihood)(fitted.point_of(&self.quantity.placing(sharpened, value)))
        };
        match self.estimate.free {
            Free::Location => (0.0, at(0.0).max(f64::NEG_INFINITY)),
            Free::Both => {
                let step = (0.3 * self.estimate.sharpness_error()).min(0.3);
                peak::highest(at, start, step, -2.0 * FURTHEST_SHARPNESS..=FURTHEST_SHARPNESS)
            }
        }
    }
}
