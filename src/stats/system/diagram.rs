use super::circuit::Circuit;
use super::tables::Decision;
use super::{Chance, Part, Structure, construct};
use crate::stats::{Error, Watch};

/// The most nodes that building a diagram may make. Each takes about 50 bytes.
const MAX_NODES: usize = 16_000_000;

/// A system's exact structure function, as a binary decision diagram for each of its modules.
#[derive(Debug, Clone)]
pub struct Diagram {
    /// Each comes after those that it uses, and the last is the system's failure.
    pub(super) modules: Vec<Module>,
    pub(super) units: usize,
}

/// A part of the system that shares no unit with the rest.
#[derive(Debug, Clone)]
pub(super) struct Module {
    /// By level.
    pub variables: Vec<Variable>,
    /// The first two are "working" and "failed", and each other follows those below it.
    pub nodes: Vec<Decision>,
    pub root: u32,
    /// Its form shows that no failure can mend it.
    pub is_monotone: bool,
}

/// True when the unit or module has failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Variable {
    Unit(usize),
    Module(usize),
}

impl Variable {
    /// Its own value, among those of the units and of the modules.
    #[inline]
    pub fn pick<'a, T>(self, units: &'a [T], modules: &'a [T]) -> &'a T {
        match self {
            Self::Unit(unit) => &units[unit],
            Self::Module(module) => &modules[module],
        }
    }
}

impl Module {
    /// Fills `values` with the value of every node, from the bottom up.
    #[inline]
    pub fn fold<T: Copy>(&self, ends: [T; 2], values: &mut Vec<T>, decide: impl Fn(Variable, &T, &T) -> T) -> T {
        values.clear();
        values.extend(ends);
        for node in &self.nodes[2..] {
            values.push(decide(
                self.variables[node.level as usize],
                &values[node.low as usize],
                &values[node.high as usize],
            ));
        }
        values[self.root as usize]
    }
}

impl Diagram {
    /// The diagram of `system`, one of the structure's parts.
    ///
    /// # Errors
    /// There are more than 100,000 units, it would take more than 16,000,000 nodes, or `watch` stopped it.
    pub fn new(structure: &Structure, system: Part, watch: &dyn Watch) -> Result<Self, Error> {
        Self::within(MAX_NODES, structure, system, watch)
    }

    pub(crate) fn within(
        most_nodes: usize,
        structure: &Structure,
        system: Part,
        watch: &dyn Watch,
    ) -> Result<Self, Error> {
        let built = construct::modules(Circuit::new(structure, system)?, most_nodes, watch);
        watch.check()?;
        let millions = most_nodes as f64 / 1e6;
        let too_large = |_| {
            Error::TooLarge(format!(
                "this system's decision diagram passes the limit of {millions} million nodes, or of the work to make them"
            ))
        };
        Ok(Self { modules: built.map_err(too_large)?, units: structure.unit_count() })
    }

    /// The system's chance, when its units fail independently with these chances, in order of their numbers.
    ///
    /// # Errors
    /// There is not exactly one chance for each unit of the structure.
    pub fn evaluate(&self, units: &[Chance]) -> Result<Chance, Error> {
        Error::require(units.len() == self.units, "there must be one chance for each unit")?;
        Ok(self.chance(units))
    }

    pub(crate) fn chance(&self, units: &[Chance]) -> Chance {
        self.module_chances(units)[self.modules.len() - 1]
    }

    /// The same for several sets of units at once, which spreads the cost of walking the diagram.
    pub(crate) fn chances<const N: usize>(&self, units: &[[Chance; N]], scratch: &mut Vec<[Chance; N]>) -> [Chance; N] {
        let decide = |unit: &[Chance; N], low: &[Chance; N], high: &[Chance; N]| {
            std::array::from_fn(|lane| unit[lane].decide(low[lane], high[lane]))
        };
        self.fold([[Chance::WORKING; N], [Chance::FAILED; N]], units, scratch, decide)[self.modules.len() - 1]
    }

    pub(super) fn module_chances(&self, units: &[Chance]) -> Vec<Chance> {
        self.fold([Chance::WORKING, Chance::FAILED], units, &mut Vec::new(), |unit, &low, &high| unit.decide(low, high))
            .into_iter()
            .map(Chance::balanced)
            .collect()
    }

    /// The value of each module, where `decide` gets a variable's value and those of its two branches.
    #[inline]
    fn fold<T: Copy>(
        &self,
        ends: [T; 2],
        units: &[T],
        scratch: &mut Vec<T>,
        decide: impl Fn(&T, &T, &T) -> T,
    ) -> Vec<T> {
        let mut modules = Vec::with_capacity(self.modules.len());
        for module in &self.modules {
            modules.push(
                module.fold(ends, scratch, |variable, low, high| decide(variable.pick(units, &modules), low, high)),
            );
        }
        modules
    }

    /// Whether the system can work and whether it can fail, which tells a true 0 from one that underflowed.
    pub(crate) fn possibilities(&self, units: &[Chance]) -> [bool; 2] {
        let units: Vec<[bool; 2]> = units.iter().map(|unit| [unit.works > 0.0, unit.fails > 0.0]).collect();
        let decide = |unit: &[bool; 2], low: &[bool; 2], high: &[bool; 2]| {
            [0, 1].map(|end| (unit[0] && low[end]) || (unit[1] && high[end]))
        };
        self.fold([[true, false], [false, true]], &units, &mut Vec::new(), decide)[self.modules.len() - 1]
    }

    /// Whether its form alone shows that no failure can mend it.
    pub(crate) fn is_plainly_coherent(&self) -> bool {
        self.modules.iter().all(|module| module.is_monotone)
    }

    pub(crate) fn module_count(&self) -> usize {
        self.modules.len()
    }

    pub(crate) fn node_count(&self) -> usize {
        self.modules.iter().map(|module| module.nodes.len() - 2).sum()
    }
}
