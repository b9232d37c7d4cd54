use proptest::prelude::*;
use rand_distr::{Distribution, Gamma};

use super::*;
use crate::stats::random::generator;
use crate::stats::special::beta_tails;
use crate::testing::{assert_close, seeded};

fn compare(samples: &[(u64, f64)]) -> Comparison {
    let samples: Vec<_> = samples.iter().map(|&(failures, time)| Sample::new(failures, time).unwrap()).collect();
    Comparison::new(&samples).unwrap()
}

/// Expected values: Talbot inversion of Cole's equation 3.40 in mpmath at 80 digits.
#[test]
fn tails_match_an_independent_inversion() {
    type Runs = &'static [(u64, u64)];
    let cases: [(Runs, f64, f64); _] = [
        (&[(1, 2)], 30.0, -30.693147180559922),
        (&[(1, 1), (50, 1)], 5.0, -5.882122612370042),
        (&[(1, 1), (1000000000, 1)], 0.01, -0.10955115927002534),
        (&[(1000000000, 3)], 40.0, -39.99999999111111),
        (&[(2, 1), (3, 2), (700, 1)], 1.9, -1.1651574969550742),
        (&[(1, 40)], 22.0, -0.6579086589790955),
        (&[(1, 1), (2, 1), (3, 1), (4, 1), (5, 1), (6, 1), (7, 1), (8, 1), (9, 1), (10, 1)], 9.0, -3.0638779397216185),
    ];
    for (runs, w, ln_p) in cases {
        let distribution = NullDistribution::of_runs(runs).unwrap();
        assert_close(distribution.cdf(-w / distribution.mean_failures()).lower(), ln_p.exp(), 1e-12);
    }
}

/// For two equal samples L is Beta(r, ½) (corollary 5.1).
#[test]
fn two_equal_samples_follow_the_beta_law_at_any_size() {
    for failures in [1, 2, 7, 1000, 1_000_000_000] {
        let distribution = NullDistribution::new(&[failures, failures]).unwrap();
        for w in [1e-40, 1e-20, 1e-6, 0.3, 0.5, 0.7, 4.0, 60.0, 600.0] {
            let ln_l = -w / failures as f64;
            let expected = beta_tails(failures as f64, 0.5, ln_l.exp(), -ln_l.exp_m1());
            assert_close(distribution.cdf(ln_l).lower(), expected.lower(), 1e-12);
            assert_close(distribution.cdf(ln_l).upper(), expected.upper(), 1e-12);
        }
    }
}

#[test]
fn identical_samples_give_one() {
    let test = compare(&[(7, 0.1); 13]);
    assert_eq!((test.ln_statistic(), test.p_value().lower()), (0.0, 1.0));
}

#[test]
fn an_underflowing_p_value_keeps_its_logarithm() {
    // P = I_L(r, ½) ≈ Lʳ / √(πr(1 − L)) for large r, and L = 4·1·3/4².
    let r = 1e9;
    let test = compare(&[(1_000_000_000, 1.0), (1_000_000_000, 3.0)]);
    let expected = r * 0.75f64.ln() - 0.5 * (std::f64::consts::PI * r * 0.25).ln();
    assert_close(test.p_value().ln_lower(), expected, 1e-14);
}

/// With 10⁹ failures each, 2W is chi-squared to about nine digits.
#[test]
fn ten_thousand_large_samples_follow_the_chi_squared_law() {
    let distribution = NullDistribution::new(&[1_000_000_000; 10_000]).unwrap();
    for w in [4500.0, 5000.0, 5200.0] {
        let expected = crate::stats::special::gamma_tails(4999.5, w);
        assert_close(distribution.cdf(-w / 1e9).lower(), expected.upper(), 1e-7);
    }
}

#[test]
fn null_data_rejects_at_rate_alpha() {
    const RUNS: u32 = 10_000;
    let mut rng = generator(1, 0);
    for counts in [&[1, 1][..], &[1, 50], &[2, 3, 5, 40]] {
        let rejected = (0..RUNS).filter(|_| {
            let draw = |&r: &u64| (r, Gamma::new(r as f64, 3.0).unwrap().sample(&mut rng));
            compare(&counts.iter().map(draw).collect::<Vec<_>>()).p_value().lower() < 0.05
        });
        // Four standard errors of a binomial share.
        let share = rejected.count() as f64 / f64::from(RUNS);
        assert!((share - 0.05).abs() < 0.0088, "{counts:?} rejects {share}");
    }
}

#[test]
fn expansions_agree_with_the_exact_law_for_balanced_samples() {
    let distribution = NullDistribution::new(&[20, 25, 30, 22]).unwrap();
    for theorem in [Theorem::Series, Theorem::Asymptotic] {
        let expansion = Expansion::new(&distribution, theorem, 30);
        assert_close(expansion.cdf(-0.15), distribution.cdf(-0.15).lower(), 1e-10);
    }
}

/// Expected values: theorem 4.1 in mpmath at 120 digits.
#[test]
fn the_series_diverges_for_lopsided_samples() {
    let distribution = NullDistribution::new(&[1, 50]).unwrap();
    let at = |terms| Expansion::new(&distribution, Theorem::Series, terms).cdf(0.8f64.ln());
    assert_close(distribution.cdf(0.8f64.ln()).lower(), 0.0013843, 1e-4);
    assert_close(at(10), 0.0019065171441574, 1e-9);
    assert_close(at(20), -0.08082163487956, 1e-9);
    assert_close(at(40), 1340184.5277038, 1e-9);
}

fn counts() -> impl Strategy<Value = Vec<u64>> {
    let count = prop_oneof![1..4u64, 1..100u64, 1..1_000_000_000u64];
    prop_oneof![
        4 => prop::collection::vec(count.clone(), 2..12),
        1 => (count, 2..10_000usize).prop_map(|(count, samples)| vec![count; samples]),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_cdf_inverts_its_quantile(counts in counts(), log_odds in -200.0..12.0f64) {
        let alpha = 1.0 / (1.0 + (-log_odds).exp());
        let distribution = NullDistribution::new(&counts).unwrap();
        let tails = distribution.cdf(distribution.ln_quantile(alpha).unwrap());
        assert_close(tails.lower(), alpha, 1e-10);
        assert_close(tails.upper(), 1.0 - alpha, 1e-10);
    }

    #[test]
    fn the_cdf_is_monotone(counts in counts(), ln_size in -30.0..8.0f64, gap in 1e-6..1.0f64) {
        let distribution = NullDistribution::new(&counts).unwrap();
        let ln_l = -ln_size.exp();
        prop_assert!(distribution.cdf(ln_l * (1.0 + gap)).log_odds() < distribution.cdf(ln_l).log_odds());
    }

    #[test]
    fn order_and_unit_do_not_matter(
        samples in prop::collection::vec((1..60u64, 1.0..100.0f64), 2..8),
        ln_unit in -40.0..40.0f64,
    ) {
        let changed: Vec<_> = samples.iter().rev().map(|&(failures, time)| (failures, time * ln_unit.exp())).collect();
        assert_close(compare(&changed).p_value().lower(), compare(&samples).p_value().lower(), 1e-11);
    }
}
