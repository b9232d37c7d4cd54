//! The rules of `docs/architecture.md`, held against the source.

use std::collections::BTreeMap;
use std::path::Path;

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src");

/// Each file's path within `src`, and its code without comments or tests.
fn sources() -> Vec<(String, String)> {
    let paths = glob::glob(&format!("{}/**/*.rs", glob::Pattern::escape(SOURCE))).unwrap().map(Result::unwrap);
    let read = |path: &Path| {
        let text = std::fs::read_to_string(path).unwrap();
        let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let code: Vec<&str> = product.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        (path.strip_prefix(SOURCE).unwrap().to_str().unwrap().to_owned(), code.join("\n"))
    };
    paths
        .map(|path| read(&path))
        .filter(|(name, _)| {
            !name.ends_with("tests.rs") && !["lib.rs", "main.rs", "testing.rs"].contains(&name.as_str())
        })
        .collect()
}

fn module_of(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

/// The first word of each path that follows `prefix`, which may open a list in braces.
fn named_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let word = |text: &'a str| text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let paths = |rest: &'a str| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').map(word).collect(),
        None => vec![word(rest)],
    };
    code.split(prefix).skip(1).flat_map(paths).collect()
}

#[test]
fn each_module_uses_only_what_its_row_allows() {
    let page =
        include_str!("../../docs/architecture.md").split("## Modules").nth(1).unwrap().split("\n## ").next().unwrap();
    let row = |line: &'static str| {
        let cells: Vec<&str> = line.split('|').collect();
        (cells[1].trim().trim_matches('`'), cells[3].split('`').skip(1).step_by(2).collect::<Vec<_>>())
    };
    let allowed: BTreeMap<&str, Vec<&str>> = page.lines().filter(|line| line.starts_with("| `")).map(row).collect();
    let mut checked = 0;
    for (file, code) in sources() {
        let module = module_of(&file);
        let may_use = allowed.get(module).unwrap_or_else(|| panic!("{module} has no row"));
        let depth = file.matches('/').count() + usize::from(!file.ends_with("/mod.rs"));
        let used = [named_after(&code, "crate::"), named_after(&code, &"super::".repeat(depth))].concat();
        for other in used.into_iter().filter(|other| allowed.contains_key(other) && *other != module) {
            assert!(may_use.contains(&other), "{file} uses {other}");
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn the_core_neither_reads_files_nor_prints() {
    for (file, code) in sources().iter().filter(|(file, _)| ["stats", "lang", "report"].contains(&module_of(file))) {
        for word in ["std::fs", "std::env", "std::process", "println!", "print!", "stdin", "stdout"] {
            assert!(!code.contains(word), "{file} has {word}");
        }
    }
}
