use proptest::prelude::*;
use rand::RngExt;

use super::*;
use crate::stats::random::generator;
use crate::stats::{Error, Interval, Life, Observation, Unwatched};
use crate::testing::{assert_close, seeded};

fn lives(rows: impl IntoIterator<Item = (Life, u64)>) -> Vec<Observation> {
    rows.into_iter().map(|(life, count)| Observation::new(life).unwrap().times(count)).collect()
}

fn failures(times: &[f64]) -> Vec<Observation> {
    lives(times.iter().map(|&time| (Life::Failed(time), 1)))
}

fn fit(model: Model, observations: &[Observation]) -> Result<Fit<'static>, Error> {
    Fit::new(model, observations, None, &Unwatched)
}

#[track_caller]
fn assert_limits(interval: Interval, expected: [f64; 3], tolerance: f64) {
    for (actual, expected) in [interval.estimate, interval.lower, interval.upper].into_iter().zip(expected) {
        assert_close(actual, expected, tolerance);
    }
}

const Z_95: f64 = 1.644_853_626_951_472_2;

#[test]
fn a_complete_normal_sample_has_closed_forms() {
    let fit = fit(Model::Normal, &failures(&[102.0, 104.0, 104.0, 104.0, 105.0, 105.0, 107.0, 109.0])).unwrap();
    assert_close(fit.log_likelihood(), -4.0 * ((std::f64::consts::TAU * 4.0).ln() + 1.0), 1e-13);
    assert_close(fit.aicc(), -2.0 * fit.log_likelihood() + 4.0 + 12.0 / 5.0, 1e-13);
    // The deviance of a mean d from the estimate is n ln(1 + d²/s²).
    let reach = 2.0 * (Z_95 * Z_95 / 8.0).exp_m1().sqrt();
    assert_limits(fit.parameters(0.9, Limits::Likelihood).unwrap()[0], [105.0, 105.0 - reach, 105.0 + reach], 1e-9);
    let factor = (Z_95 / 4.0).exp();
    assert_limits(fit.parameters(0.9, Limits::Wald).unwrap()[1], [2.0, 2.0 / factor, 2.0 * factor], 1e-7);
    let covariance = fit.covariance();
    assert_close(covariance[0][0], 4.0 / 8.0, 1e-7);
    assert_close(covariance[1][1], 4.0 / 16.0, 1e-7);
    assert!(covariance[0][1].abs() < 1e-7);
}

#[test]
fn a_fixed_weibull_shape_has_a_closed_form() {
    let data = lives([(Life::Failed(3.0), 2), (Life::Suspended(4.0), 2)]);
    let fit = Fit::new(Model::Weibull, &data, Some(2.0), &Unwatched).unwrap();
    assert_close(fit.distribution().parameters()[0], 5.0, 1e-12);
    assert_eq!(fit.covariance()[1], [0.0, 0.0]);
    assert!(Fit::new(Model::Normal, &data, Some(2.0), &Unwatched).is_err());
    // With no failure, exp(−Σ(t/scale)²) = 0.1 at the bound.
    assert_close(scale_bound_without_failures(&data[1..], 2.0, 0.9), (32.0 / 10f64.ln()).sqrt(), 1e-13);
}

#[test]
fn late_entry_takes_away_exposure() {
    let mut data = failures(&[0.0, 7.0, 12.0]);
    data[2] = data[2].entered_at(10.0).unwrap();
    let exponential = fit(Model::Exponential, &data).unwrap();
    assert_close(exponential.distribution().mean(), 3.0, 1e-12);
    assert_close(exponential.log_likelihood(), -3.0 * (3f64.ln() + 1.0), 1e-12);
    assert!(matches!(fit(Model::Weibull, &data), Err(Error::Invalid(_))));
}

#[test]
fn data_with_no_finite_estimate_gets_none() {
    use Life::*;
    let cases = [
        (lives([(Suspended(5.0), 9)]), "no unit failed"),
        (lives([(Failed(5.0), 9)]), "all the times are equal"),
        (lives([(Failed(5.0), 1), (Suspended(4.0), 3), (Suspended(5.0), 1)]), "only one failure time"),
        (lives([(FailedBefore(5.0), 9)]), "no unit is known to have run"),
        (lives([(FailedBetween(1.0, 3.0), 4), (FailedBetween(3.0, 4.0), 4)]), "one instant"),
        (
            lives([(FailedBefore(1.0), 6), (Suspended(1.0), 4), (FailedBefore(2.0), 4), (Suspended(2.0), 6)]),
            "keeps rising",
        ),
    ];
    for (data, reason) in cases {
        for model in &Model::ALL[1..] {
            let error = fit(*model, &data).unwrap_err().to_string();
            assert!(error.contains(reason), "{model:?}: {error}");
        }
    }
}

