//! Writing files so that a failure never costs their old content.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::folders::expand_home;

pub const PLAIN: u32 = 0o666;
pub const EXECUTABLE: u32 = 0o777;
pub const PRIVATE: u32 = 0o600;

/// New content, safely on disk beside the file that it is to replace.
pub struct Staged {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl Staged {
    /// Stages `bytes` for exactly `target`, even if that is a link. `mode` is subject to the umask.
    pub fn new(target: &Path, bytes: &[u8], mode: u32) -> io::Result<Self> {
        let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let made =
            tempfile::Builder::new().prefix(".sae-").permissions(Permissions::from_mode(mode)).tempfile_in(folder);
        // The temporary file's name would only puzzle the user.
        let mut temporary = made.map_err(|error| io::Error::from(error.kind()))?;
        temporary.as_file_mut().write_all(bytes)?;
        temporary.as_file().sync_all()?;
        Ok(Self { temporary, target: target.to_owned() })
    }

    /// Stages `bytes` for the file that `path` leads to, with the owner and permissions it has.
    pub fn replacing(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let target = behind_links(path)?;
        let Ok(old) = fs::metadata(&target) else { return Self::new(&target, bytes, PLAIN) };
        if !old.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        // Renaming would get round the file's own protection.
        if old.permissions().readonly() || fs::OpenOptions::new().append(true).open(&target).is_err() {
            return Err(io::Error::other("the file is read-only"));
        }
        Self::new(&target, bytes, PRIVATE)?.guarded_like(&old)
    }

    /// Gives the new file the owner, where that is allowed, and the permissions of another.
    pub fn guarded_like(self, other: &fs::Metadata) -> io::Result<Self> {
        _ = std::os::unix::fs::fchown(self.temporary.as_file(), Some(other.uid()), Some(other.gid()));
        self.temporary.as_file().set_permissions(other.permissions())?;
        Ok(self)
    }

    pub fn commit(self) -> io::Result<()> {
        self.temporary.persist(&self.target).map(drop).map_err(|failure| failure.error)
    }
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..40 {
        let Ok(link) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(link);
    }
    Err(io::Error::other("its links go round in a circle"))
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    match (fs::metadata(a), fs::metadata(b)) {
        (Ok(a), Ok(b)) => (a.dev(), a.ino()) == (b.dev(), b.ino()),
        _ => std::path::absolute(a).ok() == std::path::absolute(b).ok(),
    }
}

/// Why `path` could not be written, for the user.
pub fn write_failure(path: &Path, error: &io::Error) -> String {
    let cause = if error.kind() == io::ErrorKind::NotFound {
        "its folder does not exist".to_owned()
    } else {
        error.to_string()
    };
    format!("{}: cannot be written: {cause}", path.display())
}

pub fn refuse_inputs(path: &Path, inputs: &[PathBuf]) -> Result<(), String> {
    if inputs.iter().any(|input| is_same_file(input, path)) {
        return Err(format!(
            "{}: this is one of the inputs, so it was not replaced; choose another name",
            path.display()
        ));
    }
    Ok(())
}

/// Writes all of the outputs or none, and never over one of the `inputs`.
pub fn write_outputs(outputs: &[(&Path, Vec<u8>)], inputs: &[PathBuf]) -> Result<(), String> {
    outputs.iter().try_for_each(|(path, _)| refuse_inputs(path, inputs))?;
    // A device or a pipe, such as /dev/null, is written to and not replaced.
    let (streams, files): (Vec<_>, Vec<_>) =
        outputs.iter().partition(|(path, _)| fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir()));
    let staged =
        files.iter().map(|(path, bytes)| Staged::replacing(path, bytes).map_err(|error| write_failure(path, &error)));
    for (staged, (path, _)) in staged.collect::<Result<Vec<_>, _>>()?.into_iter().zip(&files) {
        staged.commit().map_err(|error| write_failure(path, &error))?;
    }
    streams.iter().try_for_each(|(path, bytes)| fs::write(path, bytes).map_err(|error| write_failure(path, &error)))
}

/// The paths that begin with `typed`, as seen from `folder`; those of folders end in `/`.
pub fn complete_path(typed: &str, folder: &Path) -> Vec<String> {
    const MOST_ENTRIES: usize = 20_000;
    let (directory, stem) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let entries =
        fs::read_dir(folder.join(expand_home(directory)).join(".")).into_iter().flatten().flatten().take(MOST_ENTRIES);
    let matching = entries.filter_map(|entry| {
        let name = entry
            .file_name()
            .into_string()
            .ok()
            .filter(|name| name.starts_with(stem) && !name.contains(char::is_control))?;
        (!name.starts_with('.') || stem.starts_with('.'))
            .then(|| format!("{directory}{name}{}", if entry.path().is_dir() { "/" } else { "" }))
    });
    let mut paths: Vec<String> = matching.collect();
    paths.sort();
    paths
}
