//! What is known of a component, and how its reliability is drawn from that.

use rand::RngExt;
use rand_distr::{Binomial, Poisson};

use crate::stats::life::{Distribution, Experiment, LifeSampler, Method, Mishaps, Model, Workspace};
use crate::stats::random::{Gamma, Generator};
use crate::stats::system::Chance;

#[derive(Debug, Clone)]
pub enum Evidence {
    /// A chance that is known exactly, and the same for any mission.
    Fixed(Chance),
    /// A life distribution that is known exactly.
    Known(Distribution),
    PassFail {
        successes: u64,
        failures: u64,
    },
    ConstantRate {
        failures: u64,
        total_time: f64,
    },
    Life(Box<Experiment>),
}

/// What is assumed of pass/fail and constant-rate components before their tests.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Prior {
    /// SPARCS's: uniform on a pass/fail reliability, and on a rate.
    Flat,
    /// Uniform on the reliability in both cases.
    Uniform,
    Jeffreys,
}

impl Prior {
    /// What it adds to a count.
    pub fn weight(self) -> f64 {
        if self == Self::Jeffreys { 0.5 } else { 1.0 }
    }

    /// The shape and rate of the gamma distribution of a constant-rate component's −ln R.
    pub fn hazard_law(self, failures: u64, missions: f64) -> (f64, f64) {
        (failures as f64 + self.weight(), missions + f64::from(self == Self::Uniform))
    }
}

impl Evidence {
    /// The maximum-likelihood chance over the mission.
    pub fn estimate(&self, mission: f64) -> Chance {
        match *self {
            Self::Fixed(chance) => chance,
            Self::Known(life) => life.cdf(mission).into(),
            Self::PassFail { successes, failures } => {
                let [works, fails] = [successes, failures].map(|count| count as f64 / (successes + failures) as f64);
                Chance { works, fails }
            }
            Self::ConstantRate { failures, total_time } => Chance::of_hazard(failures as f64 * mission / total_time),
            Self::Life(ref experiment) => experiment.estimate.distribution.cdf(mission).into(),
        }
    }

    /// Its life distribution, if it has one.
    pub fn life(&self) -> Option<Distribution> {
        match *self {
            Self::Known(life) => Some(life),
            Self::ConstantRate { failures, total_time } => {
                Distribution::new(Model::Exponential, &[total_time / failures as f64]).ok()
            }
            Self::Life(ref experiment) => Some(experiment.estimate.distribution),
            Self::Fixed(_) | Self::PassFail { .. } => None,
        }
    }

    pub fn is_estimated(&self) -> bool {
        !matches!(self, Self::Fixed(_) | Self::Known(_))
    }

    pub fn has_no_failures(&self) -> bool {
        matches!(self, Self::PassFail { failures: 0, .. } | Self::ConstantRate { failures: 0, .. })
    }

    pub(super) fn sampler(&self, method: Method, prior: Prior, mission: f64) -> Sampler<'_> {
        match *self {
            Self::Fixed(_) | Self::Known(_) => Sampler::Fixed(self.estimate(mission)),
            Self::PassFail { successes, failures } => {
                let [works, fails] = [successes, failures].map(|count| Gamma::new(count as f64 + prior.weight(), 1.0));
                Sampler::Beta { works, fails }
            }
            Self::ConstantRate { failures, total_time } => {
                let (shape, rate) = prior.hazard_law(failures, total_time / mission);
                Sampler::Hazard(Gamma::new(shape, rate.recip()))
            }
            Self::Life(ref experiment) => Sampler::Life(experiment.sampler(method, mission)),
        }
    }

    /// The evidence as it might have come out, if its estimate were the truth.
    pub(super) fn repeated(&self, rng: &mut Generator, room: &mut Workspace) -> Option<Self> {
        Some(match *self {
            Self::PassFail { successes, failures } => {
                let tested = successes + failures;
                let failures = rng.sample(Binomial::new(tested, failures as f64 / tested as f64).ok()?);
                Self::PassFail { successes: tested - failures, failures }
            }
            Self::ConstantRate { failures: expected @ 1.., total_time } => {
                Self::ConstantRate { failures: rng.sample(Poisson::new(expected as f64).ok()?) as u64, total_time }
            }
            Self::Life(ref experiment) => Self::Life(experiment.repeated(rng, room)?.into()),
            _ => self.clone(),
        })
    }
}

pub(super) enum Sampler<'a> {
    Fixed(Chance),
    /// As the shares of two gamma draws, so that both sides keep their digits.
    Beta {
        works: Gamma,
        fails: Gamma,
    },
    Hazard(Gamma),
    Life(LifeSampler<'a>),
}

impl Sampler<'_> {
    #[inline]
    pub fn fill(
        &self,
        draws: &mut [Chance],
        rng: &mut Generator,
        room: &mut Workspace,
        mishaps: &mut Mishaps,
    ) -> Option<()> {
        match self {
            Self::Fixed(chance) => draws.fill(*chance),
            Self::Beta { works, fails } => draws.fill_with(|| {
                let (works, fails) = (works.draw(rng), fails.draw(rng));
                Chance { works: works / (works + fails), fails: fails / (works + fails) }
            }),
            Self::Hazard(hazard) => draws.fill_with(|| Chance::of_hazard(hazard.draw(rng))),
            Self::Life(sampler) => {
                for draw in draws {
                    *draw = sampler.draw(rng, room, mishaps)?;
                }
            }
        }
        Some(())
    }
}
