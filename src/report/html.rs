//! One self-contained page: its style and plots are inline, and it has no script.

use std::io::{self, Write};

use super::{Block, Report, Table, escape_markup as escape, number, plot};

pub(super) fn write(reports: &[Report], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>SAE: {}</title>", escape(&number::listed(reports.iter().map(Report::title), 3)))?;
    writeln!(out, "<style>\n{}</style>\n</head>\n<body>", include_str!("report.css"))?;
    reports.iter().try_for_each(|report| write_report(report, out))?;
    writeln!(out, "</body>\n</html>")
}

fn write_report(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<section>\n<h1>{}</h1>", escape(&report.title()))?;
    let class = if report.adverse { "verdict adverse" } else { "verdict" };
    writeln!(out, "<p class=\"{class}\">{}</p>", escape(&report.verdict))?;
    for warning in &report.warnings {
        writeln!(out, "<p class=\"warning\"><b>Warning:</b> {}</p>", escape(warning))?;
    }
    for block in &report.blocks {
        match block {
            Block::Figures(figures) => {
                writeln!(out, "<table>")?;
                for (label, cell) in figures {
                    writeln!(out, "<tr><th scope=\"row\">{}</th><td>{}</td></tr>", escape(label), escape(&cell.text))?;
                }
                writeln!(out, "</table>")?;
            }
            Block::Table(table) => write_table(table, out)?,
            Block::Paragraph(text) => writeln!(out, "<p>{}</p>", escape(text))?,
            Block::Drawing { title, lines } => {
                let lines: Vec<_> = lines.iter().map(|line| escape(line)).collect();
                writeln!(out, "<h2>{}</h2>\n<pre>{}</pre>", escape(title), lines.join("\n"))?;
            }
            Block::Plot(plot) => out.write_all(plot::inline_svg(plot).as_bytes())?,
        }
    }
    writeln!(out, "<dl>")?;
    report.notes.iter().try_for_each(|(label, text)| writeln!(out, "<dt>{label}</dt><dd>{}</dd>", escape(text)))?;
    writeln!(out, "</dl>\n</section>")
}

fn write_table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let class = |column| if table.is_numeric(column) { " class=\"number\"" } else { "" };
    let classes: Vec<&str> = (0..table.columns.len()).map(class).collect();
    let row = |tag: &str, cells: &mut dyn Iterator<Item = &String>| {
        let cells: String =
            cells.zip(&classes).map(|(text, class)| format!("<{tag}{class}>{}</{tag}>", escape(text))).collect();
        format!("<tr>{cells}</tr>")
    };
    writeln!(out, "<h2>{}</h2>\n<div class=\"scroll\"><table>", escape(&table.title))?;
    writeln!(out, "{}", row("th", &mut table.columns.iter()))?;
    for cells in table.shown_rows() {
        writeln!(out, "{}", row("td", &mut cells.iter().map(|cell| &cell.text)))?;
    }
    writeln!(out, "</table></div>")?;
    table.omission().map_or(Ok(()), |text| writeln!(out, "<p>{text}</p>"))
}
