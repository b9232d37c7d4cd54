//! `simulate`: Korver's crude Monte Carlo.

use super::common::{CONFIDENCE, SEED, failures_seen, interval_phrase, trials};
use super::{Command, Kind};
use crate::program::Failure;
use crate::program::arguments::Argument;
use crate::program::run::Run;
use crate::program::system::{self, MISSION, SYSTEM, System, TOP};
use crate::report::{Report, number, record};
use crate::stats::system::{Diagram, count_failed_missions};
use crate::stats::{Error, binomial};

/// The exact value is only for comparison, so it gets a small diagram or none.
const MOST_NODES: usize = 500_000;
const FEW_FAILURES: u64 = 10;

const TRIALS: Argument = trials(100_000_000_000, "the number of missions").default("1000000");

pub const KIND: Kind = Kind {
    command: Command::WithFiles("TREE.xml"),
    check: system::check,
    ..Kind::new(
        "simulate",
        "estimate a system's reliability by simulated missions",
        &[&[SYSTEM, MISSION, TRIALS, CONFIDENCE, SEED, TOP]],
        run,
    )
};

fn run(run: &Run) -> Result<Vec<Report>, Failure> {
    let (trials, seed, confidence): (u64, u64, f64) =
        (run.arguments.need(&TRIALS)?, run.arguments.need(&SEED)?, run.arguments.need(&CONFIDENCE)?);
    let system = System::measured(run)?;
    let units = system.chances();
    let failures = count_failed_missions(&system.structure, system.top, &units, trials, seed, run.host)?;
    let rate = binomial::failure_rate(failures, trials, confidence)?;
    let between = rate.map(f64::recip);
    let exact = match Diagram::within(MOST_NODES, &system.structure, system.top, run.host) {
        Err(Error::TooLarge(_)) => None,
        diagram => Some(diagram?.chance(&units).fails()),
    };

    let length = system.mission.map(|mission| format!(" of {}", number::exact(mission))).unwrap_or_default();
    let missions = number::counted(trials, "simulated mission");
    let mut report =
        Report::new(format!("In {missions}{length}, {} {}.", system.name, failures_seen(failures, rate, confidence)));
    report.figure("Unreliability", interval_phrase(rate, confidence));
    report.figure("Missions between failures", interval_phrase(between, confidence));
    match exact {
        Some(exact) => {
            report.figure("Exact unreliability", exact);
            report.figure("Exact missions between failures", exact.recip());
        }
        None => report.note("Left out", "the exact value, since it needs a large diagram; `evaluate` tries harder"),
    }
    if failures < FEW_FAILURES && exact != Some(0.0) {
        report.warn("so few failures give only a rough estimate; rely on the upper limit, or raise `trials`");
    }
    report.data = record! {
        seed: seed, trials: trials, failures: failures, unreliability: rate.estimate, lower: rate.lower, upper: rate.upper,
        missions_between_failures: between.estimate, confidence: confidence, exact_unreliability: exact,
    };
    report.data.extend(system.record());
    system.write_account(&mut report);
    system.note_estimates(&mut report);
    report.note(
        "Method",
        format!("crude Monte Carlo with seed {seed}, for units that fail independently; exact binomial limits"),
    );
    Ok(vec![report])
}
