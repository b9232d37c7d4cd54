//! The log-likelihood, as a sum of terms over standardised times.

use rayon::prelude::*;

use super::distribution::Point;
use super::standard::{Standard, Term};
use super::{Distribution, Model};
use crate::stats::special::ln_one_minus_exp;
use crate::stats::{Life, Observation};

/// Long sums are split into fixed chunks, so that their rounding is the same on any number of threads.
const CHUNK: usize = 16_384;

/// A standardised time and the number of units at it.
pub(super) type Weighted = (f64, f64);

#[derive(Debug, Clone)]
pub(super) struct Terms {
    pub model: Model,
    pub failed: Vec<Weighted>,
    /// Late entry divides by the chance of surviving until then, so it stands here with a negative weight.
    pub suspended: Vec<Weighted>,
    pub before: Vec<Weighted>,
    /// Each interval's start and width. The width is kept apart because it may be tiny beside the start.
    pub between: Vec<([f64; 2], f64)>,
    /// Exponential failures at time 0, which has no logarithm.
    pub failed_at_once: f64,
}

/// The log-likelihood and its derivatives in the coordinates of a [`Point`].
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Slopes {
    pub value: f64,
    pub a: f64,
    pub b: f64,
    pub aa: f64,
    pub ab: f64,
    pub bb: f64,
}

impl Slopes {
    #[inline]
    fn of_term([value, first, second]: Term, y: f64) -> Self {
        Self { value, a: -first, b: first * y, aa: second, ab: -second * y, bb: second * y * y }
    }

    #[inline]
    fn plus(self, weight: f64, other: Self) -> Self {
        Self {
            value: self.value + weight * other.value,
            a: self.a + weight * other.a,
            b: self.b + weight * other.b,
            aa: self.aa + weight * other.aa,
            ab: self.ab + weight * other.ab,
            bb: self.bb + weight * other.bb,
        }
    }

    /// ln b, by which a density of z becomes one of y.
    fn of_stretch(b: f64) -> Self {
        Self { value: b.ln(), b: b.recip(), bb: -(b * b).recip(), ..Self::default() }
    }
}

impl Terms {
    pub fn empty(model: Model) -> Self {
        let none = Vec::new;
        Self { model, failed: none(), suspended: none(), before: none(), between: Vec::new(), failed_at_once: 0.0 }
    }

    /// Empties it for another sample, and keeps its memory.
    pub fn clear(&mut self, model: Model) {
        [&mut self.failed, &mut self.suspended, &mut self.before].into_iter().for_each(Vec::clear);
        self.between.clear();
        (self.model, self.failed_at_once) = (model, 0.0);
    }

    /// The observations as `frame` sees them.
    pub fn new(frame: &Distribution, observations: &[Observation]) -> Self {
        let mut terms = Self::empty(frame.model);
        let is_start = |time: f64| time == 0.0 && frame.model.is_logarithmic();
        let y = |time: f64| frame.standardise(time);
        for observation in observations.iter().filter(|observation| observation.count() > 0) {
            let weight = observation.count() as f64;
            match observation.life() {
                Life::Failed(time) if is_start(time) => terms.failed_at_once += weight,
                Life::Failed(time) => terms.failed.push((y(time), weight)),
                Life::Suspended(time) if is_start(time) => {}
                Life::Suspended(time) => terms.suspended.push((y(time), weight)),
                Life::FailedBetween(from, to) if !is_start(from) => {
                    terms.between.push(([y(from), frame.standard_width(from, to)], weight))
                }
                Life::FailedBefore(time) | Life::FailedBetween(_, time) => terms.before.push((y(time), weight)),
            }
            if observation.entry() > 0.0 {
                terms.suspended.push((y(observation.entry()), -weight));
            }
        }
        // Inspections repeat a few intervals many times.
        terms.between.sort_unstable_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
        terms.between.dedup_by(|later, kept| {
            kept.1 += if later.0 == kept.0 { later.1 } else { 0.0 };
            later.0 == kept.0
        });
        terms
    }

    pub fn len(&self) -> usize {
        self.failed.len() + self.suspended.len() + self.before.len() + self.between.len()
    }

    pub fn has_late_entry(&self) -> bool {
        self.suspended.iter().any(|term| term.1 < 0.0)
    }

    /// The number of units that failed, at whatever time.
    pub fn failures(&self) -> f64 {
        let inexact = self.before.iter().map(|term| term.1).chain(self.between.iter().map(|term| term.1));
        self.exact_failures() + self.failed_at_once + inexact.sum::<f64>()
    }

    pub fn exact_failures(&self) -> f64 {
        self.failed.iter().map(|failure| failure.1).sum()
    }

