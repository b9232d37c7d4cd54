//! Declarations and fault trees, joined into one structure.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Component, MISSION, SYSTEM, System, TOP, Unit, evidence};
use crate::data::Source;
use crate::data::openpsa::{DEFAULT_MISSION, Event, read_fault_tree};
use crate::program::Failure;
use crate::program::declarations::Meaning;
use crate::program::declarations::structure::Layout;
use crate::program::input::Account;
use crate::program::run::Run;
use crate::report::number;
use crate::stats::assess::Evidence;
use crate::stats::system::{MAX_UNITS, Part, Structure};

/// The most gates and units that one system may be read into, however often its files are named.
const MAX_PARTS: usize = 2_000_000;

struct Assembly<'a> {
    run: &'a Run<'a>,
    structure: Structure,
    units: Vec<Unit>,
    components: Vec<Component>,
    mission: Option<f64>,
    names: FxHashMap<Part, String>,
    account: Account,
    /// By index of declaration.
    declared: FxHashMap<usize, Part>,
    /// Each basic event, with the file that first named it.
    events: FxHashMap<String, (Part, Event, String)>,
}

pub(super) fn system(run: &Run, others: &[String], wants_evidence: bool) -> Result<System, Failure> {
    let mut assembly = Assembly {
        run,
        structure: Structure::default(),
        units: Vec::new(),
        components: Vec::new(),
        mission: run.arguments.get(&MISSION),
        names: FxHashMap::default(),
        account: Account::default(),
        declared: FxHashMap::default(),
        events: FxHashMap::default(),
    };
    let (top, name) = match run.arguments.get::<String>(&SYSTEM) {
        Some(name) => (assembly.declared_system(&name, others, wants_evidence)?, name),
        None if run.invocation.data.is_empty() => {
            return Err(Failure::Program("name one or more Open-PSA files".to_owned()));
        }
        None => {
            let sources: Vec<Source> = run.invocation.data.iter().map(|name| run.users_file(name)).collect();
            assembly.fault_tree(&sources, run.arguments.get::<String>(&TOP).as_deref())?
        }
    };
    let Assembly { structure, units, components, mission, names, account, .. } = assembly;
    if units.len() > MAX_UNITS {
        return Err(Failure::Program(format!("a system can have at most {} units", number::count(MAX_UNITS))));
    }
    Ok(System { name, structure, top, units, components, mission, names, account })
}

impl Assembly<'_> {
    fn declared_system(&mut self, name: &str, others: &[String], wants_evidence: bool) -> Result<Part, Failure> {
        let declarations = &self.run.program.shared.declarations;
        let mut types = FxHashMap::default();
        let is_component = |index: &usize| matches!(declarations.all[*index].meaning, Meaning::Component(_));
        let needed = declarations.needed_by([name].into_iter().chain(others.iter().map(String::as_str)));
        // Units go in the order of their declarations, so that a seed gives the same draws however the system is written.
        let (mut components, systems): (Vec<usize>, Vec<usize>) = needed.into_iter().partition(is_component);
        components.sort_unstable();
        for &index in components.iter().chain(&systems) {
            let declaration = &declarations.all[index];
            let part = match &declaration.meaning {
                Meaning::Component(Some(specification)) if wants_evidence => {
                    let component = *types.entry(Arc::as_ptr(specification)).or_insert(self.components.len());
                    if component == self.components.len() {
                        let evidence = evidence::of(specification, self.run, &mut self.account)?;
                        self.components.push(Component { label: specification.label.clone(), evidence });
                    }
                    self.unit(&declaration.name, component)
                }
                Meaning::Component(_) => self.unit(&declaration.name, 0),
                Meaning::System(layout) => {
                    let part = self.layout(layout)?;
                    self.names.entry(part).or_insert_with(|| declaration.name.clone());
                    part
                }
                Meaning::Broken => {
                    return Err(Failure::Program(format!("the declaration of `{}` has a mistake", declaration.name)));
                }
            };
            self.declared.insert(index, part);
        }
        let mut names = components.iter().map(|&index| &declarations.all[index].name);
        if let Some((name, (_, _, file))) = names.find_map(|name| self.events.get_key_value(name)) {
            return Err(Failure::Program(format!(
                "`{name}` is both a component and a basic event of {file}; rename one"
            )));
        }
        Ok(self.declared[&declarations.find(name).map_err(Failure::Program)?])
    }

    fn unit(&mut self, name: &str, component: usize) -> Part {
        self.units.push(Unit { name: name.to_owned(), component });
        self.structure.unit()
    }

    fn layout(&mut self, layout: &Layout) -> Result<Part, Failure> {
        Ok(match layout {
            Layout::Named(index) => self.declared[index],
            Layout::Gate(gate, members) => {
                let members = members.iter().map(|member| self.layout(member)).collect::<Result<_, _>>()?;
                self.structure.gate(*gate, members)
            }
            Layout::FaultTree { files, top } => {
                let sources: Vec<Source> = files.iter().map(|name| self.run.own_file(name)).collect();
                self.fault_tree(&sources, top.as_deref())?.0
            }
        })
    }

    /// The tree's top, and its name.
    fn fault_tree(&mut self, sources: &[Source], top: Option<&str>) -> Result<(Part, String), Failure> {
        (self.run.host as &dyn crate::stats::Watch).check()?;
        let tree = read_fault_tree(sources, top, self.mission.unwrap_or(DEFAULT_MISSION))?;
        let files = number::listed(sources.iter().map(Source::name), 5);
        if self.structure.part_count() + tree.structure.part_count() > MAX_PARTS {
            return Err(Failure::Data(format!(
                "{files}: a system can have at most {} gates and events",
                number::count(MAX_PARTS)
            )));
        }
        let mut how = vec![format!("Open-PSA; top gate `{}`", tree.top_name)];
        if tree.is_timed && self.mission.is_none() {
            self.mission = Some(DEFAULT_MISSION);
            how.push(format!("the mission was taken to be {DEFAULT_MISSION}"));
        }
        how.extend(tree.has_deviates.then(|| "deviates stand at their means".to_owned()));

        let (mut parts, mut shared) = (Vec::new(), Vec::new());
        for event in &tree.events {
            parts.push(match self.events.get(&event.name) {
                Some((_, earlier, file)) if (earlier.chance, earlier.life) != (event.chance, event.life) => {
                    return Err(Failure::Data(format!(
                        "{files}: `{}` has another probability in {file}, but one name is one unit; rename one",
                        event.name
                    )));
                }
                Some((part, _, file)) => {
                    shared.extend((*file != files).then_some(&event.name));
                    *part
                }
                None => {
                    let part = self.unit(&event.name, self.components.len());
                    let evidence = event.life.map_or(Evidence::Fixed(event.chance), Evidence::Known);
                    self.components.push(Component { label: event.name.clone(), evidence });
                    self.events.insert(event.name.clone(), (part, event.clone(), files.clone()));
                    part
                }
            });
        }
        if !shared.is_empty() {
            self.account.warnings.push(format!(
                "{files}: another tree has {} too, and one name is taken as one unit",
                number::listed(shared, 4)
            ));
        }
        let held = format!(
            "{}, {}",
            number::counted(tree.events.len(), "basic event"),
            number::counted(tree.gates.len(), "gate")
        );
        self.account.add(&files, held, &how);
        self.account.warnings.extend(tree.warnings);
        let copies = self.structure.graft(&tree.structure, &parts);
        for (gate, name) in tree.gates {
            self.names.entry(copies[gate.index()]).or_insert(name);
        }
        Ok((copies[tree.top.index()], tree.top_name))
    }
}
