//! `evaluate` and `simulate`.

use serde_json::{Value, json};

use crate::support::{Folder, SAE, assert_near, finish, warnings};

fn with_units(unreliabilities: &[f64], rest: &str) -> String {
    let declare = |(name, chance): (char, &f64)| format!("component {name} = fixed (unreliability = {chance});\n");
    ('a'..='z').zip(unreliabilities).map(declare).collect::<String>() + rest
}

fn evaluated(unreliabilities: &[f64], structure: &str) -> Value {
    Folder::new()
        .run(&with_units(unreliabilities, &format!("\"e\" = evaluate (system = s); system s = {structure};")))
        .remove(0)
}

#[test]
fn korvers_system_and_his_table_2() {
    let [exact, crude] = &Folder::new().results("run example:korver.sae")[..] else { panic!() };
    assert_near(&exact["unreliability"], 0.01925, 1e-15);
    assert_eq!((&exact["cut_set_count"], &exact["path_set_count"]), (&json!("2"), &json!("2")));
    assert_near(&exact["approximations"]["rare_event"], 0.02, 1e-15);
    assert_near(&crude["unreliability"], 0.01925, 4.0 * 1.4e-4);
    assert_near(&crude["missions_between_failures"], 51.948, 1.5);
    Folder::new().sae("run example:korver.sae --program crude").says(&["51.948", "seed 1"]);
    for (rates, expected) in [
        ([0.25, 0.1, 0.05], 0.03625),
        ([0.03, 0.1, 0.05], 0.00435),
        ([0.03, 0.2, 0.05], 0.0072),
        ([0.03, 0.2, 0.1], 0.0084),
    ] {
        assert_near(&evaluated(&rates, "parallel (a, series (b, c))")["unreliability"], expected, 1e-15);
    }
}

#[test]
fn locks_system_that_is_not_coherent() {
    let result = evaluated(&[0.1, 0.2, 0.3], "parallel (a, series (b, not (c)))");
    assert_near(&result["reliability"], 0.9 + 0.1 * 0.8 * 0.3, 1e-15);
    assert_eq!(result["coherent"], false);
    let cuts: Vec<_> =
        result["cut_sets"].as_array().unwrap().iter().map(|cut| json!([cut["failed"], cut["working"]])).collect();
    assert_eq!(cuts, [json!([["a"], ["c"]]), json!([["a", "b"], []])]);
    assert!(
        result["omitted"].to_string().contains("not coherent")
            && result["approximations"].get("esary_proschan_upper").is_none()
    );
}

#[test]
fn a_bridge_is_the_same_by_paths_and_by_cuts() {
    for structure in ["paths ((a, d), (b, e), (a, c, e), (b, c, d))", "cuts ((a, b), (d, e), (a, c, e), (b, c, d))"] {
        // 2p² + 2p³ − 5p⁴ + 2p⁵.
        assert_near(&evaluated(&[0.1; 5], structure)["reliability"], 0.97848, 1e-15);
    }
    assert_near(&evaluated(&[0.1; 4], "atleast (3, a, b, c, d)")["reliability"], 0.9477, 1e-15);
}

#[test]
fn importance_is_infinite_where_it_is() {
    let result = evaluated(&[0.1, 0.2, 0.3], "parallel (a, series (b, c))");
    let first = &result["importance"][0];
    assert!(first["name"] == "a" && first["risk_reduction"].is_null());
    assert_near(&first["birnbaum"], 0.44, 1e-15);
    assert_near(&first["risk_achievement"], 10.0, 1e-13);
    assert_eq!(evaluated(&[0.1; 3], "series (a, parallel (b, c))")["single_points_of_failure"], json!(["a"]));
}

