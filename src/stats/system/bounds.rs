//! The classical approximations, which are sums and products over every cut or path.

use rustc_hash::FxHashMap;

use super::Chance;
use super::sets::{Member, Sets, State, too_costly};
use super::tables::{Halted, with_stack_for};
use crate::stats::Error;
use crate::stats::special::ln_one_minus_exp;

const MAX_PAIRS: usize = 1_500_000;
/// Sets likelier than this are multiplied in one by one. For the others a short series serves.
const LIKELY: f64 = 0.3;
/// This many likely sets take the product below the smallest number.
const MOST_LIKELY_SETS: usize = 2200;

/// A sum can overflow, and must still vanish when its factor does.
fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

impl Sets {
    /// By node, the sum over its sets of their probabilities to this power.
    fn power_sums(&self, units: &[Chance], power: i32) -> Vec<f64> {
        let of_unit = |unit: usize, state: State| state.chance(units[unit]).works.powi(power);
        self.fold([0.0, 1.0], of_unit, |&member, &high, low| times(member, high) + low)
    }

    /// The sum of the sets' probabilities: the rare-event sum, which is also Bonferroni's upper bound.
    pub(crate) fn probability_sum(&self, units: &[Chance]) -> f64 {
        self.power_sums(units, 1)[self.root as usize]
    }

    /// Bonferroni's lower bound: that sum, less the chance of each pair of sets together.
    pub(crate) fn second_order_bound(&self, units: &[Chance]) -> Result<f64, Error> {
        let mut pairs = Pairs { sets: self, units, sums: self.power_sums(units, 1), known: FxHashMap::default() };
        let single = pairs.sums[self.root as usize];
        let ordered = with_stack_for(self.depth, || pairs.together(self.root, self.root)).map_err(|_| too_costly())?;
        Ok((single - (ordered - single) / 2.0).max(0.0))
    }

    /// The chance that no set would hold if they were independent. Over cuts or paths, this gives Esary and Proschan's bounds.
    pub(crate) fn none_if_independent(&self, units: &[Chance]) -> Result<Chance, Error> {
        if self.probability_sum(units) > 750.0 {
            return Ok(Chance::FAILED);
        }
        let likely = self.most_probable(units, MOST_LIKELY_SETS, LIKELY.ln())?;
        let mut hazard: f64 = likely.iter().map(|set| -ln_one_minus_exp(set.ln_probability)).sum();
        // −ln(1 − p) = Σ pᵐ/m, and the diagram sums each power over all the sets at once.
        for power in (1..=32).filter(|_| likely.len() < MOST_LIKELY_SETS) {
            let taken: f64 = likely.iter().map(|set| (f64::from(power) * set.ln_probability).exp()).sum();
            let term = (self.power_sums(units, power)[self.root as usize] - taken).max(0.0) / f64::from(power);
            hazard += term;
            if term <= 1e-16 * hazard {
                break;
            }
        }
        Ok(Chance::of_hazard(hazard))
    }
}

struct Pairs<'a> {
    sets: &'a Sets,
    units: &'a [Chance],
    sums: Vec<f64>,
    known: FxHashMap<(u32, u32), f64>,
}

impl Pairs<'_> {
    /// The sum, over a set from each node, of the chance that both hold.
    fn together(&mut self, first: u32, second: u32) -> Result<f64, Halted> {
        let (first, second) = (first.min(second), first.max(second));
        if first < 2 {
            return Ok(times(f64::from(first), self.sums[second as usize]));
        }
        if let Some(&known) = self.known.get(&(first, second)) {
            return Ok(known);
        }
        if self.known.len() >= MAX_PAIRS {
            return Err(Halted);
        }
        let variable = [first, second]
            .map(|node| self.sets.nodes[node as usize].decision.level / 2)
            .into_iter()
            .min()
            .unwrap_or(0);
        let ((first_cases, first_rest), (second_cases, second_rest)) =
            (self.split(first, variable), self.split(second, variable));
        let mut sum = self.together(first_rest, second_rest)?;
        for (own, other) in first_cases.into_iter().zip(second_cases) {
            for ((member, with), rest) in
                [(own, second_rest), (other, first_rest)].into_iter().filter_map(|(case, rest)| case.zip(Some(rest)))
            {
                sum += times(self.alone(member), self.together(with, rest)?);
            }
            // Sets that need opposite states of the variable never hold together.
            if let (Some((member, with)), Some((_, other_with))) = (own, other) {
                let both =
                    if let Member::AnyOf(root) = member { self.together(root, root)? } else { self.alone(member) };
                sum += times(both, self.together(with, other_with)?);
            }
        }
        self.known.insert((first, second), sum);
        Ok(sum)
    }

    fn alone(&self, member: Member) -> f64 {
        match member {
            Member::Unit(unit, state) => state.chance(self.units[unit as usize]).works,
            Member::AnyOf(root) => self.sums[root as usize],
        }
    }

    /// A node's sets that need the variable true, that need it false, and that do not mention it.
    fn split(&self, mut node: u32, variable: u32) -> ([Option<(Member, u32)>; 2], u32) {
        let cases = [2 * variable, 2 * variable + 1].map(|level| {
            let own = self.sets.nodes[node as usize];
            (own.decision.level == level).then(|| {
                node = own.decision.low;
                (own.member, own.decision.high)
            })
        });
        (cases, node)
    }
}
