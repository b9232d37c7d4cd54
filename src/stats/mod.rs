//! The mathematics. Nothing here reads a file or prints.

pub(crate) mod assess;
pub(crate) mod binomial;
mod error;
pub(crate) mod graph;
pub mod growth;
mod interval;
pub mod life;
pub mod lrt;
mod observation;
mod peak;
pub(crate) mod quadrature;
pub(crate) mod random;
pub(crate) mod roots;
pub(crate) mod selfcheck;
pub(crate) mod special;
pub mod system;
mod tails;
mod watch;

pub use error::Error;
pub use interval::Interval;
pub use observation::{Life, Observation};
pub use tails::Tails;
pub use watch::{Unwatched, Watch};
