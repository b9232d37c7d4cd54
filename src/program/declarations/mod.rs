//! `component` and `system` statements, checked. They may come in any order.

pub mod models;
pub mod structure;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use models::Specification;
use rustc_hash::FxHashMap;
use structure::{Checker, Layout};

use super::arguments::{Argument, Flaw};
use crate::lang::{Body, Diagnostic, Span, Statement, nearest};
use crate::stats::graph;

/// Looking for a near name takes time, so a source full of unknown ones gets only this many suggestions.
const MOST_SUGGESTIONS: usize = 20;

#[derive(Debug, Default)]
pub struct Declarations {
    pub all: Vec<Declaration>,
    by_name: FxHashMap<String, usize>,
    unknown_names_met: AtomicUsize,
}

#[derive(Debug)]
pub struct Declaration {
    pub name: String,
    pub statement: Span,
    pub meaning: Meaning,
    /// Itself or a component within it that has no model.
    bare: Option<usize>,
    /// Likewise one whose reliability depends on the mission.
    timed: Option<usize>,
}

#[derive(Debug)]
pub enum Meaning {
    /// Names that were declared together share their specification.
    Component(Option<Arc<Specification>>),
    System(Layout),
    /// Its statement has a mistake, which has been reported.
    Broken,
}

impl Declarations {
    pub fn check(statements: &[Statement], diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (mut declarations, mut systems, mut name_spans) = (Self::default(), Vec::new(), Vec::new());
        for statement in statements {
            let (names, specification) = match &statement.body {
                Body::Component { names, model: Some(call) } => (
                    names.as_slice(),
                    Specification::check(names, call, diagnostics).map(|found| Some(Arc::new(found))),
                ),
                Body::Component { names, model: None } => (names.as_slice(), Some(None)),
                Body::System { name, .. } => (std::slice::from_ref(name), None),
                Body::Broken { declares, .. } => (declares.as_slice(), None),
                _ => continue,
            };
            for name in names {
                let index = declarations.all.len();
                if *declarations.by_name.entry(name.text.to_owned()).or_insert(index) != index {
                    // A broken statement may be only half typed, and its name with it.
                    let is_whole = !matches!(statement.body, Body::Broken { .. });
                    diagnostics.extend(
                        is_whole.then(|| Diagnostic::error(&name.span, format!("`{}` is already declared", name.text))),
                    );
                    continue;
                }
                if let Body::System { structure, .. } = &statement.body {
                    systems.push((index, structure));
                }
                name_spans.push(name.span.clone());
                declarations.all.push(Declaration {
                    name: name.text.to_owned(),
                    statement: statement.span.clone(),
                    bare: matches!(specification, Some(None)).then_some(index),
                    timed: specification.iter().flatten().any(|known| known.model.is_timed()).then_some(index),
                    meaning: specification.clone().map_or(Meaning::Broken, Meaning::Component),
                });
            }
        }
        for (index, structure) in systems {
            if let Some(layout) = (Checker { declarations: &declarations, diagnostics }).layout(structure) {
                declarations.all[index].meaning = Meaning::System(layout);
            }
        }
        while let Err(cycle) = declarations.pass_needs_up() {
            let names: Vec<&str> =
                cycle.iter().take(8).chain(&cycle[..1]).map(|&index| declarations.all[index].name.as_str()).collect();
            let message = format!("`{}` contains itself, in the cycle {}", names[0], names.join(" → "));
            diagnostics.push(Diagnostic::error(&name_spans[cycle[0]], message));
            // Each search starts afresh, so past a handful of mistakes the rest wait for the next compilation.
            let broken = if diagnostics.len() < 100 { cycle } else { (0..declarations.all.len()).collect() };
            broken.into_iter().for_each(|index| declarations.all[index].meaning = Meaning::Broken);
        }
        declarations
    }

    fn members(&self, index: usize) -> std::vec::IntoIter<usize> {
        let mut members = Vec::new();
        if let Meaning::System(layout) = &self.all[index].meaning {
            layout.add_names_to(&mut members);
        }
        members.into_iter()
    }

    /// Gives each system the needs of its members, or else finds a cycle.
    fn pass_needs_up(&mut self) -> Result<(), Vec<usize>> {
        for index in graph::dependencies_first(self.all.len(), 0..self.all.len(), |index| self.members(index))? {
            for member in self.members(index) {
                let Declaration { bare, timed, .. } = self.all[member];
                let own = &mut self.all[index];
                (own.bare, own.timed) = (own.bare.or(bare), own.timed.or(timed));
            }
        }
        Ok(())
    }

    /// The declarations that these names rest on, each after its members.
    pub fn needed_by<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> Vec<usize> {
        let roots = names.into_iter().filter_map(|name| self.by_name.get(name).copied());
        graph::dependencies_first(self.all.len(), roots, |index| self.members(index)).unwrap_or_default()
    }

    /// The index of a name, or what to say of it.
    pub fn find(&self, name: &str) -> Result<usize, String> {
        self.by_name.get(name).copied().ok_or_else(|| {
            let known = self.all.iter().map(|declaration| declaration.name.as_str());
            let may_suggest = self.unknown_names_met.fetch_add(1, Ordering::Relaxed) < MOST_SUGGESTIONS;
            match may_suggest.then(|| nearest(name, known)).flatten() {
                Some(near) => format!("`{name}` is not declared; did you mean `{near}`?"),
                None => format!("`{name}` is not declared as a component or a system"),
            }
        })
    }

    /// Checks that the system that `argument` names can be worked out, with or without a mission.
    pub fn check_measurable(&self, name: &str, argument: &Argument, has_mission: bool) -> Result<(), Flaw> {
        let system = &self.all[self.find(name).map_err(|message| Flaw::of(argument, message))?];
        match (system.bare, system.timed) {
            (Some(bare), _) => {
                Err(Flaw::of(argument, format!("`{}` has no model, so only `trial` can use it", self.all[bare].name)))
            }
            (_, Some(timed)) if !has_mission => Err(Flaw::new(format!(
                "`mission` is needed, because the reliability of `{}` depends on time",
                self.all[timed].name
            ))),
            _ => Ok(()),
        }
    }
}
