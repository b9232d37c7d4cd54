//! The syntax tree. It borrows its text from the source.

use super::{Owner, Span};

/// A word, or a string without its quotes.
#[derive(Debug, Clone, PartialEq)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Expr<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Form<'a> {
    Number(f64),
    String(&'a str),
    Word(&'a str),
    Call(Call<'a>),
    Tuple(Vec<Item<'a>>),
}

/// A word with its bracketed items, of which there are none when it has no brackets.
#[derive(Debug, Clone, PartialEq)]
pub struct Call<'a> {
    pub head: Word<'a>,
    pub items: Vec<Item<'a>>,
}

/// `name = value`, or a value alone.
#[derive(Debug, Clone, PartialEq)]
pub struct Item<'a> {
    pub name: Option<Word<'a>>,
    pub value: Expr<'a>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Statement<'a> {
    pub body: Body<'a>,
    pub span: Span,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Body<'a> {
    Environment(Call<'a>),
    Program {
        name: Word<'a>,
        call: Call<'a>,
    },
    Component {
        names: Vec<Word<'a>>,
        model: Option<Call<'a>>,
    },
    System {
        name: Word<'a>,
        structure: Expr<'a>,
    },
    /// Unfinished or mistaken. What can be made out is kept, so that it can be checked and so that
    /// the names it declares are not called unknown elsewhere.
    Broken {
        declares: Vec<Word<'a>>,
        owner: Option<Owner<'a>>,
        arguments: Vec<Word<'a>>,
    },
}
