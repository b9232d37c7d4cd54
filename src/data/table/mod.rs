//! Tables: finding their headings, deciding what each column is, and reading their rows.

mod columns;
mod gaps;
mod heading;
mod lives;
mod plan;
mod rows;

pub(super) use gaps::read_series;
pub(super) use heading::names_times;
pub(super) use lives::read_samples;
