//! A life test as something that can be run again, on lives drawn from its own estimate.

use std::sync::Arc;

use rand::RngExt;
use rand_distr::{Binomial, Exp1, Open01, StandardNormal};

use super::distribution::Point;
use super::estimate::Estimate;
use super::likelihood::Likelihood;
use super::newton::{Free, climb};
use super::standard::Standard;
use super::terms::{Slopes, Terms};
use super::{Distribution, Fit, Model};
use crate::stats::random::{Gamma, Generator};
use crate::stats::{Error, Life, Observation, Tails, Unwatched};

/// With more times than this to refit, the estimate is so near normal that refitting would only cost time.
const MOST_REFITTED: u64 = 5_000;
/// With this many failures, under 1% of repeats have none.
const FEWEST_FAILURES: f64 = 5.0;

#[derive(Debug, Clone)]
pub(crate) struct Experiment {
    pub estimate: Estimate,
    pub(super) plan: Plan,
    /// Whether the covariance is the one expected of the plan, for want of data.
    pub(super) is_published: bool,
    /// Kept when there are too few failures for a pivot that is only approximate.
    pub(super) sparse: Option<Arc<Likelihood>>,
}

/// How the test was censored.
#[derive(Debug, Clone)]
pub(super) enum Plan {
    /// By rank, if at all: only the numbers of the shortest and the longest lives are known.
    Ranks {
        tested: u64,
        smallest: u64,
        largest: u64,
    },
    /// Each unit has a time at which it is suspended. Each time stands with the share of those left that stop there.
    Times {
        tested: u64,
        ends: Arc<[(f64, f64)]>,
    },
    /// Intervals or late entry, whose plan the data does not tell. The rows are resampled instead.
    Rows(Arc<[Observation]>),
    TooLarge,
}

impl Experiment {
    pub fn of_data(fit: &Fit, observations: &[Observation]) -> Self {
        let plan = Plan::of(observations);
        let sparse = plan.is_sparse(&fit.likelihood.terms).then(|| Arc::clone(&fit.likelihood));
        Self { estimate: fit.estimate, plan, is_published: false, sparse }
    }

    /// The number of lives that were seen to end, if that is enough for the model.
    pub fn uncensored(model: Model, tested: u64, [smallest, largest]: [u64; 2]) -> Result<u64, Error> {
        let seen = tested.saturating_sub(smallest.saturating_add(largest));
        let is_enough = seen >= model.parameter_names().len() as u64;
        Error::require(is_enough, "fewer lives are uncensored than the model has parameters").map(|()| seen)
    }

    /// From estimates alone, with the information that such a test is expected to give.
    pub fn published(distribution: Distribution, tested: u64, [smallest, largest]: [u64; 2]) -> Result<Self, Error> {
        let free = if distribution.model == Model::Exponential { Free::Location } else { Free::Both };
        let seen = Self::uncensored(distribution.model, tested, [smallest, largest])?;
        // A sample that lies exactly as expected has the expected information as its observed one.
        let (standard, share) = (distribution.standard(), |count: u64| count as f64 / tested as f64);
        let at = |below: f64, above: f64| {
            standard.quantile(if below < above { Tails::from_lower(below) } else { Tails::from_upper(above) })
        };
        let mut terms = Terms::empty(distribution.model);
        terms.before.extend((smallest > 0).then(|| (at(share(smallest), share(tested - smallest)), smallest as f64)));
        terms.suspended.extend((largest > 0).then(|| (at(share(tested - largest), share(largest)), largest as f64)));
        terms.failed.extend(tanh_sinh().map(|(below, above, weight)| {
            (at(share(smallest) + share(seen) * below, share(largest) + share(seen) * above), seen as f64 * weight)
        }));
        let estimate =
            Estimate::at_peak(&distribution, distribution.origin(), terms.slopes(distribution.origin()), free);
        Error::require(
            estimate.errors.as_flattened().iter().all(|error| error.is_finite()),
            "so few uncensored lives give too little information",
        )?;
        Ok(Self {
            estimate,
            plan: Plan::Ranks { tested, smallest, largest }.within_reason(seen),
            is_published: true,
            sparse: None,
        })
    }

