use super::Model;
use super::standard::Standard;
use crate::stats::special::ln_gamma;
use crate::stats::{Error, Tails};

/// A life distribution with known parameters.
///
/// ```
/// use sae::stats::life::{Distribution, Model};
///
/// let motor = Distribution::new(Model::Weibull, &[400.0, 2.0])?;
/// assert!((motor.cdf(100.0).upper() - (-0.0625f64).exp()).abs() < 1e-15);
/// # Ok::<(), sae::stats::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Distribution {
    pub(super) model: Model,
    /// Its place on the model's axis. For gamma this is ln(mean), which unlike the scale barely moves with the shape.
    pub(super) location: f64,
    /// The shape, or one over the spread: the larger, the more alike the lives.
    pub(super) sharpness: f64,
}

/// One distribution as seen from another of its model, whose standard value of a time is y.
///
/// Its own standard value is b·y − a, in which coordinates the log-likelihood is concave.
/// For gamma it is y − a, and b is the shape.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Point {
    pub a: f64,
    pub b: f64,
}

impl Point {
    /// The standard form here, and how much faster than y its argument runs.
    pub fn form(self, model: Model) -> (Standard, f64) {
        (Standard::of(model, self.b), if model == Model::Gamma { 1.0 } else { self.b })
    }
}

impl Distribution {
    /// The distribution with these parameters, in the order of [`Model::parameter_names`].
    ///
    /// # Errors
    /// There are too few or too many, or one is outside its range.
    pub fn new(model: Model, parameters: &[f64]) -> Result<Self, Error> {
        let (location, sharpness) = match (model, parameters) {
            (Model::Exponential, &[mtbf]) => (mtbf.ln(), 1.0),
            (Model::Weibull, &[scale, shape]) => (scale.ln(), shape),
            (Model::Gamma, &[scale, shape]) => (scale.ln() + shape.ln(), shape),
            (Model::Lognormal | Model::Normal | Model::Logistic, &[location, spread]) => (location, spread.recip()),
            _ => return Err(Error::Invalid(format!("the parameters are {}", model.parameter_names().join(" and ")))),
        };
        let is_valid = location.is_finite() && sharpness.is_normal() && sharpness > 0.0;
        Error::require(is_valid, "parameters must be finite, and a scale, shape or spread must be above 0")?;
        Ok(Self { model, location, sharpness })
    }

    /// Its family.
    pub fn model(&self) -> Model {
        self.model
    }

    /// Its parameters, in the order of [`Model::parameter_names`].
    pub fn parameters(&self) -> Vec<f64> {
        match self.model {
            Model::Exponential => vec![self.location.exp()],
            Model::Weibull | Model::Gamma => vec![(self.location + self.offset_of_parameter()).exp(), self.sharpness],
            Model::Lognormal | Model::Normal | Model::Logistic => vec![self.location, self.sharpness.recip()],
        }
    }

    /// The chances of having failed by `time` (lower) and of outliving it (upper).
    pub fn cdf(&self, time: f64) -> Tails {
        if time <= 0.0 && self.model.is_logarithmic() {
            return Tails::BELOW_SUPPORT;
        }
        self.standard().tails(self.standardise(time))
    }

    /// The time by which this `fraction` of units have failed; NaN outside [0, 1].
    pub fn quantile(&self, fraction: f64) -> f64 {
        self.time_at(Tails::from_lower(fraction))
    }

    /// The mean life.
    pub fn mean(&self) -> f64 {
        self.model.to_time(self.location + self.offset_of_mean())
    }

    pub(crate) fn time_at(&self, tails: Tails) -> f64 {
        self.model.to_time(self.location + self.offset_of_quantile(tails))
    }

    /// The height of a probability on the model's own paper, where its distribution function is straight.
    pub(crate) fn paper_height(&self, tails: Tails) -> f64 {
        self.standard().quantile(tails)
    }

    pub(super) fn standard(&self) -> Standard {
        Standard::of(self.model, self.sharpness)
    }

    /// How much faster than the model's axis its standard value runs.
    pub(super) fn slope(&self) -> f64 {
        if self.model == Model::Gamma { 1.0 } else { self.sharpness }
    }

    pub(super) fn standardise(&self, time: f64) -> f64 {
        (self.model.to_axis(time) - self.location) * self.slope()
    }

    /// The standardised distance between two times, which keeps its digits however close they are.
    pub(super) fn standard_width(&self, from: f64, to: f64) -> f64 {
        let width = match self.model.is_logarithmic() {
            true if to < 2.0 * from => ((to - from) / from).ln_1p(),
            true => to.ln() - from.ln(),
            false => to - from,
        };
        width * self.slope()
    }

    /// How far along the axis from the location its first parameter lies.
    pub(super) fn offset_of_parameter(&self) -> f64 {
        if self.model == Model::Gamma { -self.sharpness.ln() } else { 0.0 }
    }

    pub(super) fn offset_of_mean(&self) -> f64 {
        match self.model {
            Model::Weibull => ln_gamma(1.0 + self.sharpness.recip()),
            Model::Lognormal => 0.5 / (self.sharpness * self.sharpness),
            _ => 0.0,
        }
    }

    pub(super) fn offset_of_quantile(&self, tails: Tails) -> f64 {
        self.standard().quantile(tails) / self.slope()
    }

    /// Itself, as seen from itself.
    pub(super) fn origin(&self) -> Point {
        self.point_of(self)
    }

    pub(super) fn point_of(&self, other: &Self) -> Point {
        Point { a: (other.location - self.location) * other.slope(), b: other.sharpness / self.slope() }
    }

    /// The distribution that is at `point` as seen from this one.
    pub(super) fn moved(&self, point: Point) -> Self {
        let sharpened = Self { sharpness: point.b * self.slope(), ..*self };
        Self { location: self.location + point.a / sharpened.slope(), ..sharpened }
    }
}
