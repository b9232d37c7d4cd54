//! Starting work, answering it and hearing back from it.

use std::time::Instant;

use super::dialog::type_into;
use super::filing::Leaving;
use super::input::Key;
use super::{App, Asking, Effect, PROGRESS_INTERVAL, Pane};
use crate::commands::{Severity, Stop, Task};
use crate::help::INDEX;
use crate::lang::LineIndex;
use crate::os::files::complete_path;
use crate::program::Wanted;
use crate::report::number;
use crate::report::styled::{Line, Tone};
use crate::shell::{self, Performance, Step};
use crate::workbench::field::Field;
use crate::workbench::results::{Item, Origin};
use crate::workbench::worker::{Job, Message, Work};

impl App {
    pub(super) fn run(&mut self) {
        let compiled = &self.editor.analysed().1.compiled;
        let (errors, first) = (compiled.error_count(), compiled.errors().next().map(|error| error.span.start));
        if let Some(offset) = first {
            self.show_problem(offset);
            return self
                .complain(&format!("nothing was run, because the text has {}", number::counted(errors, "error")));
        }
        match self.chosen_programs(false) {
            Ok(Some(work)) => {
                self.start(work);
                self.reveal(Pane::Results);
            }
            Ok(None) => self.tell("There is no program to run. F4 has examples."),
            Err(cause) => self.complain(&cause),
        }
    }

    pub(super) fn toggle_live(&mut self) {
        self.settings.live = !self.settings.live;
        self.tell(if self.settings.live {
            "Live mode is on: programs run again as you type."
        } else {
            "Live mode is off."
        });
        self.timers.live = self.settings.live.then(Instant::now);
    }

    pub(super) fn run_live(&mut self) {
        let is_busy = self.job.as_ref().is_some_and(|job| !job.is_live);
        if !is_busy
            && self.editor.analysed().1.compiled.error_count() == 0
            && let Ok(Some(work)) = self.chosen_programs(true)
        {
            self.start(work);
        }
    }

    /// The program under the cursor or all of them; in live mode, those that changed and may run unbidden.
    fn chosen_programs(&mut self, live: bool) -> Result<Option<Work>, String> {
        let (buffer, analysis) = self.editor.analysed();
        let lines = LineIndex::new(buffer.text());
        let mut programs = Vec::new();
        for program in analysis.programs_at(buffer.cursor()) {
            let origin = Origin { program: program.name.clone(), fingerprint: analysis.fingerprint(program), live };
            let is_fresh = self.results.last_fingerprint(&program.name) == Some(&origin.fingerprint);
            if !(live && (is_fresh || program.kind.runs_commands)) {
                programs.push((
                    program.clone(),
                    format!("{}:{}", self.document.name, lines.line_of(program.span.start) + 1),
                    origin,
                ));
            }
        }
        let source = self.document.source(&analysis.text)?;
        Ok((!programs.is_empty()).then_some(Work::Programs { source, programs }))
    }

    /// Starts work in place of any that is running.
    fn start(&mut self, work: Work) {
        self.jobs_started += 1;
        let width = self.geometry.body(Pane::Results).map_or(78, |area| usize::from(area.width));
        self.job = Some(Job::start(self.jobs_started, work, width, self.events.clone()));
        (self.asking, self.awaits_entry, self.typed_ahead) = (None, true, Vec::new());
        self.timers.progress = Some(Instant::now() + PROGRESS_INTERVAL);
    }

    pub(super) fn cancel(&mut self) {
        self.job = None;
        if self.asking.take().is_some() {
            self.go_to(Pane::Editor);
        }
        self.tell("The run was cancelled.");
    }

