//! An argument table, and the checking of an argument list against it.

use super::shape::Checker;
use super::{Arguments, Domain, Shape};
use crate::lang::{Diagnostic, Expr, Form, Item, Word, one_of};
use crate::program::{environment, vocabulary};

#[derive(Debug, Clone, Copy)]
pub struct Argument {
    pub name: &'static str,
    /// Its two-letter form from 1986.
    pub short: Option<&'static str>,
    pub shape: Shape,
    /// Its value when left out, as it would be written.
    pub default: Option<&'static str>,
    pub summary: &'static str,
}

impl Argument {
    pub const fn new(name: &'static str, shape: Shape, summary: &'static str) -> Self {
        Self { name, short: None, shape, default: None, summary }
    }

    #[must_use]
    pub const fn short(self, short: &'static str) -> Self {
        Self { short: Some(short), ..self }
    }

    #[must_use]
    pub const fn default(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    pub fn is_called(&self, word: &str) -> bool {
        self.name.eq_ignore_ascii_case(word) || self.short.is_some_and(|short| short.eq_ignore_ascii_case(word))
    }
}

/// The arguments of a program kind, a model or the environment.
#[derive(Debug, Clone, Copy)]
pub struct Table {
    pub owner: &'static str,
    /// Its own arguments, then any that it shares with others.
    pub groups: &'static [&'static [Argument]],
}

impl Table {
    pub const ENVIRONMENT: Self = Self { owner: "environment", groups: &[environment::ARGUMENTS] };

    pub fn arguments(self) -> impl Iterator<Item = &'static Argument> {
        self.groups.iter().copied().flatten()
    }

    pub fn find(self, name: &Word) -> Result<&'static Argument, Diagnostic> {
        let has_it = |table: &Self| table.arguments().find(|argument| argument.is_called(name.text));
        has_it(&self).ok_or_else(|| {
            let unknown = format!("`{}` is not an argument of `{}`", name.text, self.owner);
            let owners: Vec<_> =
                vocabulary::tables().filter(|table| has_it(table).is_some()).map(|table| table.owner).collect();
            let names = || self.arguments().map(|argument| argument.name);
            if owners.is_empty() {
                Diagnostic::error(&name.span, unknown)
                    .suggesting(name.text, names(), || format!("it takes {}", one_of(names().take(8))))
            } else {
                Diagnostic::error(&name.span, format!("{unknown}; it belongs to {}", one_of(owners)))
            }
        })
    }

    /// The arguments that are sound, with a diagnostic for each that is not.
    pub fn check(self, items: &[Item], diagnostics: &mut Vec<Diagnostic>) -> Arguments {
        let mut arguments = Arguments::default();
        for run in items.chunk_by(|_, next| next.name.is_none()) {
            let checked = self.check_run(run, &arguments, diagnostics).map(|given| arguments.0.push(given));
            diagnostics.extend(checked.err());
        }
        arguments
    }

    /// Checks one named item with the unnamed ones that follow it.
    fn check_run(
        self,
        run: &[Item],
        earlier: &Arguments,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(&'static str, super::value::Value, crate::lang::Span), Diagnostic> {
        let Some(name) = &run[0].name else { return Err(self.nameless(&run[0].value, None)) };
        let argument = self.find(name)?;
        if earlier.has(argument) {
            return Err(Diagnostic::error(&name.span, format!("`{}` is given twice", argument.name)));
        }
        let mut checker = Checker { name: argument.name, shape: argument.shape, warnings };
        let span = run[0].value.span.start..run[run.len() - 1].value.span.end;
        let all_numbers = || run.iter().all(|item| matches!(item.value.form, Form::Number(_)));
        let value = match (run, argument.shape) {
            ([only], _) => checker.value(&only.value)?,
            // Cole's table E.4 lists levels without brackets.
            (_, Shape::Number(Domain::Level) | Shape::Numbers(Domain::Level) | Shape::Ranges(_)) if all_numbers() => {
                if matches!(argument.shape, Shape::Ranges(_)) {
                    return Err(Diagnostic::error(
                        &span,
                        format!("for several values of `{}` write `list (…)` or `range (…)`", argument.name),
                    ));
                }
                let items = run.iter().map(|item| Item { name: None, value: item.value.clone() }).collect();
                checker.value(&Expr { form: Form::Tuple(items), span: span.clone() })?
            }
            _ => return Err(self.nameless(&run[1].value, Some(argument))),
        };
        Ok((argument.name, value, span))
    }

    fn nameless(self, value: &Expr, after: Option<&Argument>) -> Diagnostic {
        let takes_list =
            |argument: &&Argument| matches!(argument.shape, Shape::Numbers(_) | Shape::Choices(_) | Shape::Texts(_));
        let message = match (&value.form, after.filter(takes_list)) {
            (Form::Word(word), _) if self.arguments().any(|argument| argument.is_called(word)) => {
                format!("expected `=` and a value after `{word}`")
            }
            (_, Some(list)) => format!("several values of `{}` go in brackets", list.name),
            _ => format!(
                "expected an argument such as {}, with `=` and its value",
                one_of(self.arguments().take(3).map(|argument| argument.name))
            ),
        };
        Diagnostic::error(&value.span, message)
    }
}
