//! A life test's totals, and the check that its failure rate is constant.
//!
//! Under a constant rate the normalised spacings (the running time accumulated between failures) are
//! independent exponentials, so the running time at each failure, as a share of that at the last, is
//! uniform. Barlow and Proschan's statistic is the sum of those shares.

use rayon::prelude::*;

use crate::stats::special::normal_tails;
use crate::stats::{Error, Life, Observation};

/// With fewer shares than this the normal law of their sum is too rough.
const FEWEST_SHARES: f64 = 4.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct LifeTest {
    pub units: u64,
    pub failures: u64,
    pub total_time: f64,
    /// Whether every unit ran from 0 until it failed or the last failure stopped the test.
    pub ends_at_failure: bool,
    share_sum: f64,
}

impl LifeTest {
    /// Sorts the observations by time and sums them up.
    pub fn new(observations: &mut [Observation]) -> Result<Self, Error> {
        let is_timed = |observation: &Observation| matches!(observation.life(), Life::Failed(_) | Life::Suspended(_));
        Error::require(
            observations.iter().all(is_timed),
            "the test needs exact failure times, not intervals or left-censored ones; `fit` takes those",
        )?;
        // Times are never negative, so their bits sort as they do.
        observations.par_sort_unstable_by_key(|observation| observation.last_seen().to_bits());
        let mut entries: Vec<_> =
            observations.iter().filter(|late| late.entry() > 0.0).map(|late| (late.entry(), late.count())).collect();
        entries.sort_by(|a, b| b.0.total_cmp(&a.0));

        let units = Observation::units(observations)?;
        let mut at_risk = units - entries.iter().map(|entry| entry.1).sum::<u64>();
        let mut test =
            Self { units, failures: 0, total_time: 0.0, ends_at_failure: entries.is_empty(), share_sum: 0.0 };
        let (mut now, mut last_failure, mut time_at_last) = (0.0, None, 0.0);
        for observation in observations.iter() {
            let time = observation.last_seen();
            while let Some((entry, count)) = entries.pop_if(|entry| entry.0 <= time) {
                test.total_time += at_risk as f64 * (entry - now);
                (now, at_risk) = (entry, at_risk + count);
            }
            test.total_time += at_risk as f64 * (time - now);
            (now, at_risk) = (time, at_risk - observation.count());
            if observation.is_failure() {
                test.failures += observation.count();
                test.share_sum += observation.count() as f64 * test.total_time;
                (last_failure, time_at_last) = (Some(time), test.total_time);
            }
        }
        test.share_sum = if time_at_last > 0.0 { test.share_sum / time_at_last - 1.0 } else { 0.0 };
        test.ends_at_failure &=
            observations.iter().all(|other| other.is_failure() || Some(other.last_seen()) == last_failure);
        Ok(test)
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct SpacingCheck {
    pub p_value: f64,
    /// Whether the departure is towards a rate that rises with age.
    pub wears_out: bool,
    /// The sample at fault, when one alone says more than all together.
    pub sample: Option<usize>,
}

impl SpacingCheck {
    /// Tests the samples together and, since opposite departures would cancel, one by one; the
    /// p-value allows for both. `None` when there are too few failures.
    pub fn new(tests: &[LifeTest]) -> Option<Self> {
        let shares = |test: &LifeTest| test.failures.saturating_sub(1) as f64;
        let check = |sum: f64, count: f64, sample: Option<usize>, family: f64| {
            let z = (sum - count / 2.0) / (count / 12.0).sqrt();
            let p_value = (2.0 * normal_tails(z.abs()).upper() * family).min(1.0);
            (count >= FEWEST_SHARES).then_some(Self { p_value, wears_out: z > 0.0, sample })
        };
        let testable = tests.iter().filter(|test| shares(test) >= FEWEST_SHARES).count() as f64;
        let together = check(
            tests.iter().map(|test| test.share_sum).sum(),
            tests.iter().map(shares).sum(),
            None,
            1.0 + testable.min(1.0),
        );
        let singly = tests
            .iter()
            .enumerate()
            .filter_map(|(index, test)| check(test.share_sum, shares(test), Some(index), 2.0 * testable));
        together.into_iter().chain(singly).min_by(|a, b| a.p_value.total_cmp(&b.p_value))
    }
}
