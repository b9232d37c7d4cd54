//! Arguments and wording that several kinds share, so that they mean the same everywhere.

use crate::program::arguments::{Argument, Domain, Shape};
use crate::report::{Cell, Record, number, record};
use crate::stats::Interval;
use crate::stats::lrt::{MAX_FAILURES, MAX_SAMPLES};
use crate::stats::system::Chance;

pub const SAMPLE_COUNT: Domain = Domain::Whole { least: 2, most: MAX_SAMPLES };
pub const FAILURE_COUNT: Domain = Domain::Whole { least: 1, most: MAX_FAILURES };

pub const CONFIDENCE: Argument =
    Argument::new("confidence", Shape::Number(Domain::Level), "the level of the two-sided limits").default("0.9");
pub const SEED: Argument =
    Argument::new("seed", Shape::Number(Domain::whole_from(0)), "fixes the random numbers, so that a run repeats")
        .default("1");

pub const fn trials(most: u64, summary: &'static str) -> Argument {
    Argument::new("trials", Shape::Number(Domain::Whole { least: 1, most }), summary)
}

/// The headings of two columns of limits.
pub fn limit_columns(confidence: f64) -> [String; 2] {
    ["Lower", "Upper"].map(|side| format!("{side} {}", number::percent(confidence)))
}

pub fn interval_cells(interval: Interval) -> [Cell; 3] {
    [interval.estimate, interval.lower, interval.upper].map(Cell::from)
}

pub fn interval_record(interval: Interval) -> Record {
    record! { estimate: interval.estimate, lower: interval.lower, upper: interval.upper }
}

/// An estimate with its limits, as one phrase.
pub fn with_limits([estimate, lower, upper]: [String; 3], confidence: f64) -> String {
    format!("{estimate} ({} limits {lower} to {upper})", number::percent(confidence))
}

/// The reliability and the unreliability, neither rounded to 1 unless it is that.
pub fn chance_cells(chance: Chance) -> [Cell; 2] {
    [Cell::probability(chance.works(), chance.fails()), Cell::probability(chance.fails(), chance.works())]
}

/// As in "failed 3 times: its chance of failure is 0.03 (90% limits …)".
pub fn failures_seen(failures: u64, rate: Interval, confidence: f64) -> String {
    if failures == 0 {
        let (upper, level) = (number::figure(rate.upper), number::percent((1.0 + confidence) / 2.0));
        return format!("never failed: with {level} confidence its chance of failure is below {upper}");
    }
    format!(
        "failed {}: its chance of failure is {}",
        number::counted(failures, "time"),
        interval_phrase(rate, confidence).text
    )
}

/// An estimate with its limits, as one figure.
pub fn interval_phrase(interval: Interval, confidence: f64) -> Cell {
    Cell::number(
        interval.estimate,
        with_limits([interval.estimate, interval.lower, interval.upper].map(number::figure), confidence),
    )
}
