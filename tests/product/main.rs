//! The `sae` binary, used as a user would.

#![allow(clippy::unwrap_used, clippy::panic, reason = "in a test's helpers, a panic is the failure")]

mod bad_input;
mod commands;
mod comparing;
mod reference;
mod shell;
mod support;
mod terminal;
