//! `evaluate`: the exact reliability of a system, and what it hangs on.

mod importance;
mod life;
mod sets;

use super::common::chance_cells;
use super::{Command, Kind};
use crate::program::Failure;
use crate::program::arguments::{Argument, Choice, Domain, Shape};
use crate::program::run::Run;
use crate::program::system::{self, MISSION, SYSTEM, System, TOP};
use crate::report::{Datum, Report, number, record};
use crate::stats::Watch;
use crate::stats::system::{Chance, Diagram};

const DETAILS: Argument = Argument::new(
    "details",
    Shape::Choice(&[Choice::also("all", &["full"]), Choice::new("none")]),
    "whether to give more than the probability",
)
.default("all");
const LISTED: Argument = Argument::new(
    "listed",
    Shape::Number(Domain::Whole { least: 0, most: 10_000 }),
    "how many of the likeliest cuts and paths to list",
)
.default("10");

pub const KIND: Kind = Kind {
    command: Command::WithFiles("TREE.xml"),
    check: system::check,
    ..Kind::new(
        "evaluate",
        "the exact reliability of a system or fault tree",
        &[&[SYSTEM, MISSION, DETAILS, LISTED, TOP]],
        run,
    )
};

/// A system with its exact answer, from which the details are worked out.
struct Solved<'a> {
    system: &'a System,
    diagram: &'a Diagram,
    units: &'a [Chance],
    chance: Chance,
}

/// Each detail that is not given, and why.
type Omissions = Vec<(&'static str, String)>;

fn run(run: &Run) -> Result<Vec<Report>, Failure> {
    let system = System::measured(run)?;
    let (diagram, units) = (system.diagram(run.host)?, system.chances());
    let solved = Solved { system: &system, diagram: &diagram, units: &units, chance: diagram.chance(&units) };
    let mut report = answer(&solved);
    if run.arguments.need::<&str>(&DETAILS)? == "all" {
        add_details(&mut report, &solved, run)?;
    }
    system.write_account(&mut report);
    system.note_estimates(&mut report);
    let size = format!(
        "{} in {}",
        number::counted(diagram.node_count(), "node"),
        number::counted(diagram.module_count(), "module")
    );
    report.note("Method", format!("exact, for units that fail independently, by a binary decision diagram of {size}"));
    Ok(vec![report])
}

fn answer(&Solved { system, diagram, units, chance }: &Solved) -> Report {
    let mut cells = chance_cells(chance);
    let mut underflowed = None;
    if chance.works().min(chance.fails()) < 1e-300 && diagram.possibilities(units) == [true; 2] {
        let small = usize::from(chance.fails() < chance.works());
        (cells[small].text, cells[1 - small].text) = ("below 1e-300".to_owned(), "all but 1".to_owned());
        underflowed = Some(["reliability", "unreliability"][small]);
    }
    let [works, fails] = cells;
    let mut report = Report::new(format!(
        "The reliability of {}{} is {}; its chance of failure is {}.",
        system.name,
        system.over_mission(),
        works.text,
        fails.text
    ));
    report
        .warnings
        .extend(underflowed.map(|what| format!("the {what} is not 0, but it is too small to be held as a number")));
    report.figure("Reliability", works);
    report.figure("Unreliability", fails);
    report.data = record! { reliability: chance.works(), unreliability: chance.fails() };
    report.data.extend(system.record());
    report
}

fn add_details(report: &mut Report, solved: &Solved, run: &Run) -> Result<(), Failure> {
    let (listed, watch, mut omitted) = (run.arguments.need(&LISTED)?, run.host as &dyn Watch, Omissions::new());
    let sets = sets::Findings::new(solved, listed, watch)?;
    sets.add_counts(report, &mut omitted);
    importance::add_single_points(report, solved);
    watch.check()?;
    life::add(report, solved, sets.is_coherent, run.invocation.plots, &mut omitted);
    watch.check()?;
    sets.add_lists(report, solved, &mut omitted);
    importance::add_table(report, solved);
    sets.add_approximations(report, solved, &mut omitted);
    report.blocks.push(solved.system.drawing(solved.units));
    for same in omitted.chunk_by(|a, b| a.1 == b.1) {
        report.note(
            "Left out",
            format!("{}, since {}", number::listed(same.iter().map(|omission| omission.0), 9), same[0].1),
        );
    }
    report.data.extend(record! { omitted: Datum::list(omitted.into_iter().map(|(what, reason)| record! { what: what, reason: reason })) });
    Ok(())
}
