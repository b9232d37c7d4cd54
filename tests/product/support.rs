use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::Pid;
use serde_json::Value;

pub const SAE: &str = env!("CARGO_BIN_EXE_sae");

/// An empty working folder, with a home of its own.
pub struct Folder {
    work: tempfile::TempDir,
    home: tempfile::TempDir,
}

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

impl Folder {
    pub fn new() -> Self {
        Self { work: tempfile::tempdir().unwrap(), home: tempfile::tempdir().unwrap() }
    }

    /// A folder with the navigation computers' data in `data1` and `data2`.
    pub fn with_data() -> Self {
        let folder = Self::new();
        folder.write("data1", "17\n0.7\n1.6\n3.0\n5.1\n").write("data2", "17\n1.5\n2.3\n6.7\n8.5\n");
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.work.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = std::fs::read_dir(self.work.path())
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn environment(&self) -> Vec<(&'static str, String)> {
        let home = self.home.path().display();
        let path = format!("{}:{}", Path::new(SAE).parent().unwrap().display(), std::env::var("PATH").unwrap());
        let folders = [
            ("HOME", home.to_string()),
            ("XDG_CONFIG_HOME", format!("{home}/config")),
            ("XDG_STATE_HOME", format!("{home}/state")),
        ];
        folders
            .into_iter()
            .chain([("PATH", path), ("SHELL", "/bin/sh".into()), ("TERM", "xterm-256color".into())])
            .collect()
    }

    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.work.path())
            .envs(self.environment())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    /// Runs `sae` with the words of `line`, and `input` on its standard input.
    pub fn answer(&self, line: &str, input: &str) -> Output {
        finish(self.command(SAE).args(shlex::split(line).unwrap()), input)
    }

    pub fn sae(&self, line: &str) -> Output {
        self.answer(line, "")
    }

    /// The results of a command that must succeed.
    #[track_caller]
    pub fn results(&self, line: &str) -> Vec<Value> {
        let output = self.sae(&format!("{line} --format json"));
        assert_eq!(output.status, 0, "{line}: {output:?}");
        let document: Value = serde_json::from_str(&output.out).unwrap();
        assert_eq!(document["version"], 1);
        document["results"].as_array().unwrap().clone()
    }

    /// The results of a source with this text.
    #[track_caller]
    pub fn run(&self, source: &str) -> Vec<Value> {
        self.write("source.sae", source).results("run source.sae")
    }

    #[track_caller]
    pub fn result(&self, line: &str) -> Value {
        self.results(line).remove(0)
    }
}

pub fn finish(command: &mut Command, input: &str) -> Output {
    let mut child = command.spawn().unwrap();
    // The command may end without reading it.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    Output {
        status: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        errors: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Output {
    #[track_caller]
    pub fn says(&self, texts: &[&str]) {
        assert!(
            self.status == 0 && texts.iter().all(|text| self.out.contains(text)),
            "not all of {texts:?} in\n{}{}",
            self.out,
            self.errors
        );
    }

    #[track_caller]
    pub fn refuses(&self, texts: &[&str]) {
        assert!(
            self.status == 1 && texts.iter().all(|text| self.errors.contains(text)),
            "not all of {texts:?} in {self:?}"
        );
    }
}

#[track_caller]
pub fn assert_near(actual: &Value, expected: f64, tolerance: f64) {
    assert!(actual.as_f64().is_some_and(|actual| (actual - expected).abs() <= tolerance), "{actual} is not {expected}");
}

pub fn warnings(result: &Value) -> String {
    result["warnings"].to_string()
}

pub fn wait_until(is_so: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(60), "it never came to pass");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A process that nobody has reaped yet has ended too.
pub fn has_ended(pid: &str) -> bool {
    std::fs::read_to_string(format!("/proc/{pid}/stat")).map_or_else(
        |_| rustix::process::test_kill_process(Pid::from_raw(pid.parse().unwrap()).unwrap()).is_err(),
        |status| status.contains(") Z"),
    )
}
