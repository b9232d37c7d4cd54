//! The system's mean life, and its reliability over time.

use super::{Omissions, Solved};
use crate::report::plot::{Axis, Mark, Plot, spread};
use crate::report::{Report, record};
use crate::stats::assess::Evidence;
use crate::stats::life::Distribution;
use crate::stats::system::too_costly;

/// The mean life takes about a thousand walks through the diagram. A unit costs as much as this many nodes.
const NODES_PER_UNIT: usize = 15;
const MOST_NODES: usize = 600_000;

pub fn add(report: &mut Report, solved: &Solved, is_coherent: Option<bool>, plots: bool, omitted: &mut Omissions) {
    let Solved { system, diagram, .. } = solved;
    let lives: Vec<Option<Distribution>> = system.evidence().map(Evidence::life).collect();
    let mut omit = |reason: String| omitted.push(("the mean life", reason));
    if let Some(unit) = lives.iter().position(Option::is_none) {
        if lives.iter().any(Option::is_some) {
            omit(format!("{} has no life model", system.units[unit].name));
        }
        return;
    }
    if is_coherent != Some(true) {
        return omit(super::sets::why_not_coherent(is_coherent));
    }
    if diagram.node_count() + NODES_PER_UNIT * lives.len() > MOST_NODES {
        return omit(too_costly().to_string());
    }
    let lives: Vec<Distribution> = lives.into_iter().flatten().collect();
    match diagram.mean_life(&lives) {
        Some(mean) => {
            report.figure("Mean life", mean);
            report.data.extend(record! { mean_life: mean });
        }
        None => omit("it was not found to be finite and above 0".to_owned()),
    }
    if let Some(end) = plots.then(|| diagram.time_of_hazard(&lives, 3.5)).flatten() {
        let curve = spread(0.0, end.max(1.05 * system.duration()), 80)
            .map(|time| (time, diagram.chance_at(&lives, time).works()));
        let mut plot =
            Plot::new("Reliability over time", Axis::linear("time"), Axis::linear("reliability").spanning(0.0, 1.0));
        plot.add("mission", Mark::Vertical, 2, system.mission.map(|mission| (mission, 0.0)).into_iter().collect());
        plot.add("", Mark::Line, 0, curve.collect());
        report.plot(plot);
    }
}
