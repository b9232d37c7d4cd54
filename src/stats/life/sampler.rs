//! Draws a component's reliability from what its life test leaves uncertain.

use rand::RngExt;
use rand_distr::StandardNormal;

use super::estimate::{Estimate, Quantity};
use super::experiment::{Experiment, Plan};
use super::likelihood::Likelihood;
use super::profile::Profile;
use super::terms::Terms;
use super::{Distribution, Model};
use crate::stats::Unwatched;
use crate::stats::random::Generator;
use crate::stats::system::Chance;

/// A draw that fails this often in a row will not succeed.
const MOST_TRIES: u64 = 200;
/// Likelihood-ratio limits are tabled at this many signed roots on each side, this far apart.
const ROOTS: i32 = 18;
const ROOT_STEP: f64 = 0.25;

/// How a life model's reliability is drawn. The last three are those of Moore, Harter and Snead.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Pivotal,
    Bivariate,
    Univariate,
    Bootstrap,
}

/// What a method comes to for one component.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Way {
    ExactPivot,
    ApproximatePivot,
    /// For a timed test with very few failures: the reliability whose likelihood ratio has a normal signed root.
    LikelihoodRatio,
    NormalParameters,
    NormalReliability,
    Refit,
    RefitOfRows,
    /// The stand-in where there is no pivot.
    NormalLogParameters,
    /// The same, for a sample too large to be worth refitting.
    LargeSample,
}

/// Draws that could not be used as they came.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Mishaps {
    pub clamped: u64,
    pub redrawn: u64,
}

/// Room to refit in.
pub(crate) struct Workspace(Terms);

impl Default for Workspace {
    fn default() -> Self {
        Self(Terms::empty(Model::Weibull))
    }
}

pub(crate) struct LifeSampler<'a> {
    experiment: &'a Experiment,
    way: Way,
    mission: f64,
    /// What two independent errors do to each thing that this way draws.
    errors: Vec<[f64; 2]>,
    /// The likelihood-ratio limits at evenly spaced signed roots.
    limits: Vec<f64>,
}

impl Experiment {
    pub fn way(&self, method: Method) -> Way {
        match (method, &self.plan) {
            (Method::Bivariate, _) => Way::NormalParameters,
            (Method::Univariate, _) => Way::NormalReliability,
            (Method::Pivotal, _) if self.sparse.is_some() => Way::LikelihoodRatio,
            (_, Plan::TooLarge) => Way::LargeSample,
            (Method::Bootstrap, Plan::Rows(_)) => Way::RefitOfRows,
            (Method::Bootstrap, _) => Way::Refit,
            _ if self.estimate.distribution.model == Model::Gamma => Way::NormalLogParameters,
            (_, Plan::Ranks { .. }) => Way::ExactPivot,
            (_, Plan::Times { .. }) => Way::ApproximatePivot,
            (_, Plan::Rows(_)) => Way::NormalLogParameters,
        }
    }

    /// Whether the estimate is too rough for a normal draw of its log parameters to be trusted.
    pub fn is_rough(&self) -> bool {
        self.estimate.sharpness_error() > 0.3
    }

    /// The standard error of the reliability, by the delta method.
    pub fn reliability_error(&self, mission: f64) -> f64 {
        const STEP: f64 = 1e-5;
        let quantity = Quantity::FailureBy(mission);
        let at = |shift: f64| Chance::from(self.estimate.tails_of(quantity.of(&self.estimate.distribution) + shift));
        match at(STEP).excess_over(at(-STEP)) / (2.0 * STEP) {
            0.0 => 0.0,
            slope => slope * self.estimate.standard_error(quantity),
        }
    }

