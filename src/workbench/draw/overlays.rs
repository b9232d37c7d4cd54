//! What is drawn over the panes: questions, the example picker and completions.

use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::bars::candidate_lines;
use super::theme::Painter;
use super::{after_columns, inset, split_rows};
use crate::data::examples;
use crate::program::example_programs;
use crate::report::styled::{Line, Tone, flowed, padded, shortened};
use crate::workbench::app::{App, Dialog};
use crate::workbench::editor::Completion;

const MOST_COMPLETIONS_SHOWN: usize = 9;

pub fn draw(painter: &mut Painter, area: Rect, app: &App) {
    let width = usize::from(area.width.saturating_sub(4)).max(1);
    match (&app.dialog, &app.editor.completion) {
        (Some(Dialog::Choice { question, decision }), _) => {
            let mut lines = Line::new(question, Tone::Strong).wrapped(width.min(64), 0);
            lines.push(Line::default());
            lines.extend(flowed(
                decision
                    .choices()
                    .iter()
                    .map(|(key, meaning)| Line::new(key, Tone::Heading).with(&format!(" {meaning}"), Tone::Plain)),
                width,
            ));
            let inside = framed(painter, area, &lines, "");
            painter.lines(inside, &lines);
        }
        (Some(Dialog::Examples { chosen }), _) => {
            let examples = example_programs();
            let named = || {
                examples.iter().map(|(path, summary)| {
                    (path.trim_start_matches(examples::PREFIX).trim_end_matches(".sae"), *summary)
                })
            };
            let lines = menu(named(), width);
            let inside = framed(painter, area, &lines, " Examples ");
            draw_menu(painter, inside, &lines, *chosen);
        }
        (Some(Dialog::Input { field, .. }), _) => {
            let lines = candidate_lines(&field.candidates, width);
            let (_, foot) = split_rows(area, area.height.saturating_sub(lines.len() as u16));
            painter.fill(foot, " ", Style::new());
            painter.lines(foot, &lines);
        }
        (None, Some(completion)) => completions(painter, area, completion, app),
        (None, None) => {}
    }
}

/// Draws a centred box for these lines, and gives its inside.
fn framed(painter: &mut Painter, area: Rect, lines: &[Line], title: &str) -> Rect {
    let width = (lines.iter().map(Line::width).max().unwrap_or(0) + 4).min(area.width.into()) as u16;
    let height = (lines.len() + 2).min(area.height.into()) as u16;
    painter.cursor = None;
    boxed(
        painter,
        Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height),
        title,
    )
}

fn boxed(painter: &mut Painter, outer: Rect, title: &str) -> Rect {
    let (across, style) = (usize::from(outer.width.saturating_sub(2)), painter.style(Tone::Code));
    for (index, row) in outer.rows().enumerate() {
        let edge = match index {
            0 => format!("╭{title:─^across$}╮"),
            _ if row.bottom() == outer.bottom() => format!("╰{:─^across$}╯", ""),
            _ => format!("│{:across$}│", ""),
        };
        painter.text(row, &edge, style);
    }
    inset(Rect { y: outer.y + 1, height: outer.height.saturating_sub(2), ..outer }, 2)
}

/// Names with their meanings aligned after them.
fn menu<'a>(entries: impl Iterator<Item = (&'a str, &'a str)> + Clone, width: usize) -> Vec<Line> {
    let name_width = entries.clone().map(|(name, _)| name.width()).max().unwrap_or(0).min(width);
    let line = |(name, meaning): (&str, &str)| {
        let meaning =
            if meaning.is_empty() { String::new() } else { shortened(&format!("  {meaning}"), width - name_width) };
        Line::new(&padded(&shortened(name, name_width), name_width), Tone::Plain).with(&meaning, Tone::Faint)
    };
    entries.map(line).collect()
}

fn draw_menu(painter: &mut Painter, area: Rect, lines: &[Line], chosen: usize) {
    let first = (chosen + 1).saturating_sub(area.height.into());
    for (row, (index, line)) in area.rows().zip(lines.iter().enumerate().skip(first)) {
        if index == chosen {
            painter.text(row, &padded(&line.text(), row.width.into()), Style::new().reversed());
        } else {
            painter.line(row, line);
        }
    }
}

/// A list under the word being typed, or over it if there is more room there.
fn completions(painter: &mut Painter, area: Rect, completion: &Completion, app: &App) {
    let Some(cursor) = painter.cursor.filter(|cursor| area.contains(*cursor)) else { return };
    let entries = completion.candidates.iter().map(|candidate| (candidate.word.as_str(), candidate.meaning));
    let lines = menu(entries, usize::from(area.width.saturating_sub(4)).min(66));
    let (over, under) = (cursor.y - area.y, area.bottom() - cursor.y - 1);
    let height = (lines.len().min(MOST_COMPLETIONS_SHOWN) as u16 + 2).min(over.max(under));
    let width = (lines.iter().map(Line::width).max().unwrap_or(0) as u16 + 4).min(area.width);
    let typed = app.editor.buffer.text().get(completion.typed.clone()).map_or(0, str::width);
    let left = usize::from(cursor.x).saturating_sub(typed + 2).min((area.width - width).into());
    let y = if height <= under { cursor.y + 1 } else { cursor.y - height };
    let inside = boxed(painter, Rect { y, width, height, ..after_columns(area, left) }, "");
    draw_menu(painter, inside, &lines, completion.chosen);
}
