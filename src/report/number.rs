//! How numbers are written, the same way in every report.

use std::f64::consts::LN_10;

const DIGITS: usize = 6;

/// Six significant digits.
pub fn figure(x: f64) -> String {
    rounded(x, DIGITS)
}

/// `digits` significant digits, without trailing zeros, and with an exponent only at the extremes.
pub fn rounded(x: f64, digits: usize) -> String {
    if x == 0.0 {
        return "0".to_owned();
    }
    if x.is_infinite() {
        return if x > 0.0 { "infinite" } else { "-infinite" }.to_owned();
    }
    let digits = digits.clamp(1, 17);
    let scientific = format!("{x:.*e}", digits - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else { return scientific };
    match exponent.parse::<i32>() {
        Ok(power @ -4..=8) => trim(&format!("{x:.*}", (digits as i32 - 1 - power).max(0) as usize)).to_owned(),
        _ => format!("{}e{exponent}", trim(mantissa)),
    }
}

fn trim(decimal: &str) -> &str {
    if decimal.contains('.') { decimal.trim_end_matches('0').trim_end_matches('.') } else { decimal }
}

/// A value in [0, 1] from its logarithm, never rounded to 0 or 1 unless it is that.
pub fn probability_from_ln(ln: f64) -> String {
    let value = ln.exp();
    if value.is_normal() || !ln.is_finite() {
        return probability(value, -ln.exp_m1());
    }
    let log = ln / LN_10;
    // The logarithm's own rounding leaves fewer digits of the value the larger it is.
    let digits = (11.0 - (-log).log10().ceil()).clamp(1.0, DIGITS as f64) as usize;
    match rounded(10f64.powf(log - log.floor()), digits).as_str() {
        "10" => format!("1e{}", log.floor() + 1.0),
        mantissa => format!("{mantissa}e{}", log.floor()),
    }
}

/// A value in [0, 1], with enough digits near 1 to show three of its complement.
pub fn probability(value: f64, complement: f64) -> String {
    if complement >= 1e-4 || complement <= 0.0 {
        figure(value)
    } else if complement < 1e-12 {
        format!("1 - {}", rounded(complement, 3))
    } else {
        rounded(1.0 - complement, (2.0 - complement.log10().floor()) as usize)
    }
}

/// A number as the user gave it: every digit, and no more.
pub fn exact(x: f64) -> String {
    if x == 0.0 || (1e-4..1e15).contains(&x.abs()) { format!("{}", x + 0.0) } else { format!("{x:e}") }
}

/// A level as a percentage, such as `97.5%`.
pub fn percent(level: f64) -> String {
    format!("{}%", rounded(100.0 * level, 14))
}

/// A whole number, with its thousands set apart.
pub fn count(n: impl std::fmt::Display) -> String {
    let digits = n.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 failure`, `4 failures`.
pub fn counted(n: impl std::fmt::Display, noun: &str) -> String {
    let n = count(n);
    format!("{n} {noun}{}", if n == "1" { "" } else { "s" })
}

/// `a, b and c`, cut short after `most`.
pub fn listed<T: std::fmt::Display>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    let others = items.count();
    if others > 0 {
        shown.push(format!("{} more", count(others)));
    }
    match shown.split_last() {
        Some((last, first)) if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => shown.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_six_digits() {
        let cases = [
            (0.4751689, "0.475169"),
            (19.175, "19.175"),
            (1234567.8, "1234568"),
            (1.766e-7, "1.766e-7"),
            (2e10, "2e10"),
        ];
        for (value, text) in cases {
            assert_eq!(figure(value), text);
        }
    }

    #[test]
    fn probabilities_never_round_to_an_end() {
        assert_eq!(probability_from_ln(-1000.0), "5.07596e-435");
        assert_eq!(probability_from_ln(-1.234e-9), "0.99999999877");
        assert_eq!(probability(1.0, 1e-30), "1 - 1e-30");
        assert_eq!([0.0, f64::NEG_INFINITY].map(probability_from_ln), ["1", "0"]);
    }

    #[test]
    fn counts_and_lists_read_as_english() {
        assert_eq!([counted(1, "unit"), counted(1234567, "unit")], ["1 unit", "1,234,567 units"]);
        assert_eq!([listed(1..=3, 5), listed(1..=9, 2)], ["1, 2 and 3", "1, 2 and 7 more"]);
        assert_eq!(percent(0.975), "97.5%");
    }
}
