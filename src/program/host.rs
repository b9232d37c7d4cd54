use crate::stats::Watch;

/// All that a running program knows of the outside. Each front has its own.
pub trait Host: Watch {
    /// The user's answer, or `None` when there will be none, as at the end of input.
    fn ask(&self, question: &Question) -> Option<String>;
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Question {
    pub prompt: String,
    pub wanted: Wanted,
    /// What was wrong with the last answer, when this is asked again.
    pub problem: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    File,
    SampleSize,
    /// A report can do without it, so a front that writes for a machine does not ask.
    Significance,
    /// Leave to run another program.
    Consent,
}
