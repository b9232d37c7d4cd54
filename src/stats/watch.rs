use super::Error;

/// How long work tells of its progress and learns that it should stop.
///
/// Both methods are called often and from any thread, so they should be cheap.
pub trait Watch: Sync {
    /// `done` of `total` steps are finished.
    fn progress(&self, _done: u64, _total: u64) {}

    /// Whether the work should stop.
    fn cancelled(&self) -> bool {
        false
    }
}

impl dyn Watch + '_ {
    /// [`Error::Cancelled`] once the work should stop.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// A [`Watch`] that ignores progress and never cancels.
#[derive(Debug, Clone, Copy, Default)]
pub struct Unwatched;

impl Watch for Unwatched {}
