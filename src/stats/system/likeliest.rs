//! The likeliest cuts or paths, found best first without looking at the rest.

use std::collections::BinaryHeap;

use super::Chance;
use super::sets::{Member, SetNode, Sets, State, too_costly};
use crate::stats::Error;

const MAX_SEARCH_STEPS: usize = 4_000_000;
/// Stands in for ln 0, so that impossible sets can still be ranked.
const LN_NEVER: f64 = -1e6;

#[derive(Debug, Clone)]
pub(crate) struct Set {
    pub members: Vec<(usize, State)>,
    pub ln_probability: f64,
}

impl Sets {
    /// The `most` likeliest sets, in order, leaving out any whose log probability is below `ln_least`.
    pub fn most_probable(&self, units: &[Chance], most: usize, ln_least: f64) -> Result<Vec<Set>, Error> {
        let ln_chance = |unit: usize, state: State| -state.chance(units[unit]).hazard();
        let weight = |unit: usize, state: State| ln_chance(unit, state).max(LN_NEVER);
        let best = self.fold([f64::NEG_INFINITY, 0.0], weight, |member, high, low| low.max(member + high));
        let mut search = Search::default();
        search.offer(Branch { bound: best[self.root as usize], node: self.root, pending: None, taken: None }, ln_least);
        let mut sets = Vec::new();
        while let Some(mut branch) = search.next().filter(|_| sets.len() < most) {
            // The better way on is followed at once, since it loses nothing against the bound, and the other is queued.
            while let Some(at) = search.next_node(&mut branch) {
                let SetNode { decision, member } = self.nodes[at as usize];
                let (gain, with) = match member {
                    Member::Unit(unit, state) => (
                        weight(unit as usize, state),
                        Branch { node: decision.high, taken: search.link(at, branch.taken), ..branch },
                    ),
                    Member::AnyOf(root) => (
                        best[root as usize],
                        Branch { node: root, pending: search.link(decision.high, branch.pending), ..branch },
                    ),
                };
                let (without, lead) = (
                    Branch { node: decision.low, ..branch },
                    gain + best[decision.high as usize] - best[decision.low as usize],
                );
                let (better, worse) = if lead >= 0.0 { (with, without) } else { (without, with) };
                search.offer(Branch { bound: branch.bound - lead.abs(), ..worse }, ln_least);
                branch = better;
            }
            let unit_at = |at: u32| {
                if let Member::Unit(unit, state) = self.nodes[at as usize].member {
                    Some((unit as usize, state))
                } else {
                    None
                }
            };
            let members: Vec<_> = search.list(branch.taken).filter_map(unit_at).collect();
            search.steps += members.len();
            if search.steps > MAX_SEARCH_STEPS {
                return Err(too_costly());
            }
            sets.push(Set {
                ln_probability: members.iter().map(|&(unit, state)| ln_chance(unit, state)).sum(),
                members,
            });
        }
        Ok(sets)
    }
}

/// The start of a list in [`Search::links`].
type List = Option<u32>;

/// A set in the making.
#[derive(Debug, Clone, Copy)]
struct Branch {
    /// The log probability of the best set that it can become.
    bound: f64,
    node: u32,
    /// Where to go on, once each module that it has entered is done.
    pending: List,
    taken: List,
}

#[derive(Default)]
struct Search {
    branches: Vec<Branch>,
    /// Branches by their bound, which as a number below 0 rises as its bits fall; the earliest wins a tie.
    queue: BinaryHeap<std::cmp::Reverse<(u64, usize)>>,
    /// Lists that share their tails.
    links: Vec<(u32, List)>,
    steps: usize,
}

impl Search {
    fn offer(&mut self, branch: Branch, ln_least: f64) {
        self.steps += 1;
        if branch.bound >= ln_least && branch.bound.is_finite() {
            self.queue.push(std::cmp::Reverse((branch.bound.abs().to_bits(), self.branches.len())));
            self.branches.push(branch);
        }
    }

    fn next(&mut self) -> Option<Branch> {
        self.queue.pop().map(|entry| self.branches[entry.0.1])
    }

    /// The next node at which the branch has a choice; `None` when its set is whole.
    fn next_node(&self, branch: &mut Branch) -> Option<u32> {
        while branch.node < 2 {
            (branch.node, branch.pending) = self.links[branch.pending? as usize];
        }
        Some(branch.node)
    }

    fn link(&mut self, first: u32, rest: List) -> List {
        self.links.push((first, rest));
        Some(self.links.len() as u32 - 1)
    }

    fn list(&self, list: List) -> impl Iterator<Item = u32> {
        let link = |list: List| list.map(|at| self.links[at as usize]);
        std::iter::successors(link(list), move |(_, rest)| link(*rest)).map(|(first, _)| first)
    }
}
