//! Which samples differ, and by how much: the same likelihood ratio, two samples at a time.

use rayon::prelude::*;

use super::comparison::poisson_deviance;
use super::timed::binomial_ln_p;
use super::{Comparison, Sample, Stopped};
use crate::stats::special::shares_of_odds;
use crate::stats::{Error, Interval, Watch, roots};

/// With more samples than this, only the pairs between the two extremes are tested.
const ALL_PAIRS_UP_TO: usize = 50;
const EXTREMES: usize = 5;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Pair {
    /// The index of the sample with the longer MTBF.
    pub longer: usize,
    pub shorter: usize,
    /// The longer MTBF over the shorter, with the ratios that the test would not reject.
    pub ratio: Interval,
    pub ln_p: f64,
    pub ln_adjusted_p: f64,
}

pub(crate) struct Pairs {
    /// The smallest p-value first.
    pub tested: Vec<Pair>,
    /// Whether all pairs were tested, so that the adjustment is Holm's. Otherwise it is
    /// Bonferroni's over every possible pair, which allows for picking the extremes.
    pub complete: bool,
}

impl Pairs {
    pub fn new(samples: &[Sample], stopped: Stopped, confidence: f64, watch: &dyn Watch) -> Result<Self, Error> {
        let count = samples.len();
        let complete = count <= ALL_PAIRS_UP_TO;
        let mut chosen: Vec<(usize, usize)> = if complete {
            (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b))).collect()
        } else {
            let order = Self::by_departure(samples);
            order[..EXTREMES].iter().flat_map(|&a| order[count - EXTREMES..].iter().map(move |&b| (a, b))).collect()
        };
        // Two samples without a failure have no ratio.
        chosen.retain(|&(a, b)| samples[a].failures() + samples[b].failures() > 0);
        let test = |&(a, b): &(usize, usize)| {
            watch.check()?;
            let (longer, shorter) = if samples[a].mtbf() >= samples[b].mtbf() { (a, b) } else { (b, a) };
            let compare = if stopped == Stopped::AtTime { stopped_at_time } else { stopped_at_failure };
            let (ln_p, ratio) = compare(samples[longer], samples[shorter], 1.0 - confidence)?;
            Ok(Pair { longer, shorter, ratio, ln_p, ln_adjusted_p: ln_p })
        };
        let mut tested: Vec<Pair> = chosen.par_iter().map(test).collect::<Result<_, Error>>()?;
        tested.sort_by(|a, b| a.ln_p.total_cmp(&b.ln_p));
        let mut floor = f64::NEG_INFINITY;
        for (rank, pair) in tested.iter_mut().enumerate() {
            let family = count * (count - 1) / 2 - if complete { rank } else { 0 };
            floor = floor.max(pair.ln_p + (family as f64).ln()).min(0.0);
            pair.ln_adjusted_p = floor;
        }
        Ok(Self { tested, complete })
    }

    /// The samples' indices, from the one that falls most surely short of the pooled MTBF to the
    /// one that most surely exceeds it.
    pub fn by_departure(samples: &[Sample]) -> Vec<usize> {
        let pooled = Sample::pooled(samples).mtbf();
        let departure = |sample: &Sample| {
            let (count, expected) = (sample.failures() as f64, sample.total_time() / pooled);
            poisson_deviance(count, expected).copysign(expected - count)
        };
        let departures: Vec<f64> = samples.iter().map(departure).collect();
        let mut order: Vec<usize> = (0..samples.len()).collect();
        order.sort_by(|&a, &b| departures[a].total_cmp(&departures[b]));
        order
    }
}

/// Two failure counts, whose W = −ln λ depends only on how the total time is shared between them.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub first: f64,
    pub second: f64,
}

impl Split {
    /// W when the first's time over the second's has this logarithm.
    pub fn statistic(self, log_odds: f64) -> f64 {
        let (share, rest) = shares_of_odds(log_odds);
        let total = self.first + self.second;
        poisson_deviance(self.first, total * share) + poisson_deviance(self.second, total * rest)
    }

    /// The two log odds at which W is `w`; infinite on the side of a count of 0.
    pub fn log_odds_at(self, w: f64) -> (f64, f64) {
        let centre = (self.first / self.second).ln();
        let step = (self.first.max(1.0).recip() + self.second.max(1.0).recip()).sqrt();
        let side = |sign: f64| {
            if centre == sign * f64::INFINITY {
                return centre;
            }
            let beyond = |x: f64| if x <= sign * centre { -w } else { self.statistic(sign * x) - w };
            sign * roots::of_rising(beyond, if centre.is_finite() { sign * centre } else { 0.0 }, step, 1e-15)
                .unwrap_or(f64::NAN)
        };
        (side(-1.0), side(1.0))
    }
}

fn split_of(longer: Sample, shorter: Sample) -> (Split, f64) {
    let split = Split { first: longer.failures() as f64, second: shorter.failures() as f64 };
    (split, longer.total_time().ln() - shorter.total_time().ln())
}

fn stopped_at_failure(longer: Sample, shorter: Sample, alpha: f64) -> Result<(f64, Interval), Error> {
    let test = Comparison::new(&[longer, shorter])?;
    let (split, observed) = split_of(longer, shorter);
    let (low, high) = split.log_odds_at(-test.distribution().ln_quantile(alpha)? * test.distribution().mean_failures());
    let ratio = Interval {
        estimate: longer.mtbf() / shorter.mtbf(),
        lower: (observed - high).exp(),
        upper: (observed - low).exp(),
    };
    Ok((test.p_value().ln_lower(), ratio))
}

/// The p-value jumps as the ratio changes, so each limit is the first ratio accepted when
/// walking inwards from one that is surely rejected.
fn stopped_at_time(longer: Sample, shorter: Sample, alpha: f64) -> Result<(f64, Interval), Error> {
    const STEPS: u32 = 64;
    let (split, observed) = split_of(longer, shorter);
    let ln_p = |log_odds: f64| binomial_ln_p(longer.failures(), shorter.failures(), log_odds);
    let is_accepted = |log_odds: f64| ln_p(log_odds) >= alpha.ln();
    // By Chernoff's bound p ≤ 2 exp(−W); where W is tiny, p is near 1.
    let (outer, inner) = (split.log_odds_at((2.0 / alpha).ln() + 0.01), split.log_odds_at(1e-9));
    let limit = |mut rejected: f64, mut accepted: f64| {
        if rejected.is_infinite() {
            return rejected;
        }
        // The limits must agree with the test of equal MTBFs.
        if (observed - rejected) * (observed - accepted) < 0.0 {
            *(if is_accepted(observed) { &mut accepted } else { &mut rejected }) = observed;
        }
        let stride = (accepted - rejected) / f64::from(STEPS);
        let first = (1..STEPS).find(|&step| is_accepted(rejected + f64::from(step) * stride)).unwrap_or(STEPS);
        (rejected, accepted) = (rejected + f64::from(first - 1) * stride, rejected + f64::from(first) * stride);
        for _ in 0..40 {
            let middle = f64::midpoint(rejected, accepted);
            *(if is_accepted(middle) { &mut accepted } else { &mut rejected }) = middle;
        }
        accepted
    };
    let (low, high) = (limit(outer.0, inner.0), limit(outer.1, inner.1));
    let ratio = Interval {
        estimate: longer.mtbf() / shorter.mtbf(),
        lower: (observed - high).exp(),
        upper: (observed - low).exp(),
    };
    Ok((ln_p(observed), ratio))
}
