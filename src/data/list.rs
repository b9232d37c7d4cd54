//! Lists of numbers: the 1986 layout, which starts with the number of units, or times alone.

use super::error::quoted;
use super::grid::head_lines;
use super::number::{MarkEvidence, is_number};
use super::status::{Status, flag};
use super::table::names_times;
use super::{Content, DecimalMark, Error, Layout, MAX_ROWS, Options, Reading, Sample, Survivors};
use crate::stats::{Life, Observation};

const MAX_UNITS: f64 = 1e15;

/// The words of a line up to its comment, without the punctuation between them.
fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let end = [line.find('#'), line.find("--")].into_iter().flatten().min().unwrap_or(line.len());
    let pieces = line[..end].split(|c: char| c.is_whitespace() && !matches!(c, '\u{a0}' | '\u{202f}') || c == ';');
    pieces.map(|word| word.trim_end_matches(',').trim_matches(['"', '\u{a0}'])).filter(|word| !word.is_empty())
}

fn has_digit(word: &str) -> bool {
    word.bytes().any(|byte| byte.is_ascii_digit())
}

fn is_whole(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}

fn bare(word: &str) -> String {
    word.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase()
}

fn speaks_of_size<'a>(mut words: impl Iterator<Item = &'a str>) -> bool {
    words
        .any(|word| ["n", "size", "units", "items", "tested", "specimens", "population"].contains(&bare(word).as_str()))
}

/// The number in a line such as `Sample size: 17`.
fn labelled_size(line: &str) -> Option<&str> {
    let (label, size) = line.rsplit_once([':', '=']).or_else(|| line.trim_end().rsplit_once([' ', '\t']))?;
    let size = words(size).next().filter(|first| is_whole(first) && words(size).count() == 1)?;
    (speaks_of_size(words(label)) && !has_digit(label)).then_some(size)
}

/// What the start of a list says about its first number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Opening {
    /// Words show that it is the sample size.
    LabelledSize,
    /// It is whole and alone on its line, so it could be either.
    LoneWhole,
    /// It is whole and alone, but words call it a time.
    LabelledTime,
    Time,
}

fn opening(text: &str) -> Opening {
    let lines: Vec<&str> = head_lines(text).collect();
    let starts_with_number = |line: &&str| words(line).next().is_some_and(is_number);
    let first = lines.iter().position(starts_with_number).unwrap_or(lines.len());
    if lines[..first].iter().any(|line| labelled_size(line).is_some()) {
        return Opening::LabelledSize;
    }
    let Some(line) = lines.get(first) else { return Opening::Time };
    let (above, below) = (first.checked_sub(1).map(|above| lines[above]), lines.get(first + 1).copied());
    let after: Vec<&str> = words(line).skip(1).collect();
    let heading_below = below.filter(|line| !has_digit(line));
    // In a table every row has words after its first number; in the 1986 layout the times stand alone.
    let is_row =
        |word: &&str| has_digit(word) || (Status::of_word(word).is_some() && !speaks_of_size(after.iter().copied()));
    let rows_alike = !after.is_empty()
        && below
            .is_some_and(|line| starts_with_number(&line) && words(line).nth(1).is_some_and(|word| !is_number(word)));
    if !words(line).next().is_some_and(is_whole) || after.first().is_some_and(is_row) {
        Opening::Time
    } else if speaks_of_size(after.iter().copied()) || heading_below.is_some_and(names_times) {
        Opening::LabelledSize
    } else if rows_alike {
        Opening::Time
    } else if names_times(&after.join(" ")) || (after.is_empty() && above.is_some_and(names_times)) {
        Opening::LabelledTime
    } else if !after.is_empty() || above.is_some_and(|line| speaks_of_size(words(line)) && words(line).count() <= 4) {
        Opening::LabelledSize
    } else {
        Opening::LoneWhole
    }
}

pub(super) fn begins_with_size(text: &str) -> bool {
    matches!(opening(text), Opening::LabelledSize | Opening::LoneWhole)
}

/// Whether separated text is only a run of numbers, perhaps under one title, rather than a table.
pub(super) fn is_plain(text: &str, separator: u8) -> bool {
    let is_numbers =
        |line: &str| words(line).all(is_number) && (separator != b',' || !line.contains(',') || line.contains(", "));
    head_lines(text).skip_while(|line| !line.contains(char::from(separator)) && !is_numbers(line)).all(is_numbers)
}

