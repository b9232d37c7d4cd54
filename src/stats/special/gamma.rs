//! The gamma distribution of unit scale, for any positive shape.

use std::f64::consts::TAU;

use super::normal::scaled_erfc;
use super::{LN_SQRT_TAU, continued_fraction, deviance, polynomial, stirling_remainder};
use crate::stats::{Tails, roots};

/// ln(xᵃ e⁻ˣ / Γ(a)): the log density plus ln x, free of cancellation at large shapes.
pub(crate) fn ln_gamma_kernel(shape: f64, x: f64) -> f64 {
    0.5 * shape.ln() - LN_SQRT_TAU - stirling_remainder(shape) - shape * deviance(x, shape, x - shape)
}

/// The regularised incomplete gamma functions P and Q.
///
/// A power series serves below the mean, Legendre's fraction above it, and Temme's expansion near
/// the mean of a large shape, where both are slow.
pub(crate) fn gamma_tails(shape: f64, x: f64) -> Tails {
    if !(shape > 0.0 && shape.is_finite()) || x.is_nan() {
        Tails::from_lower(f64::NAN)
    } else if x <= 0.0 {
        Tails::BELOW_SUPPORT
    } else if x / shape == f64::INFINITY {
        Tails::from_ln_upper(-x)
    } else if shape >= 1e4 && (x - shape).abs() < 0.1 * shape {
        uniform_expansion(shape, x)
    } else if x < shape + 1.0 {
        Tails::from_ln_lower(ln_gamma_kernel(shape, x) + (lower_series(shape, x) / shape).ln())
    } else {
        let first = x - shape + 1.0;
        // This far out the later terms are below rounding, which alone would keep the fraction from settling.
        let is_far = first * first > 1e17 * (shape + 1.0);
        let fraction = if is_far { first } else { continued_fraction(first, |n| (n * (shape - n), first + 2.0 * n)) };
        Tails::from_ln_upper(ln_gamma_kernel(shape, x) - fraction.ln())
    }
}

fn lower_series(shape: f64, x: f64) -> f64 {
    let (mut sum, mut term, mut n) = (1.0, 1.0, 0.0);
    while term > sum * f64::EPSILON / 16.0 {
        n += 1.0;
        term *= x / (shape + n);
        sum += term;
    }
    sum
}

fn uniform_expansion(shape: f64, x: f64) -> Tails {
    const C0: [f64; 9] = [
        -1.0 / 3.0,
        1.0 / 12.0,
        -2.0 / 135.0,
        1.0 / 864.0,
        1.0 / 2835.0,
        -139.0 / 777_600.0,
        1.0 / 25_515.0,
        -571.0 / 261_273_600.0,
        -281.0 / 151_559_100.0,
    ];
    const C1: [f64; 6] = [-1.0 / 540.0, -1.0 / 288.0, 1.0 / 378.0, -77.0 / 77_760.0, 1.0 / 4860.0, -1.0 / 2_488_320.0];
    const C2: [f64; 3] = [25.0 / 6048.0, -139.0 / 51_840.0, 1.0 / 1296.0];

    let half_square = deviance(x, shape, x - shape);
    let side = if x < shape { -1.0 } else { 1.0 };
    let eta = side * (2.0 * half_square).sqrt();
    let series = polynomial(&C0, eta) + (polynomial(&C1, eta) + polynomial(&C2, eta) / shape) / shape;
    let exponent = shape * half_square;
    let scaled = 0.5 * scaled_erfc(exponent.sqrt()) + side * series / (TAU * shape).sqrt();
    let beyond = Tails::from_ln_upper(scaled.ln() - exponent);
    if x < shape { beyond.swapped() } else { beyond }
}

/// The point with these tails.
pub(crate) fn gamma_quantile(shape: f64, tails: Tails) -> f64 {
    let target = tails.log_odds();
    if target.is_infinite() {
        return target.exp();
    }
    let spread = shape.sqrt().recip();
    let miss = |ln_ratio: f64| gamma_tails(shape, shape * ln_ratio.exp()).log_odds() - target;
    roots::of_rising(miss, 0.0, spread, f64::EPSILON).map_or(f64::NAN, |ln_ratio| shape * ln_ratio.exp())
}
