//! The true confidence of a method's limits, found by repeating the whole experiment (Moore's table 4).

use super::sample::odds_of;
use super::{Assessment, Sample, Setback};
use crate::stats::Watch;
use crate::stats::life::{Method, Workspace};
use crate::stats::random::in_chunks;

/// The most trials in each run, as in the paper. The limits' own Monte Carlo error hardly moves their coverage.
pub const TRIALS_PER_RUN: u64 = 999;
const RUNS_PER_CHUNK: u64 = 4;

/// The shares of runs whose limits held the truth.
#[derive(Debug, Clone, Copy, Default)]
pub struct Coverage {
    pub central: f64,
    pub one_sided: f64,
}

impl Assessment<'_> {
    /// By method and then by level. The present estimates stand as the truth, and every method sees the same tests.
    pub fn coverage(
        &self,
        methods: &[Method],
        levels: &[f64],
        [runs, trials]: [u64; 2],
        seed: u64,
        watch: &dyn Watch,
    ) -> Result<Vec<Vec<Coverage>>, Setback> {
        let truth = odds_of(self.estimate());
        let is_below = |limit| odds_of(limit) <= truth * (1.0 + 1e-12);
        let is_above = |limit| odds_of(limit) >= truth * (1.0 - 1e-12);
        // Streams apart from those of the assessment itself, whose seeds are below 2^53.
        let chunks = in_chunks(seed | 1 << 62, runs, RUNS_PER_CHUNK, watch, |rng, size| {
            let (mut hits, mut room) = (vec![[0u64; 2]; methods.len() * levels.len()], Workspace::default());
            for _ in 0..size {
                let retested = self
                    .components
                    .iter()
                    .enumerate()
                    .map(|(index, one)| one.repeated(rng, &mut room).ok_or(Setback::Undrawable(index)));
                let components = retested.collect::<Result<Vec<_>, _>>()?;
                let run = Assessment { components: &components, ..*self };
                for (&method, hits) in methods.iter().zip(hits.chunks_mut(levels.len())) {
                    let sample = Sample::new(run.run(&run.samplers(method), trials as usize, rng, watch)?.0);
                    for (&level, [central, one_sided]) in levels.iter().zip(hits) {
                        let limits = sample.central(level);
                        *central += u64::from(is_below(limits.lower) && is_above(limits.upper));
                        *one_sided += u64::from(is_below(sample.quantile(1.0 - level)));
                    }
                }
            }
            Ok(hits)
        })?;
        let chunks = chunks.into_iter().collect::<Result<Vec<_>, Setback>>()?;
        let share = |at: usize, side: usize| chunks.iter().map(|hits| hits[at][side]).sum::<u64>() as f64 / runs as f64;
        let of_method = |method: usize| (0..levels.len()).map(move |level| method * levels.len() + level);
        Ok((0..methods.len())
            .map(|method| {
                of_method(method).map(|at| Coverage { central: share(at, 0), one_sided: share(at, 1) }).collect()
            })
            .collect())
    }
}
