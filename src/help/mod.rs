//! Help topics and their look-up.

mod generated;
mod library;
mod page;

pub use library::{INDEX, Library, Topic, expand_1986_command};
pub use page::{Link, Page};

#[cfg(test)]
mod tests;
