//! Which units matter most.

use super::Solved;
use crate::report::{Cell, Datum, Report, Table, number, record};

const MOST_SHOWN: usize = 15;

pub fn add_single_points(report: &mut Report, solved: &Solved) {
    let names: Vec<&str> = solved
        .diagram
        .single_points_of_failure()
        .into_iter()
        .map(|unit| solved.system.units[unit].name.as_str())
        .collect();
    report.figure(
        "Single points of failure",
        if names.is_empty() { "none".to_owned() } else { number::listed(&names, 8) },
    );
    report.data.extend(record! { single_points_of_failure: Datum::list(names) });
}

pub fn add_table(report: &mut Report, &Solved { system, diagram, units, chance }: &Solved) {
    // A ratio of two zeros is left out.
    let ratio = |above: f64, below: f64| Some(above / below).filter(|ratio| !ratio.is_nan());
    let measures = diagram.importances(units).into_iter().zip(units).map(|(unit, own)| {
        let fussell_vesely = ratio(own.fails() * unit.birnbaum, chance.fails());
        [
            Some(unit.birnbaum),
            fussell_vesely,
            ratio(unit.if_failed.fails(), chance.fails()),
            ratio(chance.fails(), unit.if_working.fails()),
        ]
    });
    let mut ranked: Vec<(usize, [Option<f64>; 4])> = measures.enumerate().collect();
    // Ranked to the digits that are shown, so that rounding does not shuffle units that are alike.
    let rank = |measures: &[Option<f64>; 4]| [measures[1], measures[0]].map(|measure| measure.unwrap_or(0.0) as f32);
    ranked.sort_by(|a, b| rank(&b.1).partial_cmp(&rank(&a.1)).unwrap_or(std::cmp::Ordering::Equal));

    let columns = ["Unit", "Birnbaum", "Fussell-Vesely", "Risk achievement", "Risk reduction"];
    let mut table = Table::new("Importance", columns).showing_at_most(MOST_SHOWN);
    for (unit, measures) in &ranked {
        let cells = measures.map(|measure| measure.map(|value| Cell::number(value, number::rounded(value, 4))).into());
        table.row([system.units[*unit].name.as_str().into()].into_iter().chain(cells));
    }
    report.table(table);
    let record = |(unit, [birnbaum, fussell_vesely, achievement, reduction]): (usize, [Option<f64>; 4])| {
        record! {
            name: system.units[unit].name.as_str(), unreliability: units[unit].fails(), birnbaum: birnbaum,
            fussell_vesely: fussell_vesely, risk_achievement: achievement, risk_reduction: reduction,
        }
    };
    report.data.extend(record! { importance: Datum::list(ranked.into_iter().map(record)) });
}
