//! Likelihood-ratio limits: how far a quantity can go before the best fit that has it is too poor.

use super::Distribution;
use super::distribution::Point;
use super::estimate::{Estimate, Quantity};
use super::likelihood::Likelihood;
use super::newton::Free;
use crate::stats::{Watch, peak, roots};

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
    pub likelihood: &'a Likelihood,
    /// Once it has cancelled, the search ends at once, and its result means nothing.
    pub watch: &'a dyn Watch,
}

impl Profile<'_> {
    /// The value at which the signed root of the deviance reaches `root`; infinite if it never does.
    pub fn limit(&self, root: f64) -> Option<f64> {
        let fitted = &self.estimate.distribution;
        let centre = self.quantity.of(fitted);
        if root == 0.0 {
            return Some(centre);
        }
        let top = self.value(fitted.origin());
        let unit = self.estimate.standard_error(self.quantity).copysign(root);
        let furthest = match self.quantity {
            Quantity::Sharpness => FURTHEST_SHARPNESS / unit.abs(),
            _ => FURTHEST,
        };
        let other_starts: &[f64] = if self.likelihood.terms.has_late_entry() { &[-3.0, -1.5, 1.5] } else { &[] };
        // Each search starts from the nearest earlier one, so that the ridge is followed outwards.
        let mut ridge = vec![(0.0f64, 0.0f64)];
        let mut excess = |distance: f64| {
            let nearest = ridge.iter().min_by(|a, b| (a.0 - distance).abs().total_cmp(&(b.0 - distance).abs()));
            let (value, start) = (centre + distance * unit, nearest.map_or(0.0, |known| known.1));
            let followed = self.best_with(value, start.clamp(-FURTHEST_START, FURTHEST_START));
            // Far from the estimate there may be a second ridge, and with late entry there may be one anywhere.
            let afresh = other_starts
                .iter()
                .chain((start.abs() > 1.0).then_some(&0.0))
                .map(|&start| self.best_with(value, start));
            let (nuisance, best) = afresh.fold(followed, |best, other| if other.1 > best.1 { other } else { best });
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

    fn value(&self, point: Point) -> f64 {
        if self.watch.cancelled() { f64::NEG_INFINITY } else { self.likelihood.at(point) }
    }

    /// The other parameter's best value, from `start`, and the log-likelihood there.
    fn best_with(&self, value: f64, start: f64) -> (f64, f64) {
        let fitted = &self.estimate.distribution;
        if matches!(self.quantity, Quantity::Sharpness) {
            let b = value.exp() / fitted.slope();
            let step = self.estimate.errors[0][0].min(1.0);
            return peak::highest(|a| self.value(Point { a: a.sinh(), b }), start, step, -REACH..=REACH);
        }
        let at = |ln_factor: f64| {
            let sharpened = Distribution { sharpness: fitted.sharpness * ln_factor.exp(), ..*fitted };
            self.value(fitted.point_of(&self.quantity.placing(sharpened, value)))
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
