//! An estimated distribution with its large-sample uncertainty, and the quantities read from it.

use super::distribution::Point;
use super::newton::Free;
use super::terms::Slopes;
use super::{Distribution, Model};
use crate::stats::Tails;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Estimate {
    pub distribution: Distribution,
    pub(super) free: Free,
    /// Two independent errors of one standard deviation each, as moves in (a, b) from its origin.
    pub(super) errors: [[f64; 2]; 2],
}

/// Something to put limits on. Each is handled on a scale that has no ends.
#[derive(Debug, Clone, Copy)]
pub(super) enum Quantity {
    FirstParameter,
    Sharpness,
    Mean,
    Quantile(Tails),
    FailureBy(f64),
}

impl Quantity {
    /// Its value, on its own unbounded scale.
    pub fn of(self, distribution: &Distribution) -> f64 {
        match self {
            Self::Sharpness => distribution.sharpness.ln(),
            Self::FailureBy(time) if distribution.model == Model::Gamma => distribution.cdf(time).log_odds(),
            Self::FailureBy(time) => distribution.standardise(time),
            Self::FirstParameter => distribution.location + distribution.offset_of_parameter(),
            Self::Mean => distribution.location + distribution.offset_of_mean(),
            Self::Quantile(tails) => distribution.location + distribution.offset_of_quantile(tails),
        }
    }

    /// The distribution shifted along its axis until the quantity has this `value`.
    pub fn placing(self, distribution: Distribution, value: f64) -> Distribution {
        let centred = Distribution { location: 0.0, ..distribution };
        let location = match self {
            Self::Sharpness => distribution.location,
            Self::FailureBy(time) if distribution.model == Model::Gamma => {
                time.ln() - centred.offset_of_quantile(Tails::from_log_odds(value))
            }
            Self::FailureBy(time) => distribution.model.to_axis(time) - value / distribution.sharpness,
            _ => value - self.of(&centred),
        };
        Distribution { location, ..distribution }
    }
}

impl Estimate {
    /// From the curvature of the log-likelihood at `peak`, as seen from `frame`.
    pub(super) fn at_peak(frame: &Distribution, peak: Point, slopes: Slopes, free: Free) -> Self {
        let along_ridge = match free {
            Free::Location => [0.0, 0.0],
            Free::Both => {
                let db = (slopes.ab * slopes.ab / slopes.aa - slopes.bb).sqrt().recip();
                let da = -slopes.ab / slopes.aa * db;
                if frame.model == Model::Gamma { [da, db] } else { [da - peak.a * db / peak.b, db / peak.b] }
            }
        };
        Self { distribution: frame.moved(peak), free, errors: [[(-slopes.aa).sqrt().recip(), 0.0], along_ridge] }
    }

    /// The standard error of ln(sharpness).
    pub(super) fn sharpness_error(&self) -> f64 {
        self.errors[1][1] / self.distribution.origin().b
    }

    /// What each of the two independent errors does to a quantity: the delta method.
    pub(super) fn errors_of(&self, quantity: Quantity) -> [f64; 2] {
        let origin = self.distribution.origin();
        self.errors.map(|[da, db]| {
            let step = (1e-4 / (da.abs() + db.abs() / origin.b)).min(1.0);
            let at = |share: f64| {
                quantity.of(&self.distribution.moved(Point { a: origin.a + share * da, b: origin.b + share * db }))
            };
            (at(step) - at(-step)) / (2.0 * step)
        })
    }

    pub(super) fn standard_error(&self, quantity: Quantity) -> f64 {
        let [first, second] = self.errors_of(quantity);
        first.hypot(second)
    }

    /// What each of the two independent errors does to each parameter.
    pub(super) fn parameter_errors(&self) -> Vec<[f64; 2]> {
        let model = self.distribution.model;
        let is_scale = model == Model::Exponential || model.has_shape();
        let errors = |(index, value): (usize, f64)| {
            let (quantity, factor) = match index {
                0 => (Quantity::FirstParameter, if is_scale { value } else { 1.0 }),
                _ => (Quantity::Sharpness, if is_scale { value } else { -value }),
            };
            self.errors_of(quantity).map(|error| factor * error)
        };
        self.distribution.parameters().into_iter().enumerate().map(errors).collect()
    }

    /// The probability that a value of [`Quantity::FailureBy`] stands for.
    pub(super) fn tails_of(&self, value: f64) -> Tails {
        if self.distribution.model == Model::Gamma {
            Tails::from_log_odds(value)
        } else {
            self.distribution.standard().tails(value)
        }
    }
}
