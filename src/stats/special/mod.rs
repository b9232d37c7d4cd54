//! Special functions, with logarithms and complements as functions of their own.
//!
//! General-purpose crates lose the far tails or fail at shapes near 10⁹, both of which occur here.
//! Outside its domain each function gives NaN; none panics or loops for long.

mod beta;
mod gamma;
mod normal;
mod stirling;

pub(crate) use beta::{beta_quantile, beta_tails, ln_beta_kernel};
pub(crate) use gamma::{gamma_quantile, gamma_tails, ln_gamma_kernel};
pub(crate) use libm::lgamma as ln_gamma;
pub(crate) use normal::{normal_quantile, normal_tails};
pub(crate) use stirling::{STIRLING_SERIES, stirling_remainder, stirling_remainder_slope};

/// ln √(2π).
pub(crate) const LN_SQRT_TAU: f64 = 0.918_938_533_204_672_8;

/// ln(1 − eˣ) for x ≤ 0.
pub(crate) fn ln_one_minus_exp(x: f64) -> f64 {
    if x > -std::f64::consts::LN_2 { (-x.exp_m1()).ln() } else { (-x.exp()).ln_1p() }
}

/// ln(eˣ + eʸ).
pub(crate) fn ln_sum(x: f64, y: f64) -> f64 {
    let (larger, smaller) = if x > y { (x, y) } else { (y, x) };
    if smaller == f64::NEG_INFINITY { larger } else { larger + (smaller - larger).exp().ln_1p() }
}

/// The share with these log odds, and its complement.
pub(crate) fn shares_of_odds(log_odds: f64) -> (f64, f64) {
    ((1.0 + (-log_odds).exp()).recip(), (1.0 + log_odds.exp()).recip())
}

/// d − ln(1 + d) for d > −1, without cancellation near 0.
pub(crate) fn excess_over_log(d: f64) -> f64 {
    if d.abs() >= 0.25 {
        return d - d.ln_1p();
    }
    // ln(1 + d) = 2 atanh(s), and d − 2s = ds.
    let s = d / (2.0 + d);
    let series = (1..=10).rev().fold(0.0, |sum, k| sum * s * s + 1.0 / f64::from(2 * k + 1));
    d * s - 2.0 * s * s * s * series
}

/// ratio − 1 − ln(ratio) for `ratio` = x / mean, given `gap` = x − mean as accurately as it is known.
pub(crate) fn deviance(x: f64, mean: f64, gap: f64) -> f64 {
    let (d, ratio) = (gap / mean, x / mean);
    if d.abs() < 0.5 {
        excess_over_log(d)
    } else if ratio.is_normal() {
        d - ratio.ln()
    } else {
        d - (x.ln() - mean.ln())
    }
}

/// b₀ + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, where `term(n)` is (aₙ, bₙ).
fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    const MAX_TERMS: u32 = 2_000_000;
    let nonzero = |x: f64| if x == 0.0 { 1e-300 } else { x };
    let mut value = nonzero(first);
    let (mut numerators, mut denominators) = (value, 0.0);
    for n in 1..MAX_TERMS {
        let (a, b) = term(f64::from(n));
        denominators = nonzero(b + a * denominators).recip();
        numerators = nonzero(b + a / numerators);
        let factor = numerators * denominators;
        value *= factor;
        if (factor - 1.0).abs() <= f64::EPSILON || factor.is_nan() {
            return value;
        }
    }
    f64::NAN
}

/// The polynomial with these coefficients, constant first.
fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

#[cfg(test)]
mod tests;
