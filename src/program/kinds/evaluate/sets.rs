//! Minimal cuts and paths, and the approximations that are made from them.

use num_bigint::BigUint;

use super::{Omissions, Solved};
use crate::report::{Cell, Datum, Record, Report, Table, number, record};
use crate::stats::system::{Chance, Set, Sets, State};
use crate::stats::{Error, Watch};

const MOST_NAMES: usize = 12;
/// A count with more digits than this is rounded in the text.
const MOST_DIGITS: usize = 24;

/// What could be found of the cuts or of the paths. Each part may have been too costly.
struct Family {
    count: Result<BigUint, Error>,
    likeliest: Result<Vec<Set>, Error>,
    none_if_independent: Result<Chance, Error>,
}

pub struct Findings {
    /// `None` when it could not be told.
    pub is_coherent: Option<bool>,
    cuts: Family,
    paths: Family,
    rare_event_sum: Result<f64, Error>,
    second_order: Result<f64, Error>,
}

pub fn why_not_coherent(is_coherent: Option<bool>) -> String {
    if is_coherent.is_none() { "the system may not be coherent" } else { "the system is not coherent" }.to_owned()
}

fn from_sets<T>(sets: &Result<Sets, Error>, find: impl FnOnce(&Sets) -> Result<T, Error>) -> Result<T, Error> {
    sets.as_ref().map_err(Error::clone).and_then(find)
}

impl Findings {
    pub fn new(
        &Solved { system, diagram, units, .. }: &Solved,
        listed: usize,
        watch: &dyn Watch,
    ) -> Result<Self, Error> {
        let (cuts, paths) =
            rayon::join(|| Sets::new(diagram, State::Failed, watch), || Sets::new(diagram, State::Working, watch));
        watch.check()?;
        let by_sets =
            |sets: &Result<Sets, Error>, contrary: State| sets.as_ref().ok().map(|sets| !sets.has_unit(contrary));
        let is_coherent = diagram
            .is_plainly_coherent()
            .then_some(true)
            .or_else(|| by_sets(&cuts, State::Working))
            .or_else(|| by_sets(&paths, State::Failed));
        let in_order_of_name = |mut sets: Vec<Set>| {
            sets.iter_mut().for_each(|set| set.members.sort_by_key(|member| &system.units[member.0].name));
            sets
        };
        let family = |sets: &Result<Sets, Error>| Family {
            count: from_sets(sets, Sets::count),
            likeliest: from_sets(sets, |sets| sets.most_probable(units, listed, f64::NEG_INFINITY))
                .map(in_order_of_name),
            none_if_independent: match is_coherent {
                Some(true) => from_sets(sets, |sets| sets.none_if_independent(units)),
                _ => Err(Error::NoAnswer(why_not_coherent(is_coherent))),
            },
        };
        let ((cut_family, path_family), second_order) =
            rayon::join(|| (family(&cuts), family(&paths)), || from_sets(&cuts, |cuts| cuts.second_order_bound(units)));
        let rare_event_sum = from_sets(&cuts, |cuts| Ok(cuts.probability_sum(units)));
        Ok(Self { is_coherent, cuts: cut_family, paths: path_family, rare_event_sum, second_order })
    }

    /// What the cuts and the paths are called.
    fn titles(&self) -> [&'static str; 2] {
        if self.is_coherent == Some(true) {
            ["Minimal cuts", "Minimal paths"]
        } else {
            ["Prime implicants of failure", "Prime implicants of success"]
        }
    }

    pub fn add_counts(&self, report: &mut Report, omitted: &mut Omissions) {
        let [cuts, paths] = [(&self.cuts, "the cuts"), (&self.paths, "the paths")]
            .map(|(family, what)| kept(&family.count, what, omitted).map(BigUint::to_string));
        for (title, digits) in self.titles().into_iter().zip([&cuts, &paths]) {
            let Some(digits) = digits else { continue };
            let text = match digits.len() {
                ..=MOST_DIGITS => number::count(digits),
                length => format!("about {}.{}e{}", &digits[..1], &digits[1..6], length - 1),
            };
            report.figure(title, text);
        }
        report.data.extend(record! { coherent: self.is_coherent, cut_set_count: cuts, path_set_count: paths });
    }

