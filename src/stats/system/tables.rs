//! The node store and the memo that both kinds of decision diagram are built with.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::stats::Watch;

/// A decision on a variable. The variable with the lowest level is asked first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Decision {
    pub level: u32,
    pub low: u32,
    pub high: u32,
}

/// Building stopped: it reached its limit, or was cancelled.
#[derive(Debug, Clone, Copy)]
pub(super) struct Halted;

/// How far building may go.
pub(super) struct Budget<'w> {
    /// Another thread may lower it, on finding a smaller diagram.
    most_nodes: AtomicUsize,
    /// Work that makes no new nodes is limited too.
    most_steps: usize,
    watch: &'w dyn Watch,
}

impl<'w> Budget<'w> {
    pub fn new(most_nodes: usize, watch: &'w dyn Watch) -> Self {
        Self { most_nodes: most_nodes.into(), most_steps: 5 * most_nodes, watch }
    }

    pub fn lower_to(&self, most_nodes: usize) {
        self.most_nodes.fetch_min(most_nodes, Ordering::Relaxed);
    }
}

const FIRST_SLOTS: usize = 16;
/// A larger memo costs more in cache misses than it saves.
const MOST_MEMOS: usize = 1 << 22;

pub(super) struct Tables<'w> {
    /// The first two are terminals, below every level.
    pub nodes: Vec<Decision>,
    /// An open-addressed index of `nodes`. Each slot has the node and, to save most visits to it, part of its hash.
    slots: Vec<(u32, u32)>,
    /// Recent results, which overwrite one another.
    memos: Vec<[u32; 3]>,
    steps: usize,
    budget: &'w Budget<'w>,
}

fn mix(first: u32, second: u32) -> u64 {
    (u64::from(first) << 32 | u64::from(second)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Where a hash falls in a table whose length is a power of two. Its top bits are the well mixed ones.
fn place(hash: u32, length: usize) -> usize {
    ((u64::from(hash) * length as u64) >> 32) as usize
}

impl<'w> Tables<'w> {
    pub fn new(budget: &'w Budget<'w>) -> Self {
        let nodes = vec![Decision { level: u32::MAX, low: 0, high: 0 }; 2];
        Self { nodes, slots: vec![(0, 0); FIRST_SLOTS], memos: vec![[0; 3]; FIRST_SLOTS], steps: 0, budget }
    }

    /// The number of this decision, which is stored if it is new.
    #[inline]
    pub fn intern(&mut self, decision: Decision) -> Result<u32, Halted> {
        let mixed = mix(decision.low, decision.high);
        let hash = (mix((mixed >> 32) as u32 ^ decision.level, mixed as u32) >> 32) as u32;
        let mut at = place(hash, self.slots.len());
        while let (index @ 1.., stored) = self.slots[at] {
            if stored == hash && self.nodes[index as usize] == decision {
                return Ok(index);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        if self.nodes.len() >= self.budget.most_nodes.load(Ordering::Relaxed) {
            return Err(Halted);
        }
        let index = self.nodes.len() as u32;
        self.nodes.push(decision);
        self.slots[at] = (index, hash);
        if 5 * self.nodes.len() > 4 * self.slots.len() {
            self.grow();
        }
        Ok(index)
    }

    #[cold]
    fn grow(&mut self) {
        let mut slots = vec![(0, 0); 2 * self.slots.len()];
        for &slot in self.slots.iter().filter(|slot| slot.0 != 0) {
            let mut at = place(slot.1, slots.len());
            while slots[at].0 != 0 {
                at = (at + 1) & (slots.len() - 1);
            }
            slots[at] = slot;
        }
        self.slots = slots;
    }

    fn memo_place(&self, first: u32, second: u32) -> usize {
        place((mix(first, second) >> 32) as u32, self.memos.len())
    }

    /// The result remembered for two operands, which must not both be 0.
    #[inline]
    pub fn recall(&self, first: u32, second: u32) -> Option<u32> {
        let [a, b, result] = self.memos[self.memo_place(first, second)];
        (a == first && b == second).then_some(result)
    }

    #[inline]
    pub fn remember(&mut self, first: u32, second: u32, result: u32) -> Result<u32, Halted> {
        let at = self.memo_place(first, second);
        self.memos[at] = [first, second, result];
        self.steps += 1;
        if self.steps > 2 * self.memos.len() && self.memos.len() < MOST_MEMOS {
            // Each memo's new place is one of the two that its old one splits into.
            self.memos = self.memos.iter().flat_map(|&memo| [memo; 2]).collect();
        }
        let is_over =
            self.steps.is_multiple_of(4096) && (self.steps > self.budget.most_steps || self.budget.watch.cancelled());
        if is_over { Err(Halted) } else { Ok(result) }
    }
}

/// Does `work`, which recurses once for each of `levels`, on a stack that is deep enough.
pub(super) fn with_stack_for<T: Send>(
    levels: usize,
    work: impl FnOnce() -> Result<T, Halted> + Send,
) -> Result<T, Halted> {
    const FITS_ANY_STACK: usize = 500;
    const BYTES_PER_LEVEL: usize = 1500;
    if levels <= FITS_ANY_STACK {
        return work();
    }
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size((1 << 20) + levels * BYTES_PER_LEVEL).spawn_scoped(scope, work);
        thread.map_err(|_| Halted)?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
