//! Columns that are set apart by spaces.

use std::ops::Range;

use super::grid::head_lines;
use super::number::is_number;
use super::status::Status;
use super::table::names_times;
use super::{Error, is_comment};

/// A cell, and the columns of the line that it covers.
type Cell<'a> = (&'a str, Range<usize>);

/// The text with tabs between its cells, line for line; none if it is not in columns.
pub(super) fn columns(text: &str, columns_named: bool) -> Result<Option<String>, Error> {
    let lines: Vec<&str> = head_lines(text).collect();
    // A title may have a number in it too, so every line with one is tried as the first row.
    let has_number = |line: &str| line.split_whitespace().any(is_number);
    let pairs = lines.windows(2).take(20).take_while(|pair| !pair[0].split_whitespace().all(is_number));
    let mut headed =
        pairs.filter(|pair| has_number(pair[1])).flat_map(|pair| [(2, pair), (1, pair)]).filter(|&(gap, pair)| {
            let (headings, first) = (cells(pair[0], gap), cells(pair[1], gap));
            let is_one_name = gap == 1 && names_times(pair[0]);
            headings.len() > 1
                && headings.len() == first.len()
                && !is_one_name
                && !headings.iter().any(|cell| is_number(cell.0))
        });
    let has_status = |line: &&str| {
        line.split_whitespace().count() > 1 && line.split_whitespace().any(|word| Status::of_word(word).is_some())
    };
    let unheaded =
        || lines.first().filter(|first| has_number(first) && (columns_named || lines.iter().all(has_status)));
    let (gap, heading, first) = match (headed.next(), unheaded()) {
        (Some((gap, pair)), _) => (gap, pair[0], pair[1]),
        (None, Some(first)) => (1, *first, *first),
        (None, None) => return Ok(None),
    };

    let (headings, first) = (cells(heading, gap), cells(first, gap));
    let is_aligned =
        (heading.contains("  ") || gap == 2) && headings.iter().zip(&first).all(|(a, b)| overlap(&a.1, &b.1));
    let extents: Vec<_> =
        headings.iter().zip(&first).map(|(a, b)| a.1.start.min(b.1.start)..a.1.end.max(b.1.end)).collect();
    let (mut tabbed, mut in_table) = (String::with_capacity(text.len()), false);
    for (index, line) in text.lines().enumerate() {
        in_table |= line == heading;
        let mut found = cells(line, gap);
        if found.len() < extents.len() && cells(line, 1).len() == extents.len() {
            found = cells(line, 1);
        }
        if !in_table || is_comment(line.trim_start()) || (line != heading && !has_number(line)) {
            tabbed += line.trim();
        } else if found.len() >= extents.len() {
            tabbed += &found.iter().map(|cell| cell.0).collect::<Vec<_>>().join("\t");
        } else {
            let unclear = || {
                Error::at(
                    index + 1,
                    "this line has fewer cells than there are columns, and it is unclear which are blank; write `NA` in them",
                )
            };
            tabbed += &placed(&found, &extents).filter(|_| is_aligned).ok_or_else(unclear)?.join("\t");
        }
        tabbed.push('\n');
    }
    Ok(Some(tabbed))
}

/// Each cell in the one column that it stands under.
fn placed<'a>(found: &[Cell<'a>], extents: &[Range<usize>]) -> Option<Vec<&'a str>> {
    let mut row = vec![""; extents.len()];
    for (text, span) in found {
        let mut above = (0..extents.len()).filter(|&column| overlap(span, &extents[column]));
        let column = above.next().filter(|&column| above.next().is_none() && row[column].is_empty())?;
        row[column] = text;
    }
    Some(row)
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end && b.start < a.end
}

/// The cells of a line, where `gap` or more spaces end a cell.
fn cells(line: &str, gap: usize) -> Vec<Cell<'_>> {
    let separator = &"  "[..gap];
    let mut column = 0;
    let located = line.split(separator).map(|part| {
        let start = column + part.chars().take_while(|&c| c == ' ').count();
        column += part.chars().count() + gap;
        (part.trim(), start..start + part.trim().chars().count())
    });
    located.filter(|cell| !cell.0.is_empty()).collect()
}
