//! `assess`: confidence limits on a system, from its components' test data.

mod components;
mod limits;

use super::Kind;
use super::common::{SEED, trials};
use crate::program::arguments::{Argument, Choice, Domain, Flaw, Shape};
use crate::program::run::Run;
use crate::program::system::{self, MISSION, SYSTEM, System};
use crate::program::{Failure, Program};
use crate::report::{Datum, Report, number, record};
use crate::stats::assess::{Assessment, Evidence, MAX_TRIALS, Prior, Setback, TRIALS_PER_RUN};
use crate::stats::life::Method;
use limits::Findings;

/// Every trial walks the whole diagram, eight abreast on each thread.
const MAX_DIAGRAM_NODES: usize = 1_000_000;
const MAX_LEVELS: usize = 100;

const METHODS: [(&str, Method); 4] = [
    ("pivotal", Method::Pivotal),
    ("bivariate", Method::Bivariate),
    ("univariate", Method::Univariate),
    ("bootstrap", Method::Bootstrap),
];

const CONFIDENCE: Argument = Argument::new(
    "confidence",
    Shape::Numbers(Domain::Level),
    "the levels of the central limits, and of the one-sided lower ones",
)
.default("0.9");
const METHOD: Argument = Argument::new(
    "method",
    Shape::Choices(&[
        Choice::new(METHODS[0].0),
        Choice::new(METHODS[1].0),
        Choice::new(METHODS[2].0),
        Choice::new(METHODS[3].0),
    ]),
    "how components with a fitted life model are drawn",
)
.default("pivotal");
const TRIALS: Argument = trials(MAX_TRIALS, "the number of Monte Carlo trials").default("10000");
const PRIOR: Argument = Argument::new(
    "prior",
    Shape::Choice(&[Choice::new("flat"), Choice::new("uniform"), Choice::new("jeffreys")]),
    "what is assumed of pass/fail and constant-rate components before their tests",
)
.default("flat");
const GOAL: Argument =
    Argument::new("goal", Shape::Number(Domain::Level), "a reliability, to give the confidence that it is met");
const COVERAGE: Argument = Argument::new(
    "coverage",
    Shape::Number(Domain::Whole { least: 1, most: 1_000_000 }),
    "how many times to repeat the whole experiment, to find the true confidence",
);

pub const KIND: Kind = Kind {
    check,
    ..Kind::new(
        "assess",
        "confidence limits on a system, from component tests",
        &[&[SYSTEM, MISSION, CONFIDENCE, METHOD, GOAL, TRIALS, PRIOR, COVERAGE, SEED]],
        run,
    )
};

struct Request {
    methods: Vec<(&'static str, Method)>,
    levels: Vec<f64>,
    trials: u64,
    seed: u64,
    prior: (&'static str, Prior),
    goal: Option<f64>,
    coverage_runs: Option<u64>,
}

impl Request {
    fn of(program: &Program) -> Result<Self, Flaw> {
        let (arguments, mut methods) = (&program.arguments, Vec::new());
        for name in arguments.need::<Vec<&str>>(&METHOD)? {
            let method = METHODS.into_iter().find(|method| method.0 == name && !methods.contains(method));
            methods.extend(method);
        }
        let prior = match arguments.need(&PRIOR)? {
            word @ "uniform" => (word, Prior::Uniform),
            word @ "jeffreys" => (word, Prior::Jeffreys),
            word => (word, Prior::Flat),
        };
        let (levels, trials, seed) = (arguments.need(&CONFIDENCE)?, arguments.need(&TRIALS)?, arguments.need(&SEED)?);
        Ok(Self {
            methods,
            levels,
            trials,
            seed,
            prior,
            goal: arguments.get(&GOAL),
            coverage_runs: arguments.get(&COVERAGE),
        })
    }

    /// The smallest share of trials that lies beyond any limit.
    fn thinnest_tail(&self) -> f64 {
        self.levels.iter().map(|level| level.min((1.0 - level) / 2.0)).fold(0.5, f64::min)
    }

    /// The fewest trials that leave this many beyond every limit.
    fn trials_leaving(&self, beyond: f64) -> u64 {
        (beyond / self.thinnest_tail() - 1.0 - 1e-6).ceil() as u64
    }

    fn trials_per_run(&self) -> u64 {
        self.trials.min(TRIALS_PER_RUN.max(self.trials_leaving(5.0)))
    }
}

fn check(program: &Program) -> Result<(), Flaw> {
    system::check(program)?;
    let request = Request::of(program)?;
    if request.levels.len() > MAX_LEVELS {
        return Err(Flaw::of(&CONFIDENCE, format!("`confidence` takes at most {MAX_LEVELS} levels")));
    }
    if request.trials < request.trials_leaving(1.0) {
        let message = format!(
            "limits at this `confidence` need at least {}",
            number::counted(request.trials_leaving(1.0), "trial")
        );
        return Err(Flaw::of(&TRIALS, message));
    }
    Ok(())
}

fn run(run: &Run) -> Result<Vec<Report>, Failure> {
    let (request, system) = (Request::of(run.program)?, System::measured(run)?);
    let diagram = system.diagram(run.host)?;
    if diagram.node_count() > MAX_DIAGRAM_NODES {
        return Err(Failure::Program(format!(
            "`assess` takes a decision diagram of at most {} nodes",
            number::count(MAX_DIAGRAM_NODES)
        )));
    }
    let evidence: Vec<Evidence> = system.components.iter().map(|component| component.evidence.clone()).collect();
    let units: Vec<usize> = system.units.iter().map(|unit| unit.component).collect();
    let assessment = Assessment {
        diagram: &diagram,
        components: &evidence,
        units: &units,
        mission: system.duration(),
        prior: request.prior.1,
    };
    let explain = |setback| match setback {
        Setback::Other(error) => Failure::from(error),
        Setback::Undrawable(component) => Failure::Program(format!(
            "component `{}` has too little data for its model, or is too extreme for this mission: draw after draw gave no reliability",
            system.components[component].label
        )),
    };

    let Request { trials, seed, .. } = request;
    let methods: Vec<Method> = request.methods.iter().map(|method| method.1).collect();
    let coverage =
        |runs| assessment.coverage(&methods, &request.levels, [runs, request.trials_per_run()], seed, run.host);
    let mut coverages =
        request.coverage_runs.map(coverage).transpose().map_err(explain)?.unwrap_or_default().into_iter();
    let mut findings = Vec::new();
    for &method in &request.methods {
        let draws = assessment.draw(method.1, trials, seed, run.host).map_err(explain)?;
        findings.push(Findings::new(method, draws, coverages.next(), &request));
    }
    let shares = assessment.shares_of_variance(methods[0], trials, seed, run.host).map_err(explain)?;

    let estimate = assessment.estimate();
    let mut report = limits::report(&system, estimate, &findings, &request, run.invocation.plots);
    report.data = record! {
        estimate: estimate.works(), unreliability: estimate.fails(), seed: seed, trials: trials, prior: request.prior.0, goal: request.goal,
        coverage_runs: request.coverage_runs, methods: Datum::list(findings.iter().map(|found| found.record(system.mission))),
    };
    report.data.extend(system.record());
    components::add(&mut report, &system, &findings, &shares, &request);
    system.write_account(&mut report);
    if system.mission.is_some() {
        report.note("MTBF", "the constant-rate equivalent, -mission / ln R; it is not the system's mean life");
    }
    report.note(
        "Method",
        format!(
            "{} with seed {seed}, each through the exact system function",
            number::counted(trials, "Monte Carlo trial")
        ),
    );
    Ok(vec![report])
}
