//! Running a program.

use std::path::PathBuf;
use std::sync::Mutex;

use super::arguments::Arguments;
use super::{Host, Program, Question, Wanted};
use crate::data::Source;
use crate::report::Report;
use crate::{data, stats};

/// The circumstances of a run.
#[derive(Debug, Clone, Default)]
pub struct Invocation {
    /// Where the program's own paths start from.
    pub folder: PathBuf,
    /// Files that replace the program's `data`, relative to the working folder.
    pub data: Vec<String>,
    /// Whether `-` may stand for standard input.
    pub has_standard_input: bool,
    /// Plots cost time, so they are made only for a front that will show them.
    pub plots: bool,
    /// Whether `trial` may run its command without asking.
    pub allow_exec: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Outcome {
    pub reports: Vec<Report>,
    /// The files that were read, which no output may replace.
    pub inputs: Vec<PathBuf>,
}

/// Why a run gave no report.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Failure {
    /// The fault is in the program; a front adds where that stands.
    Program(String),
    /// The fault is in a data file, which the message names.
    Data(String),
    Cancelled,
}

impl Failure {
    /// The message, for a program that stands at `place`, such as `fleet.sae:3`.
    pub fn message(&self, place: Option<&str>) -> String {
        match (self, place) {
            (Self::Program(cause), Some(place)) => format!("{place}: {cause}"),
            (Self::Program(cause) | Self::Data(cause), _) => cause.clone(),
            (Self::Cancelled, _) => "cancelled".to_owned(),
        }
    }
}

impl From<stats::Error> for Failure {
    fn from(error: stats::Error) -> Self {
        if error == stats::Error::Cancelled { Self::Cancelled } else { Self::Program(error.to_string()) }
    }
}

impl From<data::Error> for Failure {
    fn from(error: data::Error) -> Self {
        Self::Data(error.to_string())
    }
}

/// What a kind's `run` function works with.
pub struct Run<'a> {
    pub program: &'a Program,
    pub arguments: &'a Arguments,
    pub invocation: &'a Invocation,
    pub host: &'a dyn Host,
    inputs: Mutex<Vec<PathBuf>>,
}

impl Program {
    pub fn run(&self, invocation: &Invocation, host: &dyn Host) -> Result<Outcome, Failure> {
        let run = Run { program: self, arguments: &self.arguments, invocation, host, inputs: Mutex::default() };
        let mut reports = (self.kind.run)(&run)?;
        for report in &mut reports {
            if let Some(key) = report.data.key_of_nan() {
                return Err(Failure::Program(format!(
                    "`{key}` could not be computed for input this extreme, so no result is given"
                )));
            }
            (report.name, report.kind) = (self.name.clone(), self.kind.name);
        }
        Ok(Outcome { reports, inputs: run.inputs.into_inner().unwrap_or_default() })
    }
}

impl Run<'_> {
    /// A file that the program names.
    pub fn own_file(&self, name: &str) -> Source {
        self.recorded(Source::named(name, &self.invocation.folder))
    }

    /// A file that the user names while running it.
    pub fn users_file(&self, name: &str) -> Source {
        let is_input = name == "-" && self.invocation.has_standard_input;
        self.recorded(if is_input { Source::standard_input() } else { Source::named(name, "".as_ref()) })
    }

    fn recorded(&self, source: Source) -> Source {
        if let (Ok(mut inputs), Some(path)) = (self.inputs.lock(), source.path()) {
            inputs.push(path.to_owned());
        }
        source
    }

    /// Asks until `accept` takes the answer. `None` when no answer comes, unless a wrong one was
    /// the last: that is an error, so that a script's mistake does not pass unseen.
    pub fn ask<T>(
        &self,
        prompt: &str,
        wanted: Wanted,
        accept: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Failure> {
        let mut question = Question { prompt: prompt.to_owned(), wanted, problem: None };
        let mut mistake = None;
        while let Some(answer) = self.host.ask(&question) {
            match accept(answer.trim()) {
                Ok(value) => return Ok(Some(value)),
                Err(problem) => {
                    mistake = (!answer.trim().is_empty()).then(|| problem.clone()).or(mistake);
                    question.problem = Some(problem);
                }
            }
        }
        match mistake {
            _ if self.host.cancelled() => Err(Failure::Cancelled),
            Some(problem) => Err(Failure::Data(problem)),
            None => Ok(None),
        }
    }
}
