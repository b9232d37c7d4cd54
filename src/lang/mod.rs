//! Text to a spanned syntax tree, with diagnostics and tokens for colouring.

mod diagnostic;
mod expectation;
mod lines;
mod parse;
mod place;
mod split;
mod syntax;
mod token;

pub use diagnostic::{Diagnostic, Severity, nearest, one_of};
pub use lines::LineIndex;
pub use parse::{parse, parse_value};
pub use place::{Owner, Place, place_at};
pub use syntax::{Body, Call, Expr, Form, Item, Statement, Word};
pub use token::{Token, TokenKind, is_word_part, tokens};

/// A range of bytes in the source.
pub type Span = std::ops::Range<usize>;

/// The deepest that brackets may nest.
pub const MAX_NESTING: usize = 64;