    /// Runs the test again, and gives the new estimate as the present one sees it. `None` when that has none.
    pub(super) fn refit(&self, rng: &mut Generator, terms: &mut Terms) -> Option<(Point, Slopes)> {
        let truth = &self.estimate.distribution;
        terms.clear(truth.model);
        match &self.plan {
            Plan::Ranks { tested, smallest, largest } => {
                draw_by_rank(truth.standard(), *tested, [*smallest, *largest], rng, terms)
            }
            Plan::Times { tested, ends } => {
                draw_until(truth, *tested, ends, rng, terms)?;
                let outlives =
                    |&(failure, _): &(f64, f64)| terms.suspended.iter().any(|suspension| suspension.0 > failure);
                if terms.failed.len() < 2
                    && !terms.failed.first().is_some_and(|only| self.estimate.free == Free::Location || outlives(only))
                {
                    return None;
                }
            }
            Plan::Rows(rows) => {
                let resampled = resample(rows, rng)?;
                super::start::check(truth.model, &resampled, self.estimate.free == Free::Both).ok()?;
                *terms = Terms::new(truth, &resampled);
            }
            Plan::TooLarge => return None,
        }
        climb(terms, truth.origin(), self.estimate.free, &Unwatched)
    }
}

impl Plan {
    fn of(observations: &[Observation]) -> Self {
        let failures =
            observations.iter().filter_map(|one| if let Life::Failed(time) = one.life() { Some(time) } else { None });
        let (first, last) =
            failures.fold((f64::INFINITY, 0.0f64), |(first, last), time| (first.min(time), last.max(time)));
        let count = |test: &dyn Fn(Life) -> bool| {
            observations.iter().filter(|one| test(one.life())).map(Observation::count).sum::<u64>()
        };
        let (tested, failed) = (count(&|_| true), count(&|life| matches!(life, Life::Failed(_))));
        let (smallest, largest) =
            (count(&|life| life == Life::FailedBefore(first)), count(&|life| life == Life::Suspended(last)));
        let is_truncated = observations.iter().any(|one| one.entry() > 0.0);
        if !is_truncated && failed + smallest + largest == tested {
            Self::Ranks { tested, smallest, largest }.within_reason(failed)
        } else if !is_truncated && failed + count(&|life| matches!(life, Life::Suspended(_))) == tested {
            let ends = reverse_kaplan_meier(observations, tested);
            let size = failed + ends.len() as u64;
            Self::Times { tested, ends: ends.into() }.within_reason(size)
        } else {
            Self::Rows(observations.into()).within_reason(observations.len() as u64)
        }
    }

    /// With so few failures many repeats of a timed test would have none, and leaving those out makes the limits far too hopeful.
    pub(super) fn is_sparse(&self, terms: &Terms) -> bool {
        !matches!(self, Self::Ranks { .. }) && terms.failures() < FEWEST_FAILURES
    }

    fn within_reason(self, times: u64) -> Self {
        if times > MOST_REFITTED { Self::TooLarge } else { self }
    }
}

/// Each time of suspension, with the share of the units then on test that were suspended.
fn reverse_kaplan_meier(observations: &[Observation], tested: u64) -> Vec<(f64, f64)> {
    let mut rows: Vec<&Observation> = observations.iter().collect();
    rows.sort_unstable_by(|a, b| a.last_seen().total_cmp(&b.last_seen()));
    let (mut at_risk, mut ends) = (tested, Vec::new());
    for tied in rows.chunk_by(|a, b| a.last_seen() == b.last_seen()) {
        let count =
            |failed: bool| tied.iter().filter(|row| row.is_failure() == failed).map(|row| row.count()).sum::<u64>();
        at_risk -= count(true);
        ends.extend((count(false) > 0).then(|| (tied[0].last_seen(), count(false) as f64 / at_risk as f64)));
        at_risk -= count(false);
    }
    ends
}

