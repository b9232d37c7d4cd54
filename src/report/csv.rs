//! A report for a spreadsheet: its sections one under another, with numbers at full precision.

use std::io::{self, Write};

use super::styled::printable;
use super::{Block, Cell, Report, number};

pub(super) fn write(reports: &[Report], out: &mut dyn Write) -> io::Result<()> {
    let table_width = |block: &Block| if let Block::Table(table) = block { table.columns.len() } else { 0 };
    let width = reports.iter().flat_map(|report| &report.blocks).map(table_width).fold(2, usize::max);
    let mut writer = csv::Writer::from_writer(out);
    // Rows of one length keep strict readers happy.
    let mut row = |mut cells: Vec<String>| {
        cells.resize(width, String::new());
        writer.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    };
    let labelled = |label: &str, text: &str| vec![inert(label), inert(text)];
    for (index, report) in reports.iter().enumerate() {
        if index > 0 {
            row(Vec::new())?;
        }
        row(labelled("Program", &report.title()))?;
        row(labelled("Verdict", &report.verdict))?;
        report.warnings.iter().try_for_each(|warning| row(labelled("Warning", warning)))?;
        for block in &report.blocks {
            match block {
                Block::Figures(figures) => {
                    figures.iter().try_for_each(|(label, cell)| row(vec![inert(label), field(cell)]))?
                }
                Block::Paragraph(text) => row(labelled("Remark", text))?,
                Block::Table(table) => {
                    row(Vec::new())?;
                    row(vec![inert(&table.title)])?;
                    row(table.columns.iter().map(|name| inert(name)).collect())?;
                    table.rows.iter().try_for_each(|cells| row(cells.iter().map(field).collect()))?;
                    row(Vec::new())?;
                }
                Block::Drawing { .. } | Block::Plot(_) => {}
            }
        }
        report.notes.iter().try_for_each(|(label, text)| row(labelled(label, text)))?;
    }
    writer.flush()
}

fn field(cell: &Cell) -> String {
    cell.value.filter(|value| value.is_finite()).map_or_else(|| inert(&cell.text), number::exact)
}

/// Text that no spreadsheet takes for a formula, even one that splits cells at semicolons.
fn inert(text: &str) -> String {
    let quote = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    };
    printable(text).split(';').map(quote).collect::<Vec<_>>().join(";")
}
