//! Pairs, timed tests, power and the check of the assumption. Literal values are from SciPy.

use rand_distr::{Distribution, Exp1, Gamma};

use super::*;
use crate::stats::random::generator;
use crate::stats::{Life, Observation, Unwatched};
use crate::testing::assert_close;

fn samples(pairs: &[(u64, f64)]) -> Vec<Sample> {
    pairs.iter().map(|&(failures, time)| Sample::new(failures, time).unwrap()).collect()
}

fn timed(pairs: &[(u64, f64)]) -> TimedComparison {
    TimedComparison::new(&samples(pairs), Some(200_000), 1, &Unwatched).unwrap()
}

#[test]
fn two_samples_give_the_f_mass_outside_the_two_ratios() {
    for (pair, p) in [
        ([(1, 5.0), (10, 10.0)], 0.07715037286711712),
        ([(4, 76.7), (4, 129.5)], 0.47516877021731946),
        ([(3, 10.0), (200, 9000.0)], 0.0020115623965445135),
        ([(40, 100.0), (7, 3.0)], 0.0005239028791065545),
    ] {
        assert_close(Comparison::new(&samples(&pair)).unwrap().p_value().lower(), p, 1e-10);
    }
}

#[test]
fn mtbf_limits_are_the_chi_squared_ones() {
    let limits = |stopped| Sample::new(4, 76.7).unwrap().mtbf_interval(0.9, stopped).unwrap();
    assert_close(limits(Stopped::AtFailure).lower, 9.892106997993332, 1e-12);
    assert_close(limits(Stopped::AtFailure).upper, 56.1362565141861, 1e-12);
    assert_close(limits(Stopped::AtTime).lower, 8.379291043892083, 1e-12);
}

#[test]
fn a_ratio_limit_is_where_the_test_turns() {
    let ratio =
        Pairs::new(&samples(&[(1, 5.0), (10, 10.0)]), Stopped::AtFailure, 0.9, &Unwatched).unwrap().tested[0].ratio;
    for limit in [ratio.lower, ratio.upper] {
        assert_close(Comparison::new(&samples(&[(1, 5.0 / limit), (10, 10.0)])).unwrap().p_value().lower(), 0.1, 1e-10);
    }
}

#[test]
fn timed_ratio_limits_agree_with_their_test() {
    for (first, second) in (0..12).flat_map(|first| (1..12).map(move |second| (first, second))) {
        let pair = Pairs::new(&samples(&[(first, 130.0), (second, 100.0)]), Stopped::AtTime, 0.9, &Unwatched)
            .unwrap()
            .tested[0];
        assert_eq!(pair.ratio.lower > 1.0, pair.ln_p.exp() < 0.1, "{pair:?}");
        assert!(pair.ratio.lower <= pair.ratio.estimate && pair.ratio.estimate <= pair.ratio.upper, "{pair:?}");
    }
}

#[test]
fn holm_multiplies_by_the_tests_that_remain() {
    let pairs =
        Pairs::new(&samples(&[(10, 10.0), (10, 25.0), (10, 90.0)]), Stopped::AtFailure, 0.9, &Unwatched).unwrap();
    for (pair, remaining) in pairs.tested.iter().zip([3.0, 2.0, 1.0]) {
        assert_close((pair.ln_adjusted_p - pair.ln_p).exp(), remaining, 1e-12);
    }
}

#[test]
fn timed_tests_match_a_sum_over_the_multinomial() {
    assert_close(timed(&[(0, 100.0), (7, 150.0)]).ln_p.exp(), 0.029632, 1e-12);
    assert_close(timed(&[(3, 1.0), (9, 1.0)]).ln_p.exp(), 0.14599609375, 1e-12);
    assert_close(timed(&[(0, 1.0), (5, 1.0), (2, 1.0)]).ln_p.exp(), 0.07818930041152254, 1e-12);
    assert_close(timed(&[(4, 30.0), (0, 20.0), (9, 25.0), (1, 40.0)]).ln_p.exp(), 0.0007714914624867868, 1e-12);
    assert_eq!(timed(&[(0, 1.0), (0, 2.0)]).ln_p, 0.0);
}

