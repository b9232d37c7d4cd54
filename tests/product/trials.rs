//! `trial`, on shell scripts and on the example solver.

use std::path::Path;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use crate::support::{Folder, SAE, assert_near, has_ended, wait_until, warnings};

/// A folder whose source tries `script`, which can read the number of its run, from 0, in `$run`.
fn with_script(script: &str, arguments: &str) -> Folder {
    let folder = Folder::new();
    folder
        .write("sub/count", "0\n")
        .write("sub/p.sh", format!("read run < count; echo $((run + 1)) > count\n{script}\n"));
    folder.write("sub/t.sae", format!("component a, b; system s = series (a, b);\n\"t\" = trial (command = (\"sh\", \"p.sh\"), system = s, {arguments});"));
    folder
}

fn tried(script: &str, arguments: &str) -> Value {
    with_script(script, arguments).result("run sub/t.sae --allow-exec")
}

#[test]
fn nothing_runs_without_leave() {
    let folder = with_script("", "trials = 3");
    folder.sae("run sub/t.sae").refuses(&["`sh p.sh`", "--allow-exec"]);
    folder.answer("run sub/t.sae", "n\n").refuses(&["was not run"]);
    folder.sae("check sub/t.sae").says(&[]);
    assert_eq!(folder.read("sub/count"), "0\n");
    folder.answer("run sub/t.sae", "y\n").says(&["In 3 runs"]);
}

#[test]
fn own_rates_leave_out_the_failures_of_what_is_used() {
    let script = "case $run in *0) echo sae-fail a; echo sae-fail b >&2;; *1|*2) echo ' sae-fail b twice'; echo sae-fail b;; 3) echo sae-fail c;; esac";
    let result = tried(script, "trials = 100, uses = (b, a)");
    let b = &result["components"][1];
    assert_eq!([&b["failures"], &b["own_failures"], &b["own_runs"]].map(|count| count.as_u64().unwrap()), [30, 20, 90]);
    assert_near(&result["unreliability"], 0.3, 1e-15);
    assert_near(&result["composed_unreliability"], 0.3, 1e-15);
    assert!(warnings(&result).contains("`c`") && !warnings(&result).contains("not independent"));

    let undeclared = tried(script, "trials = 100");
    assert_near(&undeclared["composed_unreliability"], 1.0 - 0.9 * 0.7, 1e-15);
    assert!(warnings(&undeclared).contains("not independent (a with b)"));
}

#[test]
fn korvers_table_3_is_undone() {
    for (reported, errors) in
        [(48, "false_alarm = 0.05"), (38, "missed = 0.05"), (43, "false_alarm = 0.025, missed = 0.025")]
    {
        let result = tried(&format!("[ $run -ge {reported} ] || echo sae-fail a"), &format!("trials = 200, {errors}"));
        assert_near(&result["components"][0]["corrected_rate"]["estimate"], 0.2, 1e-14);
        assert_near(&result["corrected_unreliability"], 0.2, 1e-14);
    }
}

#[test]
fn exits_signals_and_time_outs_are_crashes() {
    let result = tried("case $run in 0) exit 3;; 1) kill -9 $$;; 2) sleep 600;; esac", "trials = 4, timeout = 2");
    assert_eq!((&result["crashes"], &result["unreliability"]), (&3.into(), &0.75.into()));
    let folder = Folder::new();
    folder.write("t.sae", "component a; \"t\" = trial (command = \"./absent\", system = a);");
    folder.sae("run t.sae --allow-exec").refuses(&["t.sae:1", "could not be run"]);
}

#[test]
fn cancelling_leaves_no_child_behind() {
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        let folder = with_script("sleep 600 & echo $! > pid.new; mv pid.new pid; wait", "timeout = 600");
        let mut sae = folder.command(SAE).args(["run", "sub/t.sae", "--allow-exec"]).spawn().unwrap();
        wait_until(|| folder.path("sub/pid").exists());
        kill_process(Pid::from_child(&sae), signal).unwrap();
        assert!(!sae.wait().unwrap().success());
        wait_until(|| has_ended(folder.read("sub/pid").trim()));
    }
}

#[test]
fn the_solver_has_the_faults_that_are_switched_on() {
    let solver = Path::new(SAE).with_file_name("examples").join("solver");
    assert!(solver.exists(), "plain `cargo test` builds the example; otherwise run `cargo build --example solver`");
    let source = include_str!("../../examples/solver/solver.sae")
        .replace("../../target/debug/examples/solver", solver.to_str().unwrap());
    let result = Folder::new().write("s.sae", source).result("run s.sae --allow-exec");
    for (component, rate) in result["components"].as_array().unwrap().iter().zip([0.25, 0.1, 0.05f64]) {
        assert_near(&component["own_rate"]["estimate"], rate, 3.0 * (rate * (1.0 - rate) / 450.0).sqrt());
    }
    assert!(
        result["crashes"] == 0 && result["lower"].as_f64() < Some(0.03625) && result["upper"].as_f64() > Some(0.03625)
    );
}
