//! The distribution of W = −ln λ, by numerical inversion of its moment function
//!
//! φ(u) = E[λ^(u−1)] = u^(−v) exp(Σ[ω(rᵢu) − ω(rᵢ)] − [ω(Ru) − ω(R)]),
//!
//! where v = (p−1)/2 and ω is the remainder of Stirling's formula. The Bromwich integral of
//! e^((u−1)w) φ(u)/(u−1) is P(W ≤ w) on a path that crosses the real axis right of 1, and
//! −P(W > w) on one that crosses in (0, 1). The smaller tail is taken, along a parabola through the
//! integrand's saddle point, where the trapezoid rule converges geometrically.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::stats::Tails;
use crate::stats::special::{STIRLING_SERIES, ln_gamma, stirling_remainder, stirling_remainder_slope};

/// −ln of the relative error aimed for.
const ACCURACY: f64 = 32.0;
const MAX_NODES: u32 = 5000;

/// Below this the first term of the law at 0 is exact to double precision.
const TINY_W: f64 = 1e-25;

#[derive(Debug, Clone)]
pub(super) struct Moments {
    /// `(failures, weight)`: each distinct count with its multiplicity, then the total with −1.
    pub terms: Vec<(f64, f64)>,
    pub samples: f64,
    pub total: f64,
    /// Σω(rᵢ) − ω(R).
    pub remainder_at_one: f64,
}

/// The law of W at one point.
pub(super) struct Inverse {
    pub tails: Tails,
    pub ln_density: f64,
}

impl Moments {
    pub fn new(runs: &[(u64, u64)]) -> Self {
        let mut terms: Vec<_> = runs.iter().map(|&(failures, samples)| (failures as f64, samples as f64)).collect();
        let samples = terms.iter().map(|term| term.1).sum();
        let total = terms.iter().map(|term| term.0 * term.1).sum();
        terms.push((total, -1.0));
        let remainder_at_one = terms.iter().map(|&(r, weight)| weight * stirling_remainder(r)).sum();
        Self { terms, samples, total, remainder_at_one }
    }

    pub fn half_freedom(&self) -> f64 {
        (self.samples - 1.0) / 2.0
    }

    /// E[W].
    pub fn mean(&self) -> f64 {
        self.decay(1.0)
    }

    /// −u φ′(u)/φ(u), which drifts slowly from 2v at 0 to v at infinity.
    fn decay(&self, u: f64) -> f64 {
        let drift: f64 = self.terms.iter().map(|&(r, weight)| weight * r * stirling_remainder_slope(r * u)).sum();
        self.half_freedom() - u * drift
    }

    /// ln φ(u) up to a multiple of 2πi, for u on or above the real axis.
    fn ln_phi(&self, u: Complex64) -> Complex64 {
        let (ln_u, inverse) = (ln(u), u.inv());
        let remainders: Complex64 = self.terms.iter().map(|&(r, weight)| weight * remainder(r, u, ln_u, inverse)).sum();
        remainders - self.remainder_at_one - self.half_freedom() * ln_u
    }

