//! Command-line flags as argument lists, so that one set of checks serves both.
//!
//! In a flag, commas make a list, `3:100:5` is a range, and text needs no quotes.

use super::{Arguments, Shape, Table};
use crate::lang::{self, Call, Diagnostic, Expr, Form, Item, Word};

impl Table {
    /// Checks `(argument, texts)` pairs, with one text for each time that the flag was given.
    pub fn check_flags(self, flags: &[(&str, Vec<&str>)], diagnostics: &mut Vec<Diagnostic>) -> Arguments {
        let items = flags.iter().map(|(name, texts)| {
            let name = word(name);
            let value = self.find(&name).map_or(bare(Form::Word("")), |argument| value(argument.shape, texts));
            Item { name: Some(name), value }
        });
        self.check(&items.collect::<Vec<_>>(), diagnostics)
    }
}

fn value<'a>(shape: Shape, texts: &[&'a str]) -> Expr<'a> {
    let parts = |text: &'a str| text.split(',').map(str::trim);
    let all_parts = || texts.iter().copied().flat_map(parts);
    let in_language = |text: &&'a str| text.contains('(').then(|| lang::parse_value(text)).flatten();
    match (shape, texts.first().filter(|_| texts.len() == 1).and_then(in_language)) {
        (Shape::Text(_) | Shape::Texts(_), _) => tuple(texts.iter().map(|text| bare(Form::String(text)))),
        (_, Some(expr)) => expr,
        (Shape::Ranges(_), _) => call("list", all_parts().map(range)),
        (Shape::NumberLists(_) | Shape::NamePairs, _) => tuple(texts.iter().map(|text| tuple(parts(text).map(atom)))),
        _ => tuple(all_parts().map(atom)),
    }
}

fn range(text: &str) -> Expr<'_> {
    if text.contains(':') { call("range", text.split(':').map(atom)) } else { atom(text) }
}

fn atom(text: &str) -> Expr<'_> {
    bare(text.trim().parse().ok().filter(|number: &f64| !number.is_nan()).map_or(Form::Word(text), Form::Number))
}

fn call<'a>(head: &'a str, values: impl Iterator<Item = Expr<'a>>) -> Expr<'a> {
    bare(Form::Call(Call { head: word(head), items: items(values) }))
}

fn tuple<'a>(values: impl Iterator<Item = Expr<'a>>) -> Expr<'a> {
    bare(Form::Tuple(items(values)))
}

fn items<'a>(values: impl Iterator<Item = Expr<'a>>) -> Vec<Item<'a>> {
    values.map(|value| Item { name: None, value }).collect()
}

fn word(text: &str) -> Word<'_> {
    Word { text, span: 0..0 }
}

fn bare(form: Form) -> Expr {
    Expr { form, span: 0..0 }
}
