//! Compiled programs: small executable sources that hold one program and all that it needs.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::{Compiled, Program};

const INTERPRETER: &str = "#!/usr/bin/env -S sae run\n";
const MARK: &str = "-- SAE compiled program, format ";
const FORMAT: u32 = 1;
const FOLDER: &str = "-- Paths start from: ";

/// The text of the executable for `program`, whose paths start from `folder`.
pub fn text(source: &str, compiled: &Compiled, program: &Program, folder: &Path) -> String {
    let mut text = format!("{INTERPRETER}{MARK}{FORMAT}\n");
    if !folder.as_os_str().is_empty() {
        text += &format!("{FOLDER}{}\n", serde_json::Value::from(folder.to_string_lossy()));
    }
    text.extend(compiled.statements_for(program).into_iter().map(|span| format!("{}\n", &source[span])));
    text
}

/// Whether the file is a compiled program, of any format.
pub fn is_at(path: &Path) -> bool {
    let mut start = [0; INTERPRETER.len() + MARK.len()];
    let read = path.is_file() && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    read && start == format!("{INTERPRETER}{MARK}").as_bytes()
}

/// Where a compiled program's paths start from, if not from its own folder.
pub(super) fn data_folder(text: &str) -> Result<Option<PathBuf>, String> {
    let Some(rest) = text.strip_prefix(INTERPRETER).and_then(|rest| rest.strip_prefix(MARK)) else { return Ok(None) };
    let mut lines = rest.lines();
    if lines.next().and_then(|format| format.trim().parse().ok()) != Some(FORMAT) {
        return Err("this program was compiled by a later version of SAE; compile its source again".to_owned());
    }
    let folder = lines.next().and_then(|line| line.strip_prefix(FOLDER));
    folder
        .map(|quoted| serde_json::from_str(quoted).map_err(|_| "the folder on the next line is garbled".to_owned()))
        .transpose()
}