#[test]
fn a_limit_that_the_data_cannot_set_is_unbounded() {
    use Life::*;
    let data = lives([(FailedBefore(1.0), 4), (Suspended(1.0), 6), (FailedBefore(2.0), 5), (Suspended(2.0), 5)]);
    let shape = fit(Model::Weibull, &data).unwrap().parameters(0.9, Limits::Likelihood).unwrap()[1];
    assert_close(shape.estimate, (0.5f64.ln() / 0.6f64.ln()).log2(), 1e-9);
    assert_eq!(shape.lower, 0.0);
}

#[test]
fn an_interval_too_narrow_for_rounding_is_its_width_times_the_density() {
    let with = |life| {
        fit(Model::Normal, &lives([(life, 1), (Life::Failed(40.0), 1), (Life::Failed(90.0), 1)]))
            .unwrap()
            .log_likelihood()
    };
    assert_close(with(Life::FailedBetween(1e-20, 3e-20)), with(Life::Failed(0.0)) + 2e-20f64.ln(), 1e-12);
}

#[test]
fn limits_are_found_past_a_plateau() {
    use Life::*;
    let failed = [(75.0, 1), (100.0, 2), (150.0, 1)].map(|(time, count)| (FailedBefore(time), count));
    let sound = [(25.0, 3), (50.0, 1), (75.0, 1), (100.0, 1)].map(|(time, count)| (Suspended(time), count));
    let failure = fit(Model::Weibull, &lives(failed.into_iter().chain(sound)))
        .unwrap()
        .cdf(20.0, 0.9, Limits::Likelihood)
        .unwrap();
    // By a profile likelihood in SciPy.
    assert_close(failure.upper.upper(), 0.8055, 1e-4);
}

#[test]
fn late_entry_can_hide_a_maximum_and_leave_a_limit_unbounded() {
    let rows = [(39.3, 33.698), (65.4, 38.184), (120.0, 92.329), (30.3, 9.1485)];
    let data = rows.map(|(time, entry)| Observation::new(Life::Failed(time)).unwrap().entered_at(entry).unwrap());
    let logistic = fit(Model::Logistic, &data).unwrap();
    // By SciPy. Far to the left the likelihood is that of a constant rate, which is only 0.12 lower.
    assert_close(logistic.distribution().parameters()[1], 16.189, 1e-4);
    assert_eq!(logistic.parameters(0.9, Limits::Likelihood).unwrap()[0].lower, f64::NEG_INFINITY);
    assert_eq!(fit(Model::Normal, &data).unwrap().parameters(0.9, Limits::Likelihood).unwrap()[1].upper, f64::INFINITY);
}

#[test]
fn kaplan_meier_and_turnbull_positions() {
    use Life::*;
    let exact = plotting_positions(&lives([(Failed(1.0), 1), (Suspended(2.0), 1), (Failed(3.0), 1), (Failed(4.0), 1)]));
    assert_eq!(exact, [(1.0, 0.125), (3.0, 0.4375), (4.0, 0.8125)]);
    // Inspections whose fractions failed are out of order are pooled.
    let rows = [(1.0, 2, 8), (2.0, 6, 4), (3.0, 4, 6)]
        .map(|(time, failed, sound)| [(FailedBefore(time), failed), (Suspended(time), sound)]);
    let inspected = plotting_positions(&lives(rows.concat()));
    assert_eq!(
        inspected.iter().map(|point| (point.0, (point.1 * 1e4).round())).collect::<Vec<_>>(),
        [(1.0, 2000.0), (2.0, 5000.0)]
    );
}

fn truth(model: Model) -> Distribution {
    let parameters: &[f64] = match model {
        Model::Exponential => &[100.0],
        Model::Weibull => &[110.0, 1.8],
        Model::Gamma => &[35.0, 3.0],
        Model::Lognormal => &[4.5, 0.6],
        Model::Normal => &[100.0, 15.0],
        Model::Logistic => &[100.0, 5.0],
    };
    Distribution::new(model, parameters).unwrap()
}

/// Lives from the model, of which about a third outlast their time on test.
fn censored_sample(model: Model, units: usize, seed: u64) -> Vec<Observation> {
    let mut rng = generator(seed, 0);
    let mut row = || match [rng.random(), rng.random::<f64>().sqrt()].map(|fraction| truth(model).quantile(fraction)) {
        [life, end] if life < end => (Life::Failed(life), 1),
        [_, end] => (Life::Suspended(end), 1),
    };
    lives((0..units).map(|_| row()))
}

