//! What belongs at a point of the source, judged from the tokens before it.

use super::split::{is_declaration, is_environment, significant_tokens, statements};
use super::{Token, TokenKind, Word};

/// What an argument list belongs to.
#[derive(Debug, Clone, PartialEq)]
pub enum Owner<'a> {
    Environment,
    /// A program of this kind.
    Program(Word<'a>),
    /// A component with this model.
    Component(Word<'a>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Place<'a> {
    /// The start of a statement.
    Start,
    /// After `"name" =`.
    Kind,
    /// After `component name =`.
    Model,
    /// Within the right side of a `system`.
    Structure,
    /// Where an argument's name goes.
    Argument { owner: Owner<'a>, given: Vec<Word<'a>> },
    /// Within an argument's value.
    Value { owner: Owner<'a>, argument: &'a str },
    /// Where only punctuation or a new name can go.
    Elsewhere,
}

/// The place that follows `before`, which is the source up to some point.
pub fn place_at(before: &str) -> Place<'_> {
    let tokens = significant_tokens(before);
    let statement = statements(&tokens).last().unwrap_or_default();
    match statement.last() {
        Some(last) if last.kind != TokenKind::Semicolon => place_after(statement),
        _ => Place::Start,
    }
}

/// The place after these first tokens of one statement.
pub(super) fn place_after<'a>(statement: &[Token<'a>]) -> Place<'a> {
    let (Some(first), Some(last)) = (statement.first(), statement.last()) else { return Place::Start };
    if !matches!(last.kind, TokenKind::Equals | TokenKind::Open | TokenKind::Comma) {
        return Place::Elsewhere;
    }
    if first.is_word("system") {
        return Place::Structure;
    }
    let Some((owner, list)) = owner_and_list(statement) else {
        return match (first.kind, last.kind) {
            (TokenKind::String, TokenKind::Equals) => Place::Kind,
            (_, TokenKind::Equals) if first.is_word("component") => Place::Model,
            _ => Place::Elsewhere,
        };
    };
    let (given, depth) = argument_names(list);
    match (depth, last.kind, given.last()) {
        (1, TokenKind::Open | TokenKind::Comma, _) => Place::Argument { owner, given },
        (1.., _, Some(argument)) => Place::Value { owner, argument: argument.text },
        _ => Place::Elsewhere,
    }
}

/// The statement's owner, and the tokens after the word that names it.
pub(super) fn owner_and_list<'t, 'a>(statement: &'t [Token<'a>]) -> Option<(Owner<'a>, &'t [Token<'a>])> {
    let first = statement.first()?;
    if is_environment(first) {
        return Some((Owner::Environment, &statement[1..]));
    }
    let equals = statement.iter().position(|token| token.kind == TokenKind::Equals)?;
    let head = word(statement.get(equals + 1).filter(|token| token.kind == TokenKind::Word)?);
    let list = &statement[equals + 2..];
    match first.kind {
        TokenKind::String if equals == 1 => Some((Owner::Program(head), list)),
        _ => first.is_word("component").then_some((Owner::Component(head), list)),
    }
}

/// The names given at the top of an argument list, and how deep its brackets are at its end.
pub(super) fn argument_names<'a>(list: &[Token<'a>]) -> (Vec<Word<'a>>, usize) {
    let (mut names, mut depth) = (Vec::new(), 0usize);
    for (at, token) in list.iter().enumerate() {
        match token.kind {
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth = depth.saturating_sub(1),
            TokenKind::Equals if depth == 1 && list[at - 1].kind == TokenKind::Word => names.push(word(&list[at - 1])),
            _ => {}
        }
    }
    (names, depth)
}

/// The names that a `component` or `system` statement declares.
pub(super) fn declared_names<'a>(statement: &[Token<'a>]) -> Vec<Word<'a>> {
    match statement.split_first() {
        Some((first, rest)) if is_declaration(first) => {
            let left_side = rest.iter().take_while(|token| token.kind != TokenKind::Equals);
            left_side.filter(|token| token.kind == TokenKind::Word).map(word).collect()
        }
        _ => Vec::new(),
    }
}

fn word<'a>(token: &Token<'a>) -> Word<'a> {
    Word { text: token.text, span: token.span() }
}
