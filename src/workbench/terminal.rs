//! Takes the terminal, listens to it, and gives it back whatever happens.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossterm::event::{self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
use signal_hook::iterator::{Handle, Signals};

use super::Event;

/// Clicks, drags and the wheel. Crossterm's own command would also report every movement.
const REPORT_MOUSE: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";

static TAKEN: AtomicBool = AtomicBool::new(false);

pub struct Screen {
    terminal: Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    mouse: bool,
    closed: Arc<AtomicBool>,
    listener: JoinHandle<()>,
    signals: Handle,
}

impl Screen {
    pub fn enter(mouse: bool, events: Sender<Event>) -> io::Result<Self> {
        let (terminal, closed) = (fresh_terminal()?, Arc::new(AtomicBool::new(false)));
        let signals = forward_signals(events.clone())?;
        let listener = thread::spawn({
            let closed = Arc::clone(&closed);
            move || listen(&events, &closed)
        });
        let screen = Self { terminal, mouse, closed, listener, signals };
        restore_on_panic();
        take(mouse)?;
        Ok(screen)
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.terminal.draw(draw).map(drop)
    }

    /// Takes the terminal again and forgets what was on it.
    pub fn renew(&mut self) -> io::Result<()> {
        self.terminal = fresh_terminal()?;
        take(self.mouse)
    }

    pub fn suspend(&mut self) -> io::Result<()> {
        give_back();
        writeln!(io::stdout(), "SAE is suspended, and `fg` resumes it. (To undo, press Ctrl-U.)")?;
        signal_hook::low_level::emulate_default_handler(SIGTSTP)?;
        self.renew()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.closed.store(true, Ordering::Relaxed);
        // The listener must not take the shell's next key, but on a dead terminal it never returns.
        for _ in 0..200 {
            if !self.listener.is_finished() {
                thread::sleep(Duration::from_millis(1));
            }
        }
        give_back();
        self.signals.close();
        outside_workbench().store(true, Ordering::Relaxed);
    }
}

fn fresh_terminal() -> io::Result<Terminal<CrosstermBackend<BufWriter<Stdout>>>> {
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))
}

fn take(mouse: bool) -> io::Result<()> {
    TAKEN.store(true, Ordering::Relaxed);
    // A shell may have reset the terminal while the process was stopped.
    terminal::disable_raw_mode()?;
    terminal::enable_raw_mode()?;
    let mouse = style::Print(if mouse { REPORT_MOUSE } else { "" });
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), EnableBracketedPaste, mouse)
}

fn give_back() {
    if TAKEN.swap(false, Ordering::Relaxed) {
        _ = execute!(io::stdout(), DisableMouseCapture, DisableBracketedPaste, LeaveAlternateScreen, cursor::Show);
        _ = terminal::disable_raw_mode();
    }
}

/// A panic on the drawing thread restores the terminal before its message is printed. One on another
/// thread prints nothing, since the results pane reports it.
fn restore_on_panic() {
    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        let (drawing_thread, print) = (thread::current().id(), std::panic::take_hook());
        std::panic::set_hook(Box::new(move |panic| {
            if thread::current().id() == drawing_thread {
                give_back();
            }
            if !TAKEN.load(Ordering::Relaxed) {
                print(panic);
            }
        }));
    });
}

fn listen(events: &Sender<Event>, closed: &AtomicBool) {
    while !closed.load(Ordering::Relaxed) {
        match event::poll(Duration::from_millis(100)).and_then(|ready| ready.then(event::read).transpose()) {
            Ok(event) => event.into_iter().for_each(|event| _ = events.send(Event::Terminal(event))),
            Err(_) => return drop(events.send(Event::Signal(SIGHUP))),
        }
    }
}

/// A handler cannot be removed, so this flag brings back the default once the workbench has closed.
fn outside_workbench() -> &'static Arc<AtomicBool> {
    static FLAG: OnceLock<Arc<AtomicBool>> = OnceLock::new();
    FLAG.get_or_init(|| {
        let flag = Arc::new(AtomicBool::new(false));
        for signal in [SIGTERM, SIGHUP, SIGQUIT, SIGTSTP] {
            _ = signal_hook::flag::register_conditional_default(signal, Arc::clone(&flag));
        }
        flag
    })
}

fn forward_signals(events: Sender<Event>) -> io::Result<Handle> {
    outside_workbench().store(false, Ordering::Relaxed);
    let mut signals = Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP, SIGCONT])?;
    let handle = signals.handle();
    thread::spawn(move || signals.forever().for_each(|signal| _ = events.send(Event::Signal(signal))));
    Ok(handle)
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    /// The test runs itself again inside a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_leaves_the_terminal_sane() {
        const INSIDE: &str = "SAE_TEST_INSIDE_TERMINAL";
        if std::env::var_os(INSIDE).is_some() {
            let _screen = Screen::enter(true, std::sync::mpsc::channel().0).unwrap();
            assert!(thread::spawn(|| panic!("on a worker")).join().is_err() && TAKEN.load(Ordering::Relaxed));
            panic!("while drawing");
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let modes = pty.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_leaves_the_terminal_sane", "--nocapture"]);
        command.env(INSIDE, "1");
        command.env("RUST_BACKTRACE", "0");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut output = Vec::new();
        pty.master.try_clone_reader().unwrap().read_to_end(&mut output).unwrap();
        assert!(!child.wait().unwrap().success());

        let mut parser = vt100::Parser::default();
        parser.process(&output);
        let screen = parser.screen();
        assert!(!screen.alternate_screen() && !screen.bracketed_paste() && !screen.hide_cursor());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(pty.master.get_termios(), modes);
        assert!(
            screen.contents().contains("while drawing") && !String::from_utf8_lossy(&output).contains("on a worker")
        );
    }
}
