//! Where data comes from.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Error, examples};

/// The largest data file, in mebibytes.
const MAX_MEBIBYTES: u64 = 512;

#[derive(Debug, Clone)]
pub struct Source {
    name: String,
    origin: Origin,
}

#[derive(Debug, Clone)]
enum Origin {
    File(PathBuf),
    Example,
    StandardInput,
}

impl Source {
    /// The file that a user called `name`, relative to `folder` unless it is absolute or built in.
    pub fn named(name: &str, folder: &Path) -> Self {
        match name.strip_prefix(examples::PREFIX) {
            Some(example) => Self { name: example.to_owned(), origin: Origin::Example },
            None => Self { name: name.to_owned(), origin: Origin::File(folder.join(name)) },
        }
    }

    pub fn standard_input() -> Self {
        Self { name: "standard input".to_owned(), origin: Origin::StandardInput }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn path(&self) -> Option<&Path> {
        if let Origin::File(path) = &self.origin { Some(path) } else { None }
    }

    pub(super) fn has_extension(&self, extensions: &[&str]) -> bool {
        Path::new(&self.name)
            .extension()
            .is_some_and(|own| extensions.iter().any(|other| own.eq_ignore_ascii_case(other)))
    }

    pub(super) fn bytes(&self) -> Result<Vec<u8>, Error> {
        self.bytes_up_to(MAX_MEBIBYTES)
    }

    /// The whole content, which is refused rather than cut short if it passes the limit.
    pub fn bytes_up_to(&self, mebibytes: u64) -> Result<Vec<u8>, Error> {
        let limit = mebibytes << 20;
        let read = |reader: &mut dyn Read, size: u64| {
            if size > limit {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            let mut bytes = Vec::with_capacity(size as usize + 1);
            reader.take(limit + 1).read_to_end(&mut bytes)?;
            if bytes.len() as u64 > limit { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
        };
        let bytes = match &self.origin {
            Origin::File(path) => File::open(path).and_then(|file| read(&mut &file, file.metadata()?.len())),
            Origin::Example => examples::file(&self.name).map(Vec::from).ok_or(io::ErrorKind::NotFound.into()),
            Origin::StandardInput => read(&mut io::stdin(), 0),
        };
        bytes.map_err(|error| {
            let cause = match (error.kind(), &self.origin) {
                (io::ErrorKind::NotFound, Origin::Example) => {
                    "there is no such built-in example; `sae examples` lists them".to_owned()
                }
                (io::ErrorKind::NotFound, Origin::File(path)) if path != Path::new(&self.name) => {
                    format!("no such file (looked for {})", path.display())
                }
                (io::ErrorKind::NotFound, _) => "no such file".to_owned(),
                (io::ErrorKind::IsADirectory, _) => "this is a folder, not a file".to_owned(),
                (io::ErrorKind::FileTooLarge, _) => format!("the file is larger than the limit of {mebibytes} MiB"),
                _ => format!("cannot be read: {error}"),
            };
            Error::new(cause).in_file(&self.name)
        })
    }
}
