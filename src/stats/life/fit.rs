use std::sync::Arc;

use super::estimate::{Estimate, Quantity};
use super::likelihood::Likelihood;
use super::newton::{Free, approach, climb};
use super::profile::Profile;
use super::terms::Terms;
use super::{Distribution, Model, start};
use crate::stats::special::normal_quantile;
use crate::stats::{Error, Interval, Observation, Tails, Watch};

/// How confidence limits are found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limits {
    /// From the likelihood ratio: the better way, above all with few failures.
    Likelihood,
    /// From the standard error, on a scale that keeps the limits in range.
    Wald,
}

/// A model fitted by maximum likelihood. There is none unless the search converged.
#[derive(Clone)]
pub struct Fit<'w> {
    pub(crate) estimate: Estimate,
    log_likelihood: f64,
    units: u64,
    pub(super) likelihood: Arc<Likelihood>,
    watch: &'w dyn Watch,
}

impl std::fmt::Debug for Fit<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Fit").field("distribution", &self.estimate.distribution).finish_non_exhaustive()
    }
}

impl<'w> Fit<'w> {
    /// Fits `model`, with its `shape` fixed if one is given. `watch` can stop this and the search for limits.
    ///
    /// # Errors
    /// No finite estimate exists or none was reached; a failure is at time 0 and the model cannot take
    /// it; or a shape is given for a model that has none.
    pub fn new(
        model: Model,
        observations: &[Observation],
        shape: Option<f64>,
        watch: &'w dyn Watch,
    ) -> Result<Self, Error> {
        let is_valid = |shape: f64| model.has_shape() && shape > 0.0 && shape.is_normal();
        Error::require(shape.is_none_or(is_valid), "only weibull and gamma have a shape, and it must be above 0")?;
        let shape = shape.or((model == Model::Exponential).then_some(1.0));
        let free = if shape.is_some() { Free::Location } else { Free::Both };
        let units = Observation::units(observations)?;
        start::check(model, observations, free == Free::Both)?;

        let mut frame = start::first_guess(model, observations, shape);
        let mut terms = Terms::new(&frame, observations);
        let near = approach(&terms, frame.origin(), free, watch);
        terms.move_to(near);
        frame = frame.moved(near);

        // The last word is with the data itself, never with its condensed form.
        let found = climb(&terms, frame.origin(), free, watch);
        watch.check()?;
        let (peak, slopes) = found.ok_or_else(no_maximum)?;
        let log_likelihood = slopes.value + terms.ln_jacobian(&frame);
        let estimate = Estimate::at_peak(&frame, peak, slopes, free);
        // A likelihood that is flat to rounding error can feign a peak.
        if !(estimate.sharpness_error() < 1e4 && estimate.errors[0][0] < 1e6) {
            return Err(no_maximum());
        }
        if Distribution::new(model, &estimate.distribution.parameters()).is_err() {
            return Err(Error::NoAnswer("the estimate is too large or small to be held as a number".to_owned()));
        }
        Ok(Self {
            estimate,
            log_likelihood,
            units,
            likelihood: Likelihood::around(terms, peak, slopes.value).into(),
            watch,
        })
    }

    /// The distribution that fits best.
    pub fn distribution(&self) -> Distribution {
        self.estimate.distribution
    }

    /// The log-likelihood at the estimate.
    pub fn log_likelihood(&self) -> f64 {
        self.log_likelihood
    }

    pub(crate) fn estimated_parameters(&self) -> u64 {
        if self.estimate.free == Free::Both { 2 } else { 1 }
    }

    /// Akaike's criterion, corrected for the number of units: the smaller the better. Infinite with too few units.
    pub fn aicc(&self) -> f64 {
        let k = self.estimated_parameters();
        let spare = self.units.saturating_sub(k + 1) as f64;
        2.0 * (k as f64 + (k * (k + 1)) as f64 / spare - self.log_likelihood)
    }

    /// The covariance of the parameters, from the observed information. A fixed shape has none.
    pub fn covariance(&self) -> Vec<Vec<f64>> {
        let errors = self.estimate.parameter_errors();
        errors.iter().map(|row| errors.iter().map(|column| row[0] * column[0] + row[1] * column[1]).collect()).collect()
    }

