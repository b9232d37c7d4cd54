//! The standard forms of the models: each life distribution is one of these, shifted and stretched.

use super::Model;
use crate::stats::Tails;
use crate::stats::special::{
    LN_SQRT_TAU, gamma_quantile, gamma_tails, ln_gamma, ln_gamma_kernel, normal_quantile, normal_tails,
};

/// Below this logarithm a tail is its own leading term, to double precision.
const FAR_LEFT: f64 = -40.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Standard {
    /// The logarithm of an exponential life of mean 1.
    Extreme,
    Normal,
    Logistic,
    /// The logarithm of a gamma life of mean 1. `ln_peak` is the log density at 0.
    LogGamma {
        shape: f64,
        ln_peak: f64,
    },
}

/// A log probability or log density, with its first two derivatives.
pub(super) type Term = [f64; 3];

impl Standard {
    /// Only gamma's standard form depends on `shape`.
    pub fn of(model: Model, shape: f64) -> Self {
        match model {
            Model::Exponential | Model::Weibull => Self::Extreme,
            Model::Lognormal | Model::Normal => Self::Normal,
            Model::Logistic => Self::Logistic,
            Model::Gamma => Self::LogGamma { shape, ln_peak: ln_gamma_kernel(shape, shape) },
        }
    }

    #[inline]
    pub fn density(self, z: f64) -> Term {
        match self {
            Self::Extreme => {
                let hazard = z.exp();
                [z - hazard, 1.0 - hazard, -hazard]
            }
            Self::Normal => [-0.5 * z * z - LN_SQRT_TAU, -z, -1.0],
            Self::Logistic => {
                let odds = (-z.abs()).exp();
                let smaller = odds / (1.0 + odds);
                [-z.abs() - 2.0 * odds.ln_1p(), (1.0 - 2.0 * smaller).copysign(-z), -2.0 * smaller * (1.0 - smaller)]
            }
            Self::LogGamma { shape, ln_peak } => {
                let growth = z.exp_m1();
                [ln_peak - shape * (growth - z), -shape * growth, -shape * (growth + 1.0)]
            }
        }
    }

    #[inline]
    pub fn survival(self, z: f64) -> Term {
        if self == Self::Extreme {
            return [-z.exp(); 3];
        }
        let (ln_survival, [ln_density, slope, _]) = (self.tails(z).ln_upper(), self.density(z));
        let hazard = (ln_density - ln_survival).exp();
        [ln_survival, -hazard, -hazard * (slope + hazard)]
    }

    pub fn failure_by(self, z: f64) -> Term {
        let (ln_failed, [ln_density, slope, _]) = (self.tails(z).ln_lower(), self.density(z));
        let ratio = (ln_density - ln_failed).exp();
        if ratio == 0.0 { [ln_failed, 0.0, 0.0] } else { [ln_failed, ratio, ratio * (slope - ratio)] }
    }

    pub fn tails(self, z: f64) -> Tails {
        match self {
            Self::Extreme if z < FAR_LEFT => Tails::from_ln_lower(z),
            Self::Extreme => Tails::from_ln_upper(-z.exp()),
            Self::Normal => normal_tails(z),
            Self::Logistic => Tails::from_log_odds(z),
            Self::LogGamma { shape, .. } if z < FAR_LEFT && z + shape.ln() < FAR_LEFT => {
                Tails::from_ln_lower(shape * (z + shape.ln()) - ln_gamma(shape + 1.0))
            }
            Self::LogGamma { shape, .. } => gamma_tails(shape, shape * z.exp()),
        }
    }

    pub fn quantile(self, tails: Tails) -> f64 {
        match self {
            Self::Extreme if tails.ln_lower() < FAR_LEFT => tails.ln_lower(),
            Self::Extreme => (-tails.ln_upper()).ln(),
            Self::Normal => normal_quantile(tails),
            Self::Logistic => tails.log_odds(),
            Self::LogGamma { shape, .. } => match (tails.ln_lower() + ln_gamma(shape + 1.0)) / shape {
                ln_point if ln_point < FAR_LEFT => ln_point - shape.ln(),
                _ => (gamma_quantile(shape, tails) / shape).ln(),
            },
        }
    }
}
