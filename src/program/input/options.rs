//! The arguments that apply wherever life data is read.

use crate::data::{DecimalMark, Layout, Options};
use crate::program::arguments::{Argument, Arguments, Choice, Domain, Shape, Text};

const fn column(name: &'static str, summary: &'static str) -> Argument {
    Argument::new(name, Shape::Text(Text::Label), summary)
}

pub const DATA: Argument = Argument::new("data", Shape::Texts(Text::Path), "the data files; asked for when left out");
pub const END: Argument = Argument::new(
    "end",
    Shape::Numbers(Domain::Positive),
    "when the test stopped, for units with no time of their own; one value, or one for each sample",
);
pub const UNITS: Argument = Argument::new(
    "units",
    Shape::Numbers(Domain::Whole { least: 1, most: 1_000_000_000_000_000 }),
    "units on test, where a file has failure times alone; one value, or one for each sample",
);
const TIME: Argument =
    Argument::new("time", Shape::Texts(Text::Label), "the column of times; several are samples side by side");
const STATUS: Argument = column("status", "the column that says which units failed");
const FAILED: Argument =
    Argument::new("failed", Shape::Number(Domain::Whole { least: 0, most: 1 }), "which of 0 and 1 marks a failure");
const COUNT: Argument = column("count", "the column that counts each row's units, or a summary's failures");
const GROUP: Argument = column("group", "the column that tells the samples apart");
const LOWER: Argument = column("lower", "the column of times that each unit outlived");
const UPPER: Argument = column("upper", "the column of times by which each unit had failed");
const ENTRY: Argument = column("entry", "the column of ages at which units were first watched");
const TOTAL_TIME: Argument = column("total_time", "a summary's column of total times on test");
const IGNORE: Argument = Argument::new("ignore", Shape::Texts(Text::Label), "columns to leave unread");
const SHEET: Argument = column("sheet", "the sheet of a workbook");
const HEADER: Argument =
    Argument::new("header", Shape::Number(Domain::Whole { least: 1, most: 300 }), "the line that holds the headings");
const DECIMAL: Argument =
    Argument::new("decimal", Shape::Choice(&[Choice::new("point"), Choice::new("comma")]), "the decimal mark");
const LAYOUT: Argument = Argument::new(
    "layout",
    Shape::Choice(&[Choice::new("sae"), Choice::new("times")]),
    "whether a list starts with its number of units, or is all times",
);

pub const ARGUMENTS: &[Argument] = &[
    DATA, GROUP, TIME, STATUS, FAILED, COUNT, LOWER, UPPER, ENTRY, IGNORE, SHEET, HEADER, DECIMAL, LAYOUT, UNITS, END,
    TOTAL_TIME,
];

/// All but the last: in a component, `total_time` is a number.
pub const COMPONENT_ARGUMENTS: &[Argument] = ARGUMENTS.split_at(ARGUMENTS.len() - 1).0;

/// Those that apply to a single column of times.
pub const SERIES_ARGUMENTS: &[Argument] = &[
    DATA,
    column("time", "the column of times"),
    IGNORE,
    SHEET,
    HEADER,
    DECIMAL,
    Argument::new(
        "layout",
        Shape::Choice(&[Choice::new("times")]),
        "says that every number is a time, whatever their columns",
    ),
];

pub fn options(arguments: &Arguments) -> Options {
    Options {
        layout: arguments.get(&LAYOUT).map(|layout: &str| if layout == "sae" { Layout::Sae } else { Layout::Times }),
        sheet: arguments.get(&SHEET),
        header: arguments.get(&HEADER),
        decimal: arguments
            .get(&DECIMAL)
            .map(|mark: &str| if mark == "comma" { DecimalMark::Comma } else { DecimalMark::Point }),
        time: arguments.get(&TIME).unwrap_or_default(),
        status: arguments.get(&STATUS),
        one_is_failed: arguments.get(&FAILED).map(|code: u64| code == 1),
        count: arguments.get(&COUNT),
        group: arguments.get(&GROUP),
        lower: arguments.get(&LOWER),
        upper: arguments.get(&UPPER),
        entry: arguments.get(&ENTRY),
        total_time: arguments.get(&TOTAL_TIME),
        ignore: arguments.get(&IGNORE).unwrap_or_default(),
        ..Options::default()
    }
}
