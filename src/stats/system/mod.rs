//! The reliability of a system, from that of its units.
//!
//! ```
//! use sae::stats::Unwatched;
//! use sae::stats::system::{Chance, Diagram, Structure};
//!
//! let mut structure = Structure::default();
//! let units = [(); 4].map(|()| structure.unit());
//! let vote = structure.at_least(3, units);
//! let chance = Diagram::new(&structure, vote, &Unwatched)?.evaluate(&[Chance::of_working(0.9)?; 4])?;
//! assert!((chance.works() - 0.9477).abs() < 1e-15);
//! # Ok::<(), sae::stats::Error>(())
//! ```

mod bdd;
mod bounds;
mod chance;
mod circuit;
mod construct;
mod diagram;
mod implicants;
mod importance;
mod likeliest;
mod mean_life;
mod modules;
mod order;
mod sets;
mod simulate;
mod solve;
mod structure;
mod tables;

pub use chance::Chance;
pub use diagram::Diagram;
pub(crate) use likeliest::Set;
pub(crate) use sets::{Sets, State, too_costly};
pub(crate) use simulate::count_failed_missions;
pub(crate) use structure::{Gate, Node};
pub use structure::{Part, Structure};

/// The most units that one system may have.
pub(crate) const MAX_UNITS: usize = 100_000;

#[cfg(test)]
mod tests;
