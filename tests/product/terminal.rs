//! The real binary in a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal};

use crate::support::{Folder, SAE, has_ended, wait_until};

/// Only so that a fault fails the test instead of hanging it.
const PATIENCE: Duration = Duration::from_secs(30);

const F5: &str = "\x1b[15~";
const CTRL_Q: &str = "\x11";
const CTRL_S: &str = "\x13";

struct Session {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    modes_at_start: String,
}

impl Session {
    fn start(folder: &Folder, words: &[&str], variables: &[(&str, &str)]) -> Self {
        let pty = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let modes_at_start = format!("{:?}", pty.master.get_termios());
        let mut command = CommandBuilder::new(SAE);
        command.args(words);
        command.cwd(folder.path(""));
        command.env_remove("NO_COLOR");
        folder.environment().iter().for_each(|(name, value)| command.env(name, value));
        variables.iter().for_each(|(name, value)| command.env(name, value));
        let child = pty.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pty.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut chunk = [0; 8192];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                _ = sender.send(chunk[..length].to_vec());
            }
        });
        Self {
            keyboard: pty.master.take_writer().unwrap(),
            master: pty.master,
            child,
            output,
            parser: vt100::Parser::default(),
            modes_at_start,
        }
    }

    fn types(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        while !self.parser.screen().contents().contains(text) {
            let chunk = self
                .output
                .recv_timeout(PATIENCE)
                .unwrap_or_else(|_| panic!("no `{text}` in\n{}", self.parser.screen().contents()));
            self.parser.process(&chunk);
        }
        self
    }

    fn signal(&mut self, signal: Signal) -> &mut Self {
        rustix::process::kill_process(Pid::from_raw(self.child.process_id().unwrap() as i32).unwrap(), signal).unwrap();
        self
    }

    #[track_caller]
    fn ends_sanely(&mut self, status: u32) {
        while let Ok(chunk) = self.output.recv_timeout(PATIENCE) {
            self.parser.process(&chunk);
        }
        let screen = self.parser.screen();
        assert!(
            !screen.alternate_screen() && !screen.bracketed_paste() && !screen.hide_cursor(),
            "{}",
            screen.contents()
        );
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(format!("{:?}", self.master.get_termios()), self.modes_at_start);
        assert_eq!(self.child.wait().unwrap().exit_code(), status);
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

#[test]
fn a_mistake_is_marked_mended_and_run() {
    let folder = Folder::with_data();
    let mut session = Session::start(&folder, &["new.sae"], &[]);
    session
        .sees("Ctrl-Q quit")
        .types("\"c\" = lrt (")
        .sees("1 - ")
        .types("alpha = 5);")
        .sees("1 E ")
        .sees("must be a fraction");
    session
        .types("\x7f\x7f\x7f0.1);")
        .sees("1 . ")
        .types(F5)
        .sees("first sample:")
        .types("data1\r")
        .sees("next sample:");
    session.types("data2\r\r").sees("MAY share one failure rate").sees("0.934432");
    session.types(CTRL_Q).sees("unsaved changes").types("y").ends_sanely(0);
    assert_eq!(folder.read("new.sae"), "\"c\" = lrt (alpha = 0.1);");
}

#[test]
fn the_1986_keys_save_compile_and_exit() {
    let folder = Folder::new();
    let mut session = Session::start(&folder, &["--keys", "vi", "t.src"], &[]);
    session
        .sees("COMMAND")
        .types("i\"pts\" = tablex;\x1bh")
        .sees("1 E ")
        .types("x")
        .sees("1 . ")
        .types(":e\r")
        .ends_sanely(0);
    assert_eq!(folder.read("t.src"), "\"pts\" = table;");
    folder.sae("run pts").says(&["0.613751"]);
}

#[test]
fn text_comes_back_after_a_kill() {
    let folder = Folder::new();
    folder.write("a.sae", "en;\n");
    let mut session = Session::start(&folder, &["a.sae"], &[]);
    session.sees("Ctrl-Q quit").types("\x1b[200~-- precious\r\x1b[201~").sees("precious");
    let home = folder.environment().into_iter().find(|(name, _)| *name == "HOME").unwrap().1;
    wait_until(|| glob::glob(&format!("{home}/**/recovery/*.json")).unwrap().next().is_some());
    session.signal(Signal::KILL).child.wait().unwrap();
    let mut next = Session::start(&folder, &["a.sae"], &[]);
    next.sees("Recover it?").types("y").sees("precious").types(CTRL_S).sees("Saved").types(CTRL_Q).ends_sanely(0);
    assert_eq!((folder.read("a.sae").as_str(), folder.read("a.sae.bak").as_str()), ("-- precious\nen;\n", "en;\n"));
}

#[test]
fn sigterm_restores_the_terminal_and_keeps_the_text() {
    let folder = Folder::new();
    Session::start(&folder, &[], &[])
        .sees("Ctrl-Q quit")
        .types("-- just typed")
        .sees("just typed")
        .signal(Signal::TERM)
        .ends_sanely(143);
    Session::start(&folder, &[], &[]).sees("Recover it?").types("y").sees("just typed");
}

#[test]
fn control_z_gives_the_terminal_back_until_resumed() {
    let folder = Folder::new();
    let mut session = Session::start(&folder, &[], &[]);
    session.sees("Ctrl-Q quit").types("\x1a").sees("SAE is suspended");
    assert_eq!(format!("{:?}", session.master.get_termios()), session.modes_at_start);
    // A SIGCONT that came before the stop would be lost, so it is repeated.
    while !session.parser.screen().alternate_screen() {
        session.signal(Signal::CONT);
        session
            .output
            .recv_timeout(Duration::from_millis(50))
            .into_iter()
            .for_each(|chunk| session.parser.process(&chunk));
    }
    session.sees("Ctrl-Q quit").types(CTRL_Q).ends_sanely(0);
}

#[test]
fn no_color_is_honoured_and_a_broken_config_is_survived() {
    let folder = Folder::new();
    folder.write("sae/config.toml", "keys = 3\n");
    let mut session =
        Session::start(&folder, &[], &[("NO_COLOR", "1"), ("XDG_CONFIG_HOME", folder.path("").to_str().unwrap())]);
    if cfg!(target_os = "linux") {
        session.sees("config.toml:1:");
    }
    session.sees("Ctrl-Q quit").types(F5).sees("observed L");
    let screen = session.parser.screen();
    assert!(
        (0..24).all(|row| (0..80).all(|column| screen.cell(row, column).unwrap().fgcolor() == vt100::Color::Default))
    );
}

#[test]
fn the_shell_completes_remembers_and_opens_the_editor() {
    let folder = Folder::with_data();
    let mut session = Session::start(&folder, &["shell"], &[]);
    session
        .sees("SAE > ")
        .types("help tuto\t\r")
        .sees("Keep it")
        .sees("SAE > ")
        .types("ed x.sae\r")
        .sees("Ctrl-Q quit");
    session.types(CTRL_Q).sees("SAE > ed x.sae\nSAE > ").types("q\r").ends_sanely(0);
    Session::start(&folder, &["shell"], &[]).sees("SAE > ").types("\x1b[A\x1b[A\x1b[A").sees("help tutorial");
}

#[test]
fn a_trial_asks_first_and_leaves_no_child_when_cancelled_or_quit() {
    let folder = Folder::new();
    let script = "sleep 600 & echo $! > pid.new; mv pid.new pid; wait";
    folder.write(
        "t.sae",
        format!("component a;\n\"t\" = trial (system = a, timeout = 600, command = (\"sh\", \"-c\", \"{script}\"));"),
    );
    for ending in ["\x1b", CTRL_Q] {
        let mut session = Session::start(&folder, &["t.sae"], &[]);
        session.sees("Ctrl-Q quit").types(F5).sees("[y/N]");
        assert!(!folder.path("pid").exists());
        session.types("y\r");
        wait_until(|| folder.path("pid").exists());
        session.types(ending);
        wait_until(|| has_ended(folder.read("pid").trim()));
        std::fs::remove_file(folder.path("pid")).unwrap();
    }
}
