//! Finds the modules of a circuit: parts that share nothing with the rest, and so can be solved alone.

use rustc_hash::FxHashMap;

use super::circuit::{Circuit, Element, Rule, Signal};

/// Whether each element is a module or a unit, after gathering what can be made one.
pub(super) fn find(circuit: &mut Circuit) -> Vec<bool> {
    let mut independent = by_visiting_times(circuit);
    gather(circuit, &independent);
    independent.resize(circuit.elements.len(), true);
    independent
}

/// Dutuit and Rauzy's test: a depth-first walk meets all that is below a module only while inside it.
fn by_visiting_times(circuit: &Circuit) -> Vec<bool> {
    #[derive(Clone, Copy, Default)]
    struct Times {
        entered: usize,
        left: usize,
        last_met: usize,
    }
    let mut times = vec![Times::default(); circuit.elements.len()];
    let (mut clock, mut waiting) = (0, vec![(circuit.top.element(), false)]);
    while let Some((element, is_leaving)) = waiting.pop() {
        clock += 1;
        let own = &mut times[element];
        own.last_met = clock;
        if is_leaving {
            own.left = clock;
        } else if own.entered == 0 {
            own.entered = clock;
            waiting.push((element, true));
            waiting.extend(circuit.inputs(element).map(|input| (input, false)));
        }
    }
    let (mut spans, mut independent) = (vec![(0, 0); times.len()], vec![false; times.len()]);
    for element in circuit.in_order() {
        let Times { entered, left, last_met } = times[element];
        let below = circuit.inputs(element).map(|input| spans[input]);
        let (first, last) = below.fold((entered, left), |(first, last), span| (first.min(span.0), last.max(span.1)));
        independent[element] = (first, last) == (entered, left);
        spans[element] = (first, last.max(last_met));
    }
    independent
}

/// Independent inputs that always stand side by side in "any" elements become one new module.
fn gather(circuit: &mut Circuit, independent: &[bool]) {
    let order = circuit.in_order();
    let mut users = vec![Vec::new(); circuit.elements.len()];
    for &user in &order {
        for input in &circuit.elements[user].inputs {
            users[input.element()].push(Signal::of(user).inverted_if(input.is_inverted()));
        }
    }
    let mut groups = FxHashMap::<Vec<Signal>, Vec<Signal>>::default();
    for &element in order.iter().filter(|&&element| independent[element]) {
        let own = &users[element];
        let Some(is_inverted) = own.first().map(|user| user.is_inverted()) else { continue };
        if own
            .iter()
            .all(|user| user.is_inverted() == is_inverted && circuit.elements[user.element()].rule == Rule::Any)
        {
            let key = own.iter().map(|user| Signal::of(user.element())).collect();
            groups.entry(key).or_default().push(Signal::of(element).inverted_if(is_inverted));
        }
    }
    // The first member of a group makes way for the module, and the others are dropped.
    let mut replacements = FxHashMap::<Signal, Option<Signal>>::default();
    for (users, members) in groups {
        let is_whole_user =
            matches!(users[..], [user] if circuit.elements[user.element()].inputs.len() == members.len());
        if members.len() > 1 && !is_whole_user {
            let module = Signal::of(circuit.elements.len());
            replacements
                .extend(members.iter().enumerate().map(|(index, &member)| (member, (index == 0).then_some(module))));
            circuit.elements.push(Element { rule: Rule::Any, inputs: members });
        }
    }
    for &element in &order {
        let inputs = &mut circuit.elements[element].inputs;
        *inputs = inputs.iter().filter_map(|input| replacements.get(input).copied().unwrap_or(Some(*input))).collect();
    }
}
