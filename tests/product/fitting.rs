//! `fit` and `growth`.

use crate::support::{Folder, assert_near, warnings};

#[test]
fn a_censored_weibull_fit_agrees_with_r() {
    let result = Folder::new().result("fit example:pumps.csv --model weibull --mission 500 --intervals wald");
    let fit = &result["fits"][0];
    assert_eq!((&result["units"], &result["failures"]), (&24.into(), &11.into()));
    // By survreg in R's survival 3.5.3.
    assert_near(&fit["parameters"]["scale"]["estimate"], 2187.847391, 1e-5);
    assert_near(&fit["parameters"]["shape"]["estimate"], 2.361313166, 1e-8);
    assert_near(&fit["log_likelihood"], -95.7950639, 1e-7);
    assert_near(&fit["b10"]["lower"], 577.3009075, 1e-3);
    assert_near(&fit["covariance"][0][1], -78.48702027, 1e-3);
    assert_near(&fit["reliability"]["estimate"], 0.9698247519, 1e-8);
}

#[test]
fn groups_are_fitted_apart_and_ranked() {
    let folder = Folder::new();
    folder.write("lives.csv", "group,hours\na,1\nb,50\na,9\nb,52\na,2\nb,49\nb,51\na,30\nb,47\na,5\n");
    let results = folder.results("fit lives.csv");
    assert_eq!(results.iter().map(|result| result["group"].as_str().unwrap()).collect::<Vec<_>>(), ["a", "b"]);
    let fits = results[1]["fits"].as_array().unwrap();
    assert!(fits.len() == 6 && fits.is_sorted_by_key(|fit| fit["aicc"].as_f64()));
    assert_eq!(fits[5]["model"], "exponential");
    assert_near(&fits[5]["parameters"]["mtbf"]["estimate"], 49.8, 1e-10);
    // 18.307 is the 95% point of chi-squared with 10 degrees of freedom.
    assert_near(&results[1]["chi_squared_mtbf"]["lower"], 498.0 / 18.307, 1e-3);
}

#[test]
fn what_cannot_be_fitted_is_explained_and_the_rest_goes_on() {
    let folder = Folder::new();
    folder
        .write("none.csv", "hours,state,count\n100,S,23\n")
        .write("zero.csv", "hours\n4\n0\n9\n2\n")
        .write("equal.csv", "hours\n4\n4\n");
    let none = folder.result("fit none.csv");
    assert_eq!((none["fits"].as_array().unwrap().len(), none["skipped"].as_array().unwrap().len()), (0, 6));
    assert_near(&none["lower_bounds"]["mtbf"], 2300.0 / 10f64.ln(), 1e-9);

    let weibayes = folder.result("fit none.csv --model weibull --shape 2 --mission 200");
    assert_near(&weibayes["lower_bounds"]["reliability"], 0.1f64.powf(4.0 / 23.0), 1e-12);
    folder.write("three.csv", "hours\n980\n1000\n1030\n").sae("fit three.csv").says(&["too few units to rank"]);

    let zero = folder.result("fit zero.csv");
    assert_eq!(zero["fits"].as_array().unwrap().len(), 3);
    assert!(warnings(&zero).contains("weibull, gamma and lognormal not fitted: zero.csv:3"));

    let equal = folder.result("fit equal.csv --model weibull");
    assert_eq!(equal["fits"][0]["model"], "exponential");
    assert!(equal["skipped"][0]["reason"].as_str().unwrap().contains("all the times are equal"));
    folder.sae("fit equal.csv --model normal --shape 2").refuses(&["only `weibull` and `gamma`"]);
}

#[test]
fn life_figures_stay_above_zero() {
    let folder = Folder::new();
    folder.write("wide.csv", "hours\n1\n2\n3\n5\n90\n");
    let result = folder.result("fit wide.csv --model normal --mission 1");
    assert_eq!(result["fits"][0]["b10"]["lower"], 0.0);
    assert!(warnings(&result).contains("below 0"));
}

#[test]
fn growth_reads_gaps_or_totals_and_never_guesses_between_them() {
    let folder = Folder::new();
    let totals = "1\n3\n3\n8\n12\n21\n34\n60\n99\n";
    folder
        .write("gaps.txt", "1\n2\n0\n5\n4\n9\n13\n26\n39\n")
        .write("totals.csv", format!("FT\n{totals}"))
        .write("bare.txt", totals);
    for data in ["gaps.txt", "totals.csv", "bare.txt --times cumulative"] {
        assert_near(&folder.result(&format!("growth {data}"))["zeta"], 650.0 / 99.0, 1e-12);
    }
    folder.sae("growth bare.txt").refuses(&["bare.txt:1", "times = cumulative"]);
    folder.sae("growth gaps.txt --times cumulative").refuses(&["gaps.txt:3", "cannot fall"]);
    folder
        .write("counts.csv", "T,FC\n1,4\n2,0\n3,2\n")
        .sae("growth counts.csv")
        .refuses(&["counts.csv:1", "counts of failures"]);
    folder.sae("growth gaps.txt --first 12").refuses(&["only 9 failures"]);
    folder.sae("growth gaps.txt --end 50").refuses(&["start of testing", "99"]);
    let ended = folder.result("growth gaps.txt --end 200");
    assert_near(&ended["zeta"], (650.0 + 9.0 * 101.0) / 200.0, 1e-12);
    assert!(ended.get("bounds").is_none());
    assert_eq!(folder.result("growth gaps.txt --end 99")["bounds"], folder.result("growth gaps.txt")["bounds"]);
}

#[test]
fn growth_says_what_infinite_means() {
    let folder = Folder::new();
    folder.sae("growth example:nlr.dat --first 10").says(&["124 faults", "finite at any confidence below 0.531"]);
    let result = folder.write("worse.txt", "9 7 8 3 2 1").result("growth worse.txt");
    assert!(result["faults"].is_null() && result["bounds"][0]["upper"].is_null());
    assert!(warnings(&result).contains("no growth"));
}

#[test]
fn both_draw_their_plots() {
    let folder = Folder::new();
    folder.sae("fit example:pumps.csv --model gamma,normal --plot fit.svg").says(&[]);
    assert!(folder.read("fit.svg").contains("on gamma paper") && folder.read("fit.svg").contains("on normal paper"));
    folder
        .write("tiny.csv", "time\n5e-324\n1e-323\n1.5e-323\n")
        .sae("fit tiny.csv --model weibull --plot tiny.svg")
        .says(&[]);
    folder.sae("growth example:nlr.dat --plot growth.svg").says(&[]);
    assert!(folder.read("growth.svg").contains("95% bound"));
}
