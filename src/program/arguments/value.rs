//! Checked values, and typed access to them.

use std::fmt;

use super::Argument;
use super::shape::Checker;
use crate::lang::{self, Diagnostic, Span};
use crate::program::Failure;

#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Numbers(Vec<f64>),
    NumberLists(Vec<Vec<f64>>),
    Ranges(Vec<Steps>),
    Words(Vec<&'static str>),
    Texts(Vec<String>),
}

/// A range of whole numbers, kept unexpanded until its size has been checked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Steps {
    pub(super) first: u64,
    pub(super) last: u64,
    pub(super) step: u64,
}

impl Steps {
    pub fn count(self) -> u64 {
        (self.last - self.first) / self.step + 1
    }

    pub fn values(self) -> impl Iterator<Item = u64> {
        (0..self.count()).map(move |index| self.first + index * self.step)
    }
}

impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let shown = if self.count() > 6 { 3 } else { 6 };
        f.write_str(&self.values().take(shown).map(|value| value.to_string()).collect::<Vec<_>>().join(", "))?;
        if self.count() > 6 { write!(f, ", …, {}", self.first + (self.count() - 1) * self.step) } else { Ok(()) }
    }
}

/// The arguments that a statement gives.
#[derive(Debug, Clone, Default)]
pub struct Arguments(pub(super) Vec<(&'static str, Value, Span)>);

impl Arguments {
    fn given(&self, argument: &Argument) -> Option<&(&'static str, Value, Span)> {
        self.0.iter().find(|given| given.0 == argument.name)
    }

    pub fn has(&self, argument: &Argument) -> bool {
        self.given(argument).is_some()
    }

    /// The value given, or else the argument's default.
    pub fn get<T: FromValue>(&self, argument: &Argument) -> Option<T> {
        if let Some((_, value, _)) = self.given(argument) {
            return T::from_value(value);
        }
        let mut checker = Checker { name: argument.name, shape: argument.shape, warnings: &mut Vec::new() };
        T::from_value(&checker.value(&lang::parse_value(argument.default?)?).ok()?)
    }

    pub fn need<T: FromValue>(&self, argument: &Argument) -> Result<T, Flaw> {
        self.get(argument).ok_or_else(|| Flaw::new(format!("`{}` is needed: {}", argument.name, argument.summary)))
    }

    /// Refuses two arguments that cannot be given together.
    pub fn exclude(&self, first: &Argument, second: &Argument) -> Result<(), Flaw> {
        if self.has(first) && self.has(second) {
            return Err(Flaw::of(second, format!("give either `{}` or `{}`, not both", first.name, second.name)));
        }
        Ok(())
    }
}

/// A mistake in how a statement's arguments go together.
#[derive(Debug, Clone)]
pub struct Flaw {
    argument: Option<Argument>,
    pub message: String,
}

impl Flaw {
    pub fn new(message: impl Into<String>) -> Self {
        Self { argument: None, message: message.into() }
    }

    pub fn of(argument: &Argument, message: impl Into<String>) -> Self {
        Self { argument: Some(*argument), message: message.into() }
    }

    /// The diagnostic, at the value concerned or else at `fallback`.
    pub fn at(self, arguments: &Arguments, fallback: &Span) -> Diagnostic {
        let given = self.argument.and_then(|argument| arguments.given(&argument));
        Diagnostic::error(given.map_or(fallback, |given| &given.2), self.message)
    }
}

impl From<Flaw> for Failure {
    fn from(flaw: Flaw) -> Self {
        Self::Program(flaw.message)
    }
}

pub trait FromValue: Sized {
    fn from_value(value: &Value) -> Option<Self>;
}

/// Gives each type, as a list and as a list's first item, from the variant that holds it.
macro_rules! from_value {
    ($($type:ty: $variant:ident => $convert:expr),* $(,)?) => {$(
        impl FromValue for Vec<$type> {
            fn from_value(value: &Value) -> Option<Self> {
                if let Value::$variant(items) = value { Some(items.iter().map($convert).collect()) } else { None }
            }
        }

        impl FromValue for $type {
            fn from_value(value: &Value) -> Option<Self> {
                if let Value::$variant(items) = value { items.first().map($convert) } else { None }
            }
        }
    )*};
}

from_value! {
    f64: Numbers => |&number| number,
    u64: Numbers => |&number| number as u64,
    usize: Numbers => |&number| number as usize,
    Steps: Ranges => |&steps| steps,
    &'static str: Words => |&word| word,
    String: Texts => String::clone,
}

impl FromValue for Vec<Vec<u64>> {
    fn from_value(value: &Value) -> Option<Self> {
        let Value::NumberLists(lists) = value else { return None };
        Some(lists.iter().map(|list| list.iter().map(|&number| number as u64).collect()).collect())
    }
}