    pub fn add_lists(&self, report: &mut Report, solved: &Solved, omitted: &mut Omissions) {
        let name = |unit: usize| solved.system.units[unit].name.as_str();
        let families = [
            (&self.cuts, State::Failed, "cut_sets", "the likeliest cuts"),
            (&self.paths, State::Working, "path_sets", "the likeliest paths"),
        ];
        for ((family, usual, key, what), title) in families.into_iter().zip(self.titles()) {
            let Some(sets) = family.count.is_ok().then(|| kept(&family.likeliest, what, omitted)).flatten() else {
                continue;
            };
            let (state, contrary) = if usual == State::Failed { ("failed", "working") } else { ("working", "failed") };
            let mut table = Table::new(format!("{title}, likeliest first"), ["Probability", &format!("Units {state}")]);
            for set in sets {
                let word = |&(unit, own): &(usize, State)| {
                    if own == usual { name(unit).to_owned() } else { format!("{} ({contrary})", name(unit)) }
                };
                let members = if set.members.is_empty() {
                    "none needed".to_owned()
                } else {
                    number::listed(set.members.iter().map(word), MOST_NAMES)
                };
                table.row([Cell::probability_from_ln(set.ln_probability), members.into()]);
            }
            if !sets.is_empty() {
                report.table(table);
            }
            let record = |set: &Set| {
                let in_state = |state: State| {
                    Datum::list(set.members.iter().filter(|member| member.1 == state).map(|member| name(member.0)))
                };
                record! { probability: set.ln_probability.exp(), failed: in_state(State::Failed), working: in_state(State::Working) }
            };
            report.data.extend(Record(vec![(key, Datum::list(sets.iter().map(record)))]));
        }
    }

    pub fn add_approximations(&self, report: &mut Report, solved: &Solved, omitted: &mut Omissions) {
        let mut value = |found: Result<f64, Error>, what| kept(&found, what, omitted).copied();
        let sum = value(self.rare_event_sum.clone(), "the rare-event sum");
        let rows = [
            ("Rare-event sum", "rare_event", sum),
            ("Bonferroni upper bound", "bonferroni_upper", sum.map(|sum| sum.min(1.0))),
            (
                "Bonferroni lower bound",
                "bonferroni_lower",
                value(self.second_order.clone(), "Bonferroni's lower bound"),
            ),
            (
                "Esary-Proschan upper bound",
                "esary_proschan_upper",
                value(self.cuts.none_if_independent.clone().map(Chance::fails), "Esary and Proschan's upper bound"),
            ),
            (
                "Esary-Proschan lower bound",
                "esary_proschan_lower",
                value(self.paths.none_if_independent.clone().map(Chance::works), "Esary and Proschan's lower bound"),
            ),
        ];
        let exact = solved.chance.fails();
        let mut table = Table::new("Approximations to the unreliability", ["Method", "Value", "Error"]);
        table.row(["Exact".into(), exact.into()]);
        for (label, value) in rows.iter().filter_map(|&(label, _, value)| Some((label, value?))) {
            // A difference in the last digits is only rounding.
            let error =
                (exact > 0.0).then(|| Some(value / exact - 1.0).filter(|error| error.abs() > 1e-12).unwrap_or(0.0));
            table.row([
                label.into(),
                value.into(),
                error.map(|error| Cell::number(error, format!("{}%", number::rounded(100.0 * error, 3)))).into(),
            ]);
        }
        if table.rows.len() > 1 {
            report.table(table);
        }
        report
            .data
            .extend(record! { approximations: Record(rows.map(|(_, key, value)| (key, value.into())).to_vec()) });
    }
}

fn kept<'a, T>(found: &'a Result<T, Error>, what: &'static str, omitted: &mut Omissions) -> Option<&'a T> {
    found.as_ref().map_err(|error| omitted.push((what, error.to_string()))).ok()
}
