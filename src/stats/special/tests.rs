//! Expected values are from mpmath at 60 digits, by quadrature where the shapes are large.

use super::*;
use crate::stats::Tails;
use crate::testing::assert_close;

#[test]
fn gamma_tails_and_quantiles_match() {
    let cases: [(f64, f64, f64, f64); _] = [
        (0.5, 1e-08, -9.08955813767427, -0.00011284428301004562),
        (0.01, 0.3, -0.009113801227643128, -4.702518835666927),
        (1.0, 3.0, -0.05106918094270159, -3.0),
        (4.0, 2.5, -1.4170675689617414, -0.2776312408627553),
        (30.0, 900.0, -0.0, -773.9548761794434),
        (9999.0, 10050.0, -0.36262546527173667, -1.190224426441408),
        (10000.0, 9100.0, -46.23389005875034, -8.334444723475769e-21),
        (10000.0, 10900.0, -1.0988648788660544e-18, -41.35225395519667),
        (1000000.0, 1000000.0, -0.692881254399696, -0.6934131774557283),
        (1000000000.0, 1000100000.0, -0.0007832628322174623, -7.152433850822648),
        (1000000000.0, 800000000.0, -23143560.985343315, -0.0),
        (10000000000000.0, 9999997000000.0, -1.7638086099741177, -0.18800671664000426),
    ];
    for (shape, x, ln_lower, ln_upper) in cases {
        let tails = gamma_tails(shape, x);
        assert_close(tails.ln_lower(), ln_lower, 1e-12);
        assert_close(tails.ln_upper(), ln_upper, 1e-12);
        assert_close(gamma_quantile(shape, tails), x, 1e-12);
    }
}

#[test]
fn beta_tails_and_quantiles_match() {
    let cases: [(f64, f64, f64, f64, f64); _] = [
        (0.5, 0.5, 0.125, -1.4694435789655138, -0.2614341901321492),
        (3.0, 7.0, 0.875, -1.3619754079606281e-05, -11.203996123104428),
        (1.0, 50.0, 9.5367431640625e-07, -9.950943970707952, -4.76837385576945e-05),
        (200.0, 300.0, 0.0625, -241.0286269644278, -2.101828751764824e-105),
        (1000000.0, 1000000.0, 0.5, -std::f64::consts::LN_2, -std::f64::consts::LN_2),
        (100000000.0, 100000000.0, 0.5001220703125, -0.00027757244407899614, -8.189567382115591),
        (1000000000.0, 0.5, 0.9999999981373549, -2.926312359096883, -0.05508395488092747),
        (3.0, 1000000000.0, 3.725290298461914e-09, -0.3301415261722383, -1.2687673372801294),
        (1000000000.0, 1000000000.0, 0.25, -287682083.3857788, -0.0),
    ];
    for (a, b, x, ln_lower, ln_upper) in cases {
        let tails = beta_tails(a, b, x, 1.0 - x);
        assert_close(tails.ln_lower(), ln_lower, 1e-12);
        assert_close(tails.ln_upper(), ln_upper, 1e-12);
        let (point, complement) = beta_quantile(a, b, tails);
        assert_close(point, x, 1e-12);
        assert_close(complement, 1.0 - x, 1e-12);
    }
}

#[test]
fn normal_tails_and_quantiles_match() {
    for (z, ln_lower) in [
        (-300.0, -45006.62273211866),
        (-36.0, -652.5032275937984),
        (-8.0, -35.01343715991455),
        (-1.5, -2.7059444008238898),
        (0.25, -0.5129840754094305),
        (6.0, -9.865876455243758e-10),
    ] {
        assert_close(normal_tails(z).ln_lower(), ln_lower, 1e-13);
        assert_close(normal_quantile(Tails::from_ln_lower(ln_lower)), z, 1e-13);
    }
}

#[test]
fn stirling_remainder_and_slope_match() {
    for (x, remainder, slope) in [
        (0.001, 2.5422704679670947, -493.66781665282815),
        (1.0, 0.08106146679532726, -0.07721566490153287),
        (7.5, 0.011104559758206917, -0.0014788696295113019),
        (8.0, 0.010411265261972096, -0.0013000637242259318),
        (1000000000.0, 8.333333333333333e-11, -8.333333333333334e-20),
    ] {
        assert_close(stirling_remainder(x), remainder, 1e-12);
        assert_close(stirling_remainder_slope(x), slope, 1e-12);
    }
}

#[test]
fn the_ends_of_the_support_are_exact() {
    assert_eq!(gamma_tails(2.0, 0.0).upper(), 1.0);
    assert!((1..100).all(|step| gamma_tails(2.0, 1.7e306 * f64::from(step)).ln_upper() < -1e306));
    assert_eq!(gamma_tails(2.0, f64::INFINITY).upper(), 0.0);
    assert_eq!(gamma_quantile(2.0, Tails::from_lower(0.0)), 0.0);
    assert_eq!(beta_quantile(2.0, 3.0, Tails::from_lower(1.0)), (1.0, 0.0));
    assert!(gamma_tails(0.0, 1.0).lower().is_nan());
}
