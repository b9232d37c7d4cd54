use std::io::{self, Write};

use super::styled::printable;
use super::{Block, Report, Table};

pub(super) fn write(reports: &[Report], out: &mut dyn Write) -> io::Result<()> {
    for (index, report) in reports.iter().enumerate() {
        let gap = if index > 0 { "\n" } else { "" };
        writeln!(out, "{gap}## {}\n\n**{}**", escape(&report.title()), escape(&report.verdict))?;
        report.warnings.iter().try_for_each(|warning| writeln!(out, "\n> **Warning:** {}", escape(warning)))?;
        for block in &report.blocks {
            match block {
                Block::Figures(figures) => {
                    writeln!(out, "\n| Figure | Value |\n|---|---|")?;
                    figures.iter().try_for_each(|(label, cell)| write_row([label, &cell.text], out))?;
                }
                Block::Table(table) => write_table(table, out)?,
                Block::Paragraph(text) => writeln!(out, "\n{}", escape(text))?,
                Block::Drawing { title, lines } => {
                    // An indented block, unlike a fenced one, cannot be closed from within.
                    writeln!(out, "\n### {}\n", escape(title))?;
                    lines.iter().try_for_each(|line| writeln!(out, "    {}", printable(line)))?;
                }
                Block::Plot(_) => {}
            }
        }
        writeln!(out)?;
        report.notes.iter().try_for_each(|(label, text)| writeln!(out, "- {label}: {}", escape(text)))?;
    }
    Ok(())
}

fn write_table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n### {}\n", escape(&table.title))?;
    write_row(&table.columns, out)?;
    let rules: String =
        (0..table.columns.len()).map(|column| if table.is_numeric(column) { "|--:" } else { "|---" }).collect();
    writeln!(out, "{rules}|")?;
    table.shown_rows().iter().try_for_each(|row| write_row(row.iter().map(|cell| &cell.text), out))?;
    table.omission().map_or(Ok(()), |text| writeln!(out, "\n{text}"))
}

fn write_row<'a>(cells: impl IntoIterator<Item = &'a String>, out: &mut dyn Write) -> io::Result<()> {
    cells.into_iter().try_for_each(|cell| write!(out, "| {} ", escape(cell)))?;
    writeln!(out, "|")
}

/// Entities stand in for HTML's characters, since not every Markdown honours a backslash before them.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        match c {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '@' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped.replace("://", "\\://").replace("www.", "www\\.")
}