#[test]
fn limits_cover_at_about_their_stated_rate() {
    const RUNS: u64 = 2000;
    for model in Model::ALL {
        let (b10, mut covered) = (truth(model).quantile(0.1), [0; 4]);
        for seed in 0..RUNS {
            let fit = fit(model, &censored_sample(model, 50, seed)).unwrap();
            let holds = |interval: Interval, value: f64| (interval.lower..=interval.upper).contains(&value);
            let failure = fit.cdf(b10, 0.9, Limits::Likelihood).unwrap();
            let hits = [
                holds(fit.parameters(0.9, Limits::Likelihood).unwrap()[0], truth(model).parameters()[0]),
                holds(fit.mean_life(0.9, Limits::Likelihood).unwrap(), truth(model).mean()),
                holds(fit.quantile(0.1, 0.9, Limits::Wald).unwrap(), b10),
                (failure.lower.lower()..=failure.upper.lower()).contains(&0.1),
            ];
            covered.iter_mut().zip(hits).for_each(|(count, hit)| *count += u64::from(hit));
        }
        // Three standard errors are 2 points, and large-sample theory may be out by one more.
        assert!(
            covered.iter().all(|&count| (count as f64 / RUNS as f64 - 0.9).abs() <= 0.03),
            "{model:?}: {covered:?}"
        );
    }
}

#[test]
fn a_condensed_likelihood_is_the_full_one() {
    for model in Model::ALL {
        let frame = truth(model);
        let full = terms::Terms::new(&frame, &censored_sample(model, 20_000, 1));
        let condensed = condense::Condensed::new(&full, frame.origin()).unwrap();
        assert!(condensed.terms.len() < 1000);
        let point = distribution::Point { a: 0.3, b: 1.5 * frame.origin().b };
        assert!(condensed.holds_at(point));
        assert_close(condensed.terms.value(point), full.value(point), 1e-10);
    }
}

/// Rows of every kind, on a coarse grid so that ties occur.
fn mixed_rows() -> impl Strategy<Value = Vec<(u8, f64, u64)>> {
    let row = (0..6u8, (2..60u32).prop_map(f64::from), 1..4u64);
    prop::collection::vec(row, 2..12).prop_map(|mut rows| {
        rows.extend([(0, 11.0, 1), (0, 23.0, 2), (0, 41.0, 1)]);
        rows
    })
}

fn observed(rows: &[(u8, f64, u64)], unit: f64) -> Vec<Observation> {
    let observe = |&(kind, time, count): &(u8, f64, u64)| {
        let time = time * unit;
        let life = match kind {
            1 => Life::Suspended(time),
            2 => Life::FailedBefore(time),
            3 => Life::FailedBetween(time, 1.5 * time),
            _ => Life::Failed(time),
        };
        Observation::new(life).unwrap().times(count).entered_at(if kind == 4 { time / 3.0 } else { 0.0 }).unwrap()
    };
    rows.iter().map(observe).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_unit_of_time_changes_only_the_scale(rows in mixed_rows(), power in -9.0..=9.0f64, model in prop::sample::select(&Model::ALL[..])) {
        let unit = 10f64.powf(power);
        let [plain, scaled] = [1.0, unit].map(|unit| fit(model, &observed(&rows, unit)).unwrap());
        let exact: u64 = rows.iter().filter(|row| !(1..=3).contains(&row.0)).map(|row| row.2).sum();
        prop_assert!((plain.log_likelihood() - scaled.log_likelihood() - exact as f64 * unit.ln()).abs() < 1e-8);
        for limits in [Limits::Likelihood, Limits::Wald] {
            let [median, scaled_median] = [&plain, &scaled].map(|fit| fit.quantile(0.5, 0.9, limits).unwrap());
            assert_limits(scaled_median, [median.estimate, median.lower, median.upper].map(|life| life * unit), 1e-6);
        }
        assert_close(scaled.distribution().cdf(9.0 * unit).lower(), plain.distribution().cdf(9.0).lower(), 1e-8);
    }

    #[test]
    fn counts_equal_repeated_rows(rows in mixed_rows(), model in prop::sample::select(&Model::ALL[..])) {
        let repeated: Vec<_> = rows.iter().flat_map(|&(kind, time, count)| (0..count).map(move |_| (kind, time, 1))).collect();
        let [counted, listed] = [&rows, &repeated].map(|rows| fit(model, &observed(rows, 1.0)).unwrap());
        assert_close(counted.aicc(), listed.aicc(), 1e-10);
        let mean = listed.mean_life(0.9, Limits::Likelihood).unwrap();
        assert_limits(counted.mean_life(0.9, Limits::Likelihood).unwrap(), [mean.estimate, mean.lower, mean.upper], 1e-6);
    }
}
