//! The panes' titles, the status line and the command line.

use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::theme::Painter;
use super::{after_columns, inset, split_rows};
use crate::keys::{self, Action, Browse, Edit, Motion, Vi};
use crate::lang::{LineIndex, Severity};
use crate::program::Wanted;
use crate::report::number;
use crate::report::styled::{Line, Tone, flowed, shortened};
use crate::workbench::app::{App, Dialog, Mode, Pane};

type Hint = (&'static str, &'static str);

/// Draws the two lines at the foot, with any notice over them, and gives the area above.
pub fn draw(painter: &mut Painter, area: Rect, app: &mut App) -> Rect {
    let width = usize::from(inset(area, 1).width);
    let notice = app.notice.clone().map(|notice| notice.wrapped(width.max(1), 0)).unwrap_or_default();
    // A one-line notice borrows the idle command line, so that the panes do not jump.
    let is_typing = matches!(app.dialog, Some(Dialog::Input { .. }));
    let last_rows = (notice.len() + usize::from(is_typing)).clamp(1, usize::from(area.height / 2).max(1)) as u16;
    let (above, foot) = split_rows(area, area.height.saturating_sub(1 + last_rows));
    let (status, last) = split_rows(foot, 1);
    painter.lines(inset(last, 1), &notice);
    app.geometry.command_line = last;
    let command_line = after_columns(split_rows(last, last.height.saturating_sub(1)).1, 1);
    match &app.dialog {
        Some(Dialog::Input { purpose, field, .. }) => {
            let rest = painter.put(command_line, purpose.label(), painter.style(Tone::Heading));
            painter.field(rest, field, true);
        }
        _ if notice.is_empty() => {
            painter.text(command_line, "SAE >  Ctrl-P types a command here", painter.style(Tone::Faint))
        }
        _ => {}
    }
    draw_status(painter, status, app);
    above
}

fn draw_status(painter: &mut Painter, area: Rect, app: &mut App) {
    let bar = Style::new().reversed();
    painter.fill(area, " ", bar);
    let mode = match app.mode {
        Mode::Insert => "INSERT ",
        Mode::Normal(_) if app.focus == Pane::Editor => "COMMAND ",
        _ => "",
    };
    let state = format!("{}{mode}", if app.settings.live { "LIVE " } else { "" });
    let mut room = usize::from(area.width).saturating_sub(state.width());
    painter.text(after_columns(area, room), &state, bar.bold());

    // The last hint says how to leave, so it is the last to be dropped.
    let hints = hints(app);
    let mut fits = |(key, meaning): &&Hint| {
        room.checked_sub(key.width() + meaning.width() + 3).inspect(|&left| room = left).is_some()
    };
    let last = hints.last().filter(&mut fits);
    let others = hints[..hints.len().saturating_sub(1)].iter().filter(fits);
    others.chain(last).fold(area, |rest, (key, meaning)| {
        let rest = painter.put(rest, &format!(" {key} "), bar.bold());
        painter.put(rest, &format!("{meaning} "), bar)
    });
}

/// The keys that matter now, the most useful first.
fn hints(app: &mut App) -> Vec<Hint> {
    match (&app.dialog, &app.asking) {
        (Some(Dialog::Input { purpose, .. }), _) => return purpose.hints().to_vec(),
        (Some(Dialog::Choice { decision, .. }), _) => return decision.choices().to_vec(),
        (Some(Dialog::Examples { .. }), _) => return vec![("Enter", "open"), ("Up Down", "choose"), ("Esc", "cancel")],
        (None, Some(asking)) if app.focus == Pane::Results => {
            let more = match asking.question.wanted {
                Wanted::File => vec![("Tab", "complete"), ("Ctrl-D", "no more files")],
                Wanted::Significance => vec![("Ctrl-D", "no verdict")],
                Wanted::SampleSize | Wanted::Consent => Vec::new(),
            };
            return [vec![("Enter", "answer")], more, vec![("Esc", "cancel")]].concat();
        }
        _ if app.editor.completion.is_some() => {
            return vec![("Tab", "accept"), ("Up Down", "choose"), ("Esc", "close")];
        }
        _ => {}
    }
    let has_problems = !app.editor.analysed().1.compiled.diagnostics.is_empty();
    let has_results = !app.results.entries().is_empty();
    let when = |condition: bool, action: Action| condition.then_some(action);
    let actions = match (app.focus, app.mode) {
        (Pane::Editor, Mode::Normal(_)) => {
            let own = [Vi::Insert, Vi::ToggleKeyHelp, Vi::SaveAndQuit, Vi::ToggleCompiler, Vi::ToggleLanguageHelp]
                .map(Action::Vi);
            [&own[..1], &[Action::Run], &own[1..], &[Action::NextPane, Action::Quit]].concat()
        }
        (Pane::Editor, _) => {
            let first = [
                Some(Action::Run),
                Some(Action::Help),
                when(has_problems, Action::NextProblem),
                when(has_results, Action::NextPane),
            ];
            let later = [
                Action::Examples,
                Action::Save,
                Action::Live,
                Action::Open,
                Action::Edit(Edit::Undo),
                Action::Edit(Edit::Tab),
                Action::Zoom,
                Action::Quit,
            ];
            first.into_iter().flatten().chain(later).collect()
        }
        (Pane::Results, _) => {
            let browse = [Browse::Previous, Browse::Next].map(Action::Browse);
            [
                &[Action::Move(Motion::Down), Action::Zoom, Action::Escape, Action::Export][..],
                &browse,
                &[Action::NextPane, Action::Help, Action::Quit],
            ]
            .concat()
        }
        (Pane::Help, _) => {
            let browse = [Browse::Next, Browse::Follow, Browse::Back, Browse::Index].map(Action::Browse);
            [
                &[Action::Escape][..],
                &browse,
                &[Action::Find, Action::Move(Motion::Down), Action::Zoom, Action::NextPane, Action::Quit],
            ]
            .concat()
        }
    };
    let urgent = match app.mode {
        Mode::Insert if app.focus == Pane::Editor => Some(("Esc", "stop inserting")),
        _ => app.job.as_ref().filter(|job| !job.is_live).map(|_| ("Esc", "cancel the run")),
    };
    let listed = actions.into_iter().filter(|&action| urgent.is_none() || action != Action::Escape);
    urgent.into_iter().chain(listed.filter_map(|action| keys::hint(action, app.scopes()))).collect()
}

