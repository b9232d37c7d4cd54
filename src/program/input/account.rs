//! The part of a report that says how each file was read.

use crate::report::{Report, number};
use crate::stats::{Life, Observation};

/// Past this many files, the rest are summed up.
const MOST_FILES: usize = 20;
const MOST_WARNINGS: usize = 6;

#[derive(Debug, Clone, Default)]
pub struct Account {
    /// Each file's name, what it held and how it was read.
    files: Vec<(String, String, String)>,
    pub warnings: Vec<String>,
}

impl Account {
    pub fn add(&mut self, file: &str, held: String, how: &[String]) {
        self.files.push((file.to_owned(), held, how.join("; ")));
    }

    /// Adds what is new in another.
    pub fn append(&mut self, mut other: Self) {
        other.files.retain(|file| !self.files.iter().take(MOST_FILES).any(|known| known == file));
        other.warnings.retain(|warning| !self.warnings.iter().take(MOST_WARNINGS).any(|known| known == warning));
        self.files.extend(other.files);
        self.warnings.extend(other.warnings);
    }

    pub fn write_into(&self, report: &mut Report) {
        let (shown, rest) = self.files.split_at(self.files.len().min(MOST_FILES));
        for (file, held, how) in shown {
            report.note("Data", format!("{file}: {held}; {how}"));
        }
        let mut ways = std::collections::BTreeMap::<&str, usize>::new();
        rest.iter().for_each(|(_, _, how)| *ways.entry(how).or_default() += 1);
        for (how, count) in ways {
            report.note("Data", format!("{}: {how}", number::counted(count, "more file")));
        }
        report.warnings.extend(self.warnings.iter().take(MOST_WARNINGS).cloned());
        if self.warnings.len() > MOST_WARNINGS {
            report.warn(format!(
                "{} about the data",
                number::counted(self.warnings.len() - MOST_WARNINGS, "more warning")
            ));
        }
    }
}

/// Counts of what became of some units.
#[derive(Debug, Default)]
pub struct Tally {
    pub samples: usize,
    units: u128,
    pub failures: u128,
    inexact: u128,
    late: u128,
    suspended: u128,
    /// The earliest and the latest suspension.
    suspension_times: Option<(f64, f64)>,
}

impl Tally {
    pub fn add(&mut self, observations: &[Observation]) {
        for observation in observations {
            let count = u128::from(observation.count());
            self.units += count;
            self.late += if observation.entry() > 0.0 { count } else { 0 };
            match observation.life() {
                Life::Failed(_) => self.failures += count,
                Life::Suspended(time) => {
                    let (earliest, latest) = self.suspension_times.unwrap_or((time, time));
                    self.suspension_times = Some((earliest.min(time), latest.max(time)));
                    self.suspended += count;
                }
                Life::FailedBefore(_) | Life::FailedBetween(..) => {
                    (self.failures, self.inexact) = (self.failures + count, self.inexact + count)
                }
            }
        }
    }

    /// As in "17 units, 4 failures, 13 suspended at 5.1".
    pub fn describe(&self) -> String {
        let when = match self.suspension_times {
            Some((earliest, latest)) if earliest == latest => format!(" at {}", number::exact(latest)),
            _ => String::new(),
        };
        let parts = [
            (self.samples > 1).then(|| number::counted(self.samples, "sample")),
            (self.units > 0).then(|| number::counted(self.units, "unit")),
            Some(number::counted(self.failures, "failure")),
            (self.inexact > 0).then(|| format!("{} known only to an interval", number::count(self.inexact))),
            (self.suspended > 0).then(|| format!("{} suspended{when}", number::count(self.suspended))),
            (self.late > 0).then(|| format!("{} entering late", number::count(self.late))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}
