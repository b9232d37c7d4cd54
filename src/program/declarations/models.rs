//! The right side of a `component` statement: a model, and what is known under it.

use crate::lang::{Call, Diagnostic, Word, one_of};
use crate::program::arguments::{Argument, Arguments, Domain, Flaw, Shape, Table, Text};
use crate::program::input::{COMPONENT_ARGUMENTS, DATA};
use crate::report::number;
use crate::stats::assess::Evidence;
use crate::stats::life::{Distribution, Experiment, Model};
use crate::stats::system::Chance;

const fn positive(name: &'static str, summary: &'static str) -> Argument {
    Argument::new(name, Shape::Number(Domain::Positive), summary)
}

const fn signed(name: &'static str, summary: &'static str) -> Argument {
    Argument::new(name, Shape::Number(Domain::Any), summary)
}

const COUNT: Domain = Domain::Whole { least: 0, most: 1_000_000_000_000_000 };

const MTBF: Argument = positive("mtbf", "the mean life");
const SCALE: Argument = positive("scale", "the scale");
pub const SHAPE: Argument = positive("shape", "the shape; with `data`, it is held fixed");
const MU: Argument = signed("mu", "the mean of ln(life)");
const SIGMA: Argument = positive("sigma", "the standard deviation of ln(life)");
const MEAN: Argument = signed("mean", "the mean life");
const LOCATION: Argument = signed("location", "the mean and median life");
const SD: Argument = positive("sd", "the standard deviation of life");
const SUCCESSES: Argument = Argument::new("successes", Shape::Number(COUNT), "the trials that it passed");
const FAILURES: Argument = Argument::new("failures", Shape::Number(COUNT), "the number of failures");
const TOTAL_TIME: Argument = positive("total_time", "the running time in which those failures came");
const RELIABILITY: Argument =
    Argument::new("reliability", Shape::Number(Domain::Probability), "the chance that it works");
const UNRELIABILITY: Argument =
    Argument::new("unreliability", Shape::Number(Domain::Probability), "the chance that it fails");
const TESTED: Argument = Argument::new(
    "tested",
    Shape::Number(Domain::Whole { least: 1, most: 1_000_000_000_000 }),
    "the units from which the parameters were estimated; without it they are exact",
);
const CENSORED: Argument =
    Argument::new("censored", Shape::Numbers(COUNT), "how many of the smallest and of the largest lives were censored");
pub const SAMPLE: Argument =
    Argument::new("sample", Shape::Text(Text::Label), "which group of the data is this component's");

pub const TEST_ARGUMENTS: &[Argument] = &[TESTED, CENSORED, SAMPLE];

#[derive(Debug)]
pub struct ComponentModel {
    pub table: Table,
    pub summary: &'static str,
    pub life: Option<Model>,
}

macro_rules! life_model {
    ($model:ident, $summary:literal, [$($argument:ident),*]) => {
        ComponentModel {
            table: Table { owner: Model::$model.name(), groups: &[&[$($argument),*], TEST_ARGUMENTS, COMPONENT_ARGUMENTS] },
            summary: $summary,
            life: Some(Model::$model),
        }
    };
}

pub static MODELS: [ComponentModel; 8] = [
    ComponentModel {
        table: Table { owner: "fixed", groups: &[&[RELIABILITY, UNRELIABILITY]] },
        summary: "a known reliability",
        life: None,
    },
    ComponentModel {
        table: Table { owner: "passfail", groups: &[&[SUCCESSES, FAILURES]] },
        summary: "counts of successes and failures",
        life: None,
    },
    life_model!(Exponential, "a constant failure rate", [MTBF, FAILURES, TOTAL_TIME]),
    life_model!(Weibull, "early failures or wear-out", [SCALE, SHAPE]),
    life_model!(Gamma, "failure after several shocks", [SCALE, SHAPE]),
    life_model!(Lognormal, "fatigue and corrosion", [MU, SIGMA]),
    life_model!(Normal, "symmetric wear-out", [MEAN, SD]),
    life_model!(Logistic, "symmetric wear-out, with longer tails", [LOCATION, SCALE, SD]),
];

impl ComponentModel {
    pub fn named(word: &Word) -> Result<&'static Self, Diagnostic> {
        MODELS.iter().find(|model| model.table.owner.eq_ignore_ascii_case(word.text)).ok_or_else(|| {
            let names = || MODELS.iter().map(|model| model.table.owner);
            let unknown = Diagnostic::error(&word.span, format!("`{}` is not a model", word.text));
            unknown.suggesting(word.text, names(), || format!("expected {}", one_of(names())))
        })
    }

    pub fn is_timed(&self) -> bool {
        self.life.is_some()
    }
}

/// One type of component.
#[derive(Debug)]
pub struct Specification {
    /// The names that were declared together.
    pub label: String,
    pub model: &'static ComponentModel,
    pub knowledge: Knowledge,
}

#[derive(Debug)]
pub enum Knowledge {
    Stated(Evidence),
    /// Estimates, with the units tested and how many were censored at each end.
    Published(Distribution, u64, [u64; 2]),
    /// To be fitted to the data that these arguments name.
    InFile(Model, Arguments),
}

