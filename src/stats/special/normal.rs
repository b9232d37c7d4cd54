//! The standard normal distribution.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::{LN_SQRT_TAU, polynomial};
use crate::stats::Tails;

/// Past this erfc nears underflow, and its asymptotic series is exact to double precision.
const ASYMPTOTIC_FROM: f64 = 25.0;

/// exp(x²) erfc(x) for x ≥ 0.
pub(super) fn scaled_erfc(x: f64) -> f64 {
    if x < ASYMPTOTIC_FROM {
        return (x * x).exp() * libm::erfc(x);
    }
    let double_factorials = [1.0, 1.0, 3.0, 15.0, 105.0, 945.0, 10_395.0, 135_135.0];
    polynomial(&double_factorials, -0.5 / (x * x)) / (x * PI.sqrt())
}

/// The tails at `z`.
pub(crate) fn normal_tails(z: f64) -> Tails {
    let x = z.abs() * FRAC_1_SQRT_2;
    let beyond = if x < ASYMPTOTIC_FROM {
        Tails::from_upper(0.5 * libm::erfc(x))
    } else {
        Tails::from_ln_upper((0.5 * scaled_erfc(x)).ln() - 0.5 * z * z)
    };
    if z < 0.0 { beyond.swapped() } else { beyond }
}

/// The point with these tails.
pub(crate) fn normal_quantile(tails: Tails) -> f64 {
    let ln_smaller = tails.ln_lower().min(tails.ln_upper());
    let side = if tails.ln_lower() < tails.ln_upper() { -1.0 } else { 1.0 };
    if ln_smaller == f64::NEG_INFINITY {
        return side * f64::INFINITY;
    }
    // Hastings's approximation is good to 3e-3, and each Newton step squares the error.
    let t = (-2.0 * ln_smaller).sqrt();
    let mut z = t - (2.30753 + 0.27061 * t) / (1.0 + t * (0.99229 + 0.04481 * t));
    for _ in 0..3 {
        let ln_tail = normal_tails(z).ln_upper();
        let mills_ratio = if z > 1e4 { z.recip() } else { (ln_tail + 0.5 * z * z + LN_SQRT_TAU).exp() };
        z += (ln_tail - ln_smaller) * mills_ratio;
    }
    side * z
}
