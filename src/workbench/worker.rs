//! Work on a thread of its own, so that typing stays live.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::Event;
use super::results::{Entry, Item, Origin};
use crate::commands::{Abilities, Console, Severity};
use crate::os::child;
use crate::program::{Failure, Host, Invocation, Program, Question, SourceFile};
use crate::report::Report;
use crate::report::styled::{Line, Tone};
use crate::shell::{self, Performance};
use crate::stats::Watch;

const MOST_LINES_OF_OUTPUT: usize = 5000;

pub enum Message {
    /// The program with this title is about to run.
    Starting(String),
    Entry(Entry),
    /// More for the last entry, with the files behind it.
    Item(Item, Vec<PathBuf>),
    Ask(Question),
    /// Live mode met this program, which has a question to ask.
    NeedsAnswers(String),
    Done,
}

pub enum Work {
    /// Programs from the editor, each with where it stands in the source.
    Programs {
        source: SourceFile,
        programs: Vec<(Program, String, Origin)>,
    },
    Command(Performance),
    Unix(String),
}

#[derive(Default)]
struct Shared {
    cancelled: AtomicBool,
    /// In thousandths, plus one; 0 until the work has said anything.
    progress: AtomicU64,
}

/// The front's handle on running work. Dropping it cancels the work.
pub struct Job {
    pub number: u64,
    pub started: Instant,
    pub is_live: bool,
    pub has_been_answered: bool,
    /// The running program's title, and the answers that it has been given.
    dialogue: (String, Vec<String>),
    shared: Arc<Shared>,
    answers: Option<Sender<Option<String>>>,
    thread: JoinHandle<()>,
}

impl Job {
    pub fn start(number: u64, work: Work, help_width: usize, events: Sender<Event>) -> Self {
        let is_live =
            matches!(&work, Work::Programs { programs, .. } if programs.iter().any(|(.., origin)| origin.live));
        let (shared, (answers, heard)) = (Arc::new(Shared::default()), mpsc::channel());
        let pane = Pane {
            number,
            events,
            shared: Arc::clone(&shared),
            answers: Mutex::new(heard),
            is_live,
            was_asked: AtomicBool::new(false),
            help_width,
        };
        let thread = thread::spawn(move || pane.serve(|| pane.perform(work)));
        Self {
            number,
            started: Instant::now(),
            is_live,
            has_been_answered: false,
            dialogue: Default::default(),
            shared,
            answers: Some(answers),
            thread,
        }
    }

    pub fn begin(&mut self, title: &str) {
        self.dialogue = (title.to_owned(), Vec::new());
    }

    /// Who asks this question, and what it has taken so far.
    pub fn accepted_answers(&mut self, question: &Question) -> String {
        let (title, answers) = &mut self.dialogue;
        answers.pop_if(|_| question.problem.is_some());
        let given =
            answers.iter().map(String::as_str).filter(|answer| !answer.is_empty()).collect::<Vec<_>>().join(", ");
        [title.as_str(), &given].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": ")
    }

    pub fn answer(&mut self, answer: Option<String>) {
        self.dialogue.1.push(answer.clone().unwrap_or_default());
        self.has_been_answered = true;
        self.answers.iter().for_each(|answers| _ = answers.send(answer.clone()));
    }

    /// The share done, if the work has said.
    pub fn progress(&self) -> Option<f64> {
        self.shared.progress.load(Ordering::Relaxed).checked_sub(1).map(|thousandths| thousandths as f64 / 1000.0)
    }

    /// Cancels the work, and gives it a moment to stop any child processes.
    pub fn stop(mut self) {
        self.cancel();
        let deadline = Instant::now() + Duration::from_millis(500);
        while !self.thread.is_finished() && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(2));
        }
    }

    fn cancel(&mut self) {
        self.shared.cancelled.store(true, Ordering::Relaxed);
        self.answers = None;
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// The results pane, as the worker sees it.
struct Pane {
    number: u64,
    events: Sender<Event>,
    shared: Arc<Shared>,
    answers: Mutex<Receiver<Option<String>>>,
    is_live: bool,
    was_asked: AtomicBool,
    help_width: usize,
}

impl Pane {
    fn send(&self, message: Message) {
        _ = self.events.send(Event::Worker(self.number, message));
    }

    fn show(&self, lines: Vec<Line>) {
        self.send(Message::Item(Item::Lines(lines), Vec::new()));
    }

    fn serve(&self, work: impl FnOnce()) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(work)) {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            self.send(Message::Entry(Entry::new("internal error".to_owned(), None)));
            self.problem(
                Severity::Error,
                &format!(
                    "the run failed through a fault in SAE ({}); your text is unharmed",
                    cause.unwrap_or("unknown")
                ),
            );
        }
        self.send(Message::Done);
    }

    fn perform(&self, work: Work) {
        match work {
            Work::Programs { source, programs } => {
                let invocation = Invocation { folder: source.folder, plots: true, ..Invocation::default() };
                for (program, place, origin) in programs {
                    self.shared.progress.store(0, Ordering::Relaxed);
                    let title = format!("{} ({})", program.name, program.kind.name);
                    self.send(Message::Starting(title.clone()));
                    let outcome = program.run(&invocation, self);
                    let mut entry = Entry::new(title, Some(origin));
                    match outcome {
                        _ if self.was_asked.swap(false, Ordering::Relaxed) && self.is_live => {
                            self.send(Message::NeedsAnswers(program.name));
                            continue;
                        }
                        Err(Failure::Cancelled) => return,
                        Err(failure) => {
                            entry.items.push(Item::Lines(vec![Severity::Error.line(&failure.message(Some(&place)))]))
                        }
                        Ok(outcome) => {
                            (entry.items, entry.inputs) =
                                (outcome.reports.into_iter().map(Item::Report).collect(), outcome.inputs)
                        }
                    }
                    self.send(Message::Entry(entry));
                }
            }
            Work::Command(performance) => performance.perform(self).unwrap_or_else(|stop| _ = stop.report(self)),
            Work::Unix(line) => self.run_unix(&line),
        }
    }

    fn run_unix(&self, line: &str) {
        let mut count = 0;
        let on_line = |text: &str| {
            count += 1;
            if count <= MOST_LINES_OF_OUTPUT + 1 {
                self.show(vec![output_line(count, text)]);
            }
        };
        match child::run(shell::unix_command(line), || self.cancelled(), on_line) {
            Ok(Some(status)) if !status.success() => self.show(vec![Line::new(&format!("({status})"), Tone::Faint)]),
            Ok(_) => {}
            Err(error) => self.problem(Severity::Error, &format!("the shell could not be started: {error}")),
        }
    }
}

