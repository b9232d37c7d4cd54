use proptest::prelude::*;

use super::arguments::Arguments;
use super::*;
use crate::lang::{LineIndex, Severity};
use crate::testing::seeded;

/// Each diagnostic with its line and column.
fn messages(source: &str) -> String {
    let lines = LineIndex::new(source);
    let message = |diagnostic: &crate::lang::Diagnostic| {
        let (line, column) = lines.position(diagnostic.span.start);
        format!(
            "{line}:{column} {:?} `{}`: {}\n",
            diagnostic.severity,
            &source[diagnostic.span.clone()],
            diagnostic.message
        )
    };
    compile(source).diagnostics.iter().map(message).collect()
}

fn valid_sources() -> Vec<String> {
    let unusual = "#!/usr/bin/env -S sae run\nEN (MA = 1e1, me = ASYMTOTIC); \"t\" = TA (sa = RA (2, 4, 1), al = .1, +5.0e-2); -- é\n\"l\" = lr;";
    example_programs()
        .iter()
        .map(|(name, _)| SourceFile::read(name).unwrap().text)
        .chain([unusual.to_owned()])
        .collect()
}

/// Every file in the folder holds mistakes, one to a line, which one pass must all find.
#[test]
fn broken_programs_get_their_messages() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/broken")).unwrap() {
        let path = entry.unwrap().path();
        let source = std::fs::read_to_string(&path).unwrap();
        let found = messages(&source);
        for (line, text) in (1..).zip(source.lines()).filter(|(_, text)| text.contains("-- !")) {
            assert!(
                found.lines().any(|message| message.starts_with(&format!("{line}:"))),
                "nothing was said of {text}"
            );
        }
        insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), found);
    }
}

#[test]
fn no_prefix_of_a_valid_source_has_a_syntax_error() {
    for source in valid_sources() {
        assert_eq!(messages(&source), "");
        for (end, _) in source.char_indices() {
            let (_, diagnostics) = crate::lang::parse(&source[..end], vocabulary::describe);
            assert!(
                diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Incomplete),
                "{:?}: {diagnostics:?}",
                &source[..end]
            );
        }
    }
}

#[test]
fn every_default_is_a_valid_value() {
    for argument in
        vocabulary::tables().flat_map(|table| table.arguments()).filter(|argument| argument.default.is_some())
    {
        let none = Arguments::default();
        let found = [
            none.get::<f64>(argument).is_some(),
            none.get::<&str>(argument).is_some(),
            none.get::<arguments::Steps>(argument).is_some(),
        ];
        assert!(found.contains(&true), "{}", argument.name);
    }
}

#[test]
fn deep_brackets_are_refused_without_recursion() {
    let source = format!("\"a\" = table (counts = {}", "(".repeat(100_000));
    assert!(messages(&source).contains("at most 64 deep"));
}

fn token_soup() -> impl Strategy<Value = String> {
    let words = "\"a\" \" = = ( ( ) ) , , ; ; lrt table power fit assess evaluate en environment component system series not atleast paths \
                 fixed weibull range list samples alpha counts data a b 0 1 2 0.5 1e999 -3 1. -- \n é \u{301} \r #! 9007199254740993";
    prop::collection::vec(prop::sample::select(words.split(' ').collect::<Vec<_>>()), 0..30)
        .prop_map(|words| words.join(" "))
}

/// A valid source with a stretch of it replaced.
fn damaged_source() -> impl Strategy<Value = String> {
    (prop::sample::select(valid_sources()), any::<prop::sample::Index>(), 0..12usize, token_soup()).prop_map(
        |(source, at, length, soup)| {
            let start = source.floor_char_boundary(at.index(source.len()));
            format!(
                "{}{}{}",
                &source[..start],
                &soup[..soup.floor_char_boundary(8)],
                &source[source.floor_char_boundary(start + length)..]
            )
        },
    )
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_compiles_to_diagnostics_that_can_be_shown(source in prop_oneof![".*", token_soup(), damaged_source()]) {
        let lines = LineIndex::new(&source);
        for diagnostic in compile(&source).diagnostics {
            prop_assert!(source.get(diagnostic.span.clone()).is_some_and(|text| !text.is_empty()));
            prop_assert!(diagnostic.render("f", &lines, false).contains("f:"));
        }
    }
}