    /// Restandardises the times for the distribution at `point`.
    pub fn move_to(&mut self, point: Point) {
        let (_, slope) = point.form(self.model);
        let singles = [&mut self.failed, &mut self.suspended, &mut self.before].into_iter().flatten().map(|(y, _)| y);
        singles.for_each(|y| *y = slope * *y - point.a);
        self.between.iter_mut().for_each(|(span, _)| *span = [slope * span[0] - point.a, slope * span[1]]);
    }

    /// What turns a log-likelihood of standardised times, as `frame` sees them, into one of times.
    pub fn ln_jacobian(&self, frame: &Distribution) -> f64 {
        let ln_time = |y: f64| if self.model.is_logarithmic() { frame.location + y / frame.slope() } else { 0.0 };
        let ln_slope = frame.slope().ln();
        let failures = self.failed.iter().map(|&(y, weight)| weight * (ln_slope - ln_time(y)));
        failures.sum::<f64>() - self.failed_at_once * frame.location
    }

    pub fn value(&self, point: Point) -> f64 {
        let (standard, slope) = point.form(self.model);
        self.sums(standard, point.a, slope).value
    }

    pub fn slopes(&self, point: Point) -> Slopes {
        let at = |b: f64| {
            let (standard, slope) = Point { b, ..point }.form(self.model);
            self.sums(standard, point.a, slope)
        };
        let middle = at(point.b);
        if self.model != Model::Gamma {
            return middle;
        }
        // The incomplete gamma function has no handy derivative in its shape, so five points give it.
        let step = 2e-3 * point.b;
        let [far_below, below, above, far_above] = [-2.0, -1.0, 1.0, 2.0].map(|steps| at(point.b + steps * step));
        let first = |of: fn(&Slopes) -> f64| {
            (8.0 * (of(&above) - of(&below)) - (of(&far_above) - of(&far_below))) / (12.0 * step)
        };
        let bend = |low: Slopes, high: Slopes| (low.value - middle.value) + (high.value - middle.value);
        let bb = (16.0 * bend(below, above) - bend(far_below, far_above)) / (12.0 * step * step);
        Slopes { b: first(|slopes| slopes.value), ab: first(|slopes| slopes.a), bb, ..middle }
    }

    fn sums(&self, standard: Standard, a: f64, b: f64) -> Slopes {
        total(&self.failed, |y| Slopes::of_term(standard.density(b * y - a), y))
            .plus(self.exact_failures(), Slopes::of_stretch(b))
            .plus(1.0, total(&self.suspended, |y| Slopes::of_term(standard.survival(b * y - a), y)))
            .plus(1.0, total(&self.before, |y| Slopes::of_term(standard.failure_by(b * y - a), y)))
            .plus(1.0, total(&self.between, |ends| interval(standard, a, b, ends)))
            .plus(self.failed_at_once, Slopes { value: -a, a: -1.0, ..Slopes::default() })
    }
}

fn total<Y: Copy + Sync>(items: &[(Y, f64)], slopes: impl Fn(Y) -> Slopes + Sync) -> Slopes {
    let sum = |part: &[(Y, f64)]| part.iter().fold(Slopes::default(), |sum, &(y, weight)| sum.plus(weight, slopes(y)));
    if items.len() <= CHUNK {
        return sum(items);
    }
    let parts: Vec<Slopes> = items.par_chunks(CHUNK).map(sum).collect();
    parts.into_iter().fold(Slopes::default(), |sum, part| sum.plus(1.0, part))
}

/// The log probability of failing between two standardised times.
fn interval(standard: Standard, a: f64, b: f64, [from, width]: [f64; 2]) -> Slopes {
    const NARROW: f64 = 1e-4;
    let to = from + width;
    // The difference of two close probabilities has few digits, but the density between them is all but flat.
    if b * width < NARROW {
        let middle = f64::midpoint(from, to);
        let [ln_density, slope, bend] = standard.density(b * middle - a);
        if b * width * (slope.abs() + bend.abs().sqrt()) < NARROW {
            return Slopes::of_term([ln_density + width.ln(), slope, bend], middle).plus(1.0, Slopes::of_stretch(b));
        }
    }
    let (early, late) = (standard.tails(b * from - a), standard.tails(b * to - a));
    let (whole, part) = if late.ln_lower() < early.ln_upper() {
        (late.ln_lower(), early.ln_lower())
    } else {
        (early.ln_upper(), late.ln_upper())
    };
    let value = whole + ln_one_minus_exp(part - whole);
    let end = |y: f64| {
        let [ln_density, slope, _] = standard.density(b * y - a);
        let ratio = (ln_density - value).exp();
        if ratio == 0.0 { Slopes::default() } else { Slopes::of_term([0.0, ratio, ratio * slope], y) }
    };
    let Slopes { a, b, aa, ab, bb, .. } = end(to).plus(-1.0, end(from));
    Slopes { value, a, b, aa: aa - a * a, ab: ab - a * b, bb: bb - b * b }
}
