//! The life of a system whose units all have life distributions.

use super::{Chance, Diagram};
use crate::stats::life::Distribution;
use crate::stats::{quadrature, roots};

/// The logarithm of the longest time that can be held.
const LATEST: f64 = 700.0;

impl Diagram {
    pub(crate) fn chance_at(&self, lives: &[Distribution], time: f64) -> Chance {
        self.chance(&lives.iter().map(|life| life.cdf(time).into()).collect::<Vec<_>>())
    }

    /// The time at which a coherent system's −ln R reaches `hazard`.
    pub(crate) fn time_of_hazard(&self, lives: &[Distribution], hazard: f64) -> Option<f64> {
        let start = lives.first()?.quantile(0.5).abs().ln().clamp(-LATEST, LATEST);
        let excess = |ln_time: f64| match ln_time.abs() < 3.0 * LATEST {
            true => (self.chance_at(lives, ln_time.exp()).hazard() / hazard).ln(),
            false => f64::NAN,
        };
        roots::of_rising(excess, start, 1.0, 1e-9).map(f64::exp).filter(|time| time.is_normal())
    }

    /// The area under a coherent system's R(t). `None` when it is not found to be finite.
    pub(crate) fn mean_life(&self, lives: &[Distribution]) -> Option<f64> {
        let area = |ln_time: f64| ln_time.exp() * self.chance_at(lives, ln_time.exp()).works;
        let hazards = [1e-10, 1e-4, 0.05, 0.7, 4.0, 25.0];
        let mut breaks: Vec<f64> =
            hazards.into_iter().filter_map(|hazard| self.time_of_hazard(lives, hazard)).map(f64::ln).collect();
        let (first, mut last) = (*breaks.first()?, *breaks.last()?);
        let (mut peak, mut stride) = (breaks.iter().map(|&at| area(at)).fold(0.0, f64::max), 0.5);
        while area(last) > 1e-14 * peak {
            (peak, last, stride) = (peak.max(area(last)), last + stride, 1.3 * stride);
            breaks.push(Some(last).filter(|&last| last < LATEST)?);
        }
        breaks.splice(..0, [first - 32.0, first - 8.0]);
        quadrature::integrate(area, &breaks, 1e-10)
    }
}
