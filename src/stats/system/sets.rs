//! A system's minimal cuts or paths, held so compactly that they can be counted and ranked without being listed.

use num_bigint::BigUint;

use super::diagram::Variable;
use super::tables::{Budget, Decision, with_stack_for};
use super::{Chance, Diagram, implicants};
use crate::stats::{Error, Watch};

const MAX_NODES: usize = 3_000_000;
const MAX_COUNTING_BYTES: usize = 400 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum State {
    Working,
    Failed,
}

/// The least sets of unit states that put the system in one state. Unless it is coherent, these are prime implicants.
#[derive(Debug)]
pub(crate) struct Sets {
    /// Node 0 is no set and node 1 the empty set. Each other follows all that it refers to.
    pub(super) nodes: Vec<SetNode>,
    pub(super) root: u32,
    pub(super) depth: usize,
}

/// The sets of `low`, and those of `high` with `member` added.
#[derive(Debug, Clone, Copy)]
pub(super) struct SetNode {
    pub decision: Decision,
    pub member: Member,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Member {
    Unit(u32, State),
    /// Any one of the sets at this node: those of a module.
    AnyOf(u32),
}

impl State {
    pub(super) fn chance(self, unit: Chance) -> Chance {
        if self == Self::Working { unit } else { unit.opposite() }
    }
}

pub(crate) fn too_costly() -> Error {
    Error::TooLarge("the work would pass a limit of size".to_owned())
}

impl Sets {
    /// The cuts, for `State::Failed`, or the paths.
    pub fn new(diagram: &Diagram, system: State, watch: &dyn Watch) -> Result<Self, Error> {
        let count = diagram.modules.len();
        let (mut wanted, mut families, mut room) = (vec![[false; 2]; count], Vec::new(), MAX_NODES);
        wanted[count - 1][system as usize] = true;
        for (index, module) in diagram.modules.iter().enumerate().rev() {
            for state in [State::Working, State::Failed] {
                if !wanted[index][state as usize] {
                    continue;
                }
                let budget = Budget::new(room, watch);
                let found = with_stack_for(2 * module.variables.len(), || {
                    implicants::of_module(module, state == State::Failed, &budget)
                });
                watch.check()?;
                let (nodes, root) = found.map_err(|_| too_costly())?;
                room = room.saturating_sub(nodes.len());
                let is_used = reachable(&nodes, root);
                for (node, _) in nodes.iter().zip(&is_used).skip(2).filter(|(_, is_used)| **is_used) {
                    if let Variable::Module(inner) = module.variables[node.level as usize / 2] {
                        wanted[inner][literal_state(node) as usize] = true;
                    }
                }
                families.push((index, state, nodes, is_used, root));
            }
        }

        let end = SetNode { decision: Decision { level: u32::MAX, low: 0, high: 0 }, member: Member::AnyOf(0) };
        let (mut all, mut roots) = (vec![end; 2], vec![[0; 2]; count]);
        for (index, state, nodes, is_used, root) in families.into_iter().rev() {
            let mut numbers = vec![0, 1];
            for (node, is_used) in nodes.iter().zip(is_used).skip(2) {
                numbers.push(all.len() as u32);
                if is_used {
                    let member = match diagram.modules[index].variables[node.level as usize / 2] {
                        Variable::Unit(unit) => Member::Unit(unit as u32, literal_state(node)),
                        Variable::Module(inner) => Member::AnyOf(roots[inner][literal_state(node) as usize]),
                    };
                    all.push(SetNode {
                        decision: Decision {
                            low: numbers[node.low as usize],
                            high: numbers[node.high as usize],
                            ..*node
                        },
                        member,
                    });
                }
            }
            roots[index][state as usize] = numbers[root as usize];
        }
        let depth = diagram.modules.iter().map(|module| module.variables.len()).sum();
        Ok(Self { nodes: all, root: roots[count - 1][system as usize], depth })
    }

    /// A value for every node, from those of no set and of the empty set. `combine` gets the member's, the high branch's and the low branch's.
    pub(super) fn fold<T>(
        &self,
        ends: [T; 2],
        of_unit: impl Fn(usize, State) -> T,
        combine: impl Fn(&T, &T, &T) -> T,
    ) -> Vec<T> {
        let mut values = Vec::with_capacity(self.nodes.len());
        values.extend(ends);
        for SetNode { decision, member } in &self.nodes[2..] {
            let (high, low) = (&values[decision.high as usize], &values[decision.low as usize]);
            values.push(match *member {
                Member::Unit(unit, state) => combine(&of_unit(unit as usize, state), high, low),
                Member::AnyOf(root) => combine(&values[root as usize], high, low),
            });
        }
        values
    }

    pub fn count(&self) -> Result<BigUint, Error> {
        let sizes = self.fold(
            [f64::NEG_INFINITY, 0.0],
            |_, _| 0.0,
            |member, high, low| crate::stats::special::ln_sum(member + high, *low),
        );
        if sizes.iter().map(|ln| ln.max(0.0) / 256f64.ln()).sum::<f64>() > MAX_COUNTING_BYTES as f64 {
            return Err(too_costly());
        }
        let one = || BigUint::from(1u8);
        Ok(self
            .fold([BigUint::ZERO, one()], |_, _| one(), |member, high, low| member * high + low)
            .swap_remove(self.root as usize))
    }

    /// Whether any set needs a unit in this state.
    pub fn has_unit(&self, state: State) -> bool {
        self.nodes.iter().any(|node| matches!(node.member, Member::Unit(_, own) if own == state))
    }
}

fn literal_state(node: &Decision) -> State {
    if node.level.is_multiple_of(2) { State::Failed } else { State::Working }
}

fn reachable(nodes: &[Decision], root: u32) -> Vec<bool> {
    let mut is_used = vec![false; nodes.len()];
    is_used[root as usize] = true;
    for (index, node) in nodes.iter().enumerate().skip(2).rev() {
        if is_used[index] {
            (is_used[node.low as usize], is_used[node.high as usize]) = (true, true);
        }
    }
    is_used
}
