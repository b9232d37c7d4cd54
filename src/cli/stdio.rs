//! The console of the command line: results on standard output, all else on standard error.

use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Once};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use super::line_editor::{self, Completing, Typed};
use crate::commands::{Abilities, Console, Severity};
use crate::os;
use crate::program::{Host, Question, Wanted};
use crate::report::Report;
use crate::report::styled::{Line, printable};
use crate::report::text::{self, Layout};
use crate::stats::Watch;

/// Work that is over sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(400);
const LONGEST_LINE: u64 = 1 << 20;

pub struct Stdio {
    errors_on_terminal: bool,
    progress: Mutex<Progress>,
    interrupted: Arc<AtomicBool>,
    /// Set by the signals that ask the whole process to end.
    terminated: Arc<AtomicBool>,
    catching: Once,
}

#[derive(Default)]
enum Progress {
    #[default]
    Idle,
    Since(Instant),
    Shown(ProgressBar),
}

impl Stdio {
    pub fn new() -> Self {
        Self {
            errors_on_terminal: io::stderr().is_terminal(),
            progress: Mutex::default(),
            interrupted: Arc::default(),
            terminated: Arc::default(),
            catching: Once::new(),
        }
    }

    /// Makes ready for the shell's next command.
    pub fn forget_interrupt(&self) {
        self.interrupted.store(false, Ordering::Relaxed);
    }

    pub fn is_terminated(&self) -> bool {
        self.terminated.load(Ordering::Relaxed)
    }

    /// Lets Ctrl-C cancel a command. A second one, if the first has not been heeded, ends the process.
    pub fn catch_control_c(&self) {
        _ = signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&self.interrupted));
        _ = signal_hook::flag::register(SIGINT, Arc::clone(&self.interrupted));
    }

    /// A line of piped input, echoed after its prompt so that the dialogue can be followed.
    pub fn read_piped(&self, prompt: &str) -> Option<String> {
        self.verbatim(&printable(prompt));
        let mut bytes = Vec::new();
        let length = io::stdin().lock().take(LONGEST_LINE).read_until(b'\n', &mut bytes).unwrap_or(0);
        let line =
            String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']).to_owned();
        if !io::stdin().is_terminal() {
            self.verbatim(&format!("{}\n", printable(&line)));
        }
        (length > 0).then_some(line)
    }

    fn end_progress(&self) {
        if let Ok(Progress::Shown(bar)) = self.progress.lock().map(|mut progress| std::mem::take(&mut *progress)) {
            bar.finish_and_clear();
        }
    }

    fn terminal_width() -> Option<usize> {
        let size = io::stdout().is_terminal().then(crossterm::terminal::size)?.ok()?;
        Some(usize::from(size.0)).filter(|&width| width >= 20)
    }

    fn colours_output() -> bool {
        io::stdout().is_terminal() && !os::colour_is_unwanted()
    }
}

impl Watch for Stdio {
    fn progress(&self, done: u64, total: u64) {
        let Some(mut progress) = self.errors_on_terminal.then(|| self.progress.try_lock().ok()).flatten() else {
            return;
        };
        match &*progress {
            Progress::Idle => *progress = Progress::Since(Instant::now()),
            Progress::Since(start) if start.elapsed() < PATIENCE => {}
            Progress::Since(_) => {
                let style = ProgressStyle::with_template("{bar:30} {percent:>3}%")
                    .unwrap_or_else(|_| ProgressStyle::default_bar());
                *progress = Progress::Shown(ProgressBar::new(total).with_style(style));
            }
            Progress::Shown(bar) => {
                bar.set_length(total);
                bar.set_position(done);
            }
        }
    }

    fn cancelled(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed) || self.is_terminated()
    }
}

impl Host for Stdio {
    fn ask(&self, question: &Question) -> Option<String> {
        self.end_progress();
        question.problem.iter().for_each(|problem| self.problem(Severity::Error, problem));
        let prompt = format!("{} ", question.prompt);
        let completing = if question.wanted == Wanted::File { Completing::Paths } else { Completing::Nothing };
        match line_editor::read(&printable(&prompt), completing, &[]) {
            None => self.read_piped(&prompt),
            Some(Typed::Line(line)) => Some(line),
            Some(Typed::End) => None,
            Some(Typed::Interrupt) => {
                self.interrupted.store(true, Ordering::Relaxed);
                None
            }
        }
    }
}

impl Console for Stdio {
    fn abilities(&self) -> Abilities {
        let colours_complaints = self.errors_on_terminal && !os::colour_is_unwanted();
        Abilities {
            width: Self::terminal_width().unwrap_or(80),
            shows_plots: false,
            has_standard_input: true,
            colours_complaints,
        }
    }

    fn reports(&self, reports: &[Report], _: &[PathBuf]) -> io::Result<()> {
        let layout =
            Layout { width: Self::terminal_width().unwrap_or(Layout::FILE.width), warnings: false, ..Layout::FILE };
        let written = self.bytes(&mut |out| text::write(reports, layout, Self::colours_output(), out));
        // Last, so that a long report does not scroll them away.
        self.warnings(reports);
        written
    }

    fn lines(&self, lines: &[Line]) -> io::Result<()> {
        let colour = Self::colours_output();
        self.bytes(&mut |out| lines.iter().try_for_each(|line| line.write(colour, out)))
    }

    fn bytes(&self, write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        self.end_progress();
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        write(&mut out)?;
        out.flush()
    }

    fn problem(&self, severity: Severity, message: &str) {
        self.end_progress();
        _ = severity.line(message).write(self.abilities().colours_complaints, &mut io::stderr().lock());
    }

    fn verbatim(&self, complaint: &str) {
        self.end_progress();
        _ = io::stderr().write_all(complaint.as_bytes());
    }

    fn catch_interrupts(&self) {
        self.catching.call_once(|| {
            // No second-signal default here: the first must always get to stop the children.
            for (signal, flag) in [(SIGINT, &self.interrupted), (SIGTERM, &self.terminated), (SIGHUP, &self.terminated)]
            {
                _ = signal_hook::flag::register(signal, Arc::clone(flag));
            }
        });
    }
}
