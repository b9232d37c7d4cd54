//! The words that say what became of a unit.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Failed,
    Suspended,
    Left,
    Interval,
}

const FAILED: &[&str] =
    &["f", "failed", "failure", "fail", "event", "exact", "dead", "died", "broken", "uncensored", "observed"];
const SUSPENDED: &[&str] = &[
    "s",
    "c",
    "r",
    "rc",
    "suspended",
    "suspension",
    "susp",
    "censored",
    "censor",
    "cens",
    "right",
    "right censored",
    "survived",
    "survivor",
    "running",
    "still running",
    "working",
    "alive",
    "unfailed",
    "not failed",
    "runout",
    "run out",
];
const LEFT: &[&str] = &["l", "lc", "left", "left censored"];
const INTERVAL: &[&str] = &["i", "ic", "interval", "interval censored"];

impl Status {
    pub fn of_word(text: &str) -> Option<Self> {
        let fold = |byte: u8| if matches!(byte, b'-' | b'_') { b' ' } else { byte.to_ascii_lowercase() };
        let among = |words: &[&str]| {
            words.iter().any(|word| word.len() == text.len() && text.bytes().map(fold).eq(word.bytes()))
        };
        let kinds =
            [(FAILED, Self::Failed), (SUSPENDED, Self::Suspended), (LEFT, Self::Left), (INTERVAL, Self::Interval)];
        kinds.into_iter().find(|(words, _)| among(words)).map(|(_, status)| status)
    }

    /// Whether `text` can only mean that a unit did not fail, as `C` or `right` need not.
    pub fn plainly_suspended(text: &str) -> bool {
        text.len() > 5 && Self::of_word(text) == Some(Self::Suspended)
    }
}

/// A 0 or 1, in figures or in words.
pub(super) fn flag(text: &str) -> Option<bool> {
    let among = |words: &[&str]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    match text {
        "1" => Some(true),
        "0" => Some(false),
        _ if among(&["yes", "y", "true"]) => Some(true),
        _ if among(&["no", "n", "false"]) => Some(false),
        _ => text
            .strip_prefix(['0', '1'])?
            .strip_prefix(['.', ','])?
            .bytes()
            .all(|byte| byte == b'0')
            .then(|| text.starts_with('1')),
    }
}
