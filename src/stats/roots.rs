//! Roots of functions of one variable.

/// The root of a rising function, sought outwards from `start` in steps that double from `step`.
///
/// `None` when no change of sign is found or the function gives NaN. Infinite values are fine.
pub(crate) fn of_rising(mut f: impl FnMut(f64) -> f64, start: f64, step: f64, tolerance: f64) -> Option<f64> {
    let mut near = (start, f(start));
    let mut stride = if near.1 > 0.0 { -step } else { step };
    for _ in 0..MAX_STEPS {
        let x = near.0 + stride;
        let far = (x, f(x));
        if near.1.is_nan() || far.1.is_nan() {
            return None;
        }
        if near.1 == 0.0 || (near.1 > 0.0) != (far.1 > 0.0) {
            return between(f, near, far, tolerance);
        }
        near = far;
        stride *= 2.0;
    }
    None
}

const MAX_STEPS: usize = 200;

/// The root between two points `(x, f(x))` of opposite sign, by Chandrupatla's method.
///
/// The result is within `tolerance` plus a few units in its last place.
pub(crate) fn between(
    mut f: impl FnMut(f64) -> f64,
    mut newest: (f64, f64),
    mut opposite: (f64, f64),
    tolerance: f64,
) -> Option<f64> {
    let mut share = newest.1 / (newest.1 - opposite.1);
    for _ in 0..MAX_STEPS {
        let best = if newest.1.abs() < opposite.1.abs() { newest } else { opposite };
        let margin = (2.0 * f64::EPSILON * best.0.abs() + tolerance / 2.0) / (opposite.0 - newest.0).abs();
        if best.1 == 0.0 || margin >= 0.5 {
            return Some(best.0);
        }
        if !(share > 0.0 && share < 1.0) {
            share = 0.5;
        }
        let x = newest.0 + share.max(margin).min(1.0 - margin) * (opposite.0 - newest.0);
        let point = (x, f(x));
        if point.1.is_nan() {
            return None;
        }
        let dropped =
            if (point.1 > 0.0) == (newest.1 > 0.0) { newest } else { std::mem::replace(&mut opposite, newest) };
        newest = point;
        share = next_share(newest, opposite, dropped);
    }
    None
}

/// Inverse quadratic interpolation where it is monotone over the bracket, else bisection.
fn next_share((a, fa): (f64, f64), (b, fb): (f64, f64), (c, fc): (f64, f64)) -> f64 {
    let across = (a - b) / (c - b);
    let up = (fa - fb) / (fc - fb);
    if up * up < across && (1.0 - up) * (1.0 - up) < 1.0 - across {
        fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
    } else {
        0.5
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_distant_root() {
        let root = of_rising(|x| x.powi(3) - 1e9, -5.0, 0.1, 1e-13).unwrap();
        assert!((root - 1000.0).abs() < 1e-11, "{root}");
    }

    #[test]
    fn copes_with_infinite_values() {
        let root = of_rising(|x| x.max(0.0).ln() + 3.0, 10.0, 4.0, 1e-16).unwrap();
        assert!((root - (-3f64).exp()).abs() < 1e-15, "{root}");
    }

    #[test]
    fn gives_up_without_a_root() {
        assert_eq!(of_rising(|x| x.atan() - 2.0, 0.0, 1.0, 1e-12), None);
        assert_eq!(of_rising(|_| f64::NAN, 0.0, 1.0, 1e-12), None);
    }
}
