//! Numbers as people write them, with either decimal mark and with thousands set apart.

use super::DecimalMark;
use super::error::quoted;

const GROUP_SPACES: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

impl DecimalMark {
    /// The decimal mark, and the other one, which may then set thousands apart.
    fn characters(self) -> (char, char) {
        match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        }
    }

    /// The finite number that `text` spells.
    pub(super) fn parse(self, text: &str) -> Option<f64> {
        let plain =
            (self == Self::Point || !text.contains('.')).then(|| fast_float2::parse::<f64, _>(text).ok()).flatten();
        plain.or_else(|| self.parse_grouped(text)).filter(|number| number.is_finite())
    }

    fn parse_grouped(self, text: &str) -> Option<f64> {
        let (mark, other) = self.characters();
        let (sign, unsigned) = text.strip_prefix(['-', '−']).map_or((1.0, text), |rest| (-1.0, rest));
        let (whole, fraction) = unsigned.split_once(mark).unwrap_or((unsigned, ""));
        let groups: Vec<&str> = whole.split(|c| c == other || GROUP_SPACES.contains(&c)).collect();
        let all_digits = |group: &&str| group.bytes().all(|byte| byte.is_ascii_digit());
        let well_grouped = match groups.as_slice() {
            [first, later @ ..] if !later.is_empty() => {
                (1..=3).contains(&first.len()) && !first.starts_with('0') && later.iter().all(|group| group.len() == 3)
            }
            _ => true,
        };
        if !well_grouped || !groups.iter().all(all_digits) {
            return None;
        }
        format!("{}.{fraction}", groups.concat()).parse::<f64>().ok().map(|number| sign * number)
    }

    /// Why `text` is no number.
    pub(super) fn complaint(self, text: &str) -> String {
        let shown = quoted(text);
        if is_number(text) {
            let (own, other) = if self == Self::Point { ("point", "comma") } else { ("comma", "point") };
            format!(
                "{shown} has a decimal {other}, but this file is read with a decimal {own}; mend it, or give `decimal = {other}`"
            )
        } else if text.parse::<f64>().is_ok() {
            format!("{shown} is not a finite number")
        } else {
            format!("{shown} is not a number")
        }
    }
}

/// Whether `text` is a number under either mark.
pub(super) fn is_number(text: &str) -> bool {
    DecimalMark::Point.parse(text).or_else(|| DecimalMark::Comma.parse(text)).is_some()
}

/// Whether `text` stands for "no value".
pub(super) fn is_missing(text: &str) -> bool {
    ["", "*", "-", "–", "—", ".", "na", "n/a", "#n/a", "nan", "null", "none"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word))
}

/// Works out a file's decimal mark from its numbers.
#[derive(Default)]
pub(super) struct MarkEvidence<Place> {
    certain: Option<DecimalMark>,
    /// The first number, such as `1,234`, whose value depends on the mark.
    doubtful: Option<(Place, String)>,
    small_whole_number: bool,
}

impl<Place: Copy> MarkEvidence<Place> {
    pub fn is_settled(&self) -> bool {
        self.certain.is_some()
    }

    pub fn see(&mut self, text: &str, place: Place) {
        if !text.contains(['.', ',']) {
            self.small_whole_number |= (1..=3).contains(&text.len());
        } else if !self.is_settled() {
            match (DecimalMark::Point.parse(text), DecimalMark::Comma.parse(text)) {
                (Some(_), Some(_)) => _ = self.doubtful.get_or_insert_with(|| (place, text.to_owned())),
                (Some(_), None) => self.certain = Some(DecimalMark::Point),
                (None, Some(_)) => self.certain = Some(DecimalMark::Comma),
                (None, None) => {}
            }
        }
    }

    /// The mark with any warning about it, or where and why it cannot be told.
    pub fn conclude(self, separator: Option<u8>) -> Result<(DecimalMark, Option<String>), (Place, String)> {
        let (None, Some((place, text))) = (self.certain, self.doubtful) else {
            return Ok((self.certain.unwrap_or(DecimalMark::Point), None));
        };
        let (as_point, as_comma) = (text.replace(',', ""), text.replace('.', "").replace(',', "."));
        match (separator, text.contains(',')) {
            (Some(b','), false) => Ok((DecimalMark::Point, None)),
            (None | Some(b'\t' | b'|'), false) if !self.small_whole_number => Ok((DecimalMark::Point, None)),
            (None | Some(b'\t' | b'|'), false) | (Some(b','), true) => Ok((
                DecimalMark::Point,
                Some(format!("`{text}` was read as {as_point}; if it means {as_comma}, give `decimal = comma`")),
            )),
            _ => Err((
                place,
                format!("`{text}` could mean {as_point} or {as_comma}; give `decimal = point` or `decimal = comma`"),
            )),
        }
    }
}
