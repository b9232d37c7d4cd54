//! Unsaved text, kept in the state folder so that it outlives a kill or a closed terminal.
//!
//! Each workbench holds a lock beside its file. A file whose lock is free has lost its owner.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use crate::os::files::{self, Staged};

const VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unsaved {
    version: u32,
    /// The file that the text belongs to, if it had one.
    pub path: Option<PathBuf>,
    pub text: String,
    pub cursor: usize,
}

impl Unsaved {
    pub fn new(path: Option<PathBuf>, text: &str, cursor: usize) -> Self {
        Self { version: VERSION, path: path.filter(|path| path.to_str().is_some()), text: text.to_owned(), cursor }
    }
}

/// A recovery file that this workbench has the lock of.
#[derive(Debug)]
pub struct Slot {
    file: PathBuf,
    _lock: File,
}

impl Slot {
    fn claim(file: PathBuf) -> io::Result<Self> {
        let lock = File::create(file.with_extension("lock"))?;
        match lock.try_lock() {
            Err(fs::TryLockError::WouldBlock) => Err(io::ErrorKind::WouldBlock.into()),
            // On a file system without locks, offering text twice beats never offering it.
            _ => Ok(Self { file, _lock: lock }),
        }
    }

    pub fn discard(self) {
        _ = fs::remove_file(&self.file);
        _ = fs::remove_file(self.file.with_extension("lock"));
    }
}

#[derive(Debug)]
pub struct Recovery {
    folder: Option<PathBuf>,
    slot: Option<Slot>,
}

impl Recovery {
    pub fn new(state_folder: Option<&Path>) -> Self {
        Self { folder: state_folder.map(|folder| folder.join("recovery")), slot: None }
    }

    pub fn keep(&mut self, unsaved: &Unsaved) -> io::Result<()> {
        let folder = self.folder.as_ref().ok_or_else(|| io::Error::other("there is no home folder"))?;
        fs::create_dir_all(folder)?;
        let slot = match &mut self.slot {
            Some(slot) => slot,
            empty => {
                let time = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos();
                empty.insert(Slot::claim(folder.join(format!("{time}-{}.json", std::process::id())))?)
            }
        };
        Staged::new(&slot.file, &serde_json::to_vec(unsaved)?, files::PRIVATE)?.commit()
    }

    pub fn clear(&mut self) {
        self.slot.take().into_iter().for_each(Slot::discard);
    }

    /// Makes an abandoned file this workbench's own, so that its text is never without one.
    pub fn adopt(&mut self, slot: Slot) {
        self.slot.replace(slot).into_iter().for_each(Slot::discard);
    }

    /// The texts that have lost their owners, the latest first. Files that cannot be read are left alone.
    pub fn abandoned(&self) -> impl Iterator<Item = (Unsaved, Slot)> + use<> {
        let entries = self.folder.iter().flat_map(fs::read_dir).flatten().flatten();
        let mut files: Vec<PathBuf> = entries
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|end| end == "json"))
            .collect();
        files.sort();
        files.into_iter().rev().filter_map(|file| {
            let slot = Slot::claim(file).ok()?;
            let unsaved: Unsaved = serde_json::from_slice(&fs::read(&slot.file).ok()?).ok()?;
            (unsaved.version == VERSION).then_some((unsaved, slot))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_1_file_is_offered_unless_it_is_in_use() {
        let state = tempfile::tempdir().unwrap();
        let mut running = Recovery::new(Some(state.path()));
        running.keep(&Unsaved::new(None, "still being typed", 0)).unwrap();
        fs::write(state.path().join("recovery/1-1.json"), r#"{"version":1,"path":"/a.sae","text":"en;\n","cursor":2}"#)
            .unwrap();
        fs::write(state.path().join("recovery/2-1.json"), "{ garbled").unwrap();
        let found: Vec<Unsaved> = Recovery::new(Some(state.path())).abandoned().map(|(unsaved, _)| unsaved).collect();
        assert_eq!(found, [Unsaved::new(Some("/a.sae".into()), "en;\n", 2)]);
    }
}
