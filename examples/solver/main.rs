//! A linear solver that checks its own steps, for `trial` to measure (after Korver, 1994).
//!
//! It makes up a system of equations from `SAE_SEED`, and writes `sae-fail STEP` for each step whose
//! check fails. `--generate RATE`, `--eliminate RATE`, `--substitute RATE` and `--crash RATE` switch
//! on a fault in that share of runs.

use std::process::ExitCode;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;

const FLAGS: [&str; 4] = ["--generate", "--eliminate", "--substitute", "--crash"];

/// Each row is an equation's coefficients, and then its right side.
type Equations = Vec<Vec<f64>>;

fn main() -> ExitCode {
    let (seed, rates) = match settings() {
        Ok(settings) => settings,
        Err(problem) => {
            eprintln!("{problem}");
            return ExitCode::from(2);
        }
    };
    let mut rng = Generator::seed_from_u64(seed);
    let [bad_generation, bad_elimination, bad_substitution, crash] = rates.map(|rate| rng.random::<f64>() < rate);
    if crash {
        eprintln!("giving up, as --crash asked");
        return ExitCode::FAILURE;
    }
    let equations = generate(&mut rng, bad_generation);
    report("generate", looks_random(&equations));
    let echelon = eliminate(equations.clone(), bad_elimination);
    report("eliminate", is_echelon(&echelon));
    // Wrong elimination spoils the roots too: this step uses that one.
    report("substitute", solves(&substitute(&echelon, bad_substitution), &equations));
    ExitCode::SUCCESS
}

fn settings() -> Result<(u64, [f64; 4]), String> {
    let seed =
        std::env::var("SAE_SEED").ok().and_then(|seed| seed.parse().ok()).ok_or("set SAE_SEED to a whole number")?;
    let (mut rates, mut words) = ([0.0; 4], std::env::args().skip(1));
    while let Some(flag) = words.next() {
        let index =
            FLAGS.iter().position(|known| *known == flag).ok_or(format!("the flags are {}", FLAGS.join(", ")))?;
        rates[index] =
            words.next().and_then(|rate| rate.parse().ok()).ok_or(format!("{flag} takes a rate from 0 to 1"))?;
    }
    Ok((seed, rates))
}

fn report(step: &str, passed: bool) {
    if !passed {
        println!("sae-fail {step}");
    }
}

/// The fault loses the signs, which leaves equations that can be solved but are not random.
fn generate(rng: &mut Generator, faulty: bool) -> Equations {
    let (size, least) = (rng.random_range(6..=20), if faulty { 0.0 } else { -1.0 });
    (0..size).map(|_| (0..=size).map(|_| rng.random_range(least..1.0)).collect()).collect()
}

fn looks_random(equations: &Equations) -> bool {
    let numbers = || equations.iter().flatten();
    numbers().any(|&number| number < 0.0) && numbers().any(|&number| number > 0.0)
}

/// Gaussian elimination with partial pivoting. The fault stops a column early.
fn eliminate(mut rows: Equations, faulty: bool) -> Equations {
    let size = rows.len();
    for column in 0..size - if faulty { 2 } else { 1 } {
        let largest = (column..size).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        rows.swap(column, largest.unwrap_or(column));
        let (done, below) = rows.split_at_mut(column + 1);
        for row in below {
            let factor = row[column] / done[column][column];
            row.iter_mut().zip(&done[column]).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    rows
}

fn is_echelon(rows: &Equations) -> bool {
    rows.iter().enumerate().all(|(index, row)| row[..index].iter().all(|entry| entry.abs() < 1e-12))
}

/// Back substitution. The fault gets a sign wrong.
fn substitute(rows: &Equations, faulty: bool) -> Vec<f64> {
    let (size, sign) = (rows.len(), if faulty { 1.0 } else { -1.0 });
    let mut roots = vec![0.0; size];
    for (index, row) in rows.iter().enumerate().rev() {
        roots[index] = (row[size] + sign * dot(row, &roots)) / row[index];
    }
    roots
}

fn solves(roots: &[f64], equations: &Equations) -> bool {
    let tolerance = 1e-11 * (1.0 + dot(roots, roots).sqrt());
    equations.iter().all(|row| (dot(row, roots) - row[roots.len()]).abs() <= tolerance)
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
