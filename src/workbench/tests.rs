//! The workbench driven by events, with its screen drawn into memory.

use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::prelude::*;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::app::{App, Dialog, Effect, Settings};
use super::{Event, draw};
use crate::commands::KeySet;
use crate::keys::BINDINGS;

struct Bench {
    app: App,
    terminal: Terminal<TestBackend>,
    events: Receiver<Event>,
    has_quit: bool,
}

fn key(name: &str) -> Input {
    let (mut modifiers, mut name) = (KeyModifiers::NONE, name);
    for (prefix, modifier) in [("Shift-", KeyModifiers::SHIFT), ("Ctrl-", KeyModifiers::CONTROL)] {
        if let Some(rest) = name.strip_prefix(prefix) {
            (modifiers, name) = (modifiers | modifier, rest);
        }
    }
    use KeyCode::*;
    let named = [Left, Right, Up, Down, Home, End, Tab, BackTab, Enter, Esc, Backspace, Delete]
        .into_iter()
        .find(|code| format!("{code:?}") == name);
    let code = named.unwrap_or_else(|| match (name, name.strip_prefix('F').and_then(|number| number.parse().ok())) {
        (_, Some(number)) => F(number),
        ("PgUp", _) => PageUp,
        ("PgDn", _) => PageDown,
        ("Space", _) => Char(' '),
        _ => Char(name.chars().next().unwrap()),
    });
    Input::Key(KeyEvent::new(code, modifiers))
}

impl Bench {
    fn with(file: Option<&Path>, keys: KeySet, state: Option<&Path>, (width, height): (u16, u16)) -> Self {
        let (sender, events) = mpsc::channel();
        let settings = Settings { keys, live: false, colour: true, state_folder: state.map(Path::to_owned) };
        let app = App::new(file.map(|file| file.to_str().unwrap()), settings, sender).unwrap();
        let mut bench =
            Self { app, terminal: Terminal::new(TestBackend::new(width, height)).unwrap(), events, has_quit: false };
        bench.draw();
        bench
    }

    fn new(size: (u16, u16)) -> Self {
        Self::with(None, KeySet::Default, None, size)
    }

    fn holding(text: &str) -> Self {
        let mut bench = Self::new((80, 24));
        bench.press("Ctrl-N").send(Input::Paste(text.to_owned()));
        bench
    }

    fn draw(&mut self) {
        self.terminal.draw(|frame| draw::draw(frame, &mut self.app)).unwrap();
    }

    fn send(&mut self, input: Input) -> &mut Self {
        if let Input::Resize(width, height) = input {
            self.terminal.backend_mut().resize(width, height);
        }
        self.has_quit |= self.app.on_terminal(input) == Some(Effect::Quit);
        self.draw();
        self
    }

    fn press(&mut self, names: &str) -> &mut Self {
        names.split(' ').fold(self, |bench, name| bench.send(key(name)))
    }

    fn write(&mut self, text: &str) -> &mut Self {
        text.chars().fold(self, |bench, c| {
            bench.send(if c == '\n' { key("Enter") } else { Input::Key(KeyCode::Char(c).into()) })
        })
    }

    /// Lets the running job go on until it ends or asks something.
    fn settle(&mut self) -> &mut Self {
        while self.app.job.is_some() && self.app.asking.is_none() {
            if let Event::Worker(job, message) = self.events.recv_timeout(Duration::from_secs(60)).unwrap() {
                self.app.on_worker(job, message);
            }
        }
        self.draw();
        self
    }

    fn pause(&mut self) -> &mut Self {
        self.app.on_time(Instant::now() + Duration::from_secs(2));
        self.app.notice = None;
        self.settle()
    }

    fn text(&self) -> &str {
        self.app.editor.buffer.text()
    }

    fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let row = |cells: &[ratatui::buffer::Cell]| {
            cells.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n"
        };
        buffer.content.chunks(usize::from(buffer.area.width).max(1)).map(row).collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "no `{text}` in\n{}", self.screen());
        self
    }

    /// The screen, with `^` under what is underlined in red and `~` under what is in yellow.
    fn marked_screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let mark = |cell: &ratatui::buffer::Cell| match (cell.modifier.contains(Modifier::UNDERLINED), cell.fg) {
            (true, Color::Red) => '^',
            (true, Color::Yellow) => '~',
            _ => ' ',
        };
        let marks = buffer.content.chunks(buffer.area.width.into()).map(|row| row.iter().map(mark).collect::<String>());
        let rows = self
            .screen()
            .lines()
            .zip(marks)
            .flat_map(|(text, marks)| {
                [Some(text.to_owned()), (!marks.trim().is_empty()).then(|| marks.trim_end().to_owned())]
            })
            .flatten()
            .collect::<Vec<_>>();
        rows.join("\n")
    }
}

#[test]
fn the_first_minute_at_three_sizes() {
    for (width, height) in [(80, 24), (160, 45), (40, 10)] {
        let mut bench = Bench::new((width, height));
        let first = bench.screen();
        bench.press("F5").settle().shows("MAY share");
        insta::assert_snapshot!(format!("first_minute_{width}x{height}"), format!("{first}\n{}", bench.screen()));
    }
}

