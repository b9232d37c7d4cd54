//! `sae run`, and the commands that are one program with no source.

use std::path::PathBuf;

use super::compile::checked;
use super::request::Job;
use super::{Console, Severity, Stop};
use crate::lang::{LineIndex, one_of};
use crate::os::files;
use crate::program::{Host, Invocation, Kind, Program, Question, SourceFile, Wanted};
use crate::report::styled::Line;
use crate::report::{Format, Report};
use crate::stats::Watch;

pub(super) fn source(
    name: &str,
    only: Option<&str>,
    job: &Job,
    console: &dyn Console,
    inputs: &mut Vec<PathBuf>,
) -> Result<(), Stop> {
    let file = SourceFile::read(name)?;
    inputs.extend(file.path.clone());
    let compiled = checked(&file, console)?;
    let lines = LineIndex::new(&file.text);
    let chosen = compiled.programs.iter().filter(|program| only.is_none_or(|only| program.name == only));
    let programs: Vec<_> =
        chosen.map(|program| (program, Some(format!("{name}:{}", lines.position(program.span.start).0)))).collect();
    match (only, compiled.programs.as_slice()) {
        (_, []) => Err(format!("{name}:1: there is no program in this file").into()),
        (Some(only), all) if programs.is_empty() => Err(format!(
            "{name} has no program `{only}`; choose {}",
            one_of(all.iter().take(20).map(|program| &program.name))
        )
        .into()),
        _ if !job.data.is_empty() && !programs.iter().any(|(program, _)| program.takes_files()) => {
            Err(format!("{name}: data files were given, but nothing that is to run reads any").into())
        }
        _ => execute(&programs, file.folder.clone(), job, console, inputs),
    }
}

pub(super) fn flags(
    kind: &'static Kind,
    flags: &[(&str, Vec<String>)],
    job: &Job,
    console: &dyn Console,
    inputs: &mut Vec<PathBuf>,
) -> Result<(), Stop> {
    let flags: Vec<_> = flags.iter().map(|(name, texts)| (*name, texts.iter().map(String::as_str).collect())).collect();
    let outcome = Program::from_flags(kind, &flags).map_err(Stop::Error).and_then(|(program, warnings)| {
        warnings.iter().for_each(|warning| console.problem(Severity::Warning, warning));
        execute(&[(&program, None)], PathBuf::new(), job, console, inputs)
    });
    outcome.map_err(|stop| if let Stop::Error(message) = stop { Stop::Error(with_flag_hint(message)) } else { stop })
}

/// Messages name arguments as the language does, so the first is also shown as a flag.
fn with_flag_hint(message: String) -> String {
    let mut assignments = message.split('`').skip(1).step_by(2).filter_map(|quoted| quoted.split_once(" = "));
    match assignments.next().map(|(name, value)| format!("--{name} {value}")) {
        Some(flag) => format!("{message} (as a flag: {flag})"),
        None => message,
    }
}

fn execute(
    programs: &[(&Program, Option<String>)],
    folder: PathBuf,
    job: &Job,
    console: &dyn Console,
    inputs: &mut Vec<PathBuf>,
) -> Result<(), Stop> {
    let abilities = console.abilities();
    let is_shown = job.format == Format::Text && job.output.is_none();
    let plots =
        job.plot.is_some() || matches!(job.format, Format::Html | Format::Svg) || (is_shown && abilities.shows_plots);
    let invocation = Invocation {
        folder,
        data: job.data.clone(),
        has_standard_input: abilities.has_standard_input,
        plots,
        allow_exec: job.allow_exec,
    };
    let host = Asker { console, for_machine: matches!(job.format, Format::Json | Format::Csv) };
    let mut reports: Vec<Report> = Vec::new();
    for (program, place) in programs {
        if program.kind.runs_commands {
            console.catch_interrupts();
        }
        let outcome = program.run(&invocation, &host).map_err(|failure| Stop::of_run(&failure, place.as_deref()))?;
        inputs.extend(outcome.inputs);
        if is_shown {
            if !reports.is_empty() {
                console.lines(&[Line::default()])?;
            }
            console.reports(&outcome.reports, inputs)?;
        } else {
            console.warnings(&outcome.reports);
        }
        reports.extend(outcome.reports);
    }

    let wanted = [job.output.as_deref().zip(Some(job.format)), job.plot.as_deref().zip(Some(Format::Svg))];
    let outputs = wanted.into_iter().flatten().map(|(path, format)| Ok((path, format.file_content(&reports)?)));
    files::write_outputs(&outputs.collect::<Result<Vec<_>, String>>()?, inputs)?;
    if !is_shown && job.output.is_none() {
        console.bytes(&mut |out| job.format.write(&reports, out))?;
    }
    Ok(())
}

/// Passes questions on, except those that a report for a machine can do without.
struct Asker<'a> {
    console: &'a dyn Console,
    for_machine: bool,
}

impl Watch for Asker<'_> {
    fn progress(&self, done: u64, total: u64) {
        self.console.progress(done, total);
    }

    fn cancelled(&self) -> bool {
        self.console.cancelled()
    }
}

impl Host for Asker<'_> {
    fn ask(&self, question: &Question) -> Option<String> {
        if self.for_machine && question.wanted == Wanted::Significance { None } else { self.console.ask(question) }
    }
}
