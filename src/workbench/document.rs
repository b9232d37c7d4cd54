//! The file behind the editor's text, and saving to it without loss.

use std::io;
use std::path::{Path, PathBuf};

use crate::data::decode::Charset;
use crate::data::{Source, examples};
use crate::os::files::{self, Staged};
use crate::program::{MAX_SOURCE_MEBIBYTES, SourceFile};

#[derive(Debug, Clone)]
pub struct Document {
    pub name: String,
    /// Absolute, so that `cd` does not move it. None until the text has been given a name.
    pub path: Option<PathBuf>,
    charset: Charset,
    line_end: &'static str,
    /// The text as it was opened or last saved.
    pub saved_text: String,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The file has changed since it was read, or is another file that exists: the user must agree.
    WouldReplace,
    /// The file's encoding has no such character: the user must agree to UTF-8.
    Unencodable(char, &'static str),
    Failed(String),
}

/// What the user has agreed to.
#[derive(Debug, Clone, Copy, Default)]
pub struct Consent {
    pub to_replace: bool,
    pub to_utf8: bool,
}

impl Document {
    pub fn untitled() -> Self {
        Self {
            name: "untitled".to_owned(),
            path: None,
            charset: Charset::default(),
            line_end: "\n",
            saved_text: String::new(),
        }
    }

    /// Opens a file or a built-in example. A file that does not exist is a new, empty one.
    pub fn open(name: &str) -> Result<Self, String> {
        let is_example = name.starts_with(examples::PREFIX);
        let path = (!is_example)
            .then(|| std::path::absolute(name))
            .transpose()
            .map_err(|error| format!("`{name}`: {error}"))?;
        let mut document = Self { name: name.to_owned(), path, ..Self::untitled() };
        match std::fs::metadata(name) {
            Err(error) if error.kind() == io::ErrorKind::NotFound && !is_example => return Ok(document),
            Ok(found) if !found.is_file() && !found.is_dir() => {
                return Err(format!("{name}: this is not an ordinary file"));
            }
            _ => {}
        }
        let decoded = SourceFile::decoded(name)?;
        let count = |end: &str| decoded.text.matches(end).count();
        // Where the line ends are mixed, the text keeps them as they are.
        document.line_end = match (count("\r\n"), count("\r"), count("\n")) {
            (pairs @ 1.., returns, feeds) if pairs == returns && pairs == feeds => "\r\n",
            (_, 1.., 0) => "\r",
            _ => "\n",
        };
        (document.charset, document.saved_text) = (decoded.charset, decoded.text.replace(document.line_end, "\n"));
        Ok(document)
    }

    /// The source that `text` would be if it were saved.
    pub fn source(&self, text: &str) -> Result<SourceFile, String> {
        let location = self.path.as_ref().map_or(examples::PREFIX.into(), |path| path.to_string_lossy());
        Ok(SourceFile { name: self.name.clone(), ..SourceFile::new(&location, text.to_owned())? })
    }