pub(super) fn read(text: &str, file: &str, options: &Options) -> Result<Reading<Vec<Sample>>, Error> {
    let opening = opening(text);
    let has_size = opening == Opening::LabelledSize || (opening == Opening::LoneWhole && !options.size_given_apart);
    let layout = options.layout.unwrap_or(if has_size { Layout::Sae } else { Layout::Times });
    if layout == Layout::Times && opening == Opening::LabelledSize {
        return Err(Error::new("this file states its own sample size, so it cannot be read as times alone"));
    }
    if options.layout.is_none() && layout == Layout::Times {
        refuse_hidden_columns(text)?;
    }
    let (numbers, mut warnings) = numbers(text, options)?;
    let Some(&(first, line)) = numbers.first() else { return Err(Error::at(1, "there are no numbers in this file")) };
    let times = if layout == Layout::Sae { &numbers[1..] } else { &numbers[..] };
    let survivors = match layout {
        Layout::Times => Survivors::Unstated,
        Layout::Sae if first.fract() != 0.0 || !(1.0..=MAX_UNITS).contains(&first) => {
            let cause = format!(
                "the number of units on test must be a whole number from 1 to 1e15, not {first}; if it is a time, give `layout = times`"
            );
            return Err(Error::at(line, cause));
        }
        Layout::Sae if times.len() as f64 > first => {
            let advice = if opening == Opening::LabelledSize {
                ""
            } else {
                "; if the first number is a time too, give `layout = times`"
            };
            let cause = format!("more failures ({}) than units on test ({first}, on line {line}){advice}", times.len());
            return Err(Error::at(times[first as usize].1, cause));
        }
        Layout::Sae => Survivors::Counted(first as u64 - times.len() as u64),
    };
    match opening {
        _ if options.layout.is_some() || options.size_given_apart => {}
        Opening::LoneWhole => warnings.push(format!(
            "the first number, {first}, was read as the number of units on test; say `layout = sae`, or `layout = times` if it is a time"
        )),
        Opening::LabelledTime if first >= numbers.len() as f64 - 1.0 => warnings.push(format!(
            "the first number, {first}, was read as a time; say `layout = times`, or `layout = sae` if it is the number of units"
        )),
        _ => {}
    }

    let observe = |&(time, line): &(f64, usize)| {
        Observation::new(Life::Failed(time)).map_err(|error| Error::at(line, format!("{error}: {time}")))
    };
    let observations = times.iter().map(observe).collect::<Result<_, _>>()?;
    let zero_line = times.iter().find(|(time, _)| *time == 0.0).map(|&(_, line)| line);
    let sample = Sample { group: None, content: Content::Lives { observations, survivors }, line, zero_line };
    let mut reading =
        Reading::new(vec![sample], if layout == Layout::Sae { "1986 layout" } else { "a list of failure times" });
    reading.warnings = warnings.into_iter().map(|warning| format!("{file}: {warning}")).collect();
    Ok(reading)
}

/// Columns without headings would otherwise pass for times, several to a line.
fn refuse_hidden_columns(text: &str) -> Result<(), Error> {
    let rows: Vec<Vec<&str>> =
        head_lines(text).map(|line| words(line).take_while(|word| is_number(word)).collect()).collect();
    let rows: Vec<_> = rows.into_iter().filter(|row: &Vec<_>| !row.is_empty()).collect();
    let width = rows.first().map_or(0, Vec::len);
    if rows.len() < 2 || width < 2 || rows.iter().any(|row| row.len() != width) {
        return Ok(());
    }
    let is_label = |column: usize| {
        let is_index =
            rows.len() > 2 && rows.iter().enumerate().all(|(index, row)| row[column].parse() == Ok(index + 1));
        is_index || rows.iter().all(|row| flag(row[column]).is_some())
    };
    if (0..width).any(is_label) || (width <= 3 && rows.len() > 3) {
        return Err(Error::new(
            "these look like columns without headings; name them by number, as in `time = 1` and `status = 2`, or give `layout = times` if all are times",
        ));
    }
    Ok(())
}

/// Each number with its line.
type Numbers = Vec<(f64, usize)>;

