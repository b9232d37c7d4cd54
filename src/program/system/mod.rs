//! The system that a program names, put together from its declarations and files.

mod assemble;
mod drawing;
mod evidence;

use rustc_hash::FxHashMap;

use super::arguments::{Argument, Domain, Flaw, Shape, Text};
use super::input::Account;
use super::run::Run;
use super::{Failure, Program};
use crate::report::{Record, Report, number, record};
use crate::stats::assess::Evidence;
use crate::stats::system::{Chance, Diagram, Part, Structure};
use crate::stats::{self, Watch};

pub const SYSTEM: Argument = Argument::new("system", Shape::System, "the system, or a single component");
pub const MISSION: Argument = Argument::new(
    "mission",
    Shape::Number(Domain::Positive),
    "the time for which it must work; needed for life models, and 8760 for a fault tree",
);
pub const TOP: Argument = Argument::new(
    "top",
    Shape::Text(Text::Label),
    "the top gate, where fault-tree files are given in place of a system",
);

pub struct System {
    pub name: String,
    pub structure: Structure,
    pub top: Part,
    pub units: Vec<Unit>,
    /// The types of unit; none when only the names were wanted.
    pub components: Vec<Component>,
    pub mission: Option<f64>,
    /// The subsystems that have names.
    names: FxHashMap<Part, String>,
    account: Account,
}

pub struct Unit {
    pub name: String,
    pub component: usize,
}

pub struct Component {
    pub label: String,
    pub evidence: Evidence,
}

/// The check of every kind that works out a system's reliability.
pub fn check(program: &Program) -> Result<(), Flaw> {
    let arguments = &program.arguments;
    arguments.exclude(&SYSTEM, &TOP)?;
    if program.takes_files() {
        return Ok(());
    }
    program.shared.declarations.check_measurable(&arguments.need::<String>(&SYSTEM)?, &SYSTEM, arguments.has(&MISSION))
}

impl System {
    /// The running program's system, with what is known of each component.
    pub fn measured(run: &Run) -> Result<Self, Failure> {
        assemble::system(run, &[], true)
    }

    /// Its structure alone, with the declared `others` as further units.
    pub fn named_only(run: &Run, others: &[String]) -> Result<Self, Failure> {
        assemble::system(run, others, false)
    }

    /// The mission for the mathematics, which without a life model takes no notice of it.
    pub fn duration(&self) -> f64 {
        self.mission.unwrap_or(1.0)
    }

    pub fn evidence(&self) -> impl Iterator<Item = &Evidence> {
        self.units.iter().map(|unit| &self.components[unit.component].evidence)
    }

    /// Each unit's chance, at its estimate.
    pub fn chances(&self) -> Vec<Chance> {
        self.evidence().map(|evidence| evidence.estimate(self.duration())).collect()
    }

    pub fn diagram(&self, watch: &dyn Watch) -> Result<Diagram, Failure> {
        Diagram::new(&self.structure, self.top, watch).map_err(|error| match error {
            stats::Error::TooLarge(cause) => {
                Failure::Program(format!("{cause}; `simulate` needs no diagram, and can estimate its reliability"))
            }
            other => other.into(),
        })
    }

    /// ` over a mission of 100`, or nothing.
    pub fn over_mission(&self) -> String {
        self.mission.map(|mission| format!(" over a mission of {}", number::exact(mission))).unwrap_or_default()
    }

    pub fn record(&self) -> Record {
        record! { system: self.name.as_str(), mission: self.mission, units: self.units.len() }
    }

    pub fn write_account(&self, report: &mut Report) {
        self.account.write_into(report);
    }

    /// Says that estimates were taken as the truth, where any were.
    pub fn note_estimates(&self, report: &mut Report) {
        let labels = |test: fn(&Evidence) -> bool| {
            self.components.iter().filter(move |one| test(&one.evidence)).map(|one| &one.label)
        };
        if labels(Evidence::has_no_failures).next().is_some() {
            let names = number::listed(labels(Evidence::has_no_failures), 4);
            report.warn(format!(
                "{names} never failed in test, and so counted as perfect; `assess` gives limits that allow for this"
            ));
        }
        if labels(Evidence::is_estimated).next().is_some() {
            report.note(
                "Estimates",
                "components with test data stand at their estimates; `assess` adds their uncertainty",
            );
        }
    }
}
