//! Korver's self-checking method: what a program's own checks, run by run, say of its parts.

use super::system::{Chance, Diagram, Part, Structure};
use super::{Error, Watch, binomial, graph};

/// A set of runs, one to a bit.
#[derive(Debug, Clone)]
pub struct Runs(Vec<u64>);

impl Runs {
    pub fn none(trials: u64) -> Self {
        Self(vec![0; trials.div_ceil(64) as usize])
    }

    pub fn insert(&mut self, run: u64) {
        self.0[(run / 64) as usize] |= 1 << (run % 64);
    }

    pub fn count(&self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    fn combined(&self, other: &Self, combine: fn(u64, u64) -> u64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| combine(a, b)).collect())
    }

    fn or(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a | b)
    }

    fn less(&self, other: &Self) -> Self {
        self.combined(other, |a, b| a & !b)
    }
}

/// How often the checks are wrong.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Checkers {
    /// The chance that a sound run is reported as failed.
    pub false_alarm: f64,
    /// The chance that a failed run is not.
    pub missed: f64,
}

impl Checkers {
    /// The true rate behind a reported one.
    pub fn correct(self, reported: f64) -> f64 {
        ((reported - self.false_alarm) / (1.0 - self.false_alarm - self.missed)).clamp(0.0, 1.0)
    }
}

pub struct Record {
    pub trials: u64,
    pub crashed: Runs,
    /// By unit, the runs in which it was reported as failed.
    pub failed: Vec<Runs>,
    /// By unit, all that it uses, directly or not.
    pub uses: Vec<Vec<usize>>,
}

/// Two units' failures in the runs that can tell whether they are independent.
#[derive(Debug, Clone, Copy)]
pub struct Pair {
    pub together: u64,
    /// What `together` would be on average, if they were.
    pub expected: f64,
    pub p_value: f64,
}

/// For each unit all that it uses, from `(user, used)` pairs; or else the units of a cycle.
pub fn all_used(units: usize, pairs: &[(usize, usize)]) -> Result<Vec<Vec<usize>>, Vec<usize>> {
    let direct = |unit: usize| pairs.iter().filter(move |pair| pair.0 == unit).map(|pair| pair.1);
    let mut all = vec![Vec::new(); units];
    for unit in graph::dependencies_first(units, 0..units, direct)? {
        let mut used: Vec<usize> = direct(unit).flat_map(|used| all[used].iter().copied().chain([used])).collect();
        used.sort_unstable();
        used.dedup();
        all[unit] = used;
    }
    Ok(all)
}

impl Record {
    /// The runs that say nothing of a unit's own faults: those that crashed, or in which one of `used` failed.
    fn spoilt<'u>(&self, used: impl IntoIterator<Item = &'u usize>) -> Runs {
        used.into_iter().fold(self.crashed.clone(), |spoilt, &used| spoilt.or(&self.failed[used]))
    }

    /// A unit's own failures, and the runs in which they could be told.
    pub fn own(&self, unit: usize) -> (u64, u64) {
        let spoilt = self.spoilt(&self.uses[unit]);
        (self.failed[unit].less(&spoilt).count(), self.trials - spoilt.count())
    }

    pub fn uses_either(&self, first: usize, second: usize) -> bool {
        self.uses[first].contains(&second) || self.uses[second].contains(&first)
    }

    /// Fisher's exact test, among the runs in which nothing else that either uses failed.
    pub fn pair(&self, first: usize, second: usize) -> Pair {
        let others = self.uses[first].iter().chain(&self.uses[second]).filter(|&&used| used != first && used != second);
        let spoilt = self.spoilt(others);
        let [a, b] = [first, second].map(|unit| self.failed[unit].less(&spoilt));
        let (runs, together) = (self.trials - spoilt.count(), a.count() - a.less(&b).count());
        let expected = (a.count() * b.count()) as f64 / runs.max(1) as f64;
        Pair { together, expected, p_value: binomial::independence(a.count(), b.count(), together, runs) }
    }

    /// The runs in which the system failed, by its structure or by a crash.
    pub fn system_failures(&self, structure: &Structure, system: Part) -> u64 {
        let words = (0..self.crashed.0.len()).map(|word| {
            let failed = structure.failures_in(system, |unit| self.failed[unit].0[word]) | self.crashed.0[word];
            failed << (64 * (word as u64 + 1)).saturating_sub(self.trials)
        });
        Runs(words.collect()).count()
    }

    /// The system's unreliability if units failed independently at these rates of their own, each taking its users with it.
    pub fn composed(
        &self,
        structure: &Structure,
        system: Part,
        own_rates: &[f64],
        watch: &dyn Watch,
    ) -> Result<f64, Error> {
        let mut whole = Structure::default();
        let own: Vec<Part> = own_rates.iter().map(|_| whole.unit()).collect();
        let with_used =
            |unit: usize| whole.series(self.uses[unit].iter().chain([&unit]).map(|&one| own[one]).collect::<Vec<_>>());
        let reported: Vec<Part> = (0..structure.unit_count()).map(with_used).collect();
        let top = whole.graft(structure, &reported)[system.index()];
        let chances = own_rates.iter().map(|&rate| Chance::of_failing(rate)).collect::<Result<Vec<_>, _>>()?;
        let crashes = self.crashed.count() as f64 / self.trials as f64;
        Ok(crashes + (1.0 - crashes) * Diagram::new(&whole, top, watch)?.chance(&chances).fails())
    }
}
