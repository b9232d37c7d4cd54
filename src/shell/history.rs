//! The lines typed at the `SAE >` prompt, shared by the shell and the workbench.

use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use crate::os::files::{PRIVATE, Staged};

const HEADER: &str = "# SAE history, format 1";
const MOST_LINES: usize = 1000;

/// History is a convenience, so a file that cannot be read or written is simply done without.
#[derive(Debug, Default)]
pub struct History {
    pub lines: Vec<String>,
    file: Option<PathBuf>,
}

impl History {
    pub fn load(state_folder: Option<&Path>) -> Self {
        let file = state_folder.map(|folder| folder.join("history"));
        let stored = file.as_ref().and_then(|file| std::fs::read(file).ok()).unwrap_or_default();
        let text = String::from_utf8_lossy(&stored);
        let mut lines: Vec<String> = text
            .lines()
            .filter(|line| !line.starts_with('#') && !line.contains(char::is_control))
            .map(String::from)
            .collect();
        if let Some(file) = file.as_ref().filter(|_| lines.len() > 2 * MOST_LINES) {
            lines.drain(..lines.len() - MOST_LINES);
            _ = Staged::new(file, format!("{HEADER}\n{}\n", lines.join("\n")).as_bytes(), PRIVATE)
                .and_then(Staged::commit);
        }
        Self { lines, file }
    }

    pub fn add(&mut self, line: &str) {
        if line.trim().is_empty() || self.lines.last().is_some_and(|last| last == line) {
            return;
        }
        self.lines.push(line.to_owned());
        let Some(file) = &self.file else { return };
        let header = if file.exists() { String::new() } else { format!("{HEADER}\n") };
        _ = file.parent().map(std::fs::create_dir_all);
        // Appending lets several shells share the file.
        let opened = std::fs::OpenOptions::new().create(true).append(true).mode(PRIVATE).open(file);
        _ = opened.and_then(|mut file| file.write_all(format!("{header}{line}\n").as_bytes()));
    }
}