/// Nodes in (0, 1), with their complements and weights, for integrands that are singular at the ends.
fn tanh_sinh() -> impl Iterator<Item = (f64, f64, f64)> {
    const STEP: f64 = 0.1;
    (-33..=33).map(|index| {
        let t = STEP * f64::from(index);
        let (below, above) = crate::stats::special::shares_of_odds(std::f64::consts::PI * t.sinh());
        (below, above, STEP * std::f64::consts::PI * t.cosh() * below * above)
    })
}

fn binomial(trials: u64, chance: f64, rng: &mut Generator) -> Option<u64> {
    Some(rng.sample(Binomial::new(trials, chance.clamp(0.0, 1.0)).ok()?))
}

fn draw_by_rank(
    standard: Standard,
    tested: u64,
    [smallest, largest]: [u64; 2],
    rng: &mut Generator,
    terms: &mut Terms,
) {
    let (seen, lives) = ((tested - smallest - largest) as usize, &mut terms.failed);
    if tested <= 4 * seen as u64 {
        lives.extend((0..tested).map(|_| (standard.draw(rng), 1.0)));
        if smallest + largest > 0 {
            lives.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            lives.drain(..smallest as usize);
            lives.truncate(seen);
        }
    } else {
        // Only the lives that are seen are drawn, in order: the first is a beta quantile, and the rest follow by exponential spacings.
        let [below, above] = [smallest + 1, tested - smallest].map(|count| Gamma::new(count as f64, 1.0).draw(rng));
        let mut hazard = (below / above).ln_1p();
        for left in (largest..tested - smallest).rev() {
            lives.push((standard.quantile(Tails::from_ln_upper(-hazard)), 1.0));
            hazard += rng.sample::<f64, _>(Exp1) / left as f64;
        }
    }
    terms.before.extend((smallest > 0).then(|| (lives[0].0, smallest as f64)));
    terms.suspended.extend((largest > 0).then(|| (lives[seen - 1].0, largest as f64)));
}

/// Deals the units among the times of suspension, and draws only the lives of those that fail first.
fn draw_until(
    truth: &Distribution,
    mut left: u64,
    ends: &[(f64, f64)],
    rng: &mut Generator,
    terms: &mut Terms,
) -> Option<()> {
    let standard = truth.standard();
    for &(end, share) in ends.iter().chain(&[(f64::INFINITY, 1.0)]) {
        let units = binomial(left, share, rng)?;
        left -= units;
        if units == 0 || (end == 0.0 && truth.model.is_logarithmic()) {
            continue;
        }
        let by_end = if end.is_finite() { truth.cdf(end).lower() } else { 1.0 };
        let failures = binomial(units, by_end, rng).filter(|&failures| failures < 100 * MOST_REFITTED)?;
        terms.failed.extend(
            (0..failures).map(|_| (standard.quantile(Tails::from_lower(by_end * rng.sample::<f64, _>(Open01))), 1.0)),
        );
        terms.suspended.extend((units > failures).then(|| (truth.standardise(end), (units - failures) as f64)));
    }
    Some(())
}

/// As many units again, drawn with replacement.
fn resample(rows: &[Observation], rng: &mut Generator) -> Option<Vec<Observation>> {
    let mut among: u64 = rows.iter().map(Observation::count).sum();
    let mut left = among;
    let draw = |row: &Observation| {
        let count = binomial(left, row.count() as f64 / among.max(1) as f64, rng)?;
        (left, among) = (left - count, among - row.count());
        Some(row.times(count))
    };
    rows.iter().map(draw).collect()
}

impl Standard {
    fn draw(self, rng: &mut Generator) -> f64 {
        match self {
            Self::Extreme => rng.sample::<f64, _>(Exp1).ln(),
            Self::Normal => rng.sample(StandardNormal),
            Self::Logistic => (rng.sample::<f64, _>(Exp1) / rng.sample::<f64, _>(Exp1)).ln(),
            // Through the next shape up, since a small shape's own lives underflow.
            Self::LogGamma { shape, .. } => {
                Gamma::new(shape + 1.0, shape.recip()).draw(rng).ln() - rng.sample::<f64, _>(Exp1) / shape
            }
        }
    }
}
