//! ω(x) = ln Γ(x) − (x − ½) ln x + x − ln √(2π), the remainder of Stirling's formula.

use super::{LN_SQRT_TAU, ln_gamma, polynomial};

/// The coefficients of 1/x, 1/x³, … in ω(x); the error is below 1e-15 from |x| = 7.
pub(crate) const STIRLING_SERIES: [f64; 8] = [
    1.0 / 12.0,
    -1.0 / 360.0,
    1.0 / 1260.0,
    -1.0 / 1680.0,
    1.0 / 1188.0,
    -691.0 / 360_360.0,
    1.0 / 156.0,
    -3617.0 / 122_400.0,
];

const SERIES_FROM: f64 = 8.0;

/// ω(x) for x > 0.
pub(crate) fn stirling_remainder(x: f64) -> f64 {
    if x >= SERIES_FROM {
        polynomial(&STIRLING_SERIES, (x * x).recip()) / x
    } else {
        ln_gamma(x) - (x - 0.5) * x.ln() + x - LN_SQRT_TAU
    }
}

/// ω′(x) = ψ(x) − ln x + 1/(2x) for x > 0.
pub(crate) fn stirling_remainder_slope(x: f64) -> f64 {
    if x < SERIES_FROM {
        let shifted = x + SERIES_FROM;
        let skipped: f64 = (0..SERIES_FROM as u32).map(|k| (x + f64::from(k)).recip()).sum();
        return stirling_remainder_slope(shifted) + (shifted / x).ln() - 0.5 / shifted + 0.5 / x - skipped;
    }
    let inverse_square = (x * x).recip();
    let terms = STIRLING_SERIES.iter().enumerate().rev();
    -terms.fold(0.0, |sum, (k, coefficient)| (sum + coefficient * (2 * k + 1) as f64) * inverse_square)
}
