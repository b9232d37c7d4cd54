//! Cuts a source into statements, so that parsing recovers at the next one.

use super::{Token, TokenKind, tokens};

pub(super) fn significant_tokens(text: &str) -> Vec<Token<'_>> {
    tokens(text).filter(|token| token.kind != TokenKind::Comment).collect()
}

/// Non-empty runs of tokens. Each ends at a semicolon or where the next statement plainly begins.
pub(super) fn statements<'t, 'a>(mut rest: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    std::iter::from_fn(move || {
        let is_boundary = |&at: &usize| rest[at - 1].kind == TokenKind::Semicolon || begins_statement(rest, at);
        let (statement, after) = rest.split_at((1..rest.len()).find(is_boundary).unwrap_or(rest.len()));
        rest = after;
        (!statement.is_empty()).then_some(statement)
    })
}

/// These pairs of tokens occur nowhere inside a valid statement.
fn begins_statement(tokens: &[Token], at: usize) -> bool {
    let (before, token) = (tokens[at - 1], tokens[at]);
    let Some(next) = tokens.get(at + 1) else { return false };
    match (token.kind, next.kind) {
        (TokenKind::String, TokenKind::Equals) => true,
        (TokenKind::Word, TokenKind::Word) => is_declaration(&token),
        (TokenKind::Word, TokenKind::Open | TokenKind::Semicolon) => {
            let expects_word = matches!(before.kind, TokenKind::Equals | TokenKind::Comma | TokenKind::Open);
            is_environment(&token) && !expects_word && !is_declaration(&before)
        }
        _ => false,
    }
}

pub(super) fn is_environment(token: &Token) -> bool {
    token.is_word("environment") || token.is_word("en")
}

pub(super) fn is_declaration(token: &Token) -> bool {
    token.is_word("component") || token.is_word("system")
}