/// What a Tab found, for a field that could not choose among them.
pub fn candidate_lines(candidates: &[String], width: usize) -> Vec<Line> {
    let name = |path: &String| {
        path.trim_end_matches('/').rfind('/').map_or(path.clone(), |slash| path[slash + 1..].to_owned())
    };
    flowed(candidates.iter().take(60).map(|path| Line::new(&name(path), Tone::Code)), width.max(1))
        .into_iter()
        .take(4)
        .collect()
}

/// A rule with the pane's name, any pane that shares its place, and its state at the right.
pub fn title(painter: &mut Painter, area: Rect, pane: Pane, tabs: &[Pane], app: &mut App) {
    painter.fill(area, "─", painter.style(Tone::Faint));
    let state = state(pane, app);
    let room = usize::from(area.width).saturating_sub(state.width() + 6).max(usize::from(area.width) / 2);
    let mut rest = after_columns(area, 1);
    for &tab in tabs {
        let name = match tab {
            Pane::Editor => {
                shortened(&app.document.name, room.saturating_sub(2)) + if app.is_modified() { " *" } else { "" }
            }
            Pane::Results => "Results".to_owned(),
            Pane::Help => "Help".to_owned(),
        };
        let style = match (tab == pane, tab == app.focus) {
            (_, true) => painter.style(Tone::Heading).reversed(),
            (true, false) => painter.style(Tone::Strong),
            (false, false) => painter.style(Tone::Faint),
        };
        let after = painter.put(rest, &format!(" {name} "), style);
        app.geometry.tabs.push((tab, Rect { width: after.x - rest.x, ..rest }));
        rest = after_columns(after, 1);
    }
    if let Some(gap) = usize::from(rest.width).checked_sub(state.width() + 3).filter(|_| state.width() > 0) {
        let place = Rect { width: state.width() as u16 + 2, ..after_columns(rest, gap) };
        painter.fill(place, " ", Style::new());
        painter.line(inset(place, 1), &state);
    }
}

fn state(pane: Pane, app: &mut App) -> Line {
    match pane {
        Pane::Editor => {
            let (buffer, analysis) = app.editor.analysed();
            let count = |severity| {
                analysis.compiled.diagnostics.iter().filter(|diagnostic| diagnostic.severity == severity).count()
            };
            let summary = match (count(Severity::Error), count(Severity::Incomplete), count(Severity::Warning)) {
                _ if !app.compiler_on => Line::new("compiler off", Tone::Faint),
                (0, 0, 0) => Line::new("valid", Tone::Faint),
                (0, 0, warnings) => Line::new(&number::counted(warnings, "warning"), Tone::Warning),
                (0, ..) => Line::new("unfinished", Tone::Faint),
                (errors, ..) => Line::new(&number::counted(errors, "error"), Tone::Adverse),
            };
            let (line, column) = LineIndex::new(buffer.text()).position(buffer.cursor());
            summary.with(&format!("  {line}:{column}"), Tone::Faint)
        }
        Pane::Results => match (&app.job, app.results.entries().len()) {
            (Some(_), _) if app.asking.is_some() => Line::new("waiting for an answer", Tone::Strong),
            (Some(job), _) if job.started.elapsed().as_millis() >= 80 => {
                let bar = job
                    .progress()
                    .map(|share| format!(" {:░<10} {:.0}%", "█".repeat((10.0 * share) as usize), 100.0 * share));
                Line::new(&format!("running {:.1} s", job.started.elapsed().as_secs_f64()), Tone::Strong)
                    .with(&bar.unwrap_or_default(), Tone::Code)
            }
            (_, 0) => Line::default(),
            (_, count) => {
                let more =
                    app.geometry.bodies.iter().any(|(own, body)| {
                        *own == pane && app.results.rows().nth(usize::from(body.height) + 1).is_some()
                    });
                Line::new(
                    &format!("{} of {count}{}", app.results.position() + 1, if more { "  more ↓" } else { "" }),
                    Tone::Faint,
                )
            }
        },
        Pane::Help => {
            Line::new(&format!("{}{}", app.help.name(), if app.help.has_more { "  more ↓" } else { "" }), Tone::Faint)
        }
    }
}
