use super::special::ln_one_minus_exp;

/// A probability and its complement, each kept as a logarithm so that neither loses digits.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tails {
    ln_lower: f64,
    ln_upper: f64,
}

impl Tails {
    /// All of the mass lies above the point.
    pub(crate) const BELOW_SUPPORT: Self = Self { ln_lower: f64::NEG_INFINITY, ln_upper: 0.0 };

    /// All of the mass lies at or below the point.
    pub(crate) const ABOVE_SUPPORT: Self = Self::BELOW_SUPPORT.swapped();

    pub(crate) fn from_ln_lower(ln_lower: f64) -> Self {
        // Rounding can push a logarithm just past 0; `min` would also hide a NaN.
        let ln_lower = if ln_lower > 0.0 { 0.0 } else { ln_lower };
        Self { ln_lower, ln_upper: ln_one_minus_exp(ln_lower) }
    }

    pub(crate) fn from_ln_upper(ln_upper: f64) -> Self {
        Self::from_ln_lower(ln_upper).swapped()
    }

    pub(crate) fn from_lower(lower: f64) -> Self {
        Self { ln_lower: lower.ln(), ln_upper: (-lower).ln_1p() }
    }

    pub(crate) fn from_upper(upper: f64) -> Self {
        Self::from_lower(upper).swapped()
    }

    pub(crate) fn from_log_odds(log_odds: f64) -> Self {
        let ln_larger = -(-log_odds.abs()).exp().ln_1p();
        let rising = Self { ln_lower: ln_larger, ln_upper: ln_larger - log_odds.abs() };
        if log_odds < 0.0 { rising.swapped() } else { rising }
    }

    /// The tails of a decreasing function of the variable.
    pub(crate) const fn swapped(self) -> Self {
        Self { ln_lower: self.ln_upper, ln_upper: self.ln_lower }
    }

    /// ln(lower / upper): rises with the point and keeps its digits in both tails.
    pub(crate) fn log_odds(self) -> f64 {
        self.ln_lower - self.ln_upper
    }

    /// P(X ≤ x).
    pub fn lower(self) -> f64 {
        self.ln_lower.exp()
    }

    /// P(X > x).
    pub fn upper(self) -> f64 {
        self.ln_upper.exp()
    }

    /// ln P(X ≤ x), which stays finite where the probability underflows.
    pub fn ln_lower(self) -> f64 {
        self.ln_lower
    }

    /// ln P(X > x), which stays finite where the probability underflows.
    pub fn ln_upper(self) -> f64 {
        self.ln_upper
    }
}