#[test]
fn a_large_timed_test_is_simulated_near_its_chi_squared_limit() {
    let test = timed(&[(10_100, 1.0), (9_850, 1.0), (10_020, 1.0), (10_030, 1.0), (10_000, 1.0)]);
    let Basis::Simulated { standard_error, .. } = test.basis else { panic!("{test:?}") };
    let w = -test.ln_statistic * 10_000.0;
    assert!((test.ln_p.exp() - (1.0 + w) * (-w).exp()).abs() < 4.0 * standard_error);
}

#[test]
fn power_matches_simulation_and_is_alpha_at_a_ratio_of_one() {
    const RUNS: u32 = 20_000;
    let mut rng = generator(2, 0);
    for (count, failures, ratio) in [(3, 10, 2.0), (6, 2, 0.2)] {
        assert_close(power(count, failures, 1.0, 0.05).unwrap(), 0.05, 1e-8);
        let critical = NullDistribution::of_runs(&[(failures, count)]).unwrap().ln_quantile(0.05).unwrap();
        let rejected = (0..RUNS).filter(|_| {
            let draw = |index| {
                (failures, Gamma::new(failures as f64, if index == 0 { ratio } else { 1.0 }).unwrap().sample(&mut rng))
            };
            Comparison::new(&samples(&(0..count).map(draw).collect::<Vec<_>>())).unwrap().ln_statistic() < critical
        });
        let (share, exact) = (rejected.count() as f64 / f64::from(RUNS), power(count, failures, ratio, 0.05).unwrap());
        assert!(
            (share - exact).abs() < 4.0 * (exact * (1.0 - exact) / f64::from(RUNS)).sqrt(),
            "{share} against {exact}"
        );
    }
    assert_close(power(10_000, 1_000_000_000, 1.0, 0.05).unwrap(), 0.05, 1e-7);
}

#[test]
fn the_planned_failures_are_the_fewest_that_reach_the_target() {
    let failures = failures_for_power(3, 0.8, 2.0, 0.05).unwrap();
    assert!(power(3, failures, 2.0, 0.05).unwrap() >= 0.8 && power(3, failures - 1, 2.0, 0.05).unwrap() < 0.8);
    assert!(failures_for_power(3, 0.8, 1.0, 0.05).is_err());
}

#[test]
fn total_time_allows_for_suspensions_and_late_entry() {
    let at = |life| Observation::new(life).unwrap();
    let mut observations =
        [at(Life::Suspended(9.0)).times(3), at(Life::Failed(5.0)), at(Life::Failed(8.0)).entered_at(6.0).unwrap()];
    let test = LifeTest::new(&mut observations).unwrap();
    assert_eq!((test.units, test.failures, test.total_time, test.ends_at_failure), (5, 2, 34.0, false));
}

#[test]
fn the_spacing_check_finds_wear_out_and_keeps_its_level() {
    let mut rng = generator(3, 0);
    let mut check = |shape: f64| {
        let mut test = || {
            let life = |draw: f64| Observation::new(Life::Failed(draw.powf(1.0 / shape))).unwrap();
            LifeTest::new(&mut Exp1.sample_iter(&mut rng).take(20).map(life).collect::<Vec<_>>()).unwrap()
        };
        SpacingCheck::new(&[test(), test(), test()]).unwrap()
    };
    let wear = check(2.5);
    assert!(wear.p_value < 1e-4 && wear.wears_out);
    assert!(!check(0.4).wears_out);
    let alarms = (0..2000).filter(|_| check(1.0).p_value < 0.05).count();
    assert!((40..=120).contains(&alarms), "{alarms}");
}
