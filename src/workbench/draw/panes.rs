//! The results and help panes.

use ratatui::layout::Rect;

use super::bars::candidate_lines;
use super::split_rows;
use super::theme::Painter;
use crate::commands::Severity;
use crate::report::styled::{Line, Tone, shortened};
use crate::workbench::app::{App, Asking, Pane};
use crate::workbench::results::{Entry, Row};

pub fn help(painter: &mut Painter, area: Rect, app: &mut App) {
    let chosen = app.help.chosen.filter(|_| app.focus == Pane::Help);
    for (row, line) in area.rows().zip(app.help.lay_out(usize::from(area.width).max(1), area.height.into())) {
        painter.line_with_link(row, line, chosen);
    }
}

pub fn results(painter: &mut Painter, area: Rect, app: &mut App) {
    let width = usize::from(area.width).max(1);
    app.results.lay_out(width, area.height.into());
    let has_focus = app.focus == Pane::Results && app.dialog.is_none();
    let history = app.asking.as_ref().map_or(area, |asking| question(painter, area, asking, has_focus));
    if app.results.entries().is_empty() && app.job.is_none() {
        painter.lines(
            history,
            &Line::new("F5 runs the program under the cursor, and its result appears here.", Tone::Faint)
                .wrapped(width, 0),
        );
    }
    let (_, analysis) = app.editor.analysed();
    let is_stale = |entry: &Entry| {
        entry.origin.as_ref().is_some_and(|origin| {
            let now = analysis.compiled.programs.iter().find(|program| program.name == origin.program);
            now.is_none_or(|program| analysis.fingerprint(program) != origin.fingerprint)
        })
    };
    let title = |entry: &Entry| {
        let mark = if is_stale(entry) { "  stale: its source has changed" } else { "" };
        Line::new(&shortened(&entry.title, width.saturating_sub(mark.len().min(7))), Tone::Heading)
            .with(mark, Tone::Warning)
    };
    // A stale result keeps its title in view, so that its figures are never read without the mark.
    let pinned = app.results.entries().get(app.results.position()).filter(|entry| is_stale(entry));
    for (index, (place, row)) in history.rows().zip(app.results.rows()).enumerate() {
        match (row, pinned.filter(|_| index == 0)) {
            (_, Some(entry)) | (Row::Title(entry), _) => _ = painter.line(place, &title(entry)),
            (Row::Text(line), _) => _ = painter.line(place, line),
            (Row::Gap, _) => {}
        }
    }
}

/// Draws a program's question at the foot of the pane, and gives the area above it.
fn question(painter: &mut Painter, area: Rect, asking: &Asking, has_focus: bool) -> Rect {
    let width = usize::from(area.width).max(1);
    let mut lines = vec![Line::default()];
    lines.extend((!asking.given.is_empty()).then(|| Line::new(&shortened(&asking.given, width), Tone::Faint)));
    lines.extend(asking.question.problem.iter().flat_map(|problem| Severity::Error.line(problem).wrapped(width, 2)));
    lines.extend(candidate_lines(&asking.field.candidates, width));
    lines.extend(Line::new(&asking.question.prompt, Tone::Heading).wrapped(width, 0));
    if lines.last().is_some_and(|last| last.width() + 12 > width) {
        lines.push(Line::new(">", Tone::Heading));
    }
    let shown = &lines[lines.len().saturating_sub(area.height.into())..];
    let (above, own) = split_rows(area, area.height - shown.len() as u16);
    let after_prompt = own.rows().zip(shown).map(|(row, line)| painter.line(row, line)).reduce(|_, last| last);
    after_prompt.into_iter().for_each(|rest| painter.field(super::after_columns(rest, 1), &asking.field, has_focus));
    above
}
