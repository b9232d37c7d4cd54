//! Definite integrals.

use std::sync::LazyLock;

const NODES: usize = 12;
const MAX_PANELS: usize = 400;

/// Gauss-Legendre nodes and weights on [−1, 1].
static RULE: LazyLock<[(f64, f64); NODES]> = LazyLock::new(|| {
    let n = NODES as f64;
    std::array::from_fn(|index| {
        let (mut x, mut slope) = ((std::f64::consts::PI * (index as f64 + 0.75) / (n + 0.5)).cos(), 1.0);
        for _ in 0..8 {
            let next = |(last, before): (f64, f64), k: usize| {
                (((2 * k - 1) as f64 * x * last - (k - 1) as f64 * before) / k as f64, last)
            };
            let (legendre, previous) = (1..=NODES).fold((1.0, 0.0), next);
            slope = n * (x * legendre - previous) / (x * x - 1.0);
            x -= legendre / slope;
        }
        (x, 2.0 / ((1.0 - x * x) * slope * slope))
    })
});

struct Panel {
    from: f64,
    to: f64,
    halves: [f64; 2],
    error: f64,
}

/// The integral from the first of the rising `breaks` to the last, by halving the worst panel.
///
/// Breaks belong wherever `f` changes quickly. `None` when the error, relative to the integral of
/// the absolute value, does not come down to `tolerance`.
pub(crate) fn integrate(mut f: impl FnMut(f64) -> f64, breaks: &[f64], tolerance: f64) -> Option<f64> {
    let mut gauss = |from: f64, to: f64| {
        let (middle, half) = (f64::midpoint(from, to), (to - from) / 2.0);
        half * RULE.iter().map(|(x, weight)| weight * f(middle + half * x)).sum::<f64>()
    };
    let mut panel = |from: f64, to: f64, whole: Option<f64>| {
        let whole = whole.unwrap_or_else(|| gauss(from, to));
        let halves = [gauss(from, f64::midpoint(from, to)), gauss(f64::midpoint(from, to), to)];
        Panel { from, to, halves, error: (halves[0] + halves[1] - whole).abs() }
    };
    let mut panels: Vec<Panel> = breaks.windows(2).map(|ends| panel(ends[0], ends[1], None)).collect();
    for _ in 0..MAX_PANELS {
        let halves = || panels.iter().flat_map(|panel| panel.halves);
        if panels.iter().map(|panel| panel.error).sum::<f64>() <= tolerance * halves().map(f64::abs).sum::<f64>() {
            return Some(halves().sum());
        }
        let worst = (0..panels.len()).max_by(|&a, &b| panels[a].error.total_cmp(&panels[b].error))?;
        let Panel { from, to, halves, .. } = panels.swap_remove(worst);
        let middle = f64::midpoint(from, to);
        panels.extend([panel(from, middle, Some(halves[0])), panel(middle, to, Some(halves[1]))]);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn integrates_smooth_and_singular_functions() {
        assert_close(integrate(f64::sin, &[0.0, std::f64::consts::PI], 1e-13).unwrap(), 2.0, 1e-14);
        assert_close(integrate(f64::sqrt, &[0.0, 1.0], 1e-12).unwrap(), 2.0 / 3.0, 1e-12);
        assert_eq!(integrate(f64::recip, &[0.0, 1.0], 1e-12), None);
    }
}
