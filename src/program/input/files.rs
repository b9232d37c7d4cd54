//! Which files a run reads: those given to it, else the program's own, else those it asks for.

use super::DATA;
use crate::data::Source;
use crate::program::arguments::Arguments;
use crate::program::run::Run;
use crate::program::{Failure, Wanted};

pub struct File {
    pub source: Source,
    /// It was named as `-FILE`: it has no sample size, which is to be asked for.
    pub lacks_size: bool,
}

/// How many files a program takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Files {
    One,
    Several,
}

impl File {
    fn new(name: &str, locate: impl Fn(&str) -> Source) -> Self {
        let unmarked = name.strip_prefix('-').filter(|rest| !rest.is_empty());
        Self { source: locate(unmarked.unwrap_or(name)), lacks_size: unmarked.is_some() }
    }

    pub fn own(run: &Run, arguments: &Arguments) -> Vec<Self> {
        let names: Vec<String> = arguments.get(&DATA).unwrap_or_default();
        names.iter().map(|name| Self::new(name, |name| run.own_file(name))).collect()
    }
}

impl Files {
    /// At least one file. `try_reading` lets a bad answer be asked for again.
    pub fn choose(self, run: &Run, try_reading: impl Fn(&File) -> Result<(), String>) -> Result<Vec<File>, Failure> {
        let users = |name: &str| File::new(name, |name| run.users_file(name));
        let mut files: Vec<File> = run.invocation.data.iter().map(|name| users(name)).collect();
        if files.is_empty() {
            files = File::own(run, run.arguments);
        }
        let mut asking = files.is_empty();
        while asking {
            let prompt = match (self, files.is_empty()) {
                (Self::One, _) => "Enter file name of the data:",
                (Self::Several, true) => "Enter file name of first sample:",
                (Self::Several, false) => "Enter file name of next sample:",
            };
            let accept = |name: &str| match name {
                "" => Ok(None),
                "-" => Err("standard input is in use for these answers; name a file".to_owned()),
                _ => Some(users(name)).map(|file| try_reading(&file).map(|()| file)).transpose(),
            };
            let file = run.ask(prompt, Wanted::File, accept)?.flatten();
            asking = file.is_some() && self == Self::Several;
            files.extend(file);
        }
        match files.len() {
            0 => Err(Failure::Program(
                "no data was given; name the files when running the program, or with `data = \"FILE\"`".to_owned(),
            )),
            2.. if self == Self::One => Err(Failure::Program(format!(
                "`{}` reads one file, but {} were given",
                run.program.kind.name,
                files.len()
            ))),
            _ => Ok(files),
        }
    }
}
