//! Crude Monte Carlo: 64 missions at a time, one to each bit of a word. It needs no diagram.

use rand::Rng;

use super::{Chance, Gate, Node, Part, Structure};
use crate::stats::random::{Generator, in_chunks};
use crate::stats::{Error, Watch};

const CHUNK: u64 = 65_536;

/// In how many of `trials` missions the system fails.
pub(crate) fn count_failed_missions(
    structure: &Structure,
    system: Part,
    units: &[Chance],
    trials: u64,
    seed: u64,
    watch: &dyn Watch,
) -> Result<u64, Error> {
    let parts = structure.parts_of(system)?;
    let counts = in_chunks(seed, trials, CHUNK, watch, |rng, size| {
        let (mut failed, mut tally, mut count) = (vec![0u64; structure.part_count()], Vec::new(), 0);
        for first in (0..size).step_by(64).take_while(|first| first % 2048 != 0 || !watch.cancelled()) {
            for &part in &parts {
                failed[part.index()] = match structure.node(part) {
                    Node::Unit(unit) if units[*unit].fails <= 0.5 => happenings(units[*unit].fails, rng),
                    Node::Unit(unit) => !happenings(units[*unit].works, rng),
                    Node::Gate(gate, members) => {
                        gate.failures(members.iter().map(|member| failed[member.index()]), &mut tally)
                    }
                };
            }
            count += u64::from((failed[system.index()] << 64u64.saturating_sub(size - first)).count_ones());
        }
        count
    })?;
    watch.check().map(|()| counts.into_iter().sum())
}

/// A word whose bits are each set with exactly this probability, below 1.
///
/// Each bit compares a uniform number with the probability, one binary digit at a time, and half of
/// those still undecided are settled by each digit.
fn happenings(mut probability: f64, rng: &mut Generator) -> u64 {
    let (mut below, mut undecided) = (0, u64::MAX);
    while undecided != 0 && probability > 0.0 {
        probability *= 2.0;
        let settled = undecided & rng.next_u64();
        if probability >= 1.0 {
            probability -= 1.0;
            below |= settled;
        }
        undecided ^= settled;
    }
    below
}

impl Gate {
    /// The missions in which it fails, from those in which each member does. `tally` is room to work in.
    fn failures(self, members: impl ExactSizeIterator<Item = u64>, tally: &mut Vec<u64>) -> u64 {
        match self {
            Self::Not => !members.fold(0, |any, member| any | member),
            Self::Even => members.fold(0, |odd, member| odd ^ member),
            Self::AtLeast(0) => 0,
            Self::AtLeast(1) => members.fold(u64::MAX, |all, member| all & member),
            Self::AtLeast(working) if working == members.len() => members.fold(0, |any, member| any | member),
            Self::AtLeast(working) => {
                // One word for each binary digit of a counter, started so that it overflows when enough work.
                let start = working.next_power_of_two() - working;
                tally.clear();
                tally.extend(
                    (0..working.next_power_of_two().ilog2())
                        .map(|digit| if start >> digit & 1 == 1 { u64::MAX } else { 0 }),
                );
                let overflow = |carry: u64| {
                    tally.iter_mut().fold(carry, |carry, digit| std::mem::replace(digit, *digit ^ carry) & carry)
                };
                !members.map(|failed| !failed).map(overflow).fold(0, |enough, carry| enough | carry)
            }
        }
    }
}

impl Structure {
    /// For each of some outcomes, whether the system fails. `failed` has a word of 64 outcomes for each unit.
    pub(crate) fn failures_in(&self, system: Part, failed: impl Fn(usize) -> u64) -> u64 {
        let (mut words, mut tally) = (Vec::with_capacity(self.part_count()), Vec::new());
        for node in self.nodes() {
            words.push(match node {
                Node::Unit(unit) => failed(*unit),
                Node::Gate(gate, members) => {
                    gate.failures(members.iter().map(|member| words[member.index()]), &mut tally)
                }
            });
        }
        words[system.index()]
    }
}
