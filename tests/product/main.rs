//! The `sae` binary, used as a user would.

#![allow(clippy::unwrap_used, clippy::panic, reason = "in a test's helpers, a panic is the failure")]

mod architecture;
mod assessing;
mod bad_input;
mod commands;
mod comparing;
mod fitting;
mod reference;
mod shell;
mod support;
mod systems;
mod terminal;
mod trials;
