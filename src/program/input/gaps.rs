//! A program's file, read as a history of failures.

use super::account::Account;
use super::files::{File, Files};
use super::options::options;
use crate::data::{self, Times};
use crate::program::Failure;
use crate::program::run::Run;
use crate::report::number;

/// The times between failures, the name of their file, and how it was read.
pub fn gaps(run: &Run, times: Option<Times>) -> Result<(Vec<f64>, String, Account), Failure> {
    let read = |file: &File| data::read_gaps(&file.source, &options(run.arguments), times);
    let files = Files::One.choose(run, |file| read(file).map(drop).map_err(|error| error.to_string()))?;
    let (reading, name) = (read(&files[0])?, files[0].source.name());
    let mut account = Account::default();
    let held = format!(
        "{} in a time of {}",
        number::counted(reading.content.len(), "failure"),
        number::figure(reading.content.iter().sum())
    );
    account.add(name, held, &reading.how);
    account.warnings = reading.warnings;
    Ok((reading.content, name.to_owned(), account))
}
