//! The prime implicants of one module, as a zero-suppressed decision diagram (Coudert and Madre).
//!
//! A node stands for the sets of its low branch, and those of its high branch with its literal added.
//! Node 0 is no set at all, and node 1 the empty set alone. Level 2v is variable v true, and 2v + 1 is it false.

use rustc_hash::FxHashMap;

use super::bdd::{Bdd, Function};
use super::diagram::Module;
use super::tables::{Budget, Decision, Halted, Tables};

/// The nodes and root of the least sets of literals that give the module this `value`.
pub(super) fn of_module(module: &Module, value: bool, budget: &Budget) -> Result<(Vec<Decision>, u32), Halted> {
    let mut bdd = Bdd::new(budget);
    let function = bdd.import(&module.nodes, module.root)?.inverted_if(!value);
    let mut search =
        Search { bdd, sets: Tables::new(budget), known: FxHashMap::default(), is_monotone: module.is_monotone };
    let root = search.primes(function)?;
    Ok((search.sets.nodes, root))
}

struct Search<'w> {
    bdd: Bdd<'w>,
    sets: Tables<'w>,
    known: FxHashMap<Function, u32>,
    is_monotone: bool,
}

impl Search<'_> {
    fn primes(&mut self, f: Function) -> Result<u32, Halted> {
        if f.is_constant() {
            return Ok(u32::from(f == Function::TRUE));
        }
        if let Some(&known) = self.known.get(&f) {
            return Ok(known);
        }
        let (level, low, high) = self.bdd.split(f);
        // An implicant of both branches needs no word on this variable. In a monotone function one branch implies the other.
        let either_way = match (self.is_monotone, f.at_rest()) {
            (true, true) => high,
            (true, false) => low,
            (false, _) => self.bdd.and(low, high)?,
        };
        let shared = self.primes(either_way)?;
        let mut sets = shared;
        for (literal, branch) in [(2 * level + 1, low), (2 * level, high)] {
            let of_branch = self.primes(branch)?;
            let needing_it = self.difference(of_branch, shared)?;
            sets = self.join(literal, sets, needing_it)?;
        }
        self.known.insert(f, sets);
        Ok(sets)
    }

    fn join(&mut self, level: u32, low: u32, high: u32) -> Result<u32, Halted> {
        if high == 0 { Ok(low) } else { self.sets.intern(Decision { level, low, high }) }
    }

    fn difference(&mut self, kept: u32, removed: u32) -> Result<u32, Halted> {
        if kept == 0 || kept == removed || removed == 0 {
            return Ok(if kept == removed { 0 } else { kept });
        }
        if let Some(known) = self.sets.recall(kept, removed) {
            return Ok(known);
        }
        let (first, second) = (self.sets.nodes[kept as usize], self.sets.nodes[removed as usize]);
        let result = if first.level > second.level {
            self.difference(kept, second.low)?
        } else {
            let (low, high) = if first.level == second.level { (second.low, second.high) } else { (removed, 0) };
            let (low, high) = (self.difference(first.low, low)?, self.difference(first.high, high)?);
            self.join(first.level, low, high)?
        };
        self.sets.remember(kept, removed, result)
    }
}
