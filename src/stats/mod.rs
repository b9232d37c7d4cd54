//! The mathematics. Nothing here reads a file or prints.

mod error;
mod interval;
pub mod lrt;
mod observation;
pub(crate) mod quadrature;
pub(crate) mod random;
pub(crate) mod roots;
pub(crate) mod special;
mod tails;
mod watch;

pub use error::Error;
pub use interval::Interval;
pub use observation::{Life, Observation};
pub use tails::Tails;
pub use watch::{Unwatched, Watch};
