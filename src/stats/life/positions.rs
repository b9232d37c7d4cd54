//! The fraction failed over time, with no model: the points of a probability plot.

use crate::stats::{Life, Observation};

/// Turnbull's estimate converges slowly, and a plot needs only a few digits.
const TURNBULL_WORK: usize = 50_000_000;
const TURNBULL_ROUNDS: usize = 5_000;

/// `(time, fraction failed)` in order of time, among units that outlived the earliest entry.
///
/// With exact failure times each point is the middle of a Kaplan-Meier step. Otherwise the points
/// are Turnbull's estimate, at the ends of the stretches in which it puts failures.
pub(crate) fn plotting_positions(observations: &[Observation]) -> Vec<(f64, f64)> {
    let is_exact = |observation: &Observation| matches!(observation.life(), Life::Failed(_) | Life::Suspended(_));
    let mut points =
        if observations.iter().all(is_exact) { kaplan_meier(observations) } else { turnbull(observations) };
    points.retain(|&(time, fraction)| time.is_finite() && fraction > 1e-12 && fraction < 1.0 - 1e-9);
    points
}

fn kaplan_meier(observations: &[Observation]) -> Vec<(f64, f64)> {
    let in_order = |key: fn(&Observation) -> f64| {
        let mut rows: Vec<&Observation> = observations.iter().collect();
        rows.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)));
        rows
    };
    let mut entries = in_order(Observation::entry).into_iter().peekable();
    let (mut at_risk, mut surviving, mut points) = (0.0, 1.0, Vec::new());
    for tied in in_order(Observation::last_seen).chunk_by(|a, b| a.last_seen() == b.last_seen()) {
        let time = tied[0].last_seen();
        while let Some(entered) = entries.next_if(|row| row.entry() < time || row.entry() == 0.0) {
            at_risk += entered.count() as f64;
        }
        let failures: f64 = tied.iter().filter(|row| row.is_failure()).map(|row| row.count() as f64).sum();
        if failures > 0.0 {
            // Late entry can leave so few at risk that all fail, which must not end the curve for those who come later.
            let floor = if entries.peek().is_some() { failures + 1.0 } else { failures };
            let after = surviving * (1.0 - failures / f64::max(at_risk, floor));
            points.push((time, 1.0 - f64::midpoint(surviving, after)));
            surviving = after;
        }
        at_risk -= tied.iter().map(|row| row.count() as f64).sum::<f64>();
    }
    points
}

/// A place on the time axis: at a time, or just after it.
type Edge = (f64, bool);

fn turnbull(observations: &[Observation]) -> Vec<(f64, f64)> {
    let span = |observation: &Observation| -> [Edge; 2] {
        match observation.life() {
            Life::Failed(time) => [(time, false), (time, false)],
            Life::Suspended(time) => [(time, true), (f64::INFINITY, false)],
            Life::FailedBefore(time) => [(0.0, false), (time, false)],
            Life::FailedBetween(from, to) => [(from, true), (to, false)],
        }
    };
    // Failures can be put only in a stretch that runs from some row's start to the very next end.
    let mut edges: Vec<(Edge, bool)> =
        observations.iter().map(span).flat_map(|[from, to]| [(from, false), (to, true)]).collect();
    edges.sort_unstable_by(|a, b| a.0.0.total_cmp(&b.0.0).then((a.0.1, a.1).cmp(&(b.0.1, b.1))));
    let ends: Vec<Edge> = edges.windows(2).filter(|pair| !pair[0].1 && pair[1].1).map(|pair| pair[1].0).collect();
    let first_from = |edge: Edge| ends.partition_point(|&end| end < edge);
    let row = |observation: &Observation| {
        let [from, to] = span(observation);
        let possible = first_from(from)..first_from((to.0, true));
        (possible, first_from((observation.entry(), false)), observation.count() as f64)
    };
    let rows: Vec<_> = observations.iter().filter(|observation| observation.count() > 0).map(row).collect();

    let mut cumulative: Vec<f64> = (0..=ends.len()).map(|index| index as f64 / ends.len() as f64).collect();
    for _ in 0..(TURNBULL_WORK / rows.len().max(1)).clamp(20, TURNBULL_ROUNDS) {
        // Each row shares its units among its stretches; a late one also stands for those that failed unseen.
        let mut changes = vec![0.0; cumulative.len()];
        for (possible, entered, count) in &rows {
            let share = count / (cumulative[possible.end] - cumulative[possible.start]).max(1e-300);
            let unseen = count / (1.0 - cumulative[*entered]).max(1e-12);
            changes[possible.start] += share;
            changes[possible.end] -= share;
            if *entered > 0 {
                changes[0] += unseen;
                changes[*entered] -= unseen;
            }
        }
        let (mut factor, mut next) = (0.0, vec![0.0]);
        for (stretch, change) in changes[..ends.len()].iter().enumerate() {
            factor += change;
            next.push(next[stretch] + (factor * (cumulative[stretch + 1] - cumulative[stretch])).max(0.0));
        }
        let total = next[ends.len()];
        next.iter_mut().for_each(|sum| *sum /= total);
        let moved = next.iter().zip(&cumulative).map(|(new, old)| (new - old).abs()).fold(0.0, f64::max);
        cumulative = next;
        if moved < 1e-9 {
            break;
        }
    }
    let least_step = 1e-3 / rows.iter().map(|row| row.2).sum::<f64>();
    let steps = ends.iter().zip(cumulative.windows(2)).filter(|(_, step)| step[1] - step[0] > least_step);
    steps.map(|(end, step)| (end.0, step[1])).collect()
}
