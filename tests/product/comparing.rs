//! `lrt`, `table` and `power`. The worked examples' values come from an independent inversion in mpmath.

use crate::support::{Folder, assert_near, warnings};

#[test]
fn the_three_worked_examples_have_their_true_values() {
    let boeing = "example:b720-1.dat example:b720-2.dat example:b720-3.dat";
    for (line, statistic, p, p_tolerance, point, reject) in [
        ("run example:navigation.sae".to_owned(), 0.934432, 0.475169, 5e-7, 0.698207, false),
        (format!("lrt {boeing} --alpha 0.5"), 0.958349, 0.548583, 5e-7, 0.952073, false),
        (format!("lrt {boeing} --alpha 0.6"), 0.958349, 0.548583, 5e-7, 0.964452, true),
        ("run example:different.sae".to_owned(), 0.204606, 1.766e-7, 5e-11, 0.790286, true),
    ] {
        let result = Folder::new().result(&line);
        assert_near(&result["statistic"], statistic, 5e-7);
        assert_near(&result["p_value"], p, p_tolerance);
        assert_near(&result["critical_value"], point, 5e-7);
        assert_eq!(result["reject"], reject);
    }
}

#[test]
fn every_program_printed_in_the_dissertation_runs() {
    let folder = Folder::with_data();
    for (environment, level) in
        [("maxterms = 20, method = exact", "0.613751"), ("maxterms = 7, method = asymptotic", "0.613751")]
    {
        let appendix =
            "\"table\" = table (\n samples = (2,6,1),\n failures = (3,100,5),\n alpha = (0.1, 0.05, 0.025, 0.01)\n);";
        let output = folder.write("t.src", format!("environment ({environment});\n{appendix}")).sae("run t.src");
        output.says(&[level, "6 samples"]);
        assert!(output.errors.contains("meaning 3, 8, 13, …, 98"));
    }
    for environment in ["maxterms = 7, method = asymptotic", "maxterms = 15, method = exact"] {
        folder.write("l.src", format!("-- Test program\nenvironment ({environment});\n\"test\" = lrt (samples = 10);"));
        folder.answer("run l.src data1 data2", "0.1\n").says(&["MAY share", "0.475169"]);
    }
}

#[test]
fn every_example_runs_from_an_empty_folder() {
    let folder = Folder::new();
    let listed = folder.sae("examples").out;
    let names: Vec<&str> = listed
        .lines()
        .filter_map(|line| line.split_whitespace().next())
        .filter(|word| word.ends_with(".sae"))
        .collect();
    assert!(names.len() >= 6);
    for name in names.into_iter().filter(|name| !name.contains("trial")) {
        assert!(!folder.results(&format!("run {name}")).is_empty());
    }
}

#[test]
fn extreme_sizes_keep_their_verdicts() {
    let folder = Folder::new();
    let summary = |rows: Vec<(u64, f64)>| {
        let rows: String =
            rows.iter().enumerate().map(|(index, (failures, time))| format!("s{index},{failures},{time}\n")).collect();
        folder.write("s.csv", format!("group,failures,total time\n{rows}")).result("lrt s.csv")
    };
    let identical = summary(vec![(1_000_000_000, 0.1); 10_000]);
    assert_eq!((identical["statistic"].as_f64(), identical["p_value"].as_f64()), (Some(1.0), Some(1.0)));

    // Half of the samples have 100 times the MTBF of the rest, so ln L = 10,000 ln(10/50.5).
    let apart = summary((0..10_000).map(|index| (1, if index % 2 == 0 { 1.0 } else { 100.0 })).collect());
    assert_near(&apart["log_statistic"], 10_000.0 * (10.0f64 / 50.5).ln(), 1e-7);
    assert!(apart["reject"] == true && apart["p_value"] == 0.0 && apart["log_p_value"].as_f64().unwrap() < -1000.0);
    let text = folder.sae("lrt s.csv");
    text.says(&["CANNOT", "ln L", "ln p", "more; CSV and JSON"]);
    assert!(text.out.lines().count() < 80);
}

#[test]
fn an_expansion_warns_when_it_is_off() {
    let folder = Folder::new();
    folder.write("s.csv", "group,failures,total time\na,1,8\nb,50,50\n");
    assert!(warnings(&folder.result("lrt s.csv --method series")).contains("the exact one is"));
    assert!(warnings(&folder.result("table --counts 1,50 --alpha 0.001 --method asymptotic")).contains("exact"));
    assert_eq!(warnings(&folder.result("table --samples 3 --failures 40 --method series")), "[]");
}

#[test]
fn every_layout_gives_the_same_answer() {
    let folder = Folder::new();
    folder.write("a.dat", "3 units\n5 9 20\n").write("b.dat", "2 units\n40 70\n");
    folder
        .write("long.csv", "group,hours\na,5\nb,40\na,9\na,20\nb,70\n")
        .write("wide.tsv", "a\tb\n5\t40\n9\t70\n20\t\n");
    folder.write("summary.csv", "group;failures;total time\na;3;34\nb;2;110\n");
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet
        .write_row(0, 0, ["a", "b"])
        .unwrap()
        .write_column(1, 0, [5, 9, 20])
        .unwrap()
        .write_column(1, 1, [40, 70])
        .unwrap();
    workbook.save(folder.path("book.xlsx")).unwrap();
    // ln L from its definition.
    let expected = 0.4 * (3.0 * (34.0 / 3.0 / 28.8f64).ln() + 2.0 * (55.0 / 28.8f64).ln());
    for files in ["a.dat b.dat", "long.csv", "wide.tsv", "summary.csv", "book.xlsx"] {
        assert_near(&folder.result(&format!("lrt {files}"))["log_statistic"], expected, 1e-14);
    }
}

#[test]
fn tests_stopped_at_a_time_take_samples_with_no_failure() {
    let folder = Folder::new();
    folder.write("a.dat", "10 units\n").write("b.dat", "5 units\n10 20 30\n");
    folder.sae("lrt a.dat b.dat").refuses(&["a.dat:1:", "stopped = time"]);
    folder.sae("lrt a.dat b.dat --stopped time").refuses(&["`end = TIME`"]);
    let result = folder.result("lrt a.dat b.dat --stopped time --end 100");
    // All three failures fell in the 260 of 1,260 hours.
    assert_near(&result["p_value"], (260.0f64 / 1260.0).powi(3), 1e-15);
    assert!(result["samples"][0]["mtbf"].is_null() && result["samples"][0]["upper"].is_null());
    assert_near(&result["samples"][0]["lower"], 1000.0 / 20f64.ln(), 1e-9);
}

#[test]
fn broken_assumptions_are_warned_of() {
    let folder = Folder::new();
    folder.write("worn.csv", "a,b\n95,190\n98,195\n100,200\n101,204\n104,210\n");
    assert!(warnings(&folder.result("lrt worn.csv")).contains("wear-out"));
    folder.write("cut.csv", "group,time,status\na,5,F\na,3,S\nb,4,F\n");
    assert!(warnings(&folder.result("lrt cut.csv")).contains("approximate"));
}

#[test]
fn power_answers_either_question() {
    // By SciPy's F distribution.
    assert_near(&Folder::new().result("power --ratio 2 --failures 30")["power"], 0.7587950980276141, 1e-12);
    assert_eq!(Folder::new().result("power --ratio 2 --target 0.758")["failures"], 30);
}
