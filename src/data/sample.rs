use crate::stats::Observation;

/// What was read from a file, and how.
#[derive(Debug, Clone)]
pub struct Reading<T> {
    pub content: T,
    /// Clauses such as "time from column B".
    pub how: Vec<String>,
    pub warnings: Vec<String>,
    /// Columns of the file that played no part.
    pub unused: Vec<String>,
}

impl<T> Reading<T> {
    pub(super) fn new(content: T, how: impl Into<String>) -> Self {
        Self { content, how: vec![how.into()], warnings: Vec::new(), unused: Vec::new() }
    }
}

#[derive(Debug, Clone)]
pub struct Sample {
    /// The group or column within its file; none when the file is one sample.
    pub group: Option<String>,
    pub content: Content,
    /// The line on which it begins.
    pub line: usize,
    /// The line of its first failure at time 0, which some models cannot take.
    pub zero_line: Option<usize>,
}

#[derive(Debug, Clone)]
pub enum Content {
    Lives { observations: Vec<Observation>, survivors: Survivors },
    Summary { failures: u64, total_time: f64, units: Option<u64> },
}

/// What a file says about units that did not fail.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Survivors {
    /// They are among the observations, if there are any.
    Listed,
    /// There are this many, with no time given.
    Counted(u64),
    /// Nothing: the file has failure times alone.
    Unstated,
}
