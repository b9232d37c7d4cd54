//! The built-in topics, and the user's own, which add to them or replace them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use super::generated;
use crate::lang::nearest;
use crate::os::folders;
use crate::program::{Kind, SourceFile};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/help");

pub const INDEX: &str = "index";

/// Other words for topics, those of the 1986 help files among them.
const ALIASES: &[(&str, &[&str])] = &[
    ("compile", &["compiler"]),
    ("editor", &["workbench"]),
    ("vi", &["editor.commands", "editor.cmds"]),
    ("language", &["editor.reserved", "range", "list"]),
    ("environment", &["en", "maxterms", "exact", "asymptotic"]),
    ("shell", &["cd"]),
    ("output", &["format", "json", "csv", "html", "plot"]),
    ("system", &["series", "parallel", "atleast", "paths", "cuts", "not"]),
    ("component", &["model", "models"]),
    ("methods", &["pivotal", "bivariate", "univariate", "bootstrap", "prior", "flat", "uniform", "jeffreys"]),
];

/// The 1986 command that `word` begins, as long as it begins no other.
pub fn expand_1986_command(word: &str) -> Option<&'static str> {
    let commands = [
        ("editor", "editor"),
        ("compile", "compile"),
        ("table", "table"),
        ("lrt", "lrt"),
        ("help", "help"),
        ("?", "help"),
        ("exit", "exit"),
        ("quit", "exit"),
    ];
    let mut begun = commands.into_iter().filter(|(name, _)| name.starts_with(word));
    begun.next().filter(|_| begun.next().is_none()).map(|(_, command)| command)
}

#[derive(Debug, Clone)]
pub struct Topic {
    pub name: String,
    pub text: String,
    pub is_markdown: bool,
}

impl Topic {
    fn markdown(name: &str, text: String) -> Self {
        Self { name: name.to_owned(), text, is_markdown: true }
    }

    /// Its entry in the index: its first line, less any repeat of its name.
    pub fn summary(&self) -> &str {
        let first = self.text.lines().next().unwrap_or_default().trim_start_matches('#').trim();
        first.strip_prefix(&self.name).and_then(|rest| rest.strip_prefix([':', ' ', '\t'])).map_or(first, str::trim)
    }
}

pub struct Library {
    /// The user's files by topic name, and whether each belongs in the index.
    own: BTreeMap<String, (PathBuf, bool)>,
}

impl Library {
    /// The library as seen from the working folder, whose `Help` comes before that of the config folder.
    pub fn open() -> Self {
        Self::with_folders(
            folders::config().map(|config| config.join("Help")).into_iter().chain([PathBuf::from("Help")]),
        )
    }

    pub(super) fn with_folders(folders: impl IntoIterator<Item = PathBuf>) -> Self {
        let mut own = BTreeMap::new();
        for entry in folders.into_iter().flat_map(|folder| std::fs::read_dir(folder).into_iter().flatten().flatten()) {
            let Some(file) =
                entry.file_name().into_string().ok().filter(|file| !file.ends_with(".bak") && entry.path().is_file())
            else {
                continue;
            };
            let topic = file
                .strip_suffix(".md")
                .or(file.strip_prefix("help."))
                .map(|name| if name == "compiler" { "compile" } else { name });
            own.extend(topic.map(|name| (name.to_owned(), (entry.path(), true))));
            own.entry(file).or_insert((entry.path(), false));
        }
        Self { own }
    }

    pub(super) fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.files().filter_map(|file| file.path().to_str()?.strip_suffix(".md")).filter(|&name| name != INDEX)
    }

    /// The names in the index.
    pub fn names(&self) -> Vec<&str> {
        Self::built_in_names().map(|name| -> &str { name }).chain(self.added_names()).collect()
    }

    /// The names of the user's topics that replace none.
    pub(super) fn added_names(&self) -> impl Iterator<Item = &str> {
        let listed = self.own.iter().filter(|(_, (_, is_listed))| *is_listed).map(|(name, _)| name.as_str());
        listed.filter(|name| Self::built_in_names().all(|built_in| built_in != *name))
    }

    /// The topic of exactly this name, with its generated parts still to be filled in.
    pub(super) fn stored(&self, name: &str) -> Option<Topic> {
        if let Some((path, _)) = self.own.get(name) {
            return Some(own_topic(name, path));
        }
        Some(Topic::markdown(name, BUILT_IN.get_file(format!("{name}.md"))?.contents_utf8()?.to_owned()))
    }

    /// The topic that `word` names, by its name or another word for it.
    pub fn exactly(&self, word: &str) -> Option<Topic> {
        let lower = word.to_lowercase();
        let alias = ALIASES.iter().find(|(_, words)| words.contains(&lower.as_str())).map(|(name, _)| *name);
        let names = [Some(word), Some(&lower), alias, Kind::called(word).map(|kind| kind.name)];
        let mut topic = names.into_iter().flatten().find_map(|name| self.stored(name))?;
        if topic.is_markdown {
            topic.text = generated::fill_in(&topic.text, self);
        }
        Some(topic)
    }

    /// The topic that `word` names or abbreviates, or a message that says there is none.
    pub fn find(&self, word: &str) -> Result<Topic, String> {
        let names = self.names();
        let mut begun = names.iter().copied().filter(|name| name.starts_with(word));
        let abbreviated = expand_1986_command(word).or_else(|| begun.next().filter(|_| begun.next().is_none()));
        let found = self
            .exactly(word)
            .or_else(|| self.exactly(abbreviated?))
            .or_else(|| self.exactly(generated::owner_of_argument(word)?));
        found.ok_or_else(|| match nearest(word, names.iter().copied()) {
            Some(near) => format!("there is no help on `{word}`; did you mean `{near}`?"),
            None => format!("there is no help on `{word}`; `help` lists the topics"),
        })
    }

    /// A page of links to the topics that have every word of `query`, the best first.
    pub fn search(&self, query: &str) -> Topic {
        let words: Vec<String> = query.split_whitespace().map(str::to_lowercase).collect();
        let score = |topic: &Topic| {
            let (title, text) =
                (format!("{} {}", topic.name, topic.summary()).to_lowercase(), topic.text.to_lowercase());
            words.iter().map(|word| 20 * title.matches(word).count() + text.matches(word).count()).min().unwrap_or(0)
        };
        let mut found: Vec<Topic> =
            self.names().into_iter().filter_map(|name| self.exactly(name)).filter(|topic| score(topic) > 0).collect();
        found.sort_by_cached_key(|topic| std::cmp::Reverse(score(topic)));
        let body = if found.is_empty() {
            "No topic has these words. See the [index](index.md).".to_owned()
        } else {
            generated::topic_table(found)
        };
        Topic::markdown("search", format!("# Topics with `{}`\n\n{body}", query.replace('`', "")))
    }
}

fn own_topic(name: &str, path: &Path) -> Topic {
    let text = SourceFile::read(&path.to_string_lossy()).map_or_else(|cause| cause, |file| file.text);
    Topic { name: name.to_owned(), text, is_markdown: path.extension().is_some_and(|extension| extension == "md") }
}
