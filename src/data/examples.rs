//! The examples that are built into the program, so that they run from any folder.

use include_dir::{Dir, include_dir};

/// A path that starts with this names a built-in file.
pub const PREFIX: &str = "example:";

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/examples");

pub fn file(name: &str) -> Option<&'static str> {
    FILES.get_file(name)?.contents_utf8()
}

/// The name and text of each file, in order of name.
pub fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.files().filter_map(|file| Some((file.path().to_str()?, file.contents_utf8()?)))
}
