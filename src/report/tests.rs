use super::plot::{Axis, Mark};
use super::*;

const HOSTILE: &str = "=cmd|<script>&\x1b[2J*x*";

fn rendered(format: Format) -> String {
    let mut report = Report::new(HOSTILE);
    report.name = HOSTILE.to_owned();
    report.warn(HOSTILE);
    report.note("Data", HOSTILE);
    report.figure(HOSTILE, -2.5);
    let mut table = Table::new(HOSTILE, [HOSTILE, "MTBF"]);
    table.row([HOSTILE.into(), (1.0 / 3.0).into()]);
    report.table(table);
    let mut plot = Plot::new(HOSTILE, Axis::linear(HOSTILE), Axis::categories([HOSTILE.to_owned()]));
    plot.add(HOSTILE, Mark::Points, 0, vec![(1.0, 0.0)]);
    report.plot(plot);
    report.data = record! { bound: f64::INFINITY, skipped: None::<f64>, zero: -0.0 };
    let mut out = Vec::new();
    format.write(&[report], &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn no_format_passes_on_a_control_character() {
    for format in [Format::Text, Format::Json, Format::Csv, Format::Markdown, Format::Html, Format::Svg] {
        assert!(!rendered(format).contains('\x1b'), "{format:?}");
    }
}

#[test]
fn users_text_stays_text_in_markup() {
    assert!(!rendered(Format::Html).contains("<script"));
    let svg = rendered(Format::Svg);
    let drawing = roxmltree::Document::parse(&svg).unwrap();
    assert!(drawing.descendants().any(|node| node.text() == Some("=cmd|<script>&␛[2J*x*")));
    let markdown = rendered(Format::Markdown);
    let events: Vec<_> = pulldown_cmark::Parser::new(&markdown).collect();
    use pulldown_cmark::{Event, Tag};
    assert!(
        !events
            .iter()
            .any(|event| matches!(event, Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Emphasis)))
    );
}

#[test]
fn csv_has_full_precision_and_no_formula() {
    let text = rendered(Format::Csv);
    let mut reader = ::csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    let cells: Vec<String> =
        reader.records().flat_map(|row| row.unwrap().iter().map(str::to_owned).collect::<Vec<_>>()).collect();
    assert!(cells.iter().all(|cell| !cell.starts_with('=')));
    assert!(cells.contains(&"-2.5".to_owned()) && cells.contains(&"0.3333333333333333".to_owned()));
}

#[test]
fn json_leaves_out_the_absent_and_nulls_the_unbounded() {
    assert!(rendered(Format::Json).ends_with("\"bound\":null,\"zero\":0.0}]}\n"));
}

#[test]
fn a_wide_table_continues_below() {
    let mut table = Table::new("T", ["Sample", "First", "Second"]);
    table.row(["a".into(), 1.5.into(), 20.0.into()]);
    table.row(["b".into(), 10.25.into(), 3.0.into()]);
    let mut report = Report::new("V");
    report.table(table);
    let lines = text::lines(&report, text::Layout { width: 18, ..text::Layout::FILE });
    let lines: Vec<String> = lines.iter().map(styled::Line::text).collect();
    let expected = ["  Sample  First", "  a        1.5", "  b       10.25", "", "  Sample  Second", "  a           20"];
    assert_eq!(lines[3..9], expected);
}
