//! Bytes to observations, with a note of how they were read.
//!
//! A silent misread is the worst fault there can be, so whatever is ambiguous is refused, with the
//! argument that settles it.

pub mod decode;
mod error;
pub mod examples;
mod gaps;
mod grid;
mod list;
mod number;
pub mod openpsa;
mod options;
mod sample;
mod source;
mod spaced;
mod status;
mod table;
mod workbook;

pub use error::Error;
pub use gaps::{Times, read_gaps};
pub use options::{DecimalMark, Layout, Options};
pub use sample::{Content, Reading, Sample, Survivors};
pub use source::Source;

use grid::Grid;

/// The most rows or listed times that one file may hold.
const MAX_ROWS: usize = 20_000_000;

/// The samples of life data in a file.
pub fn read_samples(source: &Source, options: &Options) -> Result<Reading<Vec<Sample>>, Error> {
    let read = |shape| match shape {
        Shape::List(text) => list::read(&text, source.name(), options),
        Shape::Table(grid) => table::read_samples(&grid, source.name(), options),
    };
    shape_of(source, options).and_then(read).map_err(|error| error.in_file(source.name()))
}

enum Shape {
    /// Numbers with no columns: the 1986 layout, or times alone.
    List(String),
    Table(Grid),
}

fn shape_of(source: &Source, options: &Options) -> Result<Shape, Error> {
    let bytes = source.bytes()?;
    if workbook::is_workbook(&bytes) {
        let grid = workbook::read(&bytes, options)?;
        return Ok(if options.layout.is_some() { Shape::List(grid.into_text()) } else { Shape::Table(grid) });
    }
    let decoded = decode::decode(bytes).map_err(Error::new)?;
    let text = decode::with_unix_line_ends(decoded.text);
    if text.trim().is_empty() {
        return Err(Error::at(1, "the file is empty"));
    }
    if options.layout.is_some() {
        return Ok(Shape::List(text));
    }
    let must_be_table = source.has_extension(&["csv", "tsv"]) || options.names_a_column();
    if !must_be_table && list::begins_with_size(&text) {
        return Ok(Shape::List(text));
    }
    Ok(match grid::separator_of(&text, options) {
        Some(separator) if must_be_table || !list::is_plain(&text, separator) => {
            Shape::Table(Grid::new(text, separator))
        }
        Some(_) => Shape::List(text),
        None => match spaced::columns(&text, options.names_a_column())? {
            Some(tabbed) => Shape::Table(Grid::new(tabbed, b'\t')),
            None if must_be_table => Shape::Table(Grid::new(text, b'\t')),
            None => Shape::List(text),
        },
    })
}

fn is_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("--")
}

#[cfg(test)]
mod tests;
