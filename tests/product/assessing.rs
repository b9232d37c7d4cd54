//! `assess`.

use crate::support::{Folder, assert_near, warnings};

/// Moore's three systems, of units that each have their own estimate.
pub fn moore(unit: &str, arguments: &str) -> String {
    let systems =
        [("series", "series (a, b, c)"), ("mixed", "series (a, parallel (b, c))"), ("parallel", "parallel (a, b, c)")];
    let programs = systems.map(|(name, structure)| {
        format!("system {name} = {structure}; \"{name}\" = assess (system = {name}, mission = 100, {arguments});\n")
    });
    ["a", "b", "c"].map(|name| format!("component {name} = weibull ({unit});\n")).concat() + &programs.concat()
}

#[test]
fn the_report_has_limits_mtbf_and_the_confidence_in_a_goal() {
    let source = "component a = exponential (failures = 0, total_time = 2000);
        \"l\" = assess (system = a, mission = 100, confidence = (0.8, 0.9), goal = 0.9, trials = 200000, method = (bootstrap, pivotal));";
    let result = &Folder::new().run(source)[0];
    let method = &result["methods"][1];
    assert_eq!((&result["estimate"], &method["method"]), (&1.0.into(), &"pivotal".into()));
    // −ln R is exponential with rate 20, so R²⁰ is uniform.
    let limits = &method["limits"][1];
    for (key, share) in [("lower", 0.05f64), ("upper", 0.95), ("one_sided_lower", 0.1)] {
        assert_near(&limits[key], share.powf(0.05), 4.0 * limits["standard_errors"][key].as_f64().unwrap());
    }
    assert_near(&limits["standard_errors"]["lower"], 0.05f64.powf(-0.95) / 20.0 * (0.05 * 0.95 / 2e5f64).sqrt(), 1e-4);
    assert_near(&limits["mtbf_lower"], 2000.0 / 20f64.ln(), 10.0);
    assert_near(&method["goal_confidence"], 1.0 - 0.9f64.powi(20), 0.003);
}

#[test]
fn pivotal_limits_cover_on_moores_systems() {
    // A unit reliability of 0.881.
    for result in Folder::new().run(&moore("scale = 280.94, shape = 2, tested = 20", "trials = 199, coverage = 1500")) {
        let coverage = result["methods"][0]["limits"][0]["coverage"].as_f64().unwrap();
        assert!((0.86..0.93).contains(&coverage), "{coverage}");
    }
}

#[test]
fn a_bridge_gets_the_same_limits_by_paths_and_by_cuts() {
    let limits: Vec<_> = Folder::new()
        .results("run example:bridge.sae")
        .iter()
        .map(|result| result["methods"][0]["limits"][0].clone())
        .collect();
    assert_near(&limits[0]["lower"], limits[1]["lower"].as_f64().unwrap(), 1e-14);
}

#[test]
fn each_kind_of_data_is_drawn_in_the_way_that_suits_it() {
    let folder = Folder::new();
    folder
        .write("inspected.csv", "lower,upper,count\n0,100,3\n100,200,6\n200,300,5\n300,,9\n")
        .write("plain.dat", "12 units\n90 150 160 220 310");
    let source = "component a = weibull (data = \"plain.dat\"); component b = lognormal (data = \"example:pumps.csv\");
        component c = weibull (data = \"inspected.csv\"); component d = gamma (data = \"plain.dat\");
        component e = exponential (data = \"plain.dat\"); component f = weibull (scale = 400, shape = 2, tested = 1e6);
        system s = series (a, b, c, d, e, f); \"l\" = assess (system = s, mission = 50, trials = 400, method = (pivotal, bootstrap), coverage = 2);";
    let result = &folder.run(source)[0];
    let mut ways: Vec<String> = Vec::new();
    for component in result["components"].as_array().unwrap() {
        ways.extend(
            component["draws"]
                .as_array()
                .unwrap()
                .iter()
                .map(|draw| format!("{} {}", component["name"], draw["draw"]).replace('"', "")),
        );
    }
    for expected in [
        "a exact pivot",
        "b approximate pivot",
        "c normal log parameters",
        "c refit of resampled rows",
        "d normal log parameters",
        "e -ln R from Gamma(6, rate 62)",
        "f normal log parameters",
    ] {
        assert!(ways.iter().any(|way| way == expected), "{expected} is not in {ways:?}");
    }
}

#[test]
fn doubtful_draws_are_counted_and_too_little_data_is_named() {
    let folder = Folder::new();
    let result = &folder.run("component a = weibull (scale = 400, shape = 2, tested = 3); \"l\" = assess (system = a, mission = 50, method = (univariate, bivariate));")[0];
    let draws = &result["components"][0]["draws"];
    assert!(
        draws[0]["clamped"].as_u64() > Some(500)
            && draws[1]["redrawn"].as_u64() > Some(0)
            && warnings(result).contains("a by univariate")
    );

    let uniform = folder.run("component a = exponential (failures = 1, total_time = 300); \"l\" = assess (system = a, mission = 100, prior = uniform);");
    assert!(warnings(&uniform[0]).contains("failure-free mission"));

    folder
        .write("one.dat", "5 units\n100")
        .write("s.sae", "component pump = weibull (data = \"one.dat\"); \"l\" = assess (system = pump, mission = 1);");
    folder.sae("run s.sae").refuses(&["component `pump`", "one.dat:1", "only one failure time"]);
}