/// A list in which every number is a time, and warnings about what was passed over.
pub(super) fn all_times(text: &str, options: &Options) -> Result<(Numbers, Vec<String>), Error> {
    if opening(text) == Opening::LabelledSize {
        return Err(Error::new(
            "this file starts with a number of units on test, but only times belong here; remove it, or start its line with `#`",
        ));
    }
    if options.layout.is_none() {
        refuse_hidden_columns(text)?;
    }
    numbers(text, options)
}

/// The numbers of the list, and warnings about what was passed over.
fn numbers(text: &str, options: &Options) -> Result<(Numbers, Vec<String>), Error> {
    let (mark, doubt) = options.decimal.map_or_else(|| decimal_mark(text), |mark| Ok((mark, None)))?;
    let (mut numbers, mut skipped_number) = (Numbers::new(), None);
    for (line, content) in (1..).zip(text.lines()) {
        let (is_first, mut rest) = (numbers.is_empty(), words(content).peekable());
        if let Some(size) = labelled_size(content).filter(|_| is_first).and_then(|size| mark.parse(size)) {
            numbers.push((size, line));
            continue;
        }
        let before = numbers.len();
        while let Some(number) = rest.peek().and_then(|word| mark.parse(word)) {
            numbers.push((number, line));
            rest.next();
            if numbers.len() > MAX_ROWS {
                return Err(Error::at(line, "there are more times than the limit of 20,000,000"));
            }
        }
        if rest.peek().is_some() {
            let words: Vec<&str> = rest.collect();
            let remark = Remark { words: &words, after_numbers: numbers.len() > before, is_first };
            remark.check(mark).map_err(|cause| Error::at(line, cause))?;
            if !is_first && words.iter().any(|word| is_number(word)) {
                skipped_number
                    .get_or_insert(format!("line {line} has a number among its words, which was not read as a time"));
            }
        }
    }
    Ok((numbers, doubt.into_iter().chain(skipped_number).collect()))
}

fn decimal_mark(text: &str) -> Result<(DecimalMark, Option<String>), Error> {
    let mut evidence = MarkEvidence::default();
    for (line, content) in (1..).zip(text.lines()) {
        words(content).take_while(|word| is_number(word)).for_each(|word| evidence.see(word, line));
        if evidence.is_settled() {
            break;
        }
    }
    evidence.conclude(None).map_err(|(line, cause)| Error::at(line, cause))
}

/// The words that end a line.
struct Remark<'a> {
    words: &'a [&'a str],
    after_numbers: bool,
    /// No earlier line had a number, so this is a title or the sample size.
    is_first: bool,
}

impl Remark<'_> {
    /// Refuses words that would change the answer if they were passed over.
    fn check(&self, mark: DecimalMark) -> Result<(), String> {
        let Some((&first, later)) = self.words.split_first() else { return Ok(()) };
        let among_numbers =
            self.after_numbers || (later.iter().all(|word| has_digit(word)) && !(self.is_first && later.is_empty()));
        let starts_like_number = first.starts_with(|c: char| c.is_ascii_digit()) && !self.is_first;
        if (has_digit(first) && (among_numbers || starts_like_number)) || first.parse::<f64>().is_ok() {
            return Err(format!("{}; start a remark with `#`", mark.complaint(first)));
        }
        if self.words.iter().rev().take_while(|word| is_number(word)).count()
            >= if self.after_numbers && !self.is_first { 1 } else { 2 }
        {
            return Err(format!(
                "the numbers after {} would be lost; put them on a line of their own, or start a remark with `#`",
                quoted(first)
            ));
        }
        let is_size = self.is_first && speaks_of_size(self.words.iter().copied());
        let leads = |word: &&str| {
            self.after_numbers && (Status::of_word(&bare(word)).is_some() || ["+", "*", "failures"].contains(word))
        };
        let is_suspension = |word: &&str| {
            Status::plainly_suspended(bare(word).trim_end_matches('s')) && (self.after_numbers || !self.is_first)
        };
        match Some(first).filter(leads).or_else(|| self.words.iter().copied().find(is_suspension)) {
            Some(word) if !is_size => Err(format!(
                "{} is a status, but a list holds failure times only; use a table with `time` and `status` columns, or start a remark with `#`",
                quoted(word)
            )),
            _ => Ok(()),
        }
    }
}
