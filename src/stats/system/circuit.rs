//! A structure in a normal form, as a fault tree: no constants, no repeats and no needless nesting.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Gate, Node, Part, Structure};
use crate::stats::Error;

/// The event that an element is true, or its opposite.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Signal(usize);

impl Signal {
    const NEVER: Self = Self(0);

    pub fn of(element: usize) -> Self {
        Self(2 * element)
    }

    pub fn element(self) -> usize {
        self.0 / 2
    }

    pub fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ usize::from(invert))
    }
}

impl std::ops::Not for Signal {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

/// When an element is true.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Rule {
    /// This unit has failed.
    Unit(usize),
    /// Any input is. "All" is this too, with the inputs and the result inverted.
    Any,
    AtLeast(usize),
    Odd,
}

#[derive(Debug, Clone)]
pub(super) struct Element {
    pub rule: Rule,
    pub inputs: Vec<Signal>,
}

#[derive(Debug)]
pub(super) struct Circuit {
    pub elements: Vec<Element>,
    /// The system's failure.
    pub top: Signal,
}

impl Circuit {
    pub fn new(structure: &Structure, top: Part) -> Result<Self, Error> {
        let mut builder =
            Builder { elements: vec![Element { rule: Rule::Any, inputs: Vec::new() }], known: FxHashMap::default() };
        let mut failures = vec![Signal::NEVER; structure.part_count()];
        for part in structure.parts_of(top)? {
            let inputs = |members: &[Part]| members.iter().map(|member| failures[member.index()]).collect::<Vec<_>>();
            failures[part.index()] = match structure.node(part) {
                Node::Unit(unit) => builder.element(Rule::Unit(*unit), Vec::new()),
                Node::Gate(Gate::AtLeast(working), members) => {
                    builder.at_least((members.len() + 1).saturating_sub(*working), inputs(members))
                }
                Node::Gate(Gate::Not, members) => !builder.any(inputs(members)),
                Node::Gate(Gate::Even, members) => builder.element(Rule::Odd, inputs(members)),
            };
        }
        let mut circuit = Self { elements: builder.elements, top: failures[top.index()] };
        circuit.flatten();
        Ok(circuit)
    }

    pub fn inputs(&self, element: usize) -> impl DoubleEndedIterator<Item = usize> + use<'_> {
        self.elements[element].inputs.iter().map(|input| input.element())
    }

    /// The elements in use, each after its inputs.
    pub fn in_order(&self) -> Vec<usize> {
        crate::stats::graph::dependencies_first(self.elements.len(), [self.top.element()], |element| {
            self.inputs(element)
        })
        .unwrap_or_default()
    }

    /// Merges each "any" that only one other "any" uses into that one.
    fn flatten(&mut self) {
        let (order, mut uses) = (self.in_order(), vec![0u32; self.elements.len()]);
        order.iter().flat_map(|&element| self.inputs(element)).for_each(|input| uses[input] += 1);
        for &element in order.iter().rev() {
            if self.elements[element].rule != Rule::Any {
                continue;
            }
            let (mut waiting, mut seen) = (std::mem::take(&mut self.elements[element].inputs), FxHashSet::default());
            waiting.reverse();
            while let Some(input) = waiting.pop() {
                let inner = &mut self.elements[input.element()];
                if inner.rule == Rule::Any && !input.is_inverted() && uses[input.element()] == 1 {
                    waiting.extend(inner.inputs.drain(..).rev());
                } else if seen.insert(input) {
                    self.elements[element].inputs.push(input);
                }
            }
        }
    }
}

struct Builder {
    elements: Vec<Element>,
    known: FxHashMap<(Rule, Vec<Signal>), Signal>,
}

impl Builder {
    fn element(&mut self, rule: Rule, inputs: Vec<Signal>) -> Signal {
        let mut sorted = inputs.clone();
        sorted.sort_unstable();
        *self.known.entry((rule, sorted)).or_insert_with(|| {
            self.elements.push(Element { rule, inputs });
            Signal::of(self.elements.len() - 1)
        })
    }

    fn any(&mut self, mut inputs: Vec<Signal>) -> Signal {
        let mut seen = FxHashSet::from_iter([Signal::NEVER]);
        inputs.retain(|&input| seen.insert(input));
        match inputs[..] {
            _ if inputs.iter().any(|&input| seen.contains(&!input)) => !Signal::NEVER,
            [] => Signal::NEVER,
            [only] => only,
            _ => self.element(Rule::Any, inputs),
        }
    }

    fn at_least(&mut self, count: usize, mut inputs: Vec<Signal>) -> Signal {
        let count = count.saturating_sub(inputs.iter().filter(|&&input| input == !Signal::NEVER).count());
        inputs.retain(|input| input.element() != Signal::NEVER.element());
        match count {
            0 => !Signal::NEVER,
            1 => self.any(inputs),
            _ if count > inputs.len() => Signal::NEVER,
            _ if count == inputs.len() => !self.any(inputs.into_iter().map(|input| !input).collect()),
            _ => self.element(Rule::AtLeast(count), inputs),
        }
    }
}
