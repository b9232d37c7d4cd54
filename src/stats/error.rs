/// Why a computation gave no answer. Each message is a clause fit to show to a user.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input lies outside the domain of the computation.
    #[error("{0}")]
    Invalid(String),
    /// The input is valid, but no finite answer exists or none was reached.
    #[error("{0}")]
    NoAnswer(String),
    /// The work would pass a stated limit of size.
    #[error("{0}")]
    TooLarge(String),
    /// The [`Watch`](super::Watch) asked for the work to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// Passes when `condition` holds, and otherwise calls the input invalid.
    pub(crate) fn require(condition: bool, reason: &str) -> Result<(), Self> {
        if condition { Ok(()) } else { Err(Self::Invalid(reason.to_owned())) }
    }
}
