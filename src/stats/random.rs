//! Seeded parallel simulation whose digits do not depend on the number of threads.

use std::sync::atomic::{AtomicU64, Ordering};

use rand::{RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};
use rayon::prelude::*;

use super::{Error, Watch};

/// Named rather than `StdRng`, so that a seed means the same in every release.
pub(crate) type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// The generator for one numbered stream of a seed.
pub(crate) fn generator(seed: u64, stream: u64) -> Generator {
    Generator::seed_from_u64(scramble(scramble(seed).wrapping_add(stream)))
}

/// SplitMix64's output function: neighbouring seeds and streams get unrelated states.
fn scramble(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

/// Runs `trials` in chunks of `chunk_size`, each on its own stream, and gives their results in order.
///
/// `simulate` gets a generator and the number of trials in its chunk.
pub(crate) fn in_chunks<T: Send>(
    seed: u64,
    trials: u64,
    chunk_size: u64,
    watch: &dyn Watch,
    simulate: impl Fn(&mut Generator, u64) -> T + Sync,
) -> Result<Vec<T>, Error> {
    let done = AtomicU64::new(0);
    (0..trials.div_ceil(chunk_size))
        .into_par_iter()
        .map(|chunk| {
            watch.check()?;
            let size = chunk_size.min(trials - chunk * chunk_size);
            let result = simulate(&mut generator(seed, chunk), size);
            watch.progress(done.fetch_add(size, Ordering::Relaxed) + size, trials);
            Ok(result)
        })
        .collect()
}

/// A gamma distribution to draw from, by Marsaglia and Tsang's method.
///
/// Their test for quick acceptance is replaced by one that tightens as the shape grows, which all but
/// does away with logarithms. `assess` spends most of its time here.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gamma {
    /// The shape less 1/3; a shape below 1 is drawn through the one above.
    d: f64,
    c: f64,
    scale: f64,
    small_shape: Option<f64>,
}

impl Gamma {
    pub fn new(shape: f64, scale: f64) -> Self {
        let d = shape + if shape < 1.0 { 2.0 / 3.0 } else { -1.0 / 3.0 };
        Self { d, c: (9.0 * d).sqrt().recip(), scale, small_shape: (shape < 1.0).then_some(shape) }
    }

    #[inline(always)]
    pub fn draw(&self, rng: &mut Generator) -> f64 {
        loop {
            let (y, spare) = (self.c * rng.sample::<f64, _>(StandardNormal), rng.random::<f64>());
            // The log chance of acceptance is 3d (ln(1 + y) − y + y²/2 − y³/3), and Taylor's remainder bounds it.
            let is_sure = spare * (1.0 + y).min(1.0) > 0.75 * self.d * (y * y) * (y * y);
            if is_sure || (-spare).ln_1p() < 3.0 * self.d * (y.ln_1p() - y * (1.0 - y * (0.5 - y / 3.0))) {
                let value = self.scale * self.d * (1.0 + y).powi(3);
                return self.small_shape.map_or(value, |shape| value * (-rng.sample::<f64, _>(Exp1) / shape).exp());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::stats::Unwatched;

    fn first_draws(threads: usize) -> Vec<(u64, u64)> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| in_chunks(7, 250, 100, &Unwatched, |rng, size| (rng.next_u64(), size))).unwrap()
    }

    #[test]
    fn gamma_draws_follow_the_distribution_function() {
        const DRAWS: u32 = 200_000;
        for shape in [0.5, 1.0, 3.0, 97.0, 1e12] {
            let (gamma, mut rng) = (Gamma::new(shape, 2.0), generator(1, 0));
            let mut shares: Vec<f64> = (0..DRAWS)
                .map(|_| crate::stats::special::gamma_tails(shape, gamma.draw(&mut rng) / 2.0).lower())
                .collect();
            shares.sort_unstable_by(f64::total_cmp);
            let gap = shares
                .iter()
                .zip(0..)
                .map(|(share, rank)| (share - f64::from(rank) / f64::from(DRAWS)).abs())
                .fold(0.0, f64::max);
            // Kolmogorov's test at the 0.1% level.
            assert!(gap * f64::from(DRAWS).sqrt() < 1.95, "{shape}: {gap}");
        }
    }

    #[test]
    fn chunks_cover_the_trials_alike_on_any_number_of_threads() {
        let draws = first_draws(1);
        assert_eq!(draws, first_draws(3));
        assert_eq!(draws.iter().map(|draw| draw.1).collect::<Vec<_>>(), [100, 100, 50]);
        assert_ne!(draws[0].0, draws[1].0);
    }
}
