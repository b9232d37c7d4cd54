//! Bad input gets its file, line and cause, status 1, and no file written.

use crate::support::Folder;

#[test]
fn bad_data_is_named_and_nothing_is_written() {
    let folder = Folder::with_data();
    folder
        .write("empty", "")
        .write("crowded", "2 units\n1\n2\n3\n")
        .write("negative", "5 units\n1\n-2\n")
        .write("zeros", "2 units\n0 0\n");
    for (files, expected) in [
        ("data1 missing", "missing: no such file"),
        ("data1 empty", "empty:1: the file is empty"),
        ("data1", "data1:1: there is only one sample"),
        ("data1 crowded", "crowded:4: more failures (3) than units"),
        ("data1 negative", "negative:3: a time cannot be negative"),
        ("data1 zeros", "zeros:1: the total time on test must be above 0"),
        ("data1 .", "this is a folder"),
        ("data1 data2 --alpha 1.5", "`alpha` must be a fraction strictly between 0 and 1"),
        ("data1 data2 --alpha -1", "not -1"),
        ("data1 data2 data1 --samples 2", "at most 2 samples"),
    ] {
        folder.sae(&format!("lrt {files} --output out.json --plot out.svg")).refuses(&[expected]);
        assert!(!folder.path("out.json").exists() && !folder.path("out.svg").exists());
    }
}

#[test]
fn bad_sources_are_named_and_nothing_is_written() {
    let folder = Folder::new();
    for (statement, expected) in [
        ("lrt (alpha = 0)", "strictly between 0 and 1"),
        ("table (samples = range (2, 1001), failures = range (1, 1001))", "1,001,000 cells"),
        ("lrt (alpha = 0.1", "expected `,` or `)`"),
    ] {
        folder.write("bad.sae", format!("\"good\" = table;\n\"bad\" = {statement};"));
        for command in ["run", "check", "compile"] {
            folder.sae(&format!("{command} bad.sae")).refuses(&["bad.sae:2:", expected]);
        }
        assert_eq!(folder.names(), ["bad.sae"]);
    }
    folder.sae("run missing.sae").refuses(&["missing.sae: no such file"]);
    folder.write("bad.sae", "").sae("run bad.sae").refuses(&["bad.sae:1: there is no program"]);
}

#[test]
fn a_wrong_last_answer_is_an_error_but_no_answer_is_not() {
    let folder = Folder::with_data();
    folder.write("l.sae", "\"l\" = lrt;");
    folder.answer("run l.sae data1 data2", "7\n").refuses(&["not `7`"]);
    folder.answer("run l.sae data1 data2", "7\n0.1\n").says(&["MAY"]);
    folder.sae("run l.sae data1 data2").says(&["no verdict"]);
    folder.sae("run l.sae").refuses(&["l.sae:1: no data"]);
}

#[test]
fn wrong_usage_has_status_2() {
    let folder = Folder::new();
    for line in ["run", "table --colour", "table --format pdf", "table --plot a.png", ""] {
        assert_eq!(folder.sae(line).status, 2, "{line}");
    }
    assert!(folder.sae("").errors.contains("sae run"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::new();
    folder
        .write("a\x1b[2J.csv", "group,time\n\x1b[31ma\u{9b},1\nb\x07,2\n")
        .write("s.sae", "\"a\x1b\" = lrt (\x1b[2J\u{9b} \u{202e});");
    let lines = [
        "lrt a\x1b[2J.csv",
        "lrt a\x1b[2J.csv --format json",
        "lrt a\x1b[2J.csv --format csv",
        "check s.sae",
        "compile s.sae",
        "run \x1b",
        "help \x1b",
        "table --\x1b",
    ];
    for output in lines.map(|line| folder.sae(line)) {
        assert!(!(output.out.clone() + &output.errors).contains(|c: char| c.is_control() && c != '\n'), "{output:?}");
    }
}
