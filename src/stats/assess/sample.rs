use rayon::prelude::*;

use crate::stats::Interval;
use crate::stats::system::Chance;

/// The system's reliability in every trial.
#[derive(Debug, Clone)]
pub struct Sample {
    /// The odds on working, in order. One number keeps the digits of both sides.
    odds: Vec<f64>,
}

fn chance_of(odds: f64) -> Chance {
    Chance { works: (1.0 + odds.recip()).recip(), fails: (1.0 + odds).recip() }
}

pub(super) fn odds_of(chance: Chance) -> f64 {
    (chance.works / chance.fails).abs()
}

impl Sample {
    pub(super) fn new(mut odds: Vec<f64>) -> Self {
        // Numbers that are not negative are in the order of their bits, which sort faster.
        odds.par_sort_unstable_by_key(|odds| odds.to_bits());
        Self { odds }
    }

    /// The reliability that this `share` of trials fall below. N trials cut the line into N + 1 equally likely parts.
    pub fn quantile(&self, share: f64) -> Chance {
        let last = self.odds.len() - 1;
        let place = (share * (last + 2) as f64 - 1.0).clamp(0.0, last as f64);
        let [below, above] = [place.floor(), place.ceil()].map(|index| chance_of(self.odds[index as usize]));
        let between = |from: f64, to: f64| from + place.fract() * (to - from);
        Chance { works: between(below.works, above.works), fails: between(below.fails, above.fails) }
    }

    /// The standard error of that quantile, from how far it moves with one standard error of its rank.
    pub fn error(&self, share: f64) -> f64 {
        let shift = (share * (1.0 - share) / self.odds.len() as f64).sqrt();
        self.quantile(share - shift).excess_over(self.quantile(share + shift)) / 2.0
    }

    /// The median, between its central limits.
    pub fn central(&self, confidence: f64) -> Interval<Chance> {
        let [lower, estimate, upper] = [-confidence, 0.0, confidence].map(|offset| self.quantile((1.0 + offset) / 2.0));
        Interval { estimate, lower, upper }
    }

    /// How many trials reach this reliability.
    pub fn reaching(&self, goal: Chance) -> u64 {
        (self.odds.len() - self.odds.partition_point(|&odds| odds < odds_of(goal) * (1.0 - 1e-12))) as u64
    }
}