    pub fn invert(&self, w: f64) -> Inverse {
        let v = self.half_freedom();
        if w <= 0.0 || w > 1e100 {
            let tails = if w > 0.0 { Tails::from_ln_upper(-w) } else { Tails::BELOW_SUPPORT };
            return Inverse { tails, ln_density: f64::NEG_INFINITY };
        }
        if w < TINY_W {
            let ln_lower = v * w.ln() - self.remainder_at_one - ln_gamma(v + 1.0);
            return Inverse { tails: Tails::from_ln_lower(ln_lower), ln_density: ln_lower + v.ln() - w.ln() };
        }
        let (saddle, width) = self.saddle(w);
        let step = trapezoid_step(saddle, width);
        let ln_phi_at_saddle = self.ln_phi(saddle.into()).re;

        // u = saddle·(1 + iθ − θ²/3); the half below the axis is the conjugate of the half above.
        let (mut tail, mut density) = (0.5 / (saddle - 1.0), 0.5);
        for node in 1..MAX_NODES {
            let theta = f64::from(node) * step;
            let offset = saddle * Complex64::new(-theta * theta / 3.0, theta);
            let u = saddle + offset;
            let term = (offset * w + self.ln_phi(u) - ln_phi_at_saddle).exp() * Complex64::new(1.0, theta / 1.5);
            density += term.re;
            tail += (term / (u - 1.0)).re;
            if term.norm_sqr() < 1e-28 || term.is_nan() {
                break;
            }
        }
        let ln_scale = (saddle - 1.0) * w + ln_phi_at_saddle + (saddle * step / PI).ln();
        let smaller = Tails::from_ln_lower(ln_scale + tail.abs().ln());
        Inverse { tails: if saddle > 1.0 { smaller } else { smaller.swapped() }, ln_density: ln_scale + density.ln() }
    }

    /// The saddle point for the smaller tail, roughly, and the integrand's width there in θ.
    fn saddle(&self, w: f64) -> (f64, f64) {
        let mut decay = self.mean();
        let upper_tail = w > decay;
        let (mut saddle, mut width) = (1.0, 1.0);
        for _ in 0..20 {
            // With the decay held fixed, w − decay/u − 1/(u−1) = 0 has one root on each side of 1.
            let larger = (w + decay + 1.0 + ((w - decay).powi(2) + 2.0 * (w + decay) + 1.0).sqrt()) / 2.0;
            let next = if upper_tail { decay / larger } else { larger / w };
            width = (1.2 * decay + (next / (next - 1.0)).powi(2)).sqrt().recip();
            let settled = (next - saddle).abs() < 0.2 * width * next;
            saddle = next;
            if settled {
                break;
            }
            decay = self.decay(saddle);
        }
        (saddle, width)
    }
}

/// The step in θ that reaches [`ACCURACY`], from the strip in which the integrand is analytic.
fn trapezoid_step(saddle: f64, width: f64) -> f64 {
    // The cut u ≤ 0 lies at Im θ = 1.5, and the pole u = 1 on the imaginary axis.
    let pole = 1.5 * (1.0 - (1.0 + (1.0 / saddle - 1.0) / 0.75).max(0.0).sqrt()).abs();
    let strip = pole.min(1.2).min((2.0 * ACCURACY).sqrt() * width);
    TAU * strip / (ACCURACY + 0.5 * (strip / width).powi(2))
}

/// Faster than the general logarithm, whose care over overflow is not needed here.
fn ln(z: Complex64) -> Complex64 {
    Complex64::new(0.5 * z.norm_sqr().ln(), z.im.atan2(z.re))
}

/// ω(ru) up to a multiple of 2πi, for u on or above the real axis.
fn remainder(r: f64, u: Complex64, ln_u: Complex64, inverse_u: Complex64) -> Complex64 {
    const SERIES_FROM_SQUARED: f64 = 49.0;
    let z = r * u;
    if z.norm_sqr() >= SERIES_FROM_SQUARED {
        let series = stirling_series(inverse_u / r);
        let near_poles = z.re < 0.0 && z.im < 6.0;
        return if near_poles { series - ln(1.0 - (Complex64::I * TAU * z).exp()) } else { series };
    }
    let (mut shifted, mut product) = (z + 1.0, z);
    while shifted.norm_sqr() < SERIES_FROM_SQUARED {
        product *= shifted;
        shifted += 1.0;
    }
    stirling_series(shifted.inv()) + (shifted - 0.5) * ln(shifted)
        - (z - 0.5) * (ln_u + r.ln())
        - (shifted.re - z.re)
        - ln(product)
}

fn stirling_series(inverse: Complex64) -> Complex64 {
    let square = inverse * inverse;
    STIRLING_SERIES.iter().rev().fold(Complex64::ZERO, |sum, coefficient| sum * square + coefficient) * inverse
}
