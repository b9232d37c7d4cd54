//! What the system's chance would be if one unit surely worked, or had surely failed.

use super::diagram::{Module, Variable};
use super::{Chance, Diagram};

const NOTHING: Chance = Chance { works: 0.0, fails: 0.0 };

#[derive(Debug, Clone, Copy)]
pub(crate) struct Importance {
    pub if_working: Chance,
    pub if_failed: Chance,
    /// The difference that its failure makes to the system's. It is summed by itself, and so keeps its digits when small.
    pub birnbaum: f64,
}

impl Diagram {
    /// By unit. Each conditional chance is a sum of positive terms, so one that should be 0 is exactly that.
    pub(crate) fn importances(&self, units: &[Chance]) -> Vec<Importance> {
        let modules = self.module_chances(units);
        let system = modules[modules.len() - 1];
        let idle = Importance { if_working: system, if_failed: system, birnbaum: 0.0 };
        let (mut of_units, mut of_modules) = (vec![idle; self.units], vec![idle; modules.len()]);
        of_modules[modules.len() - 1] =
            Importance { if_working: Chance::WORKING, if_failed: Chance::FAILED, birnbaum: 1.0 };
        for (index, module) in self.modules.iter().enumerate().rev() {
            let outer = of_modules[index];
            for (variable, inner) in
                module.variables.iter().zip(within(module, |variable| *variable.pick(units, &modules)))
            {
                let [if_working, if_failed] =
                    [inner.if_working, inner.if_failed].map(|chance| chance.decide(outer.if_working, outer.if_failed));
                let own = Importance { if_working, if_failed, birnbaum: inner.birnbaum * outer.birnbaum };
                match *variable {
                    Variable::Unit(unit) => of_units[unit] = own,
                    Variable::Module(module) => of_modules[module] = own,
                }
            }
        }
        of_units
    }

    /// The units whose failure alone brings down a system that otherwise works.
    pub(crate) fn single_points_of_failure(&self) -> Vec<usize> {
        let importances = self.importances(&vec![Chance::WORKING; self.units]);
        (0..self.units).filter(|&unit| importances[unit].birnbaum > 0.5).collect()
    }
}

fn add(sum: &mut Chance, weight: f64, term: Chance) {
    sum.works += weight * term.works;
    sum.fails += weight * term.fails;
}

/// The importance of each of a module's variables to the module itself.
fn within(module: &Module, chance_of: impl Fn(Variable) -> Chance) -> Vec<Importance> {
    let (levels, mut values) = (module.variables.len(), Vec::new());
    module.fold([Chance::WORKING, Chance::FAILED], &mut values, |variable, &low, &high| {
        chance_of(variable).decide(low, high)
    });
    let mut found = vec![Importance { if_working: NOTHING, if_failed: NOTHING, birnbaum: 0.0 }; levels];
    let mut reach = vec![0.0; module.nodes.len()];
    // A path that skips a level counts there either way. A tree over the levels takes a run of them in a few additions.
    let mut skipped = vec![NOTHING; 2 * levels];
    let mut follow = |reach: &mut [f64], first_skipped: usize, node: u32, weight: f64| {
        let node = node as usize;
        reach[node] += weight;
        let (mut from, mut to) = (levels + first_skipped, levels + levels.min(module.nodes[node].level as usize));
        while from < to {
            if from % 2 == 1 {
                add(&mut skipped[from], weight, values[node]);
            }
            if to % 2 == 1 {
                add(&mut skipped[to - 1], weight, values[node]);
            }
            (from, to) = (from.div_ceil(2), to / 2);
        }
    };
    follow(&mut reach, 0, module.root, 1.0);
    for (index, node) in module.nodes.iter().enumerate().skip(2).rev() {
        let (level, reached) = (node.level as usize, reach[index]);
        let (chance, low, high) =
            (chance_of(module.variables[level]), values[node.low as usize], values[node.high as usize]);
        add(&mut found[level].if_working, reached, low);
        add(&mut found[level].if_failed, reached, high);
        found[level].birnbaum += reached * high.excess_over(low);
        follow(&mut reach, level + 1, node.low, reached * chance.works);
        follow(&mut reach, level + 1, node.high, reached * chance.fails);
    }
    for (level, importance) in found.iter_mut().enumerate() {
        for cell in std::iter::successors(Some(levels + level), |cell| (*cell > 1).then_some(cell / 2)) {
            add(&mut importance.if_working, 1.0, skipped[cell]);
            add(&mut importance.if_failed, 1.0, skipped[cell]);
        }
    }
    found
}
