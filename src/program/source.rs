//! Source files.

use std::path::{Path, PathBuf};

use super::executable;
use crate::data::decode::{Decoded, decode, with_unix_line_ends};
use crate::data::{Source, examples};
use crate::lang::{TokenKind, tokens};

pub const MAX_SOURCE_MEBIBYTES: u64 = 4;

/// A source's text, ready to compile.
#[derive(Debug, Clone)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    /// Where the paths in it start from.
    pub folder: PathBuf,
    /// The file itself, unless it is built in.
    pub path: Option<PathBuf>,
}

impl SourceFile {
    /// Reads the file, or says why it cannot be a source.
    pub fn read(name: &str) -> Result<Self, String> {
        Self::new(name, with_unix_line_ends(Self::decoded(name)?.text))
    }

    /// The file's text as it stands, with its encoding.
    pub fn decoded(name: &str) -> Result<Decoded, String> {
        let bytes =
            Source::named(name, Path::new("")).bytes_up_to(MAX_SOURCE_MEBIBYTES).map_err(|error| error.to_string())?;
        let mut decoded = decode(bytes).map_err(|cause| format!("{name}: {cause}"))?;
        if name.starts_with(examples::PREFIX) {
            decoded.text = with_built_in_paths(&decoded.text);
        }
        Ok(decoded)
    }

    /// A source with this text, as if it had been read from the file `name`.
    pub fn new(name: &str, text: String) -> Result<Self, String> {
        let path = (!name.starts_with(examples::PREFIX)).then(|| PathBuf::from(name));
        let beside = path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let folder = match executable::data_folder(&text).map_err(|cause| format!("{name}:2: {cause}"))? {
            Some(folder) => beside.join(folder),
            None => beside.to_owned(),
        };
        Ok(Self { name: name.to_owned(), text, folder, path })
    }
}

/// An example with its paths pointing at the built-in data, so that a saved copy runs anywhere.
fn with_built_in_paths(example: &str) -> String {
    let paths: Vec<_> = tokens(example)
        .filter(|token| token.kind == TokenKind::String && examples::file(token.unquoted()).is_some())
        .collect();
    let mut text = example.to_owned();
    paths.iter().rev().for_each(|path| text.insert_str(path.start + 1, examples::PREFIX));
    text
}

/// The path of each built-in example program, with its opening comment.
pub fn example_programs() -> Vec<(String, &'static str)> {
    let summary = |text: &'static str| text.lines().next().unwrap_or_default().trim_start_matches(['-', ' ']);
    let programs = examples::all().filter(|(name, _)| name.ends_with(".sae"));
    programs.map(|(name, text)| (format!("{}{name}", examples::PREFIX), summary(text))).collect()
}
