//! The right side of a `system` statement.

use super::Declarations;
use crate::lang::{Call, Diagnostic, Expr, Form, Item, Span, one_of};
use crate::program::vocabulary::Entry;
use crate::stats::system::Gate;

pub const STRUCTURES: [Entry; 7] = [
    ("series", "works when all its members do"),
    ("parallel", "works when any member does"),
    ("atleast", "works when at least k members do"),
    ("paths", "works when all of any one path does"),
    ("cuts", "fails when all of any one cut has"),
    ("not", "works when its member has failed"),
    ("openpsa", "a fault tree from Open-PSA files"),
];

#[derive(Debug)]
pub enum Layout {
    /// The declaration with this index.
    Named(usize),
    Gate(Gate, Vec<Layout>),
    FaultTree {
        files: Vec<String>,
        top: Option<String>,
    },
}

impl Layout {
    fn series(members: Vec<Self>) -> Self {
        Self::Gate(Gate::AtLeast(members.len()), members)
    }

    fn parallel(members: Vec<Self>) -> Self {
        Self::Gate(Gate::AtLeast(1), members)
    }

    pub(super) fn add_names_to(&self, names: &mut Vec<usize>) {
        match self {
            Self::Named(index) => names.push(*index),
            Self::Gate(_, members) => members.iter().for_each(|member| member.add_names_to(names)),
            Self::FaultTree { .. } => {}
        }
    }
}

pub(super) struct Checker<'a> {
    pub declarations: &'a Declarations,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    /// `None` once a mistake has been reported.
    pub fn layout(&mut self, expr: &Expr) -> Option<Layout> {
        match &expr.form {
            Form::Word(text) => match self.declarations.find(text) {
                Ok(index) => Some(Layout::Named(index)),
                Err(_) if STRUCTURES.iter().any(|(word, _)| word.eq_ignore_ascii_case(text)) => {
                    self.fail(&expr.span, format!("expected `(` and its members after `{text}`"))
                }
                Err(unknown) => self.fail(&expr.span, unknown),
            },
            Form::Call(call) => self.call(call, &expr.span),
            Form::Tuple(_) => {
                self.fail(&expr.span, "say how these combine, as in `series (a, b)` or `parallel (a, b)`")
            }
            Form::String(_) => self
                .fail(&expr.span, "a name here is a bare word, with no quotes; for a file write `openpsa (\"FILE\")`"),
            Form::Number(_) => self.fail(
                &expr.span,
                "expected a component or a system; for a known reliability declare a `fixed` component",
            ),
        }
    }

    fn fail<T>(&mut self, span: &Span, message: impl Into<String>) -> Option<T> {
        self.diagnostics.push(Diagnostic::error(span, message));
        None
    }

    fn call(&mut self, Call { head, items }: &Call, span: &Span) -> Option<Layout> {
        match (head.text.to_ascii_lowercase().as_str(), items.as_slice()) {
            ("series", _) => self.members(items).map(Layout::series),
            ("parallel", _) => self.members(items).map(Layout::parallel),
            ("not", [_]) => Some(Layout::Gate(Gate::Not, self.members(items)?)),
            ("not", _) => self.fail(span, "`not` takes one member"),
            ("paths", _) => {
                self.each(items, |checker, set| checker.set(set, "path").map(Layout::series)).map(Layout::parallel)
            }
            ("cuts", _) => {
                self.each(items, |checker, set| checker.set(set, "cut").map(Layout::parallel)).map(Layout::series)
            }
            ("atleast", [Item { name: None, value: Expr { form: Form::Number(least), span } }, members @ ..]) => {
                let checked = self.members(members);
                if least.fract() != 0.0 || !(1.0..=members.len() as f64).contains(least) {
                    return self.fail(
                        span,
                        format!(
                            "`atleast` needs a whole number from 1 to its number of members, which is {}",
                            members.len()
                        ),
                    );
                }
                Some(Layout::Gate(Gate::AtLeast(*least as usize), checked?))
            }
            ("atleast", _) => {
                self.fail(span, "`atleast` starts with the number that must work, as in `atleast (2, a, b, c)`")
            }
            ("openpsa", _) => self.fault_tree(items, span),
            _ => {
                let words = || STRUCTURES.iter().map(|entry| entry.0);
                let unknown = Diagnostic::error(&head.span, format!("`{}` is not a structure", head.text));
                self.fail(
                    &head.span,
                    unknown.suggesting(head.text, words(), || format!("expected {}", one_of(words()))).message,
                )
            }
        }
    }

    /// Checks every item, so that all their mistakes are reported.
    fn each<T>(&mut self, items: &[Item], check: impl Fn(&mut Self, &Expr) -> Option<T>) -> Option<Vec<T>> {
        let checked = items.iter().map(|item| match &item.name {
            Some(name) => self.fail(
                &name.span,
                format!("members are separated by commas; there is no argument `{}` here", name.text),
            ),
            None => check(self, &item.value),
        });
        checked.collect::<Vec<_>>().into_iter().collect()
    }

    fn members(&mut self, items: &[Item]) -> Option<Vec<Layout>> {
        let mut seen = rustc_hash::FxHashSet::default();
        for Expr { form, span } in items.iter().map(|item| &item.value) {
            if let Form::Word(name) = form
                && !seen.insert(name)
            {
                let message = format!(
                    "`{name}` is here twice, but it is one physical unit; for two alike, declare two names together"
                );
                self.diagnostics.push(Diagnostic::warning(span, message));
            }
        }
        self.each(items, Self::layout)
    }

    fn set(&mut self, set: &Expr, noun: &str) -> Option<Vec<Layout>> {
        match &set.form {
            Form::Tuple(items) => self.members(items),
            // `paths (a, b)` could as well be one path as two.
            _ => {
                self.fail(&set.span, format!("each {noun} goes in brackets of its own, as in `{noun}s ((a, b), (c))`"))
            }
        }
    }

    fn fault_tree(&mut self, items: &[Item], span: &Span) -> Option<Layout> {
        let (mut files, mut top) = (Vec::new(), None);
        let unpacked = items.iter().flat_map(|item| match (&item.name, &item.value.form) {
            (None, Form::Tuple(inner)) => inner.as_slice(),
            _ => std::slice::from_ref(item),
        });
        for Item { name, value } in unpacked {
            match (name, &value.form) {
                (None, Form::String(file)) if !file.is_empty() => files.push((*file).to_owned()),
                (Some(name), Form::String(gate) | Form::Word(gate))
                    if name.text.eq_ignore_ascii_case("top") && top.is_none() =>
                {
                    top = Some((*gate).to_owned());
                }
                _ => {
                    return self
                        .fail(&value.span, "`openpsa` takes file names in quotes, and at most one `top = \"GATE\"`");
                }
            }
        }
        if files.is_empty() {
            self.fail(span, "`openpsa` needs the name of a file, in quotes")
        } else {
            Some(Layout::FaultTree { files, top })
        }
    }
}
