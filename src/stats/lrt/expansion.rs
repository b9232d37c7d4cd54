//! Cole's two expansions of the distribution of L, with his misprints mended.
//!
//! Both come to F(x) = Σ cⱼ Iₓ(m + a, v + j) and differ only in the weights. Neither is reliable for
//! few failures or lopsided samples, so callers compare them with the exact value.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use super::NullDistribution;
use crate::stats::roots;
use crate::stats::special::{beta_tails, stirling_remainder};

/// More terms than this hold nothing but rounding error.
pub(crate) const MAX_TERMS: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Theorem {
    /// Theorem 4.1: a factorial series.
    Series,
    /// Theorem 5.1: an expansion in powers of 1/m.
    Asymptotic,
}

#[derive(Debug, Clone)]
pub(crate) struct Expansion {
    first_shape: f64,
    half_freedom: f64,
    weights: Vec<f64>,
}

impl Expansion {
    /// The expansion with `terms` terms after the leading one, or with [`MAX_TERMS`].
    pub fn new(distribution: &NullDistribution, theorem: Theorem, terms: usize) -> Self {
        let terms = terms.min(MAX_TERMS) + 1;
        let moments = &distribution.moments;
        let (p, total, v) = (moments.samples, moments.total, moments.half_freedom());
        // The shares kᵢ = rᵢ/R; the total comes last, as a share of 1 with weight −1.
        let shares = || moments.terms.iter().map(|&(r, weight)| (r / total, weight));
        let delta = shares().map(|(k, weight)| weight / k).sum::<f64>() / (6.0 * (p - 1.0));
        let (m, a) = ((total - delta) / p, (1.0 - v) / 2.0);

        let log_moments = log_series(terms, |r| {
            shares().map(|(k, weight)| weight * bernoulli(r + 1, delta * k) / (p * k).powi(r as i32)).sum()
        });
        let gamma_ratios: Vec<Vec<f64>> = (0..terms)
            .map(|j| exp_series(&log_series(terms - j, |r| bernoulli(r + 1, a) - bernoulli(r + 1, a + v + j as f64))))
            .collect();
        let mut factorial_series = exp_series(&log_moments);
        for k in 1..terms {
            factorial_series[k] -= (0..k).map(|j| factorial_series[j] * gamma_ratios[j][k - j]).sum::<f64>();
        }

        let scales: Vec<f64> = match theorem {
            Theorem::Series => {
                let ln_k = v * (total / p).ln() - moments.remainder_at_one;
                (0..terms).map(|j| (ln_k - ln_rising(m + a, v + j as f64)).exp()).collect()
            }
            Theorem::Asymptotic => {
                let t = exp_series(&log_moments.iter().map(|term| -term).collect::<Vec<_>>());
                let w = |j: usize, r: usize| (0..=r).map(|k| t[k] * gamma_ratios[j][r - k]).sum::<f64>();
                (0..terms).map(|j| (j..terms).map(|r| w(j, r - j) / m.powi(r as i32)).sum()).collect()
            }
        };
        let weights = factorial_series.iter().zip(scales).map(|(r, scale)| r * scale).collect();
        Self { first_shape: m + a, half_freedom: v, weights }
    }

    /// What the expansion gives for P(L ≤ x), which need not be a probability or even a number.
    pub fn cdf(&self, ln_statistic: f64) -> f64 {
        let (x, y) = (ln_statistic.exp(), -ln_statistic.exp_m1());
        let tail = |j: usize| beta_tails(self.first_shape, self.half_freedom + j as f64, x, y).lower();
        self.weights.iter().enumerate().map(|(j, weight)| weight * tail(j)).sum()
    }

    /// ln of the point at which the expansion gives `alpha`, sought from the exact point outwards.
    pub fn ln_quantile(&self, alpha: f64, ln_exact: f64) -> Option<f64> {
        let miss =
            |stretch: f64| if stretch.abs() > 8.0 { f64::NAN } else { alpha - self.cdf(ln_exact * stretch.exp()) };
        roots::of_rising(miss, 0.0, 1e-3, 1e-13).map(|stretch| ln_exact * stretch.exp())
    }
}

/// ln Γ(x + n) − ln Γ(x), without cancellation at large x; NaN unless x > 0.
fn ln_rising(x: f64, n: f64) -> f64 {
    (x - 0.5) * (n / x).ln_1p() + n * ((x + n).ln() - 1.0) + stirling_remainder(x + n) - stirling_remainder(x)
}

/// The coefficients (−1)^(r+1) b(r) / (r(r+1)) that Barnes's form of Stirling's series gives.
fn log_series(terms: usize, b: impl Fn(usize) -> f64) -> Vec<f64> {
    let sign = |r: usize| if r % 2 == 1 { 1.0 } else { -1.0 };
    (0..terms).map(|r| if r == 0 { 0.0 } else { sign(r) * b(r) / (r * (r + 1)) as f64 }).collect()
}

/// The power series of exp(g) from that of g, whose constant is 0 (lemma 4.2).
fn exp_series(log: &[f64]) -> Vec<f64> {
    let mut series = vec![1.0; log.len()];
    for j in 1..log.len() {
        series[j] = (1..=j).map(|k| k as f64 * log[k] * series[j - k]).sum::<f64>() / j as f64;
    }
    series
}

/// The Bernoulli polynomial Bₙ(x) for n ≤ [`MAX_TERMS`] + 1.
fn bernoulli(n: usize, x: f64) -> f64 {
    static NUMBERS: LazyLock<Vec<f64>> = LazyLock::new(|| (0..=MAX_TERMS as i32 + 1).map(bernoulli_number).collect());
    let (mut sum, mut binomial) = (0.0, 1.0);
    for (k, number) in NUMBERS.iter().enumerate().take(n + 1) {
        sum = sum * x + binomial * number;
        binomial = binomial * (n - k) as f64 / (k + 1) as f64;
    }
    sum
}

fn bernoulli_number(n: i32) -> f64 {
    const SMALL: [f64; 6] = [1.0, 1.0 / 6.0, -1.0 / 30.0, 1.0 / 42.0, -1.0 / 30.0, 5.0 / 66.0];
    match n {
        1 => -0.5,
        _ if n % 2 == 1 => 0.0,
        0..=10 => SMALL[n as usize / 2],
        _ => {
            // Euler's formula by ζ(n); the usual recurrence loses every digit.
            let zeta: f64 = (1..30).rev().map(|k| f64::from(k).powi(-n)).sum();
            let size = (1..=n).fold(2.0 * zeta, |product, k| product * f64::from(k) / TAU);
            if n % 4 == 0 { -size } else { size }
        }
    }
}