#[test]
fn mistakes_are_marked_and_underlined() {
    let mut bench =
        Bench::holding("\"a\" = lrt (alpah = 0.1);\n\"b\" = table (samples = (2,6,1));\nen;\n\"c\" = lrt (");
    insta::assert_snapshot!(bench.marked_screen());
    bench.press("F5").shows("nothing was run");
    assert_eq!(bench.app.editor.buffer.before_cursor(), "\"a\" = lrt (");
    bench.press("F8");
    assert_eq!(bench.app.editor.buffer.before_cursor(), "\"b\" = table (samples = ");
}

#[test]
fn questions_are_asked_in_the_pane_and_again_after_a_bad_answer() {
    let mut bench = Bench::holding("\"c\" = lrt;");
    bench.press("F5").settle().write("nowhere.dat\n").settle();
    insta::assert_snapshot!(bench.screen());
    bench.write("example:able.dat\n").settle().write("example:baker.dat\n").settle().write("\n").settle();
    bench.write("5\n").settle().shows("strictly between 0 and 1").write("0.5\n").settle().shows("CANNOT be assumed");
}

#[test]
fn completion_offers_what_is_legal() {
    let mut bench = Bench::holding("\"c\" = ");
    bench.write("lr").press("Tab").write(" (alpha = 0.1, s");
    insta::assert_snapshot!(bench.screen());
    bench.write("t").press("Tab").write("t").press("Tab").write(", data = \"example:abl").press("Tab");
    assert_eq!(bench.text(), "\"c\" = lrt (alpha = 0.1, stopped = time, data = \"example:able.dat\"");
}

#[test]
fn results_go_stale_and_live_mode_renews_them() {
    let mut bench = Bench::new((80, 24));
    bench.press("F5").settle().press("Down Down End").write(" -- a remark");
    assert!(!bench.screen().contains("stale"));
    bench.press("Ctrl-F").write("0.1\n").write("0.6").shows("stale");
    bench.press("F7").pause().shows("CANNOT be assumed").press("Backspace").write("2").pause().shows("MAY share");
    assert!(!bench.screen().contains("stale") && bench.app.results.entries().len() == 2);
}

#[test]
fn escape_cancels_a_long_run() {
    let mut bench = Bench::holding("\"t\" = table (samples = range (2, 1000), failures = range (1, 1000));");
    bench.press("F5").write(" -- still typing").press("Esc").shows("cancelled");
    assert!(bench.app.job.is_none() && bench.text().ends_with("still typing"));
}

#[test]
fn help_opens_at_the_word_and_can_be_browsed() {
    let mut bench = Bench::holding("\"t\" = table (counts");
    bench
        .press("F1")
        .shows("Unequal numbers of failures")
        .press("Home Tab Enter")
        .shows("lrt: do these samples")
        .press("b")
        .shows("table: percentage");
    bench.press("/").write("bonferroni spacings\n").press("Enter").shows("lrt: do these samples");
    insta::assert_snapshot!(bench.screen());
    bench.press("Tab Enter");
    assert!(bench.text().contains("counts\n\"compare\" = lrt"));
}

#[test]
fn the_picker_opens_an_example_but_asks_about_unsaved_text() {
    let mut bench = Bench::holding("-- mine");
    bench.press("F4").shows("Examples").press("Enter");
    insta::assert_snapshot!(bench.screen());
    bench.press("Esc");
    assert_eq!(bench.text(), "-- mine");
    bench.press("F4 Enter n");
    assert!(bench.app.document.name.starts_with("example:"));
}

#[test]
fn the_command_line_is_the_shell() {
    let mut bench = Bench::new((80, 24));
    bench.press("Ctrl-P").write("t --failures 3\n").settle().shows("SAE > t --failures 3").shows("Percentage points");
    bench.press("Ctrl-P").write("printf 'a\\033[2Jb\\a'\n").settle().shows("a␛[2Jb␇");
    bench
        .press("Ctrl-P Up Up")
        .shows("SAE > t --failures 3")
        .press("Esc Ctrl-P")
        .write("? h\n")
        .shows("help: read this manual");
    bench.press("Ctrl-P").write("q\n");
    assert!(bench.has_quit);
}

