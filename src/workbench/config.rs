//! The user's `config.toml`.

use std::path::Path;

use serde::Deserialize;

use crate::commands::KeySet;

const VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    version: u32,
    pub keys: KeySet,
    pub live: bool,
    #[serde(alias = "color")]
    pub colour: bool,
    pub mouse: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self { version: VERSION, keys: KeySet::Default, live: false, colour: true, mouse: true }
    }
}

/// The settings; or, if the file is broken, the defaults and a complaint.
pub fn load(folder: Option<&Path>) -> (Config, Option<String>) {
    let Some(path) = folder.map(|folder| folder.join("config.toml")).filter(|path| path.exists()) else {
        return (Config::default(), None);
    };
    match crate::program::SourceFile::read(&path.to_string_lossy()).and_then(|file| parse(&file.text, &file.name)) {
        Ok(config) => (config, None),
        Err(cause) => (Config::default(), Some(format!("{cause}; the default settings are used"))),
    }
}

fn parse(text: &str, name: &str) -> Result<Config, String> {
    let config: Config = toml::from_str(text).map_err(|error| {
        let line = crate::lang::LineIndex::new(text).line_of(error.span().map_or(0, |span| span.start)) + 1;
        format!("{name}:{line}: {}", error.message().trim())
    })?;
    if config.version == VERSION {
        Ok(config)
    } else {
        Err(format!("{name}: version {} is not known to this SAE", config.version))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_1_file_is_read() {
        let config = parse("version = 1\nkeys = \"vi\"\nlive = true\ncolour = false\nmouse = false\n", "c").unwrap();
        assert_eq!(config, Config { version: 1, keys: KeySet::Vi, live: true, colour: false, mouse: false });
    }

    #[test]
    fn a_broken_file_gives_the_defaults_and_names_its_line() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("config.toml"), "live = true\nkeys = \"emacs\"\n").unwrap();
        let (config, complaint) = load(Some(folder.path()));
        assert_eq!(config, Config::default());
        assert!(complaint.unwrap().contains("config.toml:2: unknown variant `emacs`"));
    }
}
