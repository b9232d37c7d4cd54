//! Seeded parallel simulation whose digits do not depend on the number of threads.

use std::sync::atomic::{AtomicU64, Ordering};

use rand::SeedableRng;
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
    fn chunks_cover_the_trials_alike_on_any_number_of_threads() {
        let draws = first_draws(1);
        assert_eq!(draws, first_draws(3));
        assert_eq!(draws.iter().map(|draw| draw.1).collect::<Vec<_>>(), [100, 100, 50]);
        assert_ne!(draws[0].0, draws[1].0);
    }
}
