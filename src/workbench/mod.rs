//! The workbench: an editor that compiles as you type, with results and help beside it.
//!
//! Each turn is event → action → state → draw. Only this file and `terminal` touch the real terminal.

mod app;
mod config;
mod document;
mod draw;
mod editor;
mod field;
mod help_pane;
mod recovery;
mod results;
mod terminal;
mod worker;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGCONT, SIGHUP, SIGTSTP};

use crate::commands::KeySet;
use crate::os::{self, folders};
use app::{App, Effect, Settings};
use terminal::Screen;

/// Everything that can wake the workbench.
enum Event {
    Terminal(crossterm::event::Event),
    /// From the job with this number.
    Worker(u64, worker::Message),
    Signal(i32),
}

/// Runs the workbench on `file`, or on the first example, and gives the exit status.
pub fn open(file: Option<&str>, keys: Option<KeySet>) -> Result<u8, String> {
    let (config, complaint) = config::load(folders::config().as_deref());
    let settings = Settings {
        keys: keys.unwrap_or(config.keys),
        live: config.live,
        colour: config.colour && !os::colour_is_unwanted(),
        state_folder: folders::state(),
    };
    let (sender, events) = mpsc::channel();
    let mut app = App::new(file, settings, sender.clone())?;
    complaint.iter().for_each(|complaint| app.warn_at_start(complaint));
    let outcome = Screen::enter(config.mouse, sender).map(|mut screen| {
        let outcome = catch_unwind(AssertUnwindSafe(|| serve(&mut app, &mut screen, &events)));
        // Before the terminal is restored, which can block if it has gone.
        app.shut_down();
        outcome
    });
    match outcome {
        Ok(Ok(Ok(status))) => Ok(status),
        Ok(Ok(Err(error))) | Err(error) => Err(format!("the terminal failed: {error}")),
        Ok(Err(_)) => {
            Err("the workbench met an internal error; any unsaved text will be offered when it next starts".to_owned())
        }
    }
}

fn serve(app: &mut App, screen: &mut Screen, events: &Receiver<Event>) -> io::Result<u8> {
    /// A flood of input must not keep the screen from being drawn.
    const LONGEST_BATCH: Duration = Duration::from_millis(30);
    loop {
        if app.take_changed() {
            screen.draw(|frame| draw::draw(frame, app))?;
        }
        let wait = app.deadline().map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()));
        let first = events.recv_timeout(wait).ok();
        let start = Instant::now();
        let queued = std::iter::from_fn(|| (start.elapsed() < LONGEST_BATCH).then(|| events.try_recv().ok()).flatten());
        for event in first.into_iter().chain(queued) {
            let effect = match event {
                Event::Terminal(event) => app.on_terminal(event),
                Event::Worker(job, message) => app.on_worker(job, message),
                Event::Signal(SIGTSTP) => Some(Effect::Suspend),
                Event::Signal(SIGCONT) => Some(Effect::Redraw),
                Event::Signal(signal) => return Ok(128 + u8::try_from(signal).unwrap_or(SIGHUP as u8)),
            };
            match effect {
                Some(Effect::Quit) => return Ok(0),
                Some(Effect::Suspend) => {
                    app.keep_unsaved_text();
                    screen.suspend()?;
                }
                Some(Effect::Redraw) => screen.renew()?,
                None => continue,
            }
            app.mark_changed();
        }
        app.on_time(Instant::now());
    }
}

#[cfg(test)]
mod tests;
