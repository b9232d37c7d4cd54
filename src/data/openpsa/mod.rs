//! Fault trees in the Open-PSA model exchange format.
//!
//! Whatever is not understood and could change the answer is refused by name and line.

mod catalogue;
mod expression;
mod formula;
mod xml;

use catalogue::{Catalogue, Kind};

use super::{Error, Source};
use crate::stats::life::Distribution;
use crate::stats::system::{Chance, Part, Structure};

/// The mission of a fault tree when none is given: a year, in hours.
pub const DEFAULT_MISSION: f64 = 8760.0;

#[derive(Debug, Clone)]
pub struct FaultTree {
    /// Its units are `events`, in order, and a part fails when its event happens.
    pub structure: Structure,
    pub top: Part,
    pub top_name: String,
    pub events: Vec<Event>,
    pub gates: Vec<(Part, String)>,
    /// Whether any probability depends on the mission.
    pub is_timed: bool,
    /// Whether any random deviate was taken at its mean.
    pub has_deviates: bool,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct Event {
    pub name: String,
    /// Over the mission.
    pub chance: Chance,
    /// The time to the event, where the file gives its distribution.
    pub life: Option<Distribution>,
}

/// The tree under the gate `top`, or under the only gate that no other uses.
pub fn read_fault_tree(sources: &[Source], top: Option<&str>, mission: f64) -> Result<FaultTree, Error> {
    let texts = sources
        .iter()
        .map(|source| xml::text(source).map_err(|error| error.in_file(source.name())))
        .collect::<Result<Vec<_>, _>>()?;
    let parse = |(source, text): (&Source, _)| xml::parse(text).map_err(|error| error.in_file(source.name()));
    let documents = sources.iter().zip(texts.iter().map(String::as_str)).map(parse).collect::<Result<Vec<_>, _>>()?;
    let catalogue = Catalogue::new(sources.iter().map(Source::name).zip(&documents))?;
    let top = catalogue.top(top)?;

    let (mut formulas, mut expressions) =
        (formula::Formulas::new(&catalogue), expression::Expressions::new(&catalogue, mission));
    let (mut events, mut gates) = (Vec::new(), Vec::new());
    for index in catalogue.needed_by([top])? {
        let definition = &catalogue.definitions[index];
        match definition.kind {
            Kind::Parameter => expressions.define(index)?,
            Kind::BasicEvent => {
                events.push(expressions.event(definition)?);
                formulas.define(index)?;
            }
            Kind::Gate | Kind::HouseEvent => gates.push((formulas.define(index)?, definition.id.clone())),
        }
    }
    let (top, top_name) =
        gates.last().cloned().ok_or_else(|| catalogue.definitions[top].error("this gate is empty"))?;
    let expression::Expressions { is_timed, has_deviates, warnings, .. } = expressions;
    Ok(FaultTree { structure: formulas.structure, top, top_name, events, gates, is_timed, has_deviates, warnings })
}

#[cfg(test)]
mod tests;
