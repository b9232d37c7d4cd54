use super::{Error, Tails};

/// An estimate with its confidence limits. A limit that does not exist is infinite, or 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval<T = f64> {
    /// The point estimate.
    pub estimate: T,
    /// The lower limit.
    pub lower: T,
    /// The upper limit.
    pub upper: T,
}

impl Interval {
    /// The tails at the lower end of a central interval.
    pub(crate) fn tail(confidence: f64) -> Result<Tails, Error> {
        Error::require(confidence > 0.0 && confidence < 1.0, "confidence must be strictly between 0 and 1")?;
        Ok(Tails::from_lower((1.0 - confidence) / 2.0))
    }

    /// The interval for a monotone function of the quantity.
    pub(crate) fn map(self, f: impl Fn(f64) -> f64) -> Self {
        let (a, b) = (f(self.lower), f(self.upper));
        let (lower, upper) = if a > b { (b, a) } else { (a, b) };
        Self { estimate: f(self.estimate), lower, upper }
    }
}
