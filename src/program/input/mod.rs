//! How programs get their data: which files, read how, and told to the user in what words.

mod account;
mod files;
mod options;
mod samples;

pub use account::Account;
pub use files::Files;
pub use options::{ARGUMENTS, DATA, END};
pub use samples::{Lives, Needs, Sample, Samples};