    pub fn sampler(&self, method: Method, mission: f64) -> LifeSampler<'_> {
        let way = self.way(method);
        let errors = match way {
            Way::NormalParameters => self.estimate.parameter_errors(),
            Way::NormalReliability => vec![[self.reliability_error(mission), 0.0]],
            Way::NormalLogParameters | Way::LargeSample => [Quantity::FirstParameter, Quantity::Sharpness]
                .map(|quantity| self.estimate.errors_of(quantity))
                .to_vec(),
            _ => Vec::new(),
        };
        let limits = self.sparse.iter().filter(|_| way == Way::LikelihoodRatio).flat_map(|likelihood| {
            let quantity = Quantity::FailureBy(mission);
            let profile = Profile { estimate: &self.estimate, quantity, likelihood, watch: &Unwatched };
            (-ROOTS..=ROOTS).map(move |index| profile.limit(ROOT_STEP * f64::from(index)).unwrap_or(f64::NAN))
        });
        LifeSampler { experiment: self, way, mission, errors, limits: limits.collect() }
    }

    /// The test as it might have come out, if the estimate were the truth. `None` when it hardly ever has an estimate.
    pub fn repeated(&self, rng: &mut Generator, room: &mut Workspace) -> Option<Self> {
        let Estimate { distribution: truth, free, .. } = self.estimate;
        if matches!(self.plan, Plan::TooLarge) {
            let distribution = self.sampler(Method::Bootstrap, 1.0).with_log_parameters_drawn(rng);
            return Some(Self { estimate: Estimate { distribution, ..self.estimate }, ..self.clone() });
        }
        let (peak, slopes) = (0..MOST_TRIES).find_map(|_| self.refit(rng, &mut room.0))?;
        let mut estimate = Estimate::at_peak(&truth, peak, slopes, free);
        // A plan's expected information is the same at any location and spread.
        if self.is_published && truth.model != Model::Gamma {
            estimate.errors = self.estimate.errors;
        }
        let sparse =
            self.plan.is_sparse(&room.0).then(|| Likelihood::around(room.0.clone(), peak, slopes.value).into());
        Some(Self { estimate, sparse, ..self.clone() })
    }
}

impl LifeSampler<'_> {
    /// `None` when draw after draw could not be used.
    pub fn draw(&self, rng: &mut Generator, room: &mut Workspace, mishaps: &mut Mishaps) -> Option<Chance> {
        for _ in 0..MOST_TRIES {
            match self.try_draw(rng, room, mishaps).filter(|chance| !(chance.works + chance.fails).is_nan()) {
                None => mishaps.redrawn += 1,
                usable => return usable,
            }
        }
        None
    }

    fn try_draw(&self, rng: &mut Generator, room: &mut Workspace, mishaps: &mut Mishaps) -> Option<Chance> {
        let fitted = &self.experiment.estimate.distribution;
        let tails = match self.way {
            // A refit misses its truth as the estimate missed the real one, so the miss is undone.
            Way::ExactPivot | Way::ApproximatePivot => {
                let (miss, _) = self.experiment.refit(rng, &mut room.0)?;
                fitted.standard().tails((fitted.standardise(self.mission) + miss.a) / miss.b)
            }
            Way::LikelihoodRatio => {
                let place = (rng.sample::<f64, _>(StandardNormal) / ROOT_STEP + f64::from(ROOTS))
                    .clamp(0.0, f64::from(2 * ROOTS));
                let [below, above] = [place.floor(), place.ceil()].map(|index| self.limits[index as usize]);
                let value =
                    if (below + above).is_finite() { below + place.fract() * (above - below) } else { below + above };
                self.experiment.estimate.tails_of(value)
            }
            Way::Refit | Way::RefitOfRows => fitted.moved(self.experiment.refit(rng, &mut room.0)?.0).cdf(self.mission),
            Way::NormalLogParameters | Way::LargeSample => self.with_log_parameters_drawn(rng).cdf(self.mission),
            Way::NormalParameters => {
                let mut parameters = fitted.parameters();
                parameters.iter_mut().zip(self.shifts(rng)).for_each(|(parameter, shift)| *parameter += shift);
                Distribution::new(fitted.model, &parameters).ok()?.cdf(self.mission)
            }
            Way::NormalReliability => {
                let (centre, shift) = (Chance::from(fitted.cdf(self.mission)), self.shifts(rng).next()?);
                let drawn = Chance { works: centre.works + shift, fails: centre.fails - shift };
                mishaps.clamped += u64::from(drawn.works < 0.0 || drawn.fails < 0.0);
                return Some(Chance { works: drawn.works.clamp(0.0, 1.0), fails: drawn.fails.clamp(0.0, 1.0) });
            }
        };
        Some(tails.into())
    }

    fn shifts(&self, rng: &mut Generator) -> impl Iterator<Item = f64> + use<'_> {
        let normals: [f64; 2] = [(); 2].map(|()| rng.sample(StandardNormal));
        self.errors.iter().map(move |errors| errors[0] * normals[0] + errors[1] * normals[1])
    }

    fn with_log_parameters_drawn(&self, rng: &mut Generator) -> Distribution {
        let (fitted, mut shifts) = (self.experiment.estimate.distribution, self.shifts(rng));
        let [first, sharpness] = [(); 2].map(|()| shifts.next().unwrap_or(0.0));
        let sharpened = Distribution { sharpness: fitted.sharpness * sharpness.exp(), ..fitted };
        Quantity::FirstParameter.placing(sharpened, Quantity::FirstParameter.of(&fitted) + first)
    }
}
