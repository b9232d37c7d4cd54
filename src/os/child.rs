//! Runs another program under watch, and leaves nothing of it behind.

use std::io::{self, PipeReader, Read};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions};

/// The rest of a longer line is dropped, so that a runaway program cannot exhaust memory.
const LONGEST_LINE: usize = 4096;
const LONGEST_WAIT: Duration = Duration::from_millis(10);

/// A child that leads a process group of its own, so that its own children can be ended with it.
struct Group(Child);

impl Group {
    /// The child is left unreaped, so that its number cannot pass to another process before the kill.
    fn has_exited(&self) -> io::Result<bool> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        Ok(rustix::process::waitid(WaitId::Pid(Pid::from_child(&self.0)), options)?.is_some())
    }

    fn end(&mut self) -> io::Result<ExitStatus> {
        _ = rustix::process::kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        _ = self.0.kill();
        self.0.wait()
    }
}

/// Runs `command` with no input, and gives each line of its output and errors to `on_line`.
///
/// The status is `None` when it was killed because `should_stop` said so.
pub fn run(
    mut command: Command,
    should_stop: impl Fn() -> bool,
    on_line: impl FnMut(&str),
) -> io::Result<Option<ExitStatus>> {
    // One pipe for each stream, so that the lines of one cannot be broken by the other's.
    let ((output, output_end), (errors, errors_end)) = (io::pipe()?, io::pipe()?);
    command.stdin(Stdio::null()).stdout(output_end).stderr(errors_end).process_group(0);
    let mut group = Group(command.spawn()?);
    drop(command);
    let mut streams = Streams { open: vec![(output, Vec::new()), (errors, Vec::new())], on_line };
    let finished = streams.follow(&group, should_stop);
    let status = group.end()?;
    // What was written just before the end is still in the pipes.
    for _ in 0..256 {
        if !streams.read(Duration::ZERO)? {
            break;
        }
    }
    for (_, line) in streams.open.iter().filter(|(_, line)| !line.is_empty()) {
        (streams.on_line)(&String::from_utf8_lossy(line));
    }
    Ok(finished?.then_some(status))
}

struct Streams<F> {
    /// Each pipe with its unfinished line.
    open: Vec<(PipeReader, Vec<u8>)>,
    on_line: F,
}

impl<F: FnMut(&str)> Streams<F> {
    /// Reads until the child exits, which gives true, or until it should be stopped.
    fn follow(&mut self, group: &Group, should_stop: impl Fn() -> bool) -> io::Result<bool> {
        let mut pause = Duration::from_micros(50);
        while !group.has_exited()? {
            if should_stop() {
                return Ok(false);
            }
            if self.open.is_empty() {
                std::thread::sleep(pause);
                pause = (2 * pause).min(LONGEST_WAIT);
            } else {
                self.read(LONGEST_WAIT)?;
            }
        }
        Ok(true)
    }

    /// Reads from one pipe that has something within `wait`, if any has.
    fn read(&mut self, wait: Duration) -> io::Result<bool> {
        let mut polled: Vec<PollFd> = self.open.iter().map(|(pipe, _)| PollFd::new(pipe, PollFlags::IN)).collect();
        let timeout = Timespec { tv_sec: 0, tv_nsec: wait.subsec_nanos().into() };
        rustix::io::retry_on_intr(|| rustix::event::poll(&mut polled, Some(&timeout)))?;
        let Some(ready) = polled.iter().position(|pipe| !pipe.revents().is_empty()) else { return Ok(false) };
        let (mut pipe, mut line) = self.open.remove(ready);
        let mut chunk = [0; 16_384];
        let length = pipe.read(&mut chunk)?;
        let unended = (length == 0 && !line.is_empty()).then_some(&b'\n');
        for &byte in chunk[..length].iter().chain(unended) {
            if byte == b'\n' {
                (self.on_line)(String::from_utf8_lossy(&std::mem::take(&mut line)).trim_end_matches('\r'));
            } else if line.len() < LONGEST_LINE {
                line.push(byte);
            }
        }
        if length > 0 {
            self.open.push((pipe, line));
        }
        Ok(true)
    }
}