#[test]
fn a_failed_save_keeps_the_old_file_and_the_text() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.sae");
    std::fs::write(&path, "old").unwrap();
    std::fs::create_dir(folder.path().join("a.sae.bak")).unwrap();
    let mut bench = Bench::with(Some(&path), KeySet::Default, None, (80, 24));
    bench.write("new ").press("Ctrl-Q y").shows("not saved");
    assert!(!bench.has_quit && bench.app.is_modified());
    assert_eq!((bench.text(), std::fs::read_to_string(&path).unwrap().as_str()), ("new old", "old"));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn an_export_follows_its_extension_and_spares_the_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let [source, data, page] = ["a.sae", "d.csv", "out.html"].map(|name| folder.path().join(name));
    std::fs::write(&source, "\"c\" = lrt (alpha = 0.1, data = \"d.csv\");").unwrap();
    std::fs::write(&data, "A,B\n5,7\n6,9\n").unwrap();
    let mut bench = Bench::with(Some(&source), KeySet::Default, None, (200, 24));
    bench.press("F5").settle().press("Ctrl-E").write(&format!("{}\n", data.display())).shows("one of the inputs");
    bench.press("Ctrl-E").write(&format!("{}\n", page.display())).shows("Wrote");
    assert!(std::fs::read_to_string(page).unwrap().contains("<svg"));
}

#[test]
fn declining_recovery_keeps_the_text_for_later() {
    let state = tempfile::tempdir().unwrap();
    let start = || Bench::with(None, KeySet::Default, Some(state.path()), (80, 24));
    start().write("precious ").pause();
    start().shows("Recover it?").press("n").write("other").press("Ctrl-Q n");
    let mut bench = start();
    assert!(bench.press("y").text().starts_with("precious "));
    bench.press("Ctrl-Q n").app.shut_down();
    assert!(start().app.dialog.is_none());
}

#[test]
fn the_1986_keys_edit() {
    let mut bench = Bench::with(None, KeySet::Vi, None, (80, 24));
    bench
        .press("Ctrl-N")
        .write("ione")
        .press("Esc")
        .write("otwo")
        .press("Esc")
        .write("othree")
        .press("Esc")
        .write("kdd0xrXlaY")
        .press("Esc");
    assert_eq!(bench.text(), "one\nXrYee");
    bench
        .write("u")
        .write("C")
        .shows("compiler off")
        .write("H")
        .shows("keys of the 1986 editor")
        .write("L")
        .shows("language: statements");
    assert_eq!(bench.text(), "one\nXree");
    bench.write(":q\n").shows("unsaved changes").press("Esc").write(":q!\n");
    assert!(bench.has_quit);
}

#[test]
fn the_mouse_places_the_cursor_and_selects() {
    let mut bench = Bench::holding("--日本 abc\n--xyz");
    let mouse = |kind, column, row| Input::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE });
    bench.send(mouse(MouseEventKind::Down(MouseButton::Left), 13, 1)).send(mouse(
        MouseEventKind::Drag(MouseButton::Left),
        9,
        2,
    ));
    bench.press("Ctrl-X Ctrl-End Ctrl-V");
    assert_eq!(bench.text(), "--日本 yzabc\n--x");
}

#[test]
fn nothing_is_redrawn_or_due_while_idle() {
    let mut bench = Bench::new((80, 24));
    bench.press("F5").settle().pause().app.take_changed();
    bench.app.on_time(Instant::now() + Duration::from_secs(60));
    assert!(!bench.app.take_changed() && bench.app.deadline().is_none());
}

fn inputs() -> impl Strategy<Value = Input> {
    let names: Vec<&str> = BINDINGS
        .iter()
        .flat_map(|binding| binding.keys)
        .copied()
        .chain(["Shift-Left", "Shift-Up", "y", "n", "\"", "(", "="])
        .collect();
    let kinds = vec![
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::Drag(MouseButton::Left),
        MouseEventKind::ScrollDown,
        MouseEventKind::ScrollUp,
    ];
    prop_oneof![
        12 => prop::sample::select(names).prop_map(key),
        3 => any::<char>().prop_map(|c| Input::Key(KeyCode::Char(c).into())),
        2 => "(日本|\r|\n|\t|\x1b\\[2J|\u{9b}|\u{301}|\u{202e}|\u{200b}|👩‍🔬|\0|\"a\" = lrt \\(| ;){0,6}".prop_map(Input::Paste),
        2 => prop_oneof![(1..6u16, 1..6u16), (1..170u16, 1..50u16)].prop_map(|(width, height)| Input::Resize(width, height)),
        2 => (prop::sample::select(kinds), 0..90u16, 0..30u16).prop_map(|(kind, column, row)| Input::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })),
    ]
}

proptest! {
    #![proptest_config(crate::testing::seeded(250))]

    #[test]
    fn random_input_never_panics_or_shows_a_control_character(vi: bool, inputs in prop::collection::vec(inputs(), 0..120)) {
        let mut bench = Bench::with(None, if vi { KeySet::Vi } else { KeySet::Default }, None, (80, 24));
        for input in inputs {
            // Random text must never be run as a command or taken as a file's name.
            let would_submit = matches!(bench.app.dialog, Some(Dialog::Input { .. })) || bench.app.asking.is_some();
            let is_enter = matches!(&input, Input::Key(key) if key.code == KeyCode::Enter);
            bench.send(if would_submit && is_enter { key("Esc") } else { input }).settle();
            let cells = &bench.terminal.backend().buffer().content;
            prop_assert!(cells.iter().all(|cell| !cell.symbol().contains(char::is_control) && cell.symbol().width() <= 2));
        }
    }
}
