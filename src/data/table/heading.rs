//! What a column's heading says it holds.

/// The meanings that headings usually have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Time,
    /// A word such as `age`, which gives way to a plainer one.
    VagueTime,
    /// Times between failures.
    Gaps,
    /// Running totals of time.
    Cumulative,
    TotalTime,
    Lower,
    Upper,
    Entry,
    /// An entry time or a lower bound: only the user can say.
    Start,
    /// `failures`: times, a count or a status, by what stands beside it.
    Failures,
    /// A status in which 1 means failed.
    Failed,
    /// A status in which 1 means suspended, or the times of suspensions.
    Suspended,
    /// A status that does not say what 1 means.
    Status,
    LeftCensored,
    Count,
    /// `number`: a count, unless it merely numbers the rows.
    Number,
    Weight,
    Group,
    /// A word such as `supplier`, taken as the group when one is needed.
    Category,
    Identifier,
    Unknown,
}

const TIME_WORDS: &[&str] = &[
    "time",
    "times",
    "hours",
    "hour",
    "hrs",
    "hr",
    "km",
    "kms",
    "kilometers",
    "kilometres",
    "miles",
    "mileage",
    "distance",
    "cycles",
    "days",
    "weeks",
    "months",
    "years",
    "minutes",
    "mins",
    "seconds",
    "secs",
    "life",
    "lives",
    "lifetime",
    "lifetimes",
    "ttf",
    "duration",
    "survival",
    "revolutions",
    "operations",
    "runtime",
    "uptime",
];
const FILLER_WORDS: &[&str] =
    &["failure", "failures", "to", "at", "in", "of", "the", "h", "s", "test", "operating", "observed", "data"];
const CATEGORIES: &[&str] = &[
    "supplier",
    "vendor",
    "manufacturer",
    "maker",
    "make",
    "company",
    "brand",
    "model",
    "design",
    "type",
    "aircraft",
    "fleet",
    "plant",
    "site",
    "depot",
    "factory",
    "line",
    "location",
    "batch",
    "lot",
    "machine",
    "system",
    "product",
    "treatment",
    "population",
    "version",
    "variant",
    "name",
    "label",
    "source",
];

/// The lower-case words of a heading, split at punctuation and at capitals within a word.
pub(super) fn words(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (c, before) in heading.chars().zip(std::iter::once(' ').chain(heading.chars())).take(200) {
        if c.is_uppercase() && before.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase());
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

pub(super) fn is_time_word(word: &str) -> bool {
    TIME_WORDS.contains(&word)
}

/// Whether the whole of `text` is one name for a list of times, as `Failure times (hours)` is.
pub fn names_times(text: &str) -> bool {
    let words = words(text);
    let says_time = |word: &String| is_time_word(word) || ["interfailure", "between"].contains(&word.as_str());
    let is_named = words.iter().any(says_time) || words == ["failures", "at"];
    is_named && words.iter().all(|word| says_time(word) || FILLER_WORDS.contains(&word.as_str()))
}

impl Role {
    pub fn of(heading: &str) -> Self {
        let words = words(heading);
        let phrase = words.join(" ");
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(&word.as_str()));
        let is = |wanted: &[&str]| wanted.contains(&phrase.as_str());
        let timely = has(TIME_WORDS) || has(&["age", "t"]);
        // `left` is a bound in `left (hours)`, but a sample in `left pump`.
        let only = |wanted: &[&str]| {
            let fits = |word: &String| {
                is_time_word(word) || ["h", "t", "age", "bound", "limit", "interval"].contains(&word.as_str())
            };
            has(wanted)
                && words.iter().filter(|word| !fits(word) && !word.starts_with(|c: char| c.is_ascii_digit())).count()
                    == 1
        };
        let suspends = has(&[
            "censored",
            "suspended",
            "suspension",
            "suspensions",
            "survived",
            "survivors",
            "unfailed",
            "running",
        ]);
        let counts = has(&["number", "no", "num", "n", "count", "total"]);
        match () {
            () if has(&["entry", "truncation", "truncated", "entered"]) || is(&["tl"]) => Self::Entry,
            () if has(&["left"]) && suspends => Self::LeftCensored,
            () if only(&["lower", "left", "from"])
                || is(&["xl"])
                || (has(&["last"]) && has(&["inspected", "inspection"])) =>
            {
                Self::Lower
            }
            () if only(&["upper", "right", "to"]) || is(&["xr"]) => Self::Upper,
            () if only(&["start", "begin"]) => Self::Start,
            () if has(&["exposure", "ttt"]) || (has(&["total"]) && timely) || phrase.contains("time on test") => {
                Self::TotalTime
            }
            () if has(&["cumulative", "cum", "elapsed"]) || is(&["ft"]) => Self::Cumulative,
            () if has(&["interfailure", "between", "tbf", "gap", "gaps"]) || is(&["if", "interval", "intervals"]) => {
                Self::Gaps
            }
            () if is(&["failures", "fails", "events", "fc", "cfc"]) || (counts && has(&["failures", "failed"])) => {
                Self::Failures
            }
            () if is(&["failure count"]) => Self::Failures,
            () if suspends && !has(&["running", "failed", "failure"]) => Self::Suspended,
            () if timely && has(TIME_WORDS) && !has(&["status", "indicator", "flag"]) => Self::Time,
            () if has(&["censor", "censoring", "cens"]) || (suspends && !timely) => Self::Status,
            () if has(&["failed", "event", "dead", "died", "death", "broken"])
                && !has(&["not", "mode", "id", "date", "type"]) =>
            {
                Self::Failed
            }
            () if is(&["failure", "fail", "is failure", "failure flag", "failure indicator", "observed"]) => {
                Self::Failed
            }
            () if is(&[
                "count",
                "counts",
                "qty",
                "quantity",
                "n",
                "freq",
                "frequency",
                "multiplicity",
                "units",
                "sample size",
            ]) =>
            {
                Self::Count
            }
            () if has(&["qty", "quantity"]) || (counts && has(&["units", "items", "state"])) || is(&["unit count"]) => {
                Self::Count
            }
            () if has(&["status", "state"]) || is(&["code", "indicator", "delta", "outcome", "f s", "f or s"]) => {
                Self::Status
            }
            () if is(&["number", "num", "no"]) => Self::Number,
            () if is(&["weight", "weights", "wt"]) => Self::Weight,
            () if is(&[
                "group",
                "groups",
                "group name",
                "group id",
                "sample",
                "sample name",
                "subset",
                "subset id",
            ]) =>
            {
                Self::Group
            }
            () if timely || only(&["stop", "end"]) => Self::VagueTime,
            () if is(CATEGORIES) => Self::Category,
            () if is(&["", "unit", "item", "index", "row", "obs", "i", "fn", "sn", "unnamed 0", "specimen"]) => {
                Self::Identifier
            }
            () if has(&["id", "serial"]) || (words.len() > 1 && has(&["number", "no"])) => Self::Identifier,
            () => Self::Unknown,
        }
    }

    pub fn is_time(self) -> bool {
        matches!(self, Self::Time | Self::VagueTime | Self::Gaps | Self::Cumulative | Self::TotalTime)
    }
}
