//! `trial`: Korver's self-checking method, on a real program.

mod execute;
mod report;

use super::Kind;
use super::common::{CONFIDENCE, SEED, trials};
use crate::program::arguments::{Argument, Domain, Flaw, Shape, Text};
use crate::program::declarations::Meaning;
use crate::program::run::Run;
use crate::program::system::{SYSTEM, System};
use crate::program::{Failure, Program, Wanted};
use crate::report::{Report, number};
use crate::stats::graph;
use crate::stats::selfcheck::{Checkers, all_used};

/// Every pair is tested, so the work grows as the square of this.
const MAX_COMPONENTS: usize = 200;
const MAX_USES: usize = 2_000;

const COMMAND: Argument =
    Argument::new("command", Shape::Texts(Text::Plain), "the program and its arguments; no shell is used");
const TRIALS: Argument = trials(1_000_000, "the number of runs").default("100");
const TIMEOUT: Argument =
    Argument::new("timeout", Shape::Number(Domain::Positive), "the seconds after which a run is a crash").default("10");
const USES: Argument = Argument::new("uses", Shape::NamePairs, "which components fail whenever which others do");
const FALSE_ALARM: Argument = Argument::new(
    "false_alarm",
    Shape::Number(Domain::Probability),
    "the chance that a check reports a sound result as failed",
)
.default("0");
const MISSED: Argument =
    Argument::new("missed", Shape::Number(Domain::Probability), "the chance that a check passes a failed result")
        .default("0");

pub const KIND: Kind = Kind {
    runs_commands: true,
    check,
    ..Kind::new(
        "trial",
        "measure a self-checking program by running it",
        &[&[COMMAND, SYSTEM, TRIALS, TIMEOUT, USES, FALSE_ALARM, MISSED, CONFIDENCE, SEED]],
        run,
    )
};

/// What is to be run, and how often.
struct Plan {
    command: Vec<String>,
    trials: u64,
    timeout: f64,
    seed: u64,
    confidence: f64,
    checkers: Checkers,
}

impl Plan {
    fn of(program: &Program) -> Result<Self, Flaw> {
        let arguments = &program.arguments;
        Ok(Self {
            command: arguments.need(&COMMAND)?,
            trials: arguments.need(&TRIALS)?,
            timeout: arguments.need(&TIMEOUT)?,
            seed: arguments.need(&SEED)?,
            confidence: arguments.need(&CONFIDENCE)?,
            checkers: Checkers { false_alarm: arguments.need(&FALSE_ALARM)?, missed: arguments.need(&MISSED)? },
        })
    }

    /// The command, with quotes where they show what is one argument. No argument can hold a quote itself.
    fn command_line(&self) -> String {
        let is_plain =
            |word: &str| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./=:,+".contains(c));
        let words = self.command.iter().map(|word| if is_plain(word) { word.clone() } else { format!("\"{word}\"") });
        words.collect::<Vec<_>>().join(" ")
    }
}

fn check(program: &Program) -> Result<(), Flaw> {
    let (plan, declarations) = (Plan::of(program)?, &program.shared.declarations);
    if plan.command.first().is_none_or(String::is_empty) {
        return Err(Flaw::of(&COMMAND, "`command` must start with the name of a program"));
    }
    if plan.checkers.false_alarm + plan.checkers.missed >= 1.0 {
        return Err(Flaw::of(
            &MISSED,
            "`false_alarm` and `missed` must add up to less than 1, or the checks say nothing",
        ));
    }
    declarations.find(&program.arguments.need::<String>(&SYSTEM)?).map_err(|message| Flaw::of(&SYSTEM, message))?;
    let component = |name: &String| match declarations.find(name) {
        Ok(index) if matches!(declarations.all[index].meaning, Meaning::System(_)) => {
            Err(format!("`{name}` is a system, but `uses` pairs components"))
        }
        found => found,
    };
    let names: Vec<String> = program.arguments.get(&USES).unwrap_or_default();
    let paired: Vec<usize> =
        names.iter().map(component).collect::<Result<_, _>>().map_err(|message| Flaw::of(&USES, message))?;
    if paired.len() > 2 * MAX_USES {
        return Err(Flaw::of(&USES, format!("`uses` takes at most {} pairs", number::count(MAX_USES))));
    }
    let used_by = |user: usize| paired.chunks(2).filter(move |pair| pair[0] == user).map(|pair| pair[1]);
    let order = graph::dependencies_first(declarations.all.len(), paired.iter().copied(), used_by);
    order.map(drop).map_err(|cycle| {
        Flaw::of(
            &USES,
            format!("`{}` uses itself, so its own failures cannot be told apart", declarations.all[cycle[0]].name),
        )
    })
}

fn run(run: &Run) -> Result<Vec<Report>, Failure> {
    let plan = Plan::of(run.program)?;
    let paired: Vec<String> = run.arguments.get(&USES).unwrap_or_default();
    let system = System::named_only(run, &paired)?;
    if system.units.len() > MAX_COMPONENTS {
        return Err(Failure::Program(format!("`trial` takes at most {MAX_COMPONENTS} components")));
    }
    let unit = |name: &String| system.units.iter().position(|unit| unit.name == *name);
    let pairs: Vec<(usize, usize)> = paired.chunks(2).filter_map(|pair| unit(&pair[0]).zip(unit(&pair[1]))).collect();
    let uses = all_used(system.units.len(), &pairs).map_err(|_| Failure::Program("`uses` has a cycle".to_owned()))?;

    if !run.invocation.allow_exec {
        ask_leave(run, &plan)?;
    }
    let log = execute::all(run, &plan, &system, uses)?;
    Ok(vec![report::of(&plan, &system, &log, run.host)?])
}

fn ask_leave(run: &Run, plan: &Plan) -> Result<(), Failure> {
    let accept = |answer: &str| match answer.to_ascii_lowercase().as_str() {
        "y" | "yes" => Ok(true),
        "" | "n" | "no" => Ok(false),
        _ => Err(format!("answer y or n, not `{answer}`")),
    };
    let (command, times) = (plan.command_line(), number::counted(plan.trials, "time"));
    match run.ask(&format!("This will run `{command}` {times}. Go ahead? [y/N]"), Wanted::Consent, accept)? {
        Some(true) => Ok(()),
        Some(false) => Err(Failure::Program(format!("`{command}` was not run"))),
        None => Err(Failure::Program(format!(
            "`{command}` was not run, since nobody agreed to it; answer y, or give --allow-exec"
        ))),
    }
}