    pub fn on_worker(&mut self, job: u64, message: Message) -> Option<Effect> {
        // A cancelled job may still have something on its way.
        self.job.as_ref().filter(|running| running.number == job)?;
        self.changed = true;
        match message {
            Message::Starting(title) => self.job.iter_mut().for_each(|job| job.begin(&title)),
            Message::Entry(entry) => {
                self.results.add(entry, std::mem::take(&mut self.awaits_entry));
                if self.focus == Pane::Editor {
                    self.lower = Pane::Results;
                }
            }
            Message::Item(item, inputs) => self.results.append(item, inputs),
            Message::Ask(question) => {
                let given = self.job.as_mut().map(|job| job.accepted_answers(&question)).unwrap_or_default();
                self.asking = Some(Asking { question, given, field: Field::default() });
                self.editor.completion = None;
                self.go_to(Pane::Results);
                std::mem::take(&mut self.typed_ahead).iter().for_each(|key| _ = self.answer_key(key));
            }
            Message::NeedsAnswers(name) => {
                self.tell(&format!("{name} has questions to ask, so live mode leaves it to F5."))
            }
            Message::Done => {
                let has_asked = self.job.take().is_some_and(|job| job.has_been_answered);
                if has_asked && self.focus == Pane::Results && self.geometry.bodies.len() > 1 {
                    self.go_to(Pane::Editor);
                }
            }
        }
        None
    }

    /// Lets a running program's question take a key.
    pub(super) fn answer_key(&mut self, key: &Key) -> bool {
        let Some(job) = &mut self.job else { return false };
        let Some(asking) = &mut self.asking else {
            let is_next_answer = job.has_been_answered
                && (key.character.is_some() || matches!(key.name.as_str(), "Enter" | "Backspace"));
            self.typed_ahead.extend(is_next_answer.then(|| key.clone()));
            return is_next_answer;
        };
        match key.name.as_str() {
            "Enter" | "Ctrl-D" => {
                job.answer((key.name == "Enter").then(|| asking.field.text().to_owned()));
                self.asking = None;
                self.timers.progress = Some(Instant::now() + PROGRESS_INTERVAL);
            }
            "Tab" if asking.question.wanted == Wanted::File => {
                asking.field.complete((0, complete_path(asking.field.text(), "".as_ref())))
            }
            "Esc" | "Ctrl-C" => self.cancel(),
            _ => return type_into(&mut asking.field, key),
        }
        true
    }

    /// Carries out a line typed at `SAE >`.
    pub(super) fn command(&mut self, line: &str) {
        self.history.add(line);
        let work = match shell::interpret(line) {
            Ok(Step::Nothing) => return,
            Ok(Step::Exit) => return self.leave(Leaving::Quit),
            Ok(Step::Edit(None)) => return self.go_to(Pane::Editor),
            Ok(Step::Edit(Some(name))) => return self.leave(Leaving::Open(name)),
            Ok(Step::ChangeFolder(folder)) => {
                return match shell::change_folder(folder.as_deref())
                    .and_then(|()| std::env::current_dir().map_err(|error| error.to_string()))
                {
                    Ok(folder) => self.tell(&format!("The working folder is {}.", folder.display())),
                    Err(cause) => self.complain(&cause),
                };
            }
            Ok(Step::Perform(Performance { task: Task::Help(word), redirection: None })) => {
                return if self.show_help(word.as_deref().unwrap_or(INDEX), None) {
                    self.go_to(Pane::Help)
                };
            }
            Ok(Step::Perform(performance)) => Ok(Work::Command(performance)),
            Ok(Step::Unix(line)) => Ok(Work::Unix(line)),
            Err(Stop::Usage(text)) => Err(text.lines().map(|line| Line::new(line, Tone::Plain)).collect()),
            Err(Stop::Error(message)) => Err(vec![Severity::Error.line(&message)]),
            Err(_) => return,
        };
        // Any earlier job would go on writing under the new title.
        (self.job, self.asking) = (None, None);
        self.log(&format!("SAE > {line}"), Vec::new());
        match work {
            Ok(work) => self.start(work),
            Err(lines) => self.results.append(Item::Lines(lines), Vec::new()),
        }
    }
}
