//! The kinds of value that an argument can take, and the checking of a value against one.

use std::fmt;

use super::value::{Steps, Value};
use crate::lang::{Diagnostic, Expr, Form, Item, one_of};
use crate::report::number;

/// Whole numbers are held as floats, which are exact below this.
const WHOLE_LIMIT: u64 = (1 << 53) - 1;

#[derive(Debug, Clone, Copy)]
pub enum Shape {
    Number(Domain),
    /// One number or a bracketed list.
    Numbers(Domain),
    /// A whole number, a `range`, or a `list` of either.
    Ranges(Domain),
    /// One list of numbers, or a list of such lists.
    NumberLists(Domain),
    Choice(&'static [Choice]),
    Choices(&'static [Choice]),
    Text(Text),
    Texts(Text),
    /// The name of a declared system or component.
    System,
    /// One pair of declared names, or a list of pairs.
    NamePairs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    /// Strictly between 0 and 1.
    Level,
    /// From 0 to 1.
    Probability,
    Positive,
    Any,
    Whole {
        least: u64,
        most: u64,
    },
}

/// What a string stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Text {
    Path,
    /// A column or sheet, which may also be given as a bare word or by its number.
    Label,
    Plain,
}

#[derive(Debug, Clone, Copy)]
pub struct Choice {
    name: &'static str,
    aliases: &'static [&'static str],
}

impl Choice {
    pub const fn new(name: &'static str) -> Self {
        Self::also(name, &[])
    }

    pub const fn also(name: &'static str, aliases: &'static [&'static str]) -> Self {
        Self { name, aliases }
    }
}

impl Domain {
    pub const fn whole_from(least: u64) -> Self {
        Self::Whole { least, most: WHOLE_LIMIT }
    }

    pub fn contains(self, x: f64) -> bool {
        match self {
            Self::Level => x > 0.0 && x < 1.0,
            Self::Probability => (0.0..=1.0).contains(&x),
            Self::Positive => x > 0.0 && x.is_finite(),
            Self::Any => x.is_finite(),
            Self::Whole { least, most } => x.fract() == 0.0 && (least as f64..=most as f64).contains(&x),
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Level => f.write_str("a fraction strictly between 0 and 1"),
            Self::Probability => f.write_str("a fraction from 0 to 1"),
            Self::Positive => f.write_str("a number above 0"),
            Self::Any => f.write_str("a number"),
            Self::Whole { least: 0, most: 1 } => f.write_str("0 or 1"),
            Self::Whole { least, most: WHOLE_LIMIT } => write!(f, "a whole number from {least}, below 2^53"),
            Self::Whole { least, most } if most >= 1_000_000_000 => {
                write!(f, "a whole number from {least} to {most:e}")
            }
            Self::Whole { least, most } => write!(f, "a whole number from {least} to {}", number::count(most)),
        }
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Path => "a file name in quotes",
            Self::Label => "a name in quotes, or a number",
            Self::Plain => "text in quotes",
        })
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(domain) => write!(f, "{domain}"),
            Self::Numbers(domain) => write!(f, "{domain}, or several in brackets"),
            Self::Ranges(domain) => write!(f, "{domain}, a `range` or a `list`"),
            Self::NumberLists(_) => f.write_str("counts in brackets, as `(3, 7)` or `((3, 7), (2, 2, 16))`"),
            Self::Choice(_) => f.write_str(&one_of(self.words())),
            Self::Choices(_) => write!(f, "{}, or several in brackets", one_of(self.words())),
            Self::Text(text) => write!(f, "{text}"),
            Self::Texts(text) => write!(f, "{text}, or several in brackets"),
            Self::System => f.write_str("the name of a system or component"),
            Self::NamePairs => f.write_str("pairs of names, as `((user, used), …)`"),
        }
    }
}

impl Shape {
    /// The keywords that a value may start with.
    pub fn words(&self) -> Vec<&'static str> {
        match self {
            Self::Choice(choices) | Self::Choices(choices) => choices.iter().map(|choice| choice.name).collect(),
            Self::Ranges(_) => vec!["range", "list"],
            _ => Vec::new(),
        }
    }
}

/// Checks the value of one argument.
pub(super) struct Checker<'c> {
    pub name: &'static str,
    pub shape: Shape,
    pub warnings: &'c mut Vec<Diagnostic>,
}

type Checked<T> = Result<T, Diagnostic>;