#[test]
fn small_chances_keep_their_digits_or_say_that_they_cannot() {
    assert_near(&evaluated(&[1e-6; 5], "parallel (a, b, c, d, e)")["unreliability"], 1e-30, 1e-44);
    assert!(warnings(&evaluated(&[1e-200; 2], "parallel (a, b)")).contains("is not 0"));
    let nines = Folder::new().run("component a = fixed (reliability = 0.999999999999); \"e\" = evaluate (system = a);");
    assert_near(&nines[0]["unreliability"], 1e-12, 1e-27);
}

#[test]
fn life_models_give_a_mean_life_and_a_plot() {
    let folder = Folder::new();
    let source = "component as, table = exponential (failures = 2, total_time = 2000); system series = parallel (as, table);
        \"e\" = evaluate (system = series, mission = 100); \"bare\" = evaluate (system = series, mission = 100, details = none);";
    let results = folder.run(source);
    assert_near(&results[0]["mean_life"], 1500.0, 1e-6);
    assert!(results[1].get("cut_set_count").is_none() && results[1]["reliability"] == results[0]["reliability"]);
    folder.sae("run source.sae --plot r.svg").says(&["series: parallel", "└─ table"]);
    assert!(folder.read("r.svg").contains("Reliability over time"));
}

#[test]
fn a_fault_tree_is_a_command_or_a_part_of_a_system() {
    let unreliability = |mission: f64| {
        let (train, power) = (1.0 - 0.998 * (-3e-5 * mission).exp(), 0.04 * (1.0 - (-1e-5 * mission).exp()));
        1.0 - (1.0 - 1e-5) * (1.0 - power) * (1.0 - train * train)
    };
    let folder = Folder::new();
    assert_near(&folder.result("evaluate example:cooling.xml")["unreliability"], unreliability(8760.0), 1e-14);
    assert_near(
        &folder.result("simulate example:cooling.xml --mission 720")["exact_unreliability"],
        unreliability(720.0),
        1e-14,
    );
    // Its own gates add nothing, because their events are the same units.
    let source = "system plant = openpsa (\"example:cooling.xml\"); system power = openpsa (\"example:cooling.xml\", top = \"no-power\");
        system both = series (plant, power); \"e\" = evaluate (system = both);";
    assert_near(&folder.run(source)[0]["unreliability"], unreliability(8760.0), 1e-14);
    let clash = "component tank = fixed (reliability = 1); system s = series (tank, openpsa (\"example:cooling.xml\")); \"e\" = evaluate (system = s);";
    folder.write("clash.sae", clash).sae("run clash.sae").refuses(&["`tank` is both a component and a basic event"]);
    folder.sae("evaluate").refuses(&["Open-PSA files"]);
}

#[test]
fn a_compiled_program_carries_the_declarations_that_it_needs() {
    let folder = Folder::new();
    folder
        .write(
            "s.sae",
            with_units(&[0.5, 0.25, 0.125], "\"pair\" = evaluate (system = s); system s = parallel (a, b);"),
        )
        .sae("compile s.sae")
        .says(&[]);
    assert!(!folder.read("pair").contains("0.125"));
    assert_near(&folder.result("run pair")["unreliability"], 0.125, 0.0);
}

#[test]
fn a_seed_gives_the_same_digits_on_any_number_of_threads() {
    let folder = Folder::new();
    for example in ["example:korver.sae", "example:bridge.sae"] {
        let on = |threads| {
            finish(folder.command(SAE).args(["run", example, "--format", "json"]).env("RAYON_NUM_THREADS", threads), "")
                .out
        };
        assert!(on("1").contains("\"seed\":1") && on("1") == on("5"));
    }
}

#[test]
fn a_long_chain_of_systems_is_no_danger() {
    let links: String = (1..20_000).map(|link| format!("system s{link} = not (s{});\n", link - 1)).collect();
    let source = with_units(
        &[0.25],
        &format!(
            "system s0 = a;\n{links}\"e\" = evaluate (system = s19999); \"m\" = simulate (system = s19999, trials = 640);"
        ),
    );
    assert_near(&Folder::new().run(&source)[0]["unreliability"], 0.75, 0.0);
}
