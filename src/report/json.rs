use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::{Datum, Report, record};

/// Raised only by a change that would break a reader; new keys do not raise it.
const VERSION: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    version: u32,
    results: Vec<Entry<'a>>,
}

struct Entry<'a>(&'a Report);

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(report) = self;
        let common = record! {
            name: report.name.as_str(),
            kind: report.kind,
            warnings: Datum::list(report.warnings.iter().map(String::as_str)),
            verdict: report.verdict.as_str(),
            notes: Datum::list(report.notes.iter().map(|(label, text)| format!("{label}: {text}"))),
        };
        serializer.collect_map(common.present().chain(report.data.present()))
    }
}

/// Also escapes the control characters that JSON would allow raw, since a terminal may show it.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        if !fragment.contains(char::is_control) {
            return out.write_all(fragment.as_bytes());
        }
        fragment
            .chars()
            .try_for_each(|c| if c.is_control() { write!(out, "\\u{:04x}", u32::from(c)) } else { write!(out, "{c}") })
    }
}

pub(super) fn write(reports: &[Report], out: &mut dyn Write) -> io::Result<()> {
    let document = Document { version: VERSION, results: reports.iter().map(Entry).collect() };
    document.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, TerminalSafe))?;
    writeln!(out)
}
