//! `compile`, `run`, `help` and the output flags.

use crate::support::{Folder, SAE, assert_near, finish};

#[test]
fn a_compiled_program_runs_from_a_unix_shell() {
    let folder = Folder::with_data();
    folder.write("a.src", "environment (method = series);\n\"compare\" = lrt (alpha = 0.1);\n\"$(x)\" = table;\n");
    folder.sae("compile a.src").says(&["  2  \"compare\"", "3 lines, 0 errors"]);
    folder.write("bare", "0.7 1.6 3.0 5.1");
    finish(folder.command(folder.path("compare")).args(["-bare", "data2"]), "3\n17\n").says(&[
        "MAY",
        "0.475169",
        "theorem 4.1",
    ]);
    finish(&mut folder.command(folder.path("$(x)")), "").says(&["0.613751"]);
    folder.sae("compile a.src").says(&["Wrote"]);
}

#[test]
fn a_format_1_program_runs_and_a_later_one_is_refused() {
    let folder = Folder::new();
    let program = |format| {
        format!(
            "#!/usr/bin/env -S sae run\n-- SAE compiled program, format {format}\n-- Paths start from: \"in\"\n\"c\" = lrt (data = \"d.csv\");\n"
        )
    };
    folder.write("in/d.csv", "a,b\n1,3\n").write("c", program(1));
    assert_near(&folder.result("run c")["statistic"], 0.75, 1e-15);
    folder.write("c", program(2)).sae("run c").refuses(&["later version"]);
}

#[test]
fn a_compiled_program_finds_the_data_beside_its_source() {
    let folder = Folder::new();
    folder.write("in/d.csv", "a,b\n1,3\n").write("in/a.sae", "\"c\" = lrt (alpha = 0.1, data = \"d.csv\");");
    folder.sae("compile in/a.sae").says(&["Wrote c."]);
    finish(folder.command(folder.path("c")).current_dir("/"), "").says(&["0.75"]);
}

#[test]
fn compiling_harms_no_other_file() {
    let folder = Folder::with_data();
    std::os::unix::fs::symlink("elsewhere", folder.path("link")).unwrap();
    for name in ["data1", "../out", "link", "a.src", ".."] {
        folder
            .write("a.src", format!("\"fine\" = table;\n\"{name}\" = table;"))
            .sae("compile a.src")
            .refuses(&["a.src:2:", "nothing was written"]);
    }
    assert_eq!(folder.names(), ["a.src", "data1", "data2", "link"]);
    assert!(folder.read("data1").starts_with("17"));
}

#[test]
fn run_picks_a_program_and_takes_data_from_standard_input() {
    let folder = Folder::with_data();
    folder.write("a.sae", "\"t\" = table; \"l\" = lrt (alpha = 0.1, data = \"gone\");");
    assert_eq!(folder.results("run a.sae --program t").len(), 1);
    folder.answer("run a.sae - data2", &folder.read("data1")).says(&["0.613751", "standard input", "0.475169"]);
    folder.sae("run a.sae --program x").refuses(&["`t` or `l`"]);
}

#[test]
fn flags_make_lists_and_ranges() {
    let points = Folder::new().result("table --samples 2,3 --failures 3:13:5 --alpha 0.1,0.05")["points"].clone();
    assert_eq!(points.as_array().unwrap().len(), 12);
    assert_eq!(points[11]["failures"], serde_json::json!([13, 13, 13]));
    assert_eq!(
        Folder::new().result("table --counts 3,7 --counts 2,2,16")["points"][1]["failures"],
        serde_json::json!([2, 2, 16])
    );
}

#[test]
fn outputs_follow_their_extension_and_never_replace_an_input() {
    let folder = Folder::with_data();
    for (name, start) in [
        ("r.html", "<!DOCTYPE html>"),
        ("r.md", "## lrt"),
        ("r.csv", "Program,lrt"),
        ("r.json", "{\"version\""),
        ("r.txt", "The 2 samples MAY"),
    ] {
        assert_eq!(folder.sae(&format!("lrt data1 data2 --output {name} --plot p.svg")).out, "");
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    assert!(
        roxmltree::Document::parse(&folder.read("p.svg"))
            .unwrap()
            .descendants()
            .any(|node| node.has_tag_name("polyline"))
    );
    std::os::unix::fs::symlink("data1", folder.path("alias")).unwrap();
    folder.sae("lrt data1 data2 --output alias").refuses(&["one of the inputs"]);
    folder.sae("lrt data1 data2 --output new.txt --plot no/p.svg").refuses(&["folder does not exist"]);
    assert!(folder.read("data1").starts_with("17") && !folder.path("new.txt").exists());
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child =
        Folder::new().command(SAE).current_dir("/").args(["table", "--failures", "1:9000"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn help_and_completions_are_there() {
    let folder = Folder::new();
    folder.sae("help").says(&["lrt", "tutorial"]);
    folder.write("Help/help.rig", "rig  our test rig\nSecond line").sae("help").says(&["our test rig"]);
    folder.sae("help rig").says(&["Second line"]);
    folder.sae("help nonsense").refuses(&["no help"]);
    folder.sae("completions bash").says(&["--alpha"]);
    folder.sae("lrt -h").says(&["--alpha"]);
    folder.sae("--version").says(&[env!("CARGO_PKG_VERSION")]);
}

#[test]
fn a_program_compiled_in_format_1_still_runs() {
    let folder = Folder::new();
    let stored = "#!/usr/bin/env -S sae run\n-- SAE compiled program, format 1\n-- Paths start from: \"old\"\n\
                  component a = exponential (data = \"a.dat\");\n\"p\" = evaluate (system = a, mission = 5);\n";
    folder.write("p", stored).write("old/a.dat", "2 units\n4 6\n");
    crate::support::assert_near(&folder.result("run p")["reliability"], (-1f64).exp(), 1e-15);
}

#[test]
fn a_word_that_is_no_command_is_explained() {
    let folder = Folder::new();
    for (line, advice) in [
        ("fti a.csv", "did you mean `fit`?"),
        ("assess", "sae run FILE"),
        ("table --output t.pdf", "end the name in .html"),
    ] {
        let output = folder.sae(line);
        assert!(output.status == 2 && output.errors.contains(advice), "{output:?}");
    }
    folder.sae("evaluate example:korver.sae").refuses(&["not XML", "sae run"]);
}
