//! Runs the program under trial, and keeps what each run reported.

use std::collections::{BTreeMap, BTreeSet};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use rand::Rng;
use rustc_hash::FxHashSet;

use super::Plan;
use crate::os::child;
use crate::program::Failure;
use crate::program::run::Run;
use crate::program::system::System;
use crate::stats::random::generator;
use crate::stats::selfcheck::{Record, Runs};

const MARK: &str = "sae-fail";
const MOST_STRANGERS: usize = 20;
const LONGEST_QUOTE: usize = 100;

pub struct Log {
    pub record: Record,
    /// By unit, a seed with which to see it fail again.
    pub first_seeds: Vec<Option<u64>>,
    /// By how they ended.
    pub crashes: BTreeMap<String, Crashes>,
    /// Names that were reported but are not the system's.
    pub strangers: BTreeSet<String>,
}

pub struct Crashes {
    pub count: u64,
    pub first_seed: u64,
    /// Of the first of them.
    pub last_words: String,
}

/// A different seed for each run, small enough for any language's integers.
fn seeds(seed: u64) -> impl Iterator<Item = u64> {
    let (mut rng, mut seen) = (generator(seed, 0), FxHashSet::default());
    std::iter::repeat_with(move || rng.next_u64() >> 33).filter(move |&seed| seen.insert(seed))
}

/// The runs are made one at a time, since a program may not expect company in its folder.
pub fn all(run: &Run, plan: &Plan, system: &System, uses: Vec<Vec<usize>>) -> Result<Log, Failure> {
    let none = Runs::none(plan.trials);
    let units = system.units.len();
    let mut log = Log {
        record: Record { trials: plan.trials, failed: vec![none.clone(); units], crashed: none, uses },
        first_seeds: vec![None; units],
        crashes: BTreeMap::new(),
        strangers: BTreeSet::new(),
    };
    for (index, seed) in (0..plan.trials).zip(seeds(plan.seed)) {
        let (start, mut last_words) = (Instant::now(), String::new());
        let on_line = |line: &str| {
            let mut words = line.split_whitespace();
            match (words.next(), words.next().unwrap_or_default()) {
                (Some(MARK), name) => match system.units.iter().position(|unit| unit.name == name) {
                    Some(unit) => {
                        log.record.failed[unit].insert(index);
                        log.first_seeds[unit].get_or_insert(seed);
                    }
                    None if log.strangers.len() < MOST_STRANGERS => {
                        _ = log.strangers.insert(name.chars().take(LONGEST_QUOTE).collect())
                    }
                    None => {}
                },
                (Some(_), _) => last_words = line.trim().chars().take(LONGEST_QUOTE).collect(),
                (None, _) => {}
            }
        };
        let should_stop = || run.host.cancelled() || start.elapsed().as_secs_f64() > plan.timeout;
        let status = command(plan, &run.invocation.folder, seed)
            .and_then(|command| child::run(command, should_stop, on_line))
            .map_err(|error| not_started(plan, &error))?;
        if run.host.cancelled() {
            return Err(Failure::Cancelled);
        }
        let cause = match status.map(|status| (status.code(), status.signal())) {
            Some((Some(0), _)) => None,
            Some((Some(code), _)) => Some(format!("exit status {code}")),
            Some((None, signal)) => Some(format!("signal {}", signal.unwrap_or(0))),
            None => Some("time-out".to_owned()),
        };
        if let Some(cause) = cause {
            log.record.crashed.insert(index);
            log.crashes.entry(cause).or_insert(Crashes { count: 0, first_seed: seed, last_words }).count += 1;
        }
        run.host.progress(index + 1, plan.trials);
    }
    Ok(log)
}

/// Like every path in a source, the program's starts from the source's folder. It runs there too.
fn command(plan: &Plan, folder: &Path, seed: u64) -> std::io::Result<Command> {
    let (folder, program) = (std::path::absolute(Path::new(".").join(folder))?, &plan.command[0]);
    let mut command = if program.contains('/') { Command::new(folder.join(program)) } else { Command::new(program) };
    command.args(&plan.command[1..]).current_dir(folder).env("SAE_SEED", seed.to_string());
    Ok(command)
}

fn not_started(plan: &Plan, error: &std::io::Error) -> Failure {
    let program = &plan.command[0];
    let advice = if program.contains(' ') {
        "; each argument goes in quotes of its own, as in `(\"./solver\", \"--check\")`"
    } else {
        ""
    };
    Failure::Program(format!("`{program}` could not be run: {error}{advice}"))
}
