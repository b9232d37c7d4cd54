//! Independently computed answers, in the folder that `SAE_REFERENCE` names.

use std::collections::HashMap;

use sae::stats::lrt::NullDistribution;
use serde_json::Value;

use crate::support::{Folder, assert_near};

fn path(name: &str) -> String {
    let folder = std::env::var("SAE_REFERENCE")
        .unwrap_or_else(|_| panic!("SAE_REFERENCE must name the folder of reference data"));
    std::fs::canonicalize(format!("{folder}/{name}")).unwrap().display().to_string()
}

struct Row(HashMap<String, String>);

impl Row {
    fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap()
    }
}

fn rows(name: &str) -> Vec<Row> {
    let rows: Vec<Row> =
        csv::Reader::from_path(path(name)).unwrap().deserialize().map(|row| Row(row.unwrap())).collect();
    assert!(!rows.is_empty());
    rows
}

#[test]
#[ignore = "needs SAE_REFERENCE"]
fn the_cdf_of_l() {
    let mut worst = 0.0f64;
    for row in rows("lrt/cdf.csv") {
        let counts: Vec<u64> = row.text("failures").split(' ').map(|count| count.parse().unwrap()).collect();
        let p = NullDistribution::new(&counts).unwrap().cdf(row.number("statistic").ln()).lower();
        worst = worst.max((p / row.number("p_value") - 1.0).abs());
        assert!(worst <= 1e-10, "{:?} gave {p}", row.0);
    }
    println!("worst relative error {worst:e}");
}

#[test]
#[ignore = "needs SAE_REFERENCE"]
fn the_percentage_points_of_l() {
    let mut worst = 0.0f64;
    for row in rows("lrt/points.csv") {
        let distribution =
            NullDistribution::new(&vec![row.number("failures") as u64; row.number("samples") as usize]).unwrap();
        worst = worst.max((distribution.ln_quantile(row.number("alpha")).unwrap().exp() - row.number("true")).abs());
        assert!(worst <= 1e-9, "{:?}", row.0);
    }
    println!("worst error {worst:e}");
}

