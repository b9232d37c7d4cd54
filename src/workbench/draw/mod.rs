//! State to screen.

mod bars;
mod editor;
mod overlays;
mod panes;
mod theme;

use ratatui::Frame;
use ratatui::layout::Rect;

use super::app::{App, Geometry, Pane};
use crate::report::styled::Tone;
use theme::Painter;

/// From this width all three panes show at once.
const WIDE: u16 = 120;

/// Below this height only one pane shows.
const SHORT: u16 = 14;

pub fn draw(frame: &mut Frame, app: &mut App) {
    let area = frame.area();
    let mut painter = Painter::new(frame.buffer_mut(), app.settings.colour);
    app.geometry = Geometry::default();
    let above = bars::draw(&mut painter, area, app);
    let panes = arrange(above, app);
    for &(pane, area) in &panes {
        let (title, body) = split_rows(area, 1);
        if area.x > above.x {
            (area.top()..area.bottom()).for_each(|y| {
                painter.text(
                    Rect::new(area.x - 1, y, 1, 1),
                    if y == area.y { "┬" } else { "│" },
                    painter.style(Tone::Faint),
                )
            });
        }
        let body = if pane == Pane::Editor { body } else { inset(body, 1) };
        app.geometry.bodies.push((pane, body));
        match pane {
            Pane::Editor => editor::draw(&mut painter, body, app),
            Pane::Results => panes::results(&mut painter, body, app),
            Pane::Help => panes::help(&mut painter, body, app),
        }
        let tabs = match panes.len() {
            2 if pane != Pane::Editor => vec![Pane::Results, Pane::Help],
            _ => vec![pane],
        };
        bars::title(&mut painter, title, pane, &tabs, app);
    }
    overlays::draw(&mut painter, above, app);
    painter
        .cursor
        .filter(|cursor| area.contains(*cursor))
        .into_iter()
        .for_each(|cursor| frame.set_cursor_position(cursor));
}

fn arrange(area: Rect, app: &App) -> Vec<(Pane, Rect)> {
    if app.zoomed || area.height < SHORT {
        vec![(app.focus, area)]
    } else if area.width >= WIDE {
        let left = Rect { width: area.width / 2 - 1, ..area };
        let (editor, help) = split_rows(left, area.height * 5 / 9);
        vec![
            (Pane::Editor, editor),
            (Pane::Help, help),
            (Pane::Results, Rect { x: left.right() + 1, width: area.width - left.width - 1, ..area }),
        ]
    } else {
        let (editor, lower) = split_rows(area, area.height * 3 / 7);
        vec![(Pane::Editor, editor), (app.lower, lower)]
    }
}

/// The first `rows` of an area, and the rest.
fn split_rows(area: Rect, rows: u16) -> (Rect, Rect) {
    let rows = rows.min(area.height);
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

/// An area without its first `columns`.
fn after_columns(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}

/// An area with a margin at each side.
fn inset(area: Rect, margin: u16) -> Rect {
    let inner = after_columns(area, margin.into());
    Rect { width: inner.width.saturating_sub(margin), ..inner }
}