impl Checker<'_> {
    pub fn value(&mut self, expr: &Expr) -> Checked<Value> {
        Ok(match self.shape {
            Shape::Number(domain) => Value::Numbers(vec![self.number(self.single(expr)?, domain)?]),
            Shape::Numbers(domain) => Value::Numbers(self.each(expr, |item| self.number(item, domain))?),
            Shape::Ranges(domain) => Value::Ranges(self.ranges(expr, domain)?),
            Shape::NumberLists(domain) => Value::NumberLists(self.lists(expr, |item| self.number(item, domain))?),
            Shape::Choice(choices) => Value::Words(vec![self.choice(self.single(expr)?, choices)?]),
            Shape::Choices(choices) => Value::Words(self.each(expr, |item| self.choice(item, choices))?),
            Shape::Text(text) => Value::Texts(vec![self.text(self.single(expr)?, text)?]),
            Shape::Texts(text) => Value::Texts(self.each(expr, |item| self.text(item, text))?),
            Shape::System => Value::Texts(vec![self.name(expr)?]),
            Shape::NamePairs => match self.lists(expr, |item| self.name(item))? {
                pairs if pairs.iter().all(|pair| pair.len() == 2) => Value::Texts(pairs.concat()),
                _ => return Err(self.mismatch(expr)),
            },
        })
    }

    fn mismatch(&self, expr: &Expr) -> Diagnostic {
        Diagnostic::error(&expr.span, format!("`{}` takes {}", self.name, self.shape))
    }

    fn unnamed<'e, 'a>(&self, item: &'e Item<'a>) -> Checked<&'e Expr<'a>> {
        match &item.name {
            Some(name) => Err(Diagnostic::error(
                &name.span,
                format!("expected `)` before `{}`: this is still the value of `{}`", name.text, self.name),
            )),
            None => Ok(&item.value),
        }
    }

    /// Checks a lone value, or each in a bracketed list.
    fn each<T>(&self, expr: &Expr, check: impl Fn(&Expr) -> Checked<T>) -> Checked<Vec<T>> {
        match &expr.form {
            Form::Tuple(items) => items.iter().map(|item| check(self.unnamed(item)?)).collect(),
            _ => Ok(vec![check(expr)?]),
        }
    }

    fn lists<T>(&self, expr: &Expr, check: impl Fn(&Expr) -> Checked<T>) -> Checked<Vec<Vec<T>>> {
        let list = |list: &Expr| match &list.form {
            Form::Tuple(items) if items.len() >= 2 => self.each(list, &check),
            _ => Err(self.mismatch(list)),
        };
        let is_nested = matches!(&expr.form, Form::Tuple(items) if items.iter().any(|item| matches!(item.value.form, Form::Tuple(_))));
        if is_nested { self.each(expr, list) } else { Ok(vec![list(expr)?]) }
    }

    fn single<'e, 'a>(&self, expr: &'e Expr<'a>) -> Checked<&'e Expr<'a>> {
        match &expr.form {
            Form::Tuple(items) if items.len() == 1 => self.unnamed(&items[0]),
            Form::Tuple(_) => {
                Err(Diagnostic::error(&expr.span, format!("`{}` takes one value here, not a list", self.name)))
            }
            _ => Ok(expr),
        }
    }

    fn number(&self, expr: &Expr, domain: Domain) -> Checked<f64> {
        let Form::Number(x) = expr.form else { return Err(self.mismatch(expr)) };
        if domain.contains(x) {
            return Ok(x);
        }
        let is_percentage = domain == Domain::Level && x > 1.0 && x < 100.0;
        let advice =
            if is_percentage { format!("; for {x}% write {}", number::figure(x / 100.0)) } else { String::new() };
        Err(Diagnostic::error(
            &expr.span,
            format!("`{}` must be {domain}, not {}{advice}", self.name, number::exact(x)),
        ))
    }

    fn choice(&self, expr: &Expr, choices: &[Choice]) -> Checked<&'static str> {
        let Form::Word(word) = expr.form else { return Err(self.mismatch(expr)) };
        let is_meant = |choice: &&Choice| {
            std::iter::once(&choice.name).chain(choice.aliases).any(|name| name.eq_ignore_ascii_case(word))
        };
        choices.iter().find(is_meant).map(|choice| choice.name).ok_or_else(|| {
            let unknown = Diagnostic::error(&expr.span, format!("`{word}` is not a word that `{}` takes", self.name));
            unknown.suggesting(word, self.shape.words(), || format!("expected {}", one_of(self.shape.words())))
        })
    }

    fn text(&self, expr: &Expr, text: Text) -> Checked<String> {
        match (&expr.form, text) {
            (Form::String(""), Text::Path | Text::Label) => {
                Err(Diagnostic::error(&expr.span, format!("`{}` cannot be empty", self.name)))
            }
            (Form::String(string), _) | (Form::Word(string), Text::Label) => Ok((*string).to_owned()),
            (Form::Number(x), Text::Label) => Ok(number::exact(*x)),
            _ => Err(self.mismatch(expr)),
        }
    }

    fn name(&self, expr: &Expr) -> Checked<String> {
        match expr.form {
            Form::Word(word) => Ok(word.to_owned()),
            Form::String(word) => Err(Diagnostic::error(
                &expr.span,
                format!("a component or system is named without quotes, as `{word}`"),
            )),
            _ => Err(self.mismatch(expr)),
        }
    }

    fn ranges(&mut self, expr: &Expr, domain: Domain) -> Checked<Vec<Steps>> {
        match &expr.form {
            Form::Call(call) if call.head.text.eq_ignore_ascii_case("list") => {
                call.items.iter().map(|item| self.number_or_range(self.unnamed(item)?, domain)).collect()
            }
            // Cole's own appendix B leaves the word `range` out.
            Form::Tuple(items)
                if items.len() == 3 && items.iter().all(|item| matches!(item.value.form, Form::Number(_))) =>
            {
                let steps = self.range(expr, items, domain)?;
                let message = format!(
                    "read as a range, meaning {steps}; write `range (…)` to say so, or `list (…)` for just these three values"
                );
                self.warnings.push(Diagnostic::warning(&expr.span, message));
                Ok(vec![steps])
            }
            Form::Tuple(_) => Err(Diagnostic::error(
                &expr.span,
                format!(
                    "brackets alone are ambiguous for `{}`; write `range (3, 20)`, or `list (range (3, 20), range (25, 100, 5), 500)`",
                    self.name
                ),
            )),
            _ => Ok(vec![self.number_or_range(expr, domain)?]),
        }
    }

    fn number_or_range(&self, expr: &Expr, domain: Domain) -> Checked<Steps> {
        let is_range = |word: &str| word.eq_ignore_ascii_case("range") || word.eq_ignore_ascii_case("ra");
        match &expr.form {
            Form::Call(call) if is_range(call.head.text) => self.range(expr, &call.items, domain),
            Form::Word(word) if is_range(word) || word.eq_ignore_ascii_case("list") => {
                Err(Diagnostic::error(&expr.span, format!("expected `(` after `{word}`")))
            }
            Form::Word(word) | Form::Call(crate::lang::Call { head: crate::lang::Word { text: word, .. }, .. }) => {
                Err(self.mismatch(expr).suggesting(word, self.shape.words(), || format!("`{word}` is none of these")))
            }
            _ => self.number(expr, domain).map(|only| Steps { first: only as u64, last: only as u64, step: 1 }),
        }
    }

    fn range(&self, expr: &Expr, items: &[Item], domain: Domain) -> Checked<Steps> {
        let error = |span, message: &str| Err(Diagnostic::error(span, message));
        let (first, last, step) = match items {
            [first, last] => (first, last, None),
            [first, last, step] => (first, last, Some(step)),
            [_, _, _, extra, ..] => {
                return error(
                    &extra.value.span,
                    "expected `)` to close the range, which has a start, an end and a step",
                );
            }
            _ => return error(&expr.span, "expected `,` and the end of the range, as in `range (3, 20)`"),
        };
        let bound = |item| self.number(self.unnamed(item)?, domain).map(|bound| bound as u64);
        let (first, last) = (bound(first)?, bound(last)?);
        let step = match step.map(|step| self.unnamed(step)).transpose()? {
            None => 1,
            Some(Expr { form: Form::Number(step), .. }) if Domain::whole_from(1).contains(*step) => *step as u64,
            Some(step) => return error(&step.span, "the step of a range must be a whole number from 1"),
        };
        if last < first {
            return error(&expr.span, &format!("this range runs backwards, from {first} down to {last}"));
        }
        Ok(Steps { first, last, step })
    }
}