    /// Writes `text` to `path`, first keeping what is there as `NAME.bak`.
    pub fn write(&mut self, text: &str, path: &Path, consent: Consent) -> Result<(), Refusal> {
        let failed = |path: &Path, error: io::Error| Refusal::Failed(files::write_failure(path, &error));
        let charset = if consent.to_utf8 { Charset::default() } else { self.charset };
        let bytes =
            charset.encode(&text.replace('\n', self.line_end)).map_err(|c| Refusal::Unencodable(c, charset.name()))?;
        if bytes.len() as u64 > MAX_SOURCE_MEBIBYTES << 20 {
            return Err(Refusal::Failed(format!(
                "the file would pass the limit of {MAX_SOURCE_MEBIBYTES} MiB, and could not be opened again"
            )));
        }
        let old = match std::fs::metadata(path) {
            Ok(found) if found.is_file() => {
                let source = Source::named(&path.to_string_lossy(), Path::new(""));
                Some((
                    source
                        .bytes_up_to(16 * MAX_SOURCE_MEBIBYTES)
                        .map_err(|error| Refusal::Failed(error.to_string()))?,
                    found,
                ))
            }
            _ => None,
        };
        let as_read = self.charset.encode(&self.saved_text.replace('\n', self.line_end));
        if !consent.to_replace && old.as_ref().is_some_and(|(old, _)| !self.is_at(path) || as_read.as_ref() != Ok(old))
        {
            return Err(Refusal::WouldReplace);
        }

        let staged = Staged::replacing(path, &bytes).map_err(|error| failed(path, error))?;
        // Saving twice must not push the previous version out of the backup.
        if let Some((old, metadata)) = old.filter(|(old, _)| *old != bytes) {
            let backup = PathBuf::from(format!("{}.bak", path.display()));
            let kept = Staged::new(&backup, &old, files::PRIVATE)
                .and_then(|staged| staged.guarded_like(&metadata))
                .and_then(Staged::commit);
            kept.map_err(|error| failed(&backup, error))?;
        }
        staged.commit().map_err(|error| failed(path, error))?;
        if self.is_at(path) {
            self.note_saved(text, consent);
        }
        Ok(())
    }

    /// Takes the name of the file to which `text` has just been written.
    pub fn rename(&mut self, name: &str, path: PathBuf, text: &str, consent: Consent) {
        (self.name, self.path) = (name.to_owned(), Some(path));
        self.note_saved(text, consent);
    }

    fn note_saved(&mut self, text: &str, consent: Consent) {
        text.clone_into(&mut self.saved_text);
        if consent.to_utf8 {
            self.charset = Charset::default();
        }
    }

    pub fn is_at(&self, path: &Path) -> bool {
        self.path.as_deref().is_some_and(|own| files::is_same_file(own, path))
    }
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    fn opened(path: &Path) -> Document {
        Document::open(path.to_str().unwrap()).unwrap()
    }

    #[test]
    fn saving_keeps_line_ends_encoding_permissions_and_link() {
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("real.sae"), folder.path().join("link.sae"));
        fs::write(&real, b"-- caf\xe9 cr\xe8me\r\n").unwrap();
        fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
        std::os::unix::fs::symlink("real.sae", &link).unwrap();
        let mut document = opened(&link);
        assert_eq!(document.saved_text, "-- café crème\n");
        document.write("-- thé\nen;\n", &link, Consent::default()).unwrap();
        assert_eq!(fs::read(&real).unwrap(), b"-- th\xe9\r\nen;\r\n");
        assert_eq!(fs::read(folder.path().join("link.sae.bak")).unwrap(), b"-- caf\xe9 cr\xe8me\r\n");
        assert!(link.is_symlink() && fs::metadata(&real).unwrap().permissions().mode() & 0o777 == 0o640);
        assert!(matches!(document.write("-- 日", &link, Consent::default()), Err(Refusal::Unencodable('日', _))));
    }

    #[test]
    fn mixed_line_ends_are_left_alone() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "a\r\nb\nc\r").unwrap();
        assert_eq!(opened(file.path()).saved_text, "a\r\nb\nc\r");
    }

    #[test]
    fn a_file_changed_on_disk_is_not_replaced_unasked() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.sae");
        let mut document = opened(&path);
        fs::write(&path, "theirs").unwrap();
        assert_eq!(document.write("ours", &path, Consent::default()), Err(Refusal::WouldReplace));
        document.write("ours", &path, Consent { to_replace: true, to_utf8: false }).unwrap();
        assert_eq!(fs::read_to_string(folder.path().join("a.sae.bak")).unwrap(), "theirs");
    }

    #[test]
    fn binary_and_oversized_files_are_refused() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let refusal = || Document::open(file.path().to_str().unwrap()).unwrap_err();
        fs::write(&file, b"\x7fELF\x02\x01\x01\0\0\0").unwrap();
        assert!(refusal().contains("binary"));
        fs::write(&file, vec![b' '; (4 << 20) + 1]).unwrap();
        assert!(refusal().contains("limit of 4 MiB"));
    }
}
