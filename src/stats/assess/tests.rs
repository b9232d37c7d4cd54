use super::*;
use crate::stats::life::{Distribution, Experiment, Fit, Method, Model, Way};
use crate::stats::system::{Diagram, Structure};
use crate::stats::{Life, Observation, Unwatched};

fn published(model: Model, parameters: &[f64], tested: u64, censored: [u64; 2]) -> Experiment {
    Experiment::published(Distribution::new(model, parameters).unwrap(), tested, censored).unwrap()
}

/// Works on an assessment of units in series, for a mission of 100.
fn in_series<T>(components: &[Evidence], units: &[usize], prior: Prior, work: impl FnOnce(&Assessment) -> T) -> T {
    let mut structure = Structure::default();
    let parts: Vec<_> = units.iter().map(|_| structure.unit()).collect();
    let top = structure.series(parts);
    work(&Assessment {
        diagram: &Diagram::new(&structure, top, &Unwatched).unwrap(),
        components,
        units,
        mission: 100.0,
        prior,
    })
}

fn sample(components: &[Evidence], units: &[usize], prior: Prior) -> Sample {
    in_series(components, units, prior, |assessment| {
        assessment.draw(Method::Pivotal, 100_000, 1, &Unwatched).unwrap().sample
    })
}

#[track_caller]
fn assert_quantiles(sample: &Sample, expected: [f64; 3]) {
    for (share, expected) in [0.05, 0.5, 0.95].into_iter().zip(expected) {
        let (found, error) = (sample.quantile(share).works, sample.error(share));
        assert!((found - expected).abs() < 4.0 * error && error < 1e-3, "{found} ± {error} is not {expected}");
    }
}

// The expected quantiles are SciPy's.

#[test]
fn one_pass_fail_unit_gives_beta_quantiles() {
    let unit = [Evidence::PassFail { successes: 48, failures: 2 }];
    assert_quantiles(&sample(&unit, &[0], Prior::Flat), [0.881651, 0.947912, 0.983777]);
    assert_quantiles(&sample(&unit, &[0], Prior::Jeffreys), [0.893672, 0.956778, 0.988437]);
}

#[test]
fn units_declared_together_share_one_draw() {
    let unit = [Evidence::PassFail { successes: 48, failures: 2 }];
    assert_quantiles(
        &sample(&unit, &[0, 0, 0], Prior::Flat),
        [0.881651, 0.947912, 0.983777].map(|reliability: f64| reliability.powi(3)),
    );
}

#[test]
fn zero_failure_units_in_series_give_a_gamma_hazard() {
    let units = vec![Evidence::PassFail { successes: 29, failures: 0 }; 5];
    assert_quantiles(&sample(&units, &[0, 1, 2, 3, 4], Prior::Flat), [0.737037, 0.855818, 0.936438]);
}

#[test]
fn a_constant_rate_gives_the_classical_limit() {
    let unit = [Evidence::ConstantRate { failures: 3, total_time: 2000.0 }];
    assert_quantiles(&sample(&unit, &[0], Prior::Flat), [0.678628, 0.832266, 0.933965]);
    assert_quantiles(&sample(&unit, &[0], Prior::Uniform), [0.691272, 0.839575, 0.937009]);
}

#[test]
fn the_normal_pivot_gives_the_noncentral_t_limits() {
    let unit = [Evidence::Life(published(Model::Normal, &[130.0, 20.0], 10, [0, 0]).into())];
    assert_quantiles(&sample(&unit, &[0], Prior::Flat), [0.740347, 0.915711, 0.984178]);
}

#[test]
fn moores_components_have_their_standard_errors() {
    let logistic = [125.0, 20.0 * 3f64.sqrt() / std::f64::consts::PI];
    for (experiment, expected) in [
        (published(Model::Weibull, &[400.0, 2.0], 30, [0, 0]), 0.02878),
        (published(Model::Gamma, &[100.0, 3.0], 100, [0, 0]), 0.02106),
        (published(Model::Logistic, &logistic, 100, [10, 20]), 0.02384),
        (published(Model::Weibull, &[210.0, 3.0], 100, [0, 0]), 0.02224),
    ] {
        let error = experiment.reliability_error(100.0);
        assert!((error - expected).abs() <= 5e-6, "{error} is not {expected}");
    }
}

#[test]
fn the_pivot_covers_as_it_says_under_any_right_censoring() {
    let rows = (1..=30).map(|unit| {
        let (life, end) = (200.0 * (-(1.0 - f64::from(unit) / 31.0).ln()).sqrt(), f64::from(150 + unit % 4 * 60));
        Observation::new(if life < end { Life::Failed(life) } else { Life::Suspended(end) }).unwrap()
    });
    let rows: Vec<Observation> = rows.collect();
    let suspended = Experiment::of_data(&Fit::new(Model::Weibull, &rows, None, &Unwatched).unwrap(), &rows);
    assert_eq!(suspended.way(Method::Pivotal), Way::ApproximatePivot);
    for experiment in [
        published(Model::Weibull, &[280.0, 2.0], 8, [0, 0]),
        published(Model::Logistic, &[125.0, 11.0], 60, [2, 50]),
        suspended,
    ] {
        let coverage = in_series(&[Evidence::Life(experiment.into())], &[0], Prior::Flat, |assessment| {
            assessment.coverage(&[Method::Pivotal], &[0.8], [1000, 99], 1, &Unwatched).unwrap()[0][0]
        });
        // Three standard errors.
        assert!((coverage.central - 0.8).abs() < 0.038 && (coverage.one_sided - 0.8).abs() < 0.038, "{coverage:?}");
    }
}

#[test]
fn a_timed_test_with_one_failure_gets_its_likelihood_ratio_limits() {
    let rows =
        [Observation::new(Life::Failed(30.0)).unwrap(), Observation::new(Life::Suspended(100.0)).unwrap().times(20)];
    let experiment = Experiment::of_data(&Fit::new(Model::Weibull, &rows, Some(1.0), &Unwatched).unwrap(), &rows);
    // The hazards h at which 2 (m − 1 − ln m) is 1.645², where m = 20.3 h.
    let expected = [3.64655, 1.0, 0.105709].map(|m: f64| (-m / 20.3).exp());
    assert_quantiles(&sample(&[Evidence::Life(experiment.into())], &[0], Prior::Flat), expected);
}

#[test]
fn variance_is_shared_as_the_beta_variances_are() {
    let units =
        [Evidence::PassFail { successes: 89, failures: 9 }, Evidence::PassFail { successes: 899, failures: 99 }];
    let shares = in_series(&units, &[0, 1], Prior::Flat, |assessment| {
        assessment.shares_of_variance(Method::Pivotal, 2000, 1, &Unwatched).unwrap()
    });
    assert!((shares[0] - 1001.0 / 1102.0).abs() < 0.015 && (shares[0] + shares[1] - 1.0).abs() < 1e-12, "{shares:?}");
}
