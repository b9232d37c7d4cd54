use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::dialog::{Dialog, Purpose};
use super::{App, Pane};
use crate::keys::Browse;
use crate::lang::LineIndex;
use crate::workbench::editor::glyphs;

const WHEEL_ROWS: isize = 3;

impl App {
    pub(super) fn on_mouse(&mut self, event: MouseEvent) {
        if matches!(self.dialog, Some(Dialog::Choice { .. } | Dialog::Examples { .. })) {
            return;
        }
        let at = Position::new(event.column, event.row);
        let under = |areas: &[(Pane, Rect)]| areas.iter().copied().find(|(_, area)| area.contains(at));
        match (event.kind, under(&self.geometry.bodies)) {
            (MouseEventKind::ScrollUp, Some((pane, _))) => self.scroll_pane(pane, -WHEEL_ROWS),
            (MouseEventKind::ScrollDown, Some((pane, _))) => self.scroll_pane(pane, WHEEL_ROWS),
            (MouseEventKind::Drag(MouseButton::Left), _) if self.focus == Pane::Editor => self.point_at(at, true),
            (MouseEventKind::Down(MouseButton::Left), _)
                if self.geometry.command_line.contains(at) && self.dialog.is_none() =>
            {
                self.prompt(Purpose::Command, "")
            }
            (MouseEventKind::Down(MouseButton::Left), None) if under(&self.geometry.tabs).is_none() => {}
            (MouseEventKind::Down(MouseButton::Left), body) => {
                (self.dialog, self.notice) = (None, None);
                body.or(under(&self.geometry.tabs)).into_iter().for_each(|(pane, _)| self.go_to(pane));
                match body {
                    Some((Pane::Editor, _)) => self.point_at(at, false),
                    Some((Pane::Help, area)) => {
                        self.help.choose_at(usize::from(at.y - area.y), usize::from(at.x - area.x));
                        self.help.chosen.into_iter().for_each(|_| self.browse(Browse::Follow));
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }

    /// Puts the cursor under the pointer; just outside the pane, that scrolls it.
    fn point_at(&mut self, at: Position, selecting: bool) {
        let Some(area) = self.geometry.body(Pane::Editor) else { return };
        let (rows, lines) = (&self.geometry.editor_rows, LineIndex::new(self.editor.buffer.text()));
        let line = match at.y.checked_sub(area.y) {
            Some(row) => rows.get(usize::from(row)).copied().or(rows.last().map(|last| last + 1)).unwrap_or(0),
            None => self.editor.scroll.0.saturating_sub(1),
        };
        let column = self.editor.scroll.1 + usize::from(at.x.saturating_sub(self.geometry.text_left));
        let offset = lines.span(line).start + glyphs::offset_at(lines.line(line), column);
        self.editor.buffer.place_cursor(offset, selecting);
        (self.editor.completion, self.editor.follows_cursor) = (None, true);
    }
}
