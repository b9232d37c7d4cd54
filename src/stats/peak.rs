//! Maxima of functions of one variable.

use std::ops::RangeInclusive;

type Point = (f64, f64);

const MAX_STEPS: usize = 120;
/// A longer stride could leap the hill and land on a plateau, where rounding hides the way back.
const LONGEST_STRIDE: f64 = 1.5;

/// The top of the hill that `start` is on, as `(x, f(x))`, or the end of `range` if it rises that far.
///
/// `x` is a logarithm or the like. `step` is about the hill's width, and `x` is found to 1e-5 of it. NaN counts as −∞.
pub(crate) fn highest(mut f: impl FnMut(f64) -> f64, start: f64, step: f64, range: RangeInclusive<f64>) -> Point {
    let mut at = |x: f64| {
        let x = x.max(*range.start()).min(*range.end());
        (x, f(x).max(f64::NEG_INFINITY))
    };
    let (mut left, mut middle, mut right) = (at(start - step), at(start), at(start + step));
    let mut stride = step;
    for _ in 0..MAX_STEPS {
        stride = (2.0 * stride).min(LONGEST_STRIDE);
        if right.1 > middle.1 && right.1 >= left.1 {
            (left, middle, right) = (middle, right, at(right.0 + stride));
        } else if left.1 > middle.1 {
            (left, middle, right) = (at(left.0 - stride), left, middle);
        } else if middle.1 == f64::NEG_INFINITY {
            if (left.0, right.0) == (*range.start(), *range.end()) {
                return middle;
            }
            (left, right) = (at(left.0 - stride), at(right.0 + stride));
        } else {
            break;
        }
    }

    let least_move = 1e-5 * step + 1e-12 * middle.0.abs();
    let mut earlier_moves = [f64::INFINITY; 2];
    for _ in 0..MAX_STEPS {
        let (below, above) = (middle.0 - left.0, right.0 - middle.0);
        if below.max(above) <= 2.0 * least_move || middle.1 - left.1.min(right.1) <= 1e-11 {
            break;
        }
        let wider_side = if above > below { above } else { -below };
        let (rise, fall) = ((middle.1 - left.1) * above, (middle.1 - right.1) * below);
        let to_vertex = 0.5 * (rise * above - fall * below) / (rise + fall);
        // As in Brent's method, a parabola is trusted only while its moves keep shrinking.
        let change = if to_vertex.abs() < least_move && earlier_moves[0] > least_move {
            least_move.copysign(wider_side)
        } else if to_vertex.abs() < 0.5 * earlier_moves[0] && to_vertex.abs() >= least_move {
            to_vertex
        } else {
            0.382 * wider_side
        };
        earlier_moves = [earlier_moves[1], change.abs()];
        let point = at(middle.0 + change);
        match (point.1 > middle.1, change > 0.0) {
            (true, true) => (left, middle) = (middle, point),
            (true, false) => (right, middle) = (middle, point),
            (false, true) => right = point,
            (false, false) => left = point,
        }
    }
    middle
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn climbs_a_distant_lopsided_hill() {
        let (x, top) = highest(|x| 3.0 * x - x.exp(), -40.0, 0.5, -100.0..=100.0);
        assert!((x - 3f64.ln()).abs() < 1e-4 && (top - 3.0 * (3f64.ln() - 1.0)).abs() < 1e-9, "{x} {top}");
    }

    #[test]
    fn finds_a_hill_beyond_where_the_function_is_undefined() {
        let (x, _) = highest(|x| (x - 5.0).ln() - x, 0.0, 0.5, -100.0..=100.0);
        assert!((x - 6.0).abs() < 1e-4, "{x}");
    }

    #[test]
    fn stops_at_the_end_of_its_range() {
        assert_eq!(highest(|x| x, 0.0, 1.0, -7.0..=7.0), (7.0, 7.0));
    }
}