impl Specification {
    pub(super) fn check(names: &[Word], call: &Call, diagnostics: &mut Vec<Diagnostic>) -> Option<Self> {
        let model = ComponentModel::named(&call.head).map_err(|unknown| diagnostics.push(unknown)).ok()?;
        let before = diagnostics.len();
        let arguments = model.table.check(&call.items, diagnostics);
        if diagnostics.len() > before {
            return None;
        }
        let label = match names {
            [only] => only.text.to_owned(),
            _ => number::listed(names.iter().map(|name| name.text), 4),
        };
        let knowledge = match model.life {
            Some(life) => life_knowledge(life, model.table, &arguments, &label),
            None if model.table.owner == "fixed" => fixed(&arguments).map(Knowledge::Stated),
            None => pass_fail(&arguments, &label).map(Knowledge::Stated),
        };
        let knowledge = knowledge.map_err(|flaw| diagnostics.push(flaw.at(&arguments, &call.head.span))).ok()?;
        Some(Self { label, model, knowledge })
    }
}

fn fixed(arguments: &Arguments) -> Result<Evidence, Flaw> {
    arguments.exclude(&RELIABILITY, &UNRELIABILITY)?;
    let chance = match (arguments.get(&RELIABILITY), arguments.get(&UNRELIABILITY)) {
        (Some(reliability), _) => Chance::of_decimal(reliability),
        (_, Some(unreliability)) => Chance::of_decimal(unreliability).opposite(),
        _ => return Err(Flaw::new("`fixed` needs `reliability` or `unreliability`")),
    };
    Ok(Evidence::Fixed(chance))
}

fn pass_fail(arguments: &Arguments, label: &str) -> Result<Evidence, Flaw> {
    match (arguments.need(&SUCCESSES)?, arguments.need(&FAILURES)?) {
        (0, 0) => Err(Flaw::of(
            &SUCCESSES,
            format!("`{label}` has too little data: with no successes and no failures it was never tested"),
        )),
        (successes, failures) => Ok(Evidence::PassFail { successes, failures }),
    }
}

fn life_knowledge(model: Model, table: Table, arguments: &Arguments, label: &str) -> Result<Knowledge, Flaw> {
    if arguments.has(&DATA) {
        let mut stated =
            table.groups[0].iter().chain(&[TESTED, CENSORED]).filter(|argument| argument.name != SHAPE.name);
        stated.try_for_each(|argument| arguments.exclude(&DATA, argument))?;
        return Ok(Knowledge::InFile(model, arguments.clone()));
    }
    if let Some(stray) = COMPONENT_ARGUMENTS.iter().chain(&[SAMPLE]).find(|argument| arguments.has(argument)) {
        return Err(Flaw::of(stray, format!("`{}` says how to read a file, but there is no `data`", stray.name)));
    }
    if arguments.has(&FAILURES) || arguments.has(&TOTAL_TIME) {
        let given = if arguments.has(&FAILURES) { &FAILURES } else { &TOTAL_TIME };
        [MTBF, TESTED, CENSORED].iter().try_for_each(|argument| arguments.exclude(given, argument))?;
        return Ok(Knowledge::Stated(Evidence::ConstantRate {
            failures: arguments.need(&FAILURES)?,
            total_time: arguments.need(&TOTAL_TIME)?,
        }));
    }

    let parameters: Vec<f64> = match (model, arguments.get::<f64>(&SD)) {
        (Model::Logistic, Some(sd)) => {
            arguments.exclude(&SCALE, &SD)?;
            vec![arguments.need(&LOCATION)?, sd * 3f64.sqrt() / std::f64::consts::PI]
        }
        _ => {
            let missing = || {
                Flaw::new(format!(
                    "`{}` needs `{}`, or `data` to estimate from",
                    model.name(),
                    model.parameter_names().join("` and `")
                ))
            };
            table.groups[0][..model.parameter_names().len()]
                .iter()
                .map(|argument| arguments.get(argument).ok_or_else(missing))
                .collect::<Result<_, _>>()?
        }
    };
    let life = Distribution::new(model, &parameters).map_err(|error| Flaw::new(error.to_string()))?;
    let (tested, censored) = match (arguments.get::<u64>(&TESTED), arguments.get::<Vec<u64>>(&CENSORED).as_deref()) {
        (None, None) => return Ok(Knowledge::Stated(Evidence::Known(life))),
        (None, Some(_)) => {
            return Err(Flaw::of(&CENSORED, "`censored` counts lives among those `tested`, which is missing"));
        }
        (Some(tested), None) => (tested, [0, 0]),
        (Some(tested), Some(&[smallest, largest])) => (tested, [smallest, largest]),
        _ => {
            return Err(Flaw::of(
                &CENSORED,
                "`censored` takes two counts, the smallest lives and the largest, as in `(0, 20)`",
            ));
        }
    };
    let seen = Experiment::uncensored(model, tested, censored)
        .map_err(|error| Flaw::of(&TESTED, format!("`{label}` has too little data: {error}")))?;
    Ok(match (model, censored) {
        (Model::Exponential, [0, _]) => {
            Knowledge::Stated(Evidence::ConstantRate { failures: seen, total_time: seen as f64 * parameters[0] })
        }
        _ => Knowledge::Published(life, tested, censored),
    })
}