    /// Each parameter with its two-sided limits, in the order of [`Model::parameter_names`].
    ///
    /// # Errors
    /// Here and for the other limits: `confidence` is not strictly between 0 and 1, or the search failed or was stopped.
    pub fn parameters(&self, confidence: f64, limits: Limits) -> Result<Vec<Interval>, Error> {
        let Distribution { model, sharpness, .. } = self.distribution();
        let first = self.interval(Quantity::FirstParameter, confidence, limits)?;
        let mut intervals =
            vec![if model == Model::Exponential || model.has_shape() { first.map(f64::exp) } else { first }];
        if self.estimate.free == Free::Both {
            let sign = if model.has_shape() { 1.0 } else { -1.0 };
            intervals.push(self.interval(Quantity::Sharpness, confidence, limits)?.map(|ln| (sign * ln).exp()));
        } else if model.has_shape() {
            intervals.push(Interval { estimate: sharpness, lower: sharpness, upper: sharpness });
        }
        Ok(intervals)
    }

    /// The mean life. Like every life figure it is cut off at 0, which normal and logistic lives can pass.
    ///
    /// # Errors
    /// As for [`Fit::parameters`].
    pub fn mean_life(&self, confidence: f64, limits: Limits) -> Result<Interval, Error> {
        self.life(Quantity::Mean, confidence, limits)
    }

    /// The time by which this `fraction` of units have failed: 0.1 gives the B10 life.
    ///
    /// # Errors
    /// As for [`Fit::parameters`], or `fraction` is not strictly between 0 and 1.
    pub fn quantile(&self, fraction: f64, confidence: f64, limits: Limits) -> Result<Interval, Error> {
        Error::require(fraction > 0.0 && fraction < 1.0, "the fraction failed must be strictly between 0 and 1")?;
        self.life(Quantity::Quantile(Tails::from_lower(fraction)), confidence, limits)
    }

    /// The chance of failure by `time`. The reliability is each value's upper tail, so its limits change places.
    ///
    /// # Errors
    /// As for [`Fit::parameters`], or `time` is not above 0.
    pub fn cdf(&self, time: f64, confidence: f64, limits: Limits) -> Result<Interval<Tails>, Error> {
        Error::require(time > 0.0 && time.is_finite(), "the time must be above 0")?;
        let Interval { estimate, lower, upper } = self.interval(Quantity::FailureBy(time), confidence, limits)?;
        let [estimate, lower, upper] = [estimate, lower, upper].map(|value| self.estimate.tails_of(value));
        Ok(Interval { estimate, lower, upper })
    }

    fn life(&self, quantity: Quantity, confidence: f64, limits: Limits) -> Result<Interval, Error> {
        let model = self.distribution().model;
        Ok(self.interval(quantity, confidence, limits)?.map(|place| model.to_time(place).max(0.0)))
    }

    fn interval(&self, quantity: Quantity, confidence: f64, limits: Limits) -> Result<Interval, Error> {
        let root = -normal_quantile(Interval::tail(confidence)?);
        let (estimate, error) = (quantity.of(&self.estimate.distribution), self.estimate.standard_error(quantity));
        let profile = Profile { estimate: &self.estimate, quantity, likelihood: &self.likelihood, watch: self.watch };
        let limit = |root: f64| match limits {
            _ if estimate.is_infinite() || root == 0.0 => Some(estimate),
            Limits::Likelihood => profile.limit(root),
            Limits::Wald => Some(estimate + root * error),
        };
        let found = rayon::join(|| limit(-root), || limit(root));
        self.watch.check()?;
        match found {
            (Some(lower), Some(upper)) if lower <= upper => Ok(Interval { estimate, lower, upper }),
            _ => Err(Error::NoAnswer("the search for its confidence limits did not converge".to_owned())),
        }
    }
}

fn no_maximum() -> Error {
    Error::NoAnswer(
        "no finite estimate was found: the likelihood keeps rising, or stays level, as a parameter runs off".to_owned(),
    )
}
