//! Takes a circuit apart into modules, and solves each from the bottom up.

use rustc_hash::FxHashMap;

use super::circuit::{Circuit, Element, Rule, Signal};
use super::diagram::{Module, Variable};
use super::modules;
use super::order::Local;
use super::solve::{Solved, solve};
use super::tables::Halted;
use crate::stats::Watch;

/// The modules, each after those that it uses. The last is the system's failure.
pub(super) fn modules(mut circuit: Circuit, most_nodes: usize, watch: &dyn Watch) -> Result<Vec<Module>, Halted> {
    // The system is given an element of its own, so that even a lone unit has a module.
    circuit.elements.push(Element { rule: Rule::Any, inputs: vec![circuit.top] });
    circuit.top = Signal::of(circuit.elements.len() - 1);
    let independent = modules::find(&mut circuit);
    let (mut modules, mut solved, mut room) = (Vec::new(), FxHashMap::default(), most_nodes);
    for element in circuit.in_order().into_iter().filter(|&element| independent[element]) {
        if let Rule::Unit(unit) = circuit.elements[element].rule {
            solved.insert(element, Solved::Variable { variable: Variable::Unit(unit), inverted: false });
            continue;
        }
        let (local, leaves) = localise(&circuit, element, &solved);
        let is_top = element == circuit.top.element();
        let (module, inverted) = solve(&local, &leaves, is_top, room, watch)?;
        room = room.checked_sub(module.nodes.len()).filter(|_| !watch.cancelled()).ok_or(Halted)?;
        if module.root < 2 && !is_top {
            solved.insert(element, Solved::Constant(inverted));
        } else {
            solved.insert(element, Solved::Variable { variable: Variable::Module(modules.len()), inverted });
            modules.push(module);
        }
    }
    Ok(modules)
}

/// The module at `root` by itself, and what its variables stand for.
fn localise(circuit: &Circuit, root: usize, solved: &FxHashMap<usize, Solved>) -> (Local, Vec<Solved>) {
    let (mut leaves, mut inner, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
    let mut waiting = vec![(root, false)];
    while let Some((element, is_leaving)) = waiting.pop() {
        if is_leaving {
            inner.push(element);
        } else if let std::collections::hash_map::Entry::Vacant(number) = numbers.entry(element) {
            number.insert(leaves.len());
            match solved.get(&element) {
                Some(&leaf) => leaves.push(leaf),
                None => waiting.extend(
                    [(element, true)].into_iter().chain(circuit.inputs(element).rev().map(|input| (input, false))),
                ),
            }
        }
    }
    numbers.extend(inner.iter().zip(leaves.len()..).map(|(&element, number)| (element, number)));
    let renumbered = |&element: &usize| {
        let Element { rule, inputs } = &circuit.elements[element];
        Element {
            rule: *rule,
            inputs: inputs
                .iter()
                .map(|input| Signal::of(numbers[&input.element()]).inverted_if(input.is_inverted()))
                .collect(),
        }
    };
    let variables = (0..leaves.len()).map(|leaf| Element { rule: Rule::Unit(leaf), inputs: Vec::new() });
    (Local { variables: leaves.len(), elements: variables.chain(inner.iter().map(renumbered)).collect() }, leaves)
}
