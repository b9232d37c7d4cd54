use super::Error;

/// What is known about the life of a unit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Life {
    /// It failed at this time.
    Failed(f64),
    /// It was still working at this time (right-censored).
    Suspended(f64),
    /// It had already failed by this time (left-censored).
    FailedBefore(f64),
    /// It failed after the first time and by the second (interval-censored).
    FailedBetween(f64, f64),
}

/// One row of life data: a [`Life`] shared by a number of units.
///
/// ```
/// use sae::stats::{Life, Observation};
///
/// let survivors = Observation::new(Life::Suspended(5.1))?.times(13);
/// assert_eq!(survivors.count(), 13);
/// assert!(Observation::new(Life::Failed(-1.0)).is_err());
/// # Ok::<(), sae::stats::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Observation {
    // Two bounds take less room than the enum, which matters at millions of rows.
    lower: f64,
    upper: f64,
    entry: f64,
    count: u64,
}

impl Observation {
    /// One unit, watched from time 0.
    ///
    /// An interval of no length is stored as [`Life::Failed`].
    ///
    /// # Errors
    /// A time is negative or not finite, or an interval runs backwards.
    pub fn new(life: Life) -> Result<Self, Error> {
        let (first, last) = match life {
            Life::Failed(time) | Life::Suspended(time) => (time, time),
            Life::FailedBefore(time) => (0.0, time),
            Life::FailedBetween(lower, upper) => (lower, upper),
        };
        Error::require(first.is_finite() && last.is_finite(), "a time must be finite")?;
        Error::require(first >= 0.0 && last >= 0.0, "a time cannot be negative")?;
        Error::require(first <= last, "an interval cannot end before it starts")?;
        let upper = if matches!(life, Life::Suspended(_)) { f64::INFINITY } else { last.abs() };
        let lower = if matches!(life, Life::FailedBefore(_)) { f64::NEG_INFINITY } else { first.abs() };
        Ok(Self { lower, upper, entry: 0.0, count: 1 })
    }

    /// The same life for `count` units.
    #[must_use]
    pub fn times(self, count: u64) -> Self {
        Self { count, ..self }
    }

    /// The same life, for a unit first watched at age `entry` (left truncation).
    ///
    /// # Errors
    /// The age is negative or later than the recorded life.
    pub fn entered_at(self, entry: f64) -> Result<Self, Error> {
        Error::require(entry >= 0.0, "an entry time cannot be negative")?;
        if entry == 0.0 {
            return Ok(self);
        }
        let in_order = match self.life() {
            Life::FailedBefore(time) => entry < time,
            _ => entry <= self.lower,
        };
        Error::require(in_order, "a unit cannot enter after its recorded time")?;
        // A unit seen alive at entry cannot have failed before it.
        Ok(Self { entry, lower: self.lower.max(entry), ..self })
    }

    /// What is known about each unit's life.
    pub fn life(&self) -> Life {
        if self.upper == self.lower {
            Life::Failed(self.lower)
        } else if self.upper == f64::INFINITY {
            Life::Suspended(self.lower)
        } else if self.lower == f64::NEG_INFINITY {
            Life::FailedBefore(self.upper)
        } else {
            Life::FailedBetween(self.lower, self.upper)
        }
    }

    /// Whether the units are known to have failed, at whatever time.
    pub(crate) fn is_failure(&self) -> bool {
        self.upper.is_finite()
    }

    /// The latest time on record.
    pub(crate) fn last_seen(&self) -> f64 {
        if self.is_failure() { self.upper } else { self.lower }
    }

    /// The time that the units are known to have outlived, and the time by which they had failed; infinite where open.
    pub(crate) fn bounds(&self) -> (f64, f64) {
        (self.lower, self.upper)
    }

    /// The latest time by which a unit is known to have failed.
    pub(crate) fn last_failure(observations: &[Self]) -> Option<f64> {
        observations.iter().filter(|one| one.is_failure()).map(Self::last_seen).reduce(f64::max)
    }

    /// The number of units in all, which must be exact as a float.
    pub(crate) fn units(observations: &[Self]) -> Result<u64, Error> {
        let units = observations.iter().fold(0u64, |sum, observation| sum.saturating_add(observation.count));
        Error::require(units <= 1_000_000_000_000_000, "a sample can have at most 1e15 units").map(|()| units)
    }

    /// The failures and the total time on test; `None` if some failure's time is not known.
    pub(crate) fn exposure(observations: &[Self]) -> Option<(u64, f64)> {
        observations.iter().try_fold((0, 0.0), |(failures, total), one| {
            let running = one.count as f64 * (one.lower - one.entry);
            (one.upper == one.lower || !one.is_failure())
                .then(|| (failures + if one.is_failure() { one.count } else { 0 }, total + running))
        })
    }

    /// How many units share this life.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The age at which the units were first watched; 0 without truncation.
    pub fn entry(&self) -> f64 {
        self.entry
    }
}