#[test]
#[ignore = "needs SAE_REFERENCE"]
fn proschans_aircraft_give_one_answer_in_every_layout() {
    let mut aircraft = std::collections::BTreeMap::<String, Vec<f64>>::new();
    for row in rows("life/proschan_aircon.csv") {
        aircraft.entry(format!("a{}", row.text("aircraft"))).or_default().push(row.number("interval_hours"));
    }
    let (folder, mut workbook) = (Folder::new(), rust_xlsxwriter::Workbook::new());
    let (sheet, mut summary) = (workbook.add_worksheet(), "group,failures,total time\n".to_owned());
    for (column, (name, times)) in (0..).zip(&aircraft) {
        folder.write(
            name,
            format!("{} units\n{}", times.len(), times.iter().map(|time| format!("{time}\n")).collect::<String>()),
        );
        summary += &format!("{name},{},{}\n", times.len(), times.iter().sum::<f64>());
        sheet.write(0, column, name).unwrap().write_column(1, column, times.iter().copied()).unwrap();
    }
    workbook.save(folder.path("book.xlsx")).unwrap();
    let names: Vec<&str> = aircraft.keys().map(String::as_str).collect();
    let line = |row: usize| {
        aircraft
            .values()
            .map(|times| times.get(row).map_or(String::new(), f64::to_string))
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    folder
        .write("summary.csv", summary)
        .write("wide.csv", format!("{}\n{}", names.join(","), (0..30).map(line).collect::<String>()));

    let long = format!("{} --group aircraft", path("life/proschan_aircon.csv"));
    for files in [&long, &names.join(" "), "summary.csv", "wide.csv", "book.xlsx"] {
        // By Talbot inversion in mpmath.
        assert_near(&folder.result(&format!("lrt {files}"))["p_value"], 0.019653740092192104, 1e-13);
    }
}

#[test]
#[ignore = "needs SAE_REFERENCE"]
fn life_fits() {
    let (folder, mut worst) = (Folder::new(), [0.0f64; 2]);
    for row in rows("life/expected.csv") {
        let result = folder.result(&format!(
            "fit {} --model {}",
            path(&format!("life/{}", row.text("file"))),
            row.text("model")
        ));
        let fit = &result["fits"][0];
        for (name, value) in [("parameter_1", "value_1"), ("parameter_2", "value_2")]
            .into_iter()
            .filter(|(name, _)| !row.text(name).is_empty())
        {
            worst[0] = worst[0]
                .max((fit["parameters"][row.text(name)]["estimate"].as_f64().unwrap() / row.number(value) - 1.0).abs());
        }
        worst[1] = worst[1].max((fit["log_likelihood"].as_f64().unwrap() - row.number("log_likelihood")).abs());
        assert!(worst[0] <= 1e-5 && worst[1] <= 1e-6, "{:?} gave {fit}", row.0);
    }
    println!("worst errors of a parameter and a log-likelihood {worst:?}");
    let result = folder.result(&format!("fit {}", path("life/one_failure_last.csv")));
    assert_eq!((&result["fits"][0]["model"], result["skipped"].as_array().unwrap().len()), (&"exponential".into(), 5));
}

#[test]
#[ignore = "needs SAE_REFERENCE"]
fn files_as_their_owners_keep_them_are_fitted() {
    let folder = Folder::new();
    for (file, flags, units, failures) in [
        ("meeker_ShockAbsorber.csv", "", 38, 11),
        ("meeker_HeatExchanger.csv", "", 300, 11),
        ("surpyval_tires.csv", "--failed 0", 34, 11),
        ("relife_power_transformer.csv", "", 1650, 318),
        ("reliashiny_acid_gas_compressor.csv", "", 200, 200),
    ] {
        let result = folder.result(&format!("fit {} {flags}", path(&format!("as-saved/{file}"))));
        assert_eq!((&result["units"], &result["failures"]), (&units.into(), &failures.into()), "{file}");
        assert_eq!(result["fits"].as_array().unwrap().len(), 6, "{result}");
    }
    // By a direct maximisation of the truncated likelihood in SciPy.
    let transformers = folder.result(&format!("fit {} --model weibull", path("as-saved/relife_power_transformer.csv")));
    assert_near(&transformers["fits"][0]["parameters"]["shape"]["estimate"], 3.465972, 1e-5);
}

#[test]
#[ignore = "needs SAE_REFERENCE"]
fn software_growth() {
    let folder = Folder::new();
    for row in rows("growth/expected.csv") {
        let workbook =
            (row.text("file") == "sys1.csv").then(|| format!("{} --sheet SYS1", path("growth/model_data.xlsx")));
        for data in workbook.into_iter().chain([path(&format!("growth/{}", row.text("file")))]) {
            let result = folder.result(&format!("growth {data} --first {} --confidence 0.7,0.95", row.text("first")));
            assert_near(&result["zeta"], row.number("zeta"), 1e-10);
            let found = [&result["faults"], &result["bounds"][0]["upper"], &result["bounds"][1]["upper"]]
                .map(|count| count.as_u64());
            assert_eq!(
                found,
                ["faults", "upper_70", "upper_95"].map(|column| row.text(column).parse().ok()),
                "{:?}",
                row.0
            );
        }
    }
}

#[test]
#[ignore = "needs SAE_REFERENCE"]
fn fault_trees() {
    let folder = Folder::new();
    for row in rows("fault-trees/expected.csv").iter().filter(|row| !row.text("unreliability").is_empty()) {
        let count = Some(row.text("cut_sets")).filter(|count| !count.is_empty());
        let details = if count.is_some() { "all" } else { "none" };
        let result = folder
            .result(&format!("evaluate {} --details {details}", path(&format!("fault-trees/{}", row.text("file")))));
        let six_digits = |chance: f64| format!("{chance:.5e}");
        assert_eq!(
            six_digits(result["unreliability"].as_f64().unwrap()),
            six_digits(row.number("unreliability")),
            "{:?}",
            row.0
        );
        assert_eq!(result["cut_set_count"].as_str(), count, "{:?}", row.0);
    }
}

#[test]
#[ignore = "needs SAE_REFERENCE"]
fn moores_limits() {
    let arguments = "method = (bivariate, bootstrap, univariate), confidence = (0.5, 0.8, 0.9, 0.95), trials = 100000";
    let results = Folder::new().run(&crate::assessing::moore("scale = 400, shape = 2, tested = 30", arguments));
    let mut worst = 0.0f64;
    for row in rows("moore_limits.csv") {
        let find =
            |list: &[Value], key: &str, value: Value| list.iter().find(|item| item[key] == value).unwrap().clone();
        let system = find(&results, "name", row.text("system").into());
        let method = find(system["methods"].as_array().unwrap(), "method", row.text("method").into());
        let limits = find(method["limits"].as_array().unwrap(), "confidence", row.number("confidence").into());
        for side in ["lower", "upper"] {
            // The reference has four times the trials, and is rounded to five places.
            let error = limits["standard_errors"][side].as_f64().unwrap() * 1.25f64.sqrt();
            worst = worst.max(((limits[side].as_f64().unwrap() - row.number(side)).abs() - 5e-6) / error);
            assert!(worst <= 4.0, "{:?} gave {limits}", row.0);
        }
    }
    println!("worst departure {worst} standard errors");
}
