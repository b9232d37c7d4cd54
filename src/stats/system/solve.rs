//! Builds the diagram of one module.

use super::bdd::{Bdd, Function};
use super::circuit::{Element, Rule};
use super::diagram::{Module, Variable};
use super::order::{Local, Walk};
use super::tables::{Budget, Halted, with_stack_for};
use crate::stats::Watch;

/// A module that takes fewer nodes than this is not worth trying in a second order.
const SMALL: usize = 20_000;

/// What a solved module or a unit is to the module above it.
#[derive(Debug, Clone, Copy)]
pub(super) enum Solved {
    Constant(bool),
    /// A variable is false while every unit works, so the element may be its opposite.
    Variable {
        variable: Variable,
        inverted: bool,
    },
}

struct Built {
    module: Module,
    inverted: bool,
    nodes_made: usize,
}

/// The module, and whether it is the opposite of its element. The system's own is never inverted.
pub(super) fn solve(
    local: &Local,
    leaves: &[Solved],
    is_top: bool,
    most_nodes: usize,
    watch: &dyn Watch,
) -> Result<(Module, bool), Halted> {
    let build =
        |walk: Walk, budget: &Budget| with_stack_for(leaves.len(), || build(local, leaves, walk, is_top, budget));
    let best = build(Walk::HeaviestFirst, &Budget::new(SMALL.min(most_nodes), watch)).or_else(|_| {
        // Two orders race. Fewer nodes win, not less time, so every machine gets the same diagram and digits.
        let budgets = [most_nodes, most_nodes / 4].map(|nodes| Budget::new(nodes, watch));
        let race = |walk: Walk, own: usize| {
            build(walk, &budgets[own]).inspect(|built| budgets[1 - own].lower_to(built.nodes_made))
        };
        let (first, second) = rayon::join(|| race(Walk::HeaviestFirst, 0), || race(Walk::LightestFirst, 1));
        first.into_iter().chain(second).min_by_key(|built| built.nodes_made).ok_or(Halted)
    })?;
    Ok((best.module, best.inverted))
}

fn build(local: &Local, leaves: &[Solved], walk: Walk, is_top: bool, budget: &Budget) -> Result<Built, Halted> {
    let (mut bdd, mut variables) = (Bdd::new(budget), Vec::new());
    let mut functions = vec![Function::FALSE; local.variables];
    for leaf in local.order(walk) {
        functions[leaf] = match leaves[leaf] {
            Solved::Constant(value) => Function::FALSE.inverted_if(value),
            Solved::Variable { variable, inverted } => {
                variables.push(variable);
                bdd.decide(variables.len() as u32 - 1, Function::FALSE, Function::TRUE)?.inverted_if(inverted)
            }
        };
    }
    for element in &local.elements[local.variables..] {
        functions.push(combine(&mut bdd, element, &functions)?);
    }
    let whole = functions[functions.len() - 1];
    let inverted = whole.at_rest() && !is_top;
    let (nodes, root) = bdd.export(whole.inverted_if(inverted));
    let is_monotone = !trends(local, leaves)[usize::from(!inverted)] || whole.is_constant();
    Ok(Built { module: Module { variables, nodes, root, is_monotone }, inverted, nodes_made: bdd.tables.nodes.len() })
}

fn combine(bdd: &mut Bdd, element: &Element, functions: &[Function]) -> Result<Function, Halted> {
    let mut inputs: Vec<Function> =
        element.inputs.iter().map(|input| functions[input.element()].inverted_if(input.is_inverted())).collect();
    // From the bottom up, each input mostly sits on top of what there is, rather than being worked through it.
    inputs.sort_by_key(|&input| std::cmp::Reverse(bdd.split(input).0));
    match element.rule {
        Rule::Any | Rule::Unit(_) => inputs.into_iter().try_fold(Function::FALSE, |any, input| bdd.or(any, input)),
        Rule::Odd => inputs.into_iter().try_fold(Function::FALSE, |odd, input| bdd.choose(input, !odd, odd)),
        Rule::AtLeast(count) => {
            // `reached[k]`: at least k of the inputs so far are true. Only those that can still matter are kept up.
            let mut reached = vec![Function::FALSE; count + 1];
            reached[0] = Function::TRUE;
            for (seen, &input) in (1..).zip(&inputs) {
                for k in ((count + seen).saturating_sub(inputs.len()).max(1)..=count.min(seen)).rev() {
                    reached[k] = bdd.choose(input, reached[k - 1], reached[k])?;
                }
            }
            Ok(reached[count])
        }
    }
}

/// Whether a variable's turning true could make the module's element true, and whether it could make it false.
fn trends(local: &Local, leaves: &[Solved]) -> [bool; 2] {
    let of_leaf = |leaf: &Solved| match *leaf {
        Solved::Constant(_) => [false; 2],
        Solved::Variable { inverted, .. } => [!inverted, inverted],
    };
    let mut trends: Vec<[bool; 2]> = leaves.iter().map(of_leaf).collect();
    for Element { rule, inputs } in &local.elements[local.variables..] {
        let any =
            |falls: bool| inputs.iter().any(|input| trends[input.element()][usize::from(falls != input.is_inverted())]);
        let [rises, falls] = [any(false), any(true)];
        trends.push(if *rule == Rule::Odd { [rises || falls; 2] } else { [rises, falls] });
    }
    trends[trends.len() - 1]
}
