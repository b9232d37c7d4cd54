//! One p-value, from the samples to the answer.

use std::hint::black_box;

use sae::stats::Error;
use sae::stats::lrt::{Comparison, Sample};

fn main() {
    divan::main();
}

/// Unequal counts are the slow case, since equal ones share their terms.
#[divan::bench(args = [2, 10, 100])]
fn unequal_samples(count: u32) -> Result<f64, Error> {
    let sample = |index: u32| Sample::new((index + 2).into(), f64::from((index + 2) * (100 + index % 3 * 60)));
    let samples = (0..black_box(count)).map(sample).collect::<Result<Vec<_>, _>>()?;
    Ok(Comparison::new(&samples)?.p_value().lower())
}
