//! Dealings with the operating system that several fronts share.

pub mod child;
pub mod files;
pub mod folders;

/// Whether the user has asked for no colour (no-color.org).
pub fn colour_is_unwanted() -> bool {
    std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}
