//! How programs get their data: which files, read how, and told to the user in what words.

mod account;
mod files;
mod gaps;
mod options;
mod samples;

pub use account::Account;
pub use files::Files;
pub use gaps::gaps;
pub use options::{ARGUMENTS, COMPONENT_ARGUMENTS, DATA, END, SERIES_ARGUMENTS};
pub use samples::{Lives, Needs, Sample, Samples};
