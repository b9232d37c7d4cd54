//! Orders for a module's variables. The size of its diagram hangs on this, and no one rule suits every tree.

use super::circuit::Element;
use crate::stats::graph;

/// A module's own elements, renumbered: its variables first, then the others, each after its inputs.
pub(super) struct Local {
    pub variables: usize,
    pub elements: Vec<Element>,
}

/// Which input of an element a depth-first walk takes first. An input's weight is its number of paths down to a variable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Walk {
    /// Best on most published fault trees.
    HeaviestFirst,
    /// Best on long chains of subsystems.
    LightestFirst,
}

impl Local {
    /// The variables as the walk meets them, which keeps those that act together near one another.
    pub fn order(&self, walk: Walk) -> Vec<usize> {
        let inputs = |element: usize| self.elements[element].inputs.iter().map(|input| input.element());
        let mut weights = vec![1.0f64; self.variables];
        for element in self.variables..self.elements.len() {
            weights.push(inputs(element).map(|input| weights[input]).sum());
        }
        let sign = if walk == Walk::HeaviestFirst { -1.0 } else { 1.0 };
        let sorted_inputs = |element: usize| {
            let mut sorted: Vec<usize> = inputs(element).collect();
            sorted.sort_by(|&a, &b| (sign * weights[a]).total_cmp(&(sign * weights[b])));
            sorted.into_iter()
        };
        let mut order =
            graph::dependencies_first(weights.len(), [weights.len() - 1], sorted_inputs).unwrap_or_default();
        order.retain(|&element| element < self.variables);
        order
    }
}
