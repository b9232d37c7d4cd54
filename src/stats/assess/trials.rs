//! The Monte Carlo trials themselves.

use std::sync::Mutex;

use rayon::prelude::*;

use super::evidence::{Evidence, Prior, Sampler};
use super::sample::{Sample, odds_of};
use crate::stats::life::{Method, Mishaps, Workspace};
use crate::stats::random::{Generator, generator, in_chunks};
use crate::stats::system::{Chance, Diagram};
use crate::stats::{Error, Watch};

pub const MAX_TRIALS: u64 = 20_000_000;
/// Trials go through the diagram this many at a time.
const LANES: usize = 8;
/// The draws of each component from which its mean and variance are taken.
const MOMENT_DRAWS: u64 = 2_000;
/// With very many components, each gets fewer.
const ALL_MOMENT_DRAWS: u64 = 2_000_000;

pub struct Assessment<'a> {
    pub diagram: &'a Diagram,
    pub components: &'a [Evidence],
    /// By unit, its component. Units of one component share its draw.
    pub units: &'a [usize],
    pub mission: f64,
    pub prior: Prior,
}

/// Why an assessment could not be finished.
#[derive(Debug, Clone)]
pub enum Setback {
    /// Draw after draw of this component could not be used.
    Undrawable(usize),
    Other(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

pub struct Draws {
    pub sample: Sample,
    /// By component.
    pub mishaps: Vec<Mishaps>,
}

impl<'a> Assessment<'a> {
    /// The system's chance at its components' estimates.
    pub fn estimate(&self) -> Chance {
        self.diagram
            .chance(&self.by_unit(&self.components.iter().map(|one| one.estimate(self.mission)).collect::<Vec<_>>()))
    }

    pub fn draw(&self, method: Method, trials: u64, seed: u64, watch: &dyn Watch) -> Result<Draws, Setback> {
        let samplers = self.samplers(method);
        let all_mishaps = Mutex::new(vec![Mishaps::default(); samplers.len()]);
        let chunk_size = (trials / 16).clamp(8, 4096).next_multiple_of(LANES as u64);
        let chunks = in_chunks(seed, trials, chunk_size, watch, |rng, size| {
            let (odds, mishaps) = self.run(&samplers, size as usize, rng, watch)?;
            for (total, more) in all_mishaps.lock().iter_mut().flat_map(|all| all.iter_mut()).zip(mishaps) {
                *total = Mishaps { clamped: total.clamped + more.clamped, redrawn: total.redrawn + more.redrawn };
            }
            Ok::<_, Setback>(odds)
        })?;
        let mut odds = Vec::with_capacity(trials as usize);
        for chunk in chunks {
            odds.extend(chunk?);
        }
        Ok(Draws { sample: Sample::new(odds), mishaps: all_mishaps.into_inner().unwrap_or_default() })
    }

    /// Each component's share of the variance of the system's reliability, leaving out their interactions.
    ///
    /// The system is linear in each unit, so this is its variance times the square of its Birnbaum importance.
    pub fn shares_of_variance(
        &self,
        method: Method,
        trials: u64,
        seed: u64,
        watch: &dyn Watch,
    ) -> Result<Vec<f64>, Setback> {
        let count =
            trials.min(MOMENT_DRAWS).min((ALL_MOMENT_DRAWS / self.components.len().max(1) as u64).max(200)) as usize;
        let moments = |(index, sampler): (usize, &Sampler)| {
            watch.check()?;
            let (mut draws, rng) = (vec![Chance::WORKING; count], &mut generator(!seed, index as u64));
            sampler
                .fill(&mut draws, rng, &mut Workspace::default(), &mut Mishaps::default())
                .ok_or(Setback::Undrawable(index))?;
            let average = |of: &dyn Fn(&Chance) -> f64| draws.iter().map(of).sum::<f64>() / draws.len() as f64;
            let mean = Chance { works: average(&|draw| draw.works), fails: average(&|draw| draw.fails) };
            let is_fixed = matches!(sampler, Sampler::Fixed(_));
            Ok((mean, if is_fixed { 0.0 } else { average(&|draw| draw.excess_over(mean).powi(2)).sqrt() }))
        };
        let (means, deviations): (Vec<Chance>, Vec<f64>) =
            self.samplers(method).par_iter().enumerate().map(moments).collect::<Result<_, Setback>>()?;
        let mut effects = vec![0.0; means.len()];
        for (&component, importance) in self.units.iter().zip(self.diagram.importances(&self.by_unit(&means))) {
            effects[component] += importance.birnbaum * deviations[component];
        }
        let largest = effects.iter().fold(f64::MIN_POSITIVE, |largest, effect| effect.abs().max(largest));
        let total: f64 = effects.iter().map(|effect| (effect / largest).powi(2)).sum();
        Ok(effects.iter().map(|effect| (effect / largest).powi(2) / total.max(1.0)).collect())
    }

    fn by_unit<T: Copy>(&self, by_component: &[T]) -> Vec<T> {
        self.units.iter().map(|&component| by_component[component]).collect()
    }

    pub(super) fn samplers(&self, method: Method) -> Vec<Sampler<'a>> {
        self.components.iter().map(|one| one.sampler(method, self.prior, self.mission)).collect()
    }

    /// The system's odds in each of some trials, and each component's mishaps.
    pub(super) fn run(
        &self,
        samplers: &[Sampler],
        trials: usize,
        rng: &mut Generator,
        watch: &dyn Watch,
    ) -> Result<(Vec<f64>, Vec<Mishaps>), Setback> {
        let (mut odds, mut mishaps) = (Vec::with_capacity(trials), vec![Mishaps::default(); samplers.len()]);
        let (mut drawn, mut units) = (vec![[Chance::WORKING; LANES]; samplers.len()], Vec::new());
        let (mut room, mut scratch) = (Workspace::default(), Vec::new());
        let is_one_to_one = self.units.iter().copied().eq(0..samplers.len());
        while odds.len() < trials {
            watch.check()?;
            let lanes = LANES.min(trials - odds.len());
            for (index, (sampler, draws)) in samplers.iter().zip(&mut drawn).enumerate() {
                sampler
                    .fill(&mut draws[..lanes], rng, &mut room, &mut mishaps[index])
                    .ok_or(Setback::Undrawable(index))?;
            }
            if !is_one_to_one {
                units.clear();
                units.extend(self.units.iter().map(|&component| drawn[component]));
            }
            let system = self.diagram.chances(if is_one_to_one { &drawn } else { &units }, &mut scratch);
            odds.extend(system[..lanes].iter().copied().map(odds_of));
        }
        Ok((odds, mishaps))
    }
}
