//! Independently computed answers, in the folder that `SAE_REFERENCE` names.

use std::collections::HashMap;

use sae::stats::lrt::NullDistribution;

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
