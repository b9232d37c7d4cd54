//! The exact distribution of ζ.

use crate::stats::Tails;

/// P(ζ ≤ z) and its complement after n failures, leaving out states less likely than `negligible`.
///
/// Spreij's equation 3.4 alternates in sign and loses all its digits. But ζ ≤ z just when
/// Σ (i − z) tᵢ ≤ 0, with i counted from 0: a race between two chains of exponential stages, the
/// positive terms and the negative. Following the race stage by stage adds only positive numbers.
pub(super) fn zeta_tails(n: u64, z: f64, faults: f64, negligible: f64) -> Tails {
    let stage = |index: u64| (index as f64 - z) / (1.0 - index as f64 / faults);
    let late: Vec<f64> = (0..n).map(stage).filter(|&mean| mean > 0.0).collect();
    let early: Vec<f64> = (0..n).map(|index| -stage(index)).filter(|&mean| mean > 0.0).collect();
    if late.is_empty() || early.is_empty() {
        return if late.is_empty() { Tails::ABOVE_SUPPORT } else { Tails::BELOW_SUPPORT };
    }
    // After `done` stages in all, `chances[k]` is the chance that `first + k` of them were late ones.
    let (mut chances, mut next, mut first) = (vec![1.0], Vec::new(), 0);
    let (mut lower, mut upper) = (0.0, 0.0);
    for done in 0.. {
        let mut carried = 0.0;
        let stages = late[first..].iter().zip(early[..=done - first].iter().rev());
        next.clear();
        next.extend(chances.iter().zip(stages).map(|(chance, (late, early))| {
            let share = chance / (late + early);
            share * late + std::mem::replace(&mut carried, share * early)
        }));
        next.push(carried);
        if first + next.len() > late.len() {
            lower += next.pop().unwrap_or(0.0);
        }
        if done + 1 - first == early.len() {
            upper += std::mem::take(&mut next[0]);
        }
        let matters = |&chance: &f64| chance > negligible;
        let (Some(from), Some(to)) = (next.iter().position(matters), next.iter().rposition(matters)) else { break };
        first += from;
        chances.clear();
        chances.extend_from_slice(&next[from..=to]);
    }
    if lower < upper { Tails::from_lower(lower) } else { Tails::from_upper(upper) }
}