fn output_line(number: usize, text: &str) -> Line {
    if number > MOST_LINES_OF_OUTPUT {
        return Line::new("… the rest is not shown; send it to a file with `>`.", Tone::Faint);
    }
    Line::new(&text.replace('\t', "    "), Tone::Plain)
}

impl Watch for Pane {
    fn progress(&self, done: u64, total: u64) {
        self.shared.progress.store(1 + (1000.0 * done as f64 / total.max(1) as f64) as u64, Ordering::Relaxed);
    }

    fn cancelled(&self) -> bool {
        self.shared.cancelled.load(Ordering::Relaxed) || (self.is_live && self.was_asked.load(Ordering::Relaxed))
    }
}

impl Host for Pane {
    fn ask(&self, question: &Question) -> Option<String> {
        self.was_asked.store(true, Ordering::Relaxed);
        if self.is_live {
            return None;
        }
        self.send(Message::Ask(question.clone()));
        self.answers.lock().ok()?.recv().ok()?
    }
}

impl Console for Pane {
    fn abilities(&self) -> Abilities {
        Abilities { width: self.help_width, shows_plots: true, has_standard_input: false, colours_complaints: false }
    }

    fn reports(&self, reports: &[Report], inputs: &[PathBuf]) -> io::Result<()> {
        for (index, report) in reports.iter().enumerate() {
            self.send(Message::Item(
                Item::Report(report.clone()),
                if index == 0 { inputs.to_vec() } else { Vec::new() },
            ));
        }
        Ok(())
    }

    fn lines(&self, lines: &[Line]) -> io::Result<()> {
        self.show(lines.to_vec());
        Ok(())
    }

    fn bytes(&self, write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        // A fixed buffer stops the writer once the pane has had enough.
        let mut buffer = io::Cursor::new(vec![0; 1 << 18].into_boxed_slice());
        let is_whole = write(&mut buffer).is_ok();
        self.verbatim(&String::from_utf8_lossy(&buffer.get_ref()[..buffer.position() as usize]));
        if !is_whole {
            self.show(vec![output_line(usize::MAX, "")]);
        }
        Ok(())
    }

    fn problem(&self, severity: Severity, message: &str) {
        self.show(vec![severity.line(message)]);
    }

    fn verbatim(&self, complaint: &str) {
        self.show(
            (1..=MOST_LINES_OF_OUTPUT + 1)
                .zip(complaint.lines())
                .map(|(number, text)| output_line(number, text))
                .collect(),
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_run_becomes_an_error_in_the_pane() {
        let (events, received) = mpsc::channel();
        let answers = Mutex::new(mpsc::channel().1);
        let pane = Pane {
            number: 1,
            events,
            shared: Arc::default(),
            answers,
            is_live: false,
            was_asked: AtomicBool::new(false),
            help_width: 80,
        };
        pane.serve(|| panic!("boom"));
        let messages: Vec<Event> = received.try_iter().collect();
        let [_, Event::Worker(_, Message::Item(Item::Lines(lines), _)), Event::Worker(_, Message::Done)] =
            messages.as_slice()
        else {
            panic!()
        };
        assert!(lines[0].text().starts_with("error: ") && lines[0].text().contains("boom"));
    }
}
