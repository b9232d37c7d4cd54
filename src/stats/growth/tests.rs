use proptest::prelude::*;
use rand::RngExt;
use rand_distr::Exp1;

use super::*;
use crate::stats::Unwatched;
use crate::stats::random::generator;
use crate::testing::{assert_close, seeded};

/// Spreij's table 1.
const NLR: [u32; 40] = [
    880, 3430, 2860, 11760, 4750, 240, 2300, 8570, 4620, 1060, 3820, 14800, 1770, 24270, 4800, 470, 40, 10170, 1120,
    980, 24300, 17500, 4450, 4860, 640, 3990, 26840, 2270, 200, 39180, 14910, 14670, 16310, 38410, 1120, 30560, 6210,
    120, 20210, 26400,
];

fn answers(gaps: &[f64]) -> [Option<u64>; 3] {
    let history = History::new(gaps).unwrap();
    let [loose, tight] = [0.7, 0.95].map(|level| history.upper_bound(level, &Unwatched).unwrap());
    [history.faults(), loose, tight]
}

fn simulated(faults: u64, failures: u64, seed: u64) -> Vec<f64> {
    let mut rng = generator(seed, 0);
    (0..failures).map(|found| rng.sample::<f64, _>(Exp1) / (faults - found) as f64).collect()
}

#[test]
fn spreijs_data_gives_the_values_of_his_formula_at_high_precision() {
    let gaps = NLR.map(f64::from);
    assert_eq!(answers(&gaps[..10]), [Some(124), None, None]);
    assert_eq!(answers(&gaps[..30]), [39, 43, 90].map(Some));
    assert_eq!(answers(&gaps), [48, 51, 72].map(Some));
    assert_close(History::new(&gaps).unwrap().zeta(), 25.042_312_938_9, 1e-11);
}

#[test]
fn the_law_of_zeta_is_equation_3_4() {
    // In exact rational arithmetic.
    for (n, z, faults, expected) in [
        (3, 0.5, 4.0, 3.0 / 49.0),
        (40, 25.0, 72.0, 0.9470143332620332),
        (200, 60.0, 210.0, 1.5841057081015977e-67),
        (1000, 600.25, 1400.0, 0.4635836801620254),
        (10000, 5900.0, 15000.0, 0.5408588338853276),
    ] {
        assert_close(zeta_tails(n, z, faults, 1e-300).lower(), expected, 1e-12);
    }
}

#[test]
fn without_growth_nothing_is_finite() {
    for gaps in [&[0.1; 7][..], &[5.0, 4.0, 3.0], &[1.0, 0.0]] {
        assert_eq!(answers(gaps), [None; 3]);
    }
    assert_eq!(answers(&[0.0, 0.0, 1.0]), [Some(3); 3]);
    assert!([&[1.0][..], &[0.0, 0.0], &[1.0, -1.0], &[1.0, f64::NAN]].iter().all(|gaps| History::new(gaps).is_err()));
}

#[test]
fn bounds_cover_at_their_stated_rate() {
    let covers = |seed: &u64| {
        History::new(&simulated(120, 90, *seed))
            .unwrap()
            .upper_bound(0.8, &Unwatched)
            .unwrap()
            .is_none_or(|upper| upper >= 120)
    };
    // Three standard errors of 2,000 runs are 54.
    assert!((0..2000).filter(covers).count().abs_diff(1600) <= 54);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_estimate_has_the_highest_likelihood(failures in 2..30u64, seed: u64, idle in prop_oneof![Just(0.0), 0.0..2.0f64]) {
        let gaps = simulated(32, failures, seed);
        let history = History::new(&gaps).unwrap().ended_at(gaps.iter().sum::<f64>() + idle).unwrap();
        // Equation 2.2 at the best rate, with the failure-free time as a last stretch of exposure.
        let likelihood = |faults: u64| {
            let exposure: f64 = gaps.iter().chain([&idle]).zip(0..).map(|(gap, found)| (faults - found) as f64 * gap).sum();
            (0..failures).map(|found| ((faults - found) as f64 / exposure).ln()).sum::<f64>()
        };
        let best = (failures..3000).max_by(|&a, &b| likelihood(a).total_cmp(&likelihood(b))).unwrap();
        prop_assert_eq!(history.faults().map_or(2999, |faults| faults.min(2999)), best);
    }

    #[test]
    fn the_unit_of_time_changes_only_the_rate(seed: u64, power in -9.0..=9.0f64) {
        let (gaps, unit) = (simulated(40, 30, seed), 10f64.powf(power));
        let scaled: Vec<f64> = gaps.iter().map(|gap| gap * unit).collect();
        prop_assert_eq!(answers(&gaps), answers(&scaled));
        assert_close(History::new(&scaled).unwrap().present_rate() * unit, History::new(&gaps).unwrap().present_rate(), 1e-10);
    }
}
