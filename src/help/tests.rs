use super::*;
use crate::program::vocabulary;

fn built_in() -> Library {
    Library::with_folders([])
}

fn links(topic: &Topic) -> Vec<Link> {
    Page::new(topic, 80, true).links
}

#[test]
fn every_example_compiles_and_runs() {
    let library = built_in();
    let mut count = 0;
    for name in library.names() {
        for link in links(&library.find(name).unwrap()) {
            let Link::Example(source) = link else { continue };
            // `trial` stops at the point where it would ask for leave to run its command.
            let outcome = crate::run(&source, "")
                .map(drop)
                .or_else(|error| if error.to_string().contains("--allow-exec") { Ok(()) } else { Err(error) });
            assert_eq!(outcome, Ok(()), "{name}:\n{source}");
            count += 1;
        }
    }
    assert!(count >= 8);
}

#[test]
fn every_link_leads_somewhere_and_every_topic_is_in_the_index() {
    let library = built_in();
    let index = links(&library.find(INDEX).unwrap());
    for name in library.names() {
        assert!(index.contains(&Link::Topic(name.to_owned())), "{name} is not in the index");
        let topic = library.find(name).unwrap();
        assert!(!topic.text.contains("<!--"), "{name} has an unknown directive");
        for link in links(&topic) {
            assert!(!matches!(&link, Link::Topic(target) if library.stored(target).is_none()), "{name}: {link:?}");
        }
    }
}

#[test]
fn every_argument_table_has_a_page() {
    for table in vocabulary::tables() {
        let text = built_in().exactly(table.owner).unwrap_or_else(|| panic!("no topic {}", table.owner)).text;
        assert!(
            table.groups[0].iter().all(|argument| text.contains(&format!("`{}`", argument.name))),
            "{}",
            table.owner
        );
    }
}

#[test]
fn pages_fit_their_width() {
    let library = built_in();
    for (name, width) in library.names().into_iter().flat_map(|name| [(name, 38), (name, 78)]) {
        assert!(
            Page::new(&library.find(name).unwrap(), width, true).lines.iter().all(|line| line.width() <= width),
            "{name}"
        );
    }
}

#[test]
fn abbreviations_mean_what_they_did_in_1986() {
    let name = |word| built_in().find(word).map(|topic| topic.name);
    for (word, topic) in [
        ("h", "help"),
        ("c", "compile"),
        ("compi", "compile"),
        ("ed", "editor"),
        ("q", "exit"),
        ("TA", "table"),
        ("alpha", "lrt"),
    ] {
        assert_eq!(name(word).as_deref(), Ok(topic));
    }
    assert!(name("tabel").unwrap_err().contains("did you mean `table`"));
    assert!(name("../Cargo.toml").is_err());
}

#[test]
fn a_users_files_add_and_replace_topics() {
    let folder = tempfile::tempdir().unwrap();
    for (file, text) in
        [("help.lrt", "lrt   Our way\n  indented"), ("rig.md", "# The test rig"), ("editor.commands", "ours")]
    {
        std::fs::write(folder.path().join(file), text).unwrap();
    }
    let library = Library::with_folders([folder.path().to_owned()]);
    assert_eq!(library.find("l").unwrap().summary(), "Our way");
    assert_eq!(library.find("editor.commands").unwrap().text, "ours");
    let index = library.find(INDEX).unwrap().text;
    assert!(index.contains("The test rig") && index.contains("Our way") && !index.contains("ours"));
    assert_eq!(links(&library.search("test RIG"))[0], Link::Topic("rig".into()));
}
