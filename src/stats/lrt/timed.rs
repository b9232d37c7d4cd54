//! The test for samples stopped at a time. Given their total, the failure counts are multinomial
//! with the shares of the total time, and outcomes are ordered by the likelihood ratio.

use rand_distr::{Binomial, Distribution};

use super::comparison::{ln_statistic, poisson_deviance};
use super::{MAX_SAMPLES, Sample};
use crate::stats::special::{beta_tails, ln_gamma, ln_sum, shares_of_odds};
use crate::stats::{Error, Watch, random};

const MAX_OUTCOMES: f64 = 2e7;

/// The most binomial draws that a simulation makes unless it is told how many trials to run.
const DRAW_BUDGET: u64 = 20_000_000;

/// Outcomes within rounding of the observed one count as just as extreme.
fn tie_threshold(w: f64) -> f64 {
    w * (1.0 - 1e-11) - 1e-12
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct TimedComparison {
    pub ln_statistic: f64,
    pub ln_p: f64,
    pub basis: Basis,
}

/// How the p-value was found.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Basis {
    Enumerated,
    Simulated {
        trials: u64,
        standard_error: f64,
    },
    /// No simulated outcome was as extreme, so the p-value is only an upper bound.
    Bounded {
        trials: u64,
    },
}

impl TimedComparison {
    pub fn new(samples: &[Sample], trials: Option<u64>, seed: u64, watch: &dyn Watch) -> Result<Self, Error> {
        Error::require(
            (2..=MAX_SAMPLES).contains(&(samples.len() as u64)),
            "a comparison takes from 2 to 100,000 samples",
        )?;
        let pooled = Sample::pooled(samples);
        let (total, cells) = (pooled.failures() as f64, samples.len() as f64);
        let ln_statistic = ln_statistic(samples);
        let enumerated = |ln_p: f64| Ok(Self { ln_statistic, ln_p: ln_p.min(0.0), basis: Basis::Enumerated });
        let shares: Vec<f64> = samples.iter().map(|sample| sample.total_time() / pooled.total_time()).collect();
        Error::require(shares.iter().all(|&share| share > 1e-200), "the total times are too unequal to compare")?;
        let threshold = tie_threshold(-ln_statistic * total / cells);
        let ln_outcomes = ln_gamma(total + cells) - ln_gamma(total + 1.0) - ln_gamma(cells);
        if threshold <= 0.0 {
            return enumerated(0.0);
        } else if let [first, second] = samples {
            return enumerated(binomial_ln_p(
                first.failures(),
                second.failures(),
                first.total_time().ln() - second.total_time().ln(),
            ));
        } else if ln_outcomes <= MAX_OUTCOMES.ln() {
            return enumerated(Enumeration::new(&shares, pooled.failures() as usize, threshold).ln_p());
        }

        let trials = trials.unwrap_or((DRAW_BUDGET / samples.len() as u64).clamp(2000, 1_000_000));
        let hits = simulate(&shares, pooled.failures(), threshold, trials, seed, watch)?;
        let p = (hits + 1) as f64 / (trials + 1) as f64;
        Ok(if hits == 0 {
            // Each outcome has a chance of at most exp(−W), which bounds their sum.
            Self {
                ln_statistic,
                ln_p: (3.0 * p).ln().min(ln_outcomes - threshold).min(0.0),
                basis: Basis::Bounded { trials },
            }
        } else {
            let standard_error = (p * (1.0 - p) / trials as f64).sqrt();
            Self { ln_statistic, ln_p: p.ln(), basis: Basis::Simulated { trials, standard_error } }
        })
    }
}

/// ln p for two counts, when the first's share of the time has these log odds.
pub(super) fn binomial_ln_p(first: u64, second: u64, log_odds: f64) -> f64 {
    let total = first + second;
    let (share, rest) = shares_of_odds(log_odds);
    let statistic = |count: u64, share: f64, rest: f64| {
        poisson_deviance(count as f64, total as f64 * share)
            + poisson_deviance((total - count) as f64, total as f64 * rest)
    };
    let threshold = tie_threshold(statistic(first, share, rest));
    // W rises from the expected count to the total, so the extreme counts there form one tail.
    let ln_high_tail = |share: f64, rest: f64| {
        let (mut low, mut high) = ((total as f64 * share).ceil() as u64, total + 1);
        while low < high {
            let middle = u64::midpoint(low, high);
            if statistic(middle, share, rest) >= threshold { high = middle } else { low = middle + 1 }
        }
        match high {
            0 => 0.0,
            _ if high > total => f64::NEG_INFINITY,
            _ => beta_tails(high as f64, (total - high + 1) as f64, share, rest).ln_lower(),
        }
    };
    ln_sum(ln_high_tail(share, rest), ln_high_tail(rest, share)).min(0.0)
}

/// Sums the chances of the extreme outcomes, each scaled by exp(threshold) against underflow.
struct Enumeration {
    /// For each sample and count of 1 or more: its share of W, and of the log chance.
    terms: Vec<Vec<(f64, f64)>>,
    total: usize,
    threshold: f64,
}

impl Enumeration {
    fn new(shares: &[f64], total: usize, threshold: f64) -> Self {
        let term = |share: f64, count: f64| {
            (count * (count / (total as f64 * share)).ln(), count * share.ln() - ln_gamma(count + 1.0))
        };
        let terms = shares.iter().map(|&share| (1..=total).map(|count| term(share, count as f64)).collect()).collect();
        Self { terms, total, threshold }
    }

    fn ln_p(&self) -> f64 {
        self.sum(0, self.total, 0.0, ln_gamma(self.total as f64 + 1.0) + self.threshold).ln() - self.threshold
    }

    /// Places `left` failures among the samples from `first` on. Each level takes the next sample
    /// that has any, so the depth is at most the smaller of the failures and the samples.
    fn sum(&self, first: usize, left: usize, w: f64, ln_chance: f64) -> f64 {
        if left == 0 {
            return if w >= self.threshold - 1e-13 * self.total as f64 { ln_chance.exp() } else { 0.0 };
        }
        let mut sum = 0.0;
        for sample in first..self.terms.len() {
            let least = if sample + 1 == self.terms.len() { left } else { 1 };
            for count in least..=left {
                let (own_w, own_ln_chance) = self.terms[sample][count - 1];
                sum += self.sum(sample + 1, left - count, w + own_w, ln_chance + own_ln_chance);
            }
        }
        sum
    }
}

/// How many simulated outcomes are at least as extreme.
fn simulate(
    shares: &[f64],
    total: u64,
    threshold: f64,
    trials: u64,
    seed: u64,
    watch: &dyn Watch,
) -> Result<u64, Error> {
    let mut later = 0.0;
    let with_chance_among_the_rest = |&share: &f64| {
        later += share;
        (total as f64 * share, share / later)
    };
    let mut cells: Vec<(f64, f64)> = shares.iter().rev().map(with_chance_among_the_rest).collect();
    cells.reverse();
    let is_extreme = |rng: &mut random::Generator| {
        let (mut left, mut w) = (total, 0.0);
        for &(expected, chance) in &cells {
            let count = Binomial::new(left, chance).map_or(left, |binomial| binomial.sample(rng));
            left -= count;
            w += poisson_deviance(count as f64, expected);
        }
        w >= threshold
    };
    let chunk = (100_000 / shares.len() as u64).max(1);
    Ok(random::in_chunks(seed, trials, chunk, watch, |rng, size| (0..size).filter(|_| is_extreme(rng)).count() as u64)?
        .iter()
        .sum())
}
