//! Argument tables. One table drives checking, completion, command-line flags and the manual.

mod flags;
mod shape;
mod table;
mod value;

pub use shape::{Choice, Domain, Shape, Text};
pub use table::{Argument, Table};
pub use value::{Arguments, Flaw, Steps};
