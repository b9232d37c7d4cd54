use crate::stats::{Error, Tails};

const FACTORIALS: [f64; 10] = [1.0, 2.0, 6.0, 24.0, 120.0, 720.0, 5040.0, 40_320.0, 362_880.0, 3_628_800.0];

/// A reliability and its unreliability, carried apart so that either keeps its digits when it is tiny.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Chance {
    pub(crate) works: f64,
    pub(crate) fails: f64,
}

impl Chance {
    pub(crate) const WORKING: Self = Self { works: 1.0, fails: 0.0 };
    pub(crate) const FAILED: Self = Self { works: 0.0, fails: 1.0 };

    /// From a reliability.
    ///
    /// # Errors
    /// It is not from 0 to 1.
    pub fn of_working(reliability: f64) -> Result<Self, Error> {
        Self::of_failing(reliability).map(Self::opposite)
    }

    /// From an unreliability.
    ///
    /// # Errors
    /// It is not from 0 to 1.
    pub fn of_failing(unreliability: f64) -> Result<Self, Error> {
        Error::require((0.0..=1.0).contains(&unreliability), "a probability must be from 0 to 1")?;
        Ok(Self { works: 1.0 - unreliability, fails: unreliability })
    }

    /// The reliability.
    pub fn works(self) -> f64 {
        self.works
    }

    /// The unreliability.
    pub fn fails(self) -> f64 {
        self.fails
    }

    /// From a reliability that was written in decimals. Its complement is taken in decimals too, since in
    /// binary 1 − 0.999999999999 has only four right digits.
    pub(crate) fn of_decimal(reliability: f64) -> Self {
        let text = reliability.to_string();
        let exact = text.strip_prefix("0.").filter(|digits| digits.len() <= 18).and_then(|digits| {
            let whole = 10u64.pow(digits.len() as u32);
            Some((whole - digits.parse::<u64>().ok()?) as f64 / whole as f64)
        });
        Self { works: reliability, fails: exact.unwrap_or(1.0 - reliability) }
    }

    /// The chance of outliving this cumulative hazard.
    #[inline]
    pub(crate) fn of_hazard(hazard: f64) -> Self {
        if hazard < std::f64::consts::LN_2 {
            // The usual small hazard gets its series, which is exact to rounding and far quicker.
            let series = || FACTORIALS.iter().rev().fold(0.0, |sum, factorial| hazard * (factorial.recip() - sum));
            let fails = if hazard < 0.1 { series() } else { -(-hazard).exp_m1() };
            Self { works: 1.0 - fails, fails }
        } else {
            let works = (-hazard).exp();
            Self { works, fails: 1.0 - works }
        }
    }

    /// −ln R.
    pub(crate) fn hazard(self) -> f64 {
        if self.fails < 0.5 { -(-self.fails).ln_1p() } else { -self.works.ln() }
    }

    pub(crate) fn opposite(self) -> Self {
        Self { works: self.fails, fails: self.works }
    }

    /// The outcome when it is `working` if this unit works and `failed` if it does not.
    #[inline]
    pub(super) fn decide(self, working: Self, failed: Self) -> Self {
        Self {
            works: self.works * working.works + self.fails * failed.works,
            fails: self.works * working.fails + self.fails * failed.fails,
        }
    }

    /// How much likelier failure is than under `other`, taken from whichever side has the digits.
    #[inline]
    pub(crate) fn excess_over(self, other: Self) -> f64 {
        if self.fails + other.fails < 1.0 { self.fails - other.fails } else { other.works - self.works }
    }

    /// With the larger side remade from the smaller, so that rounding never takes it past 1.
    pub(super) fn balanced(self) -> Self {
        if self.fails < self.works {
            Self { works: 1.0 - self.fails, ..self }
        } else {
            Self { fails: 1.0 - self.works, ..self }
        }
    }
}

/// A life's tails at the end of the mission.
impl From<Tails> for Chance {
    fn from(tails: Tails) -> Self {
        Self { works: tails.upper(), fails: tails.lower() }
    }
}
