//! A lexer that never fails, for colouring, completion and recovery after a mistake.

use super::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Word,
    Number,
    String,
    Comment,
    Open,
    Close,
    Comma,
    Equals,
    Semicolon,
    /// Starts like a number but is none, as `1.2.3` or `3x`.
    BadNumber,
    /// A string whose line ends before its closing quote.
    OpenString,
    /// A character that has no place in the language.
    Stray,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Span {
        self.start..self.end()
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.kind == TokenKind::Word && self.text.eq_ignore_ascii_case(word)
    }

    /// A string's text without its quotes.
    pub fn unquoted(&self) -> &str {
        self.text.trim_matches('"')
    }
}

pub fn is_word_part(c: char) -> bool {
    c.is_ascii_digit() || c == '_' || c.is_alphabetic()
}

/// The tokens of `text`. None spans a line end, so any line can be read alone.
pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_ascii_start();
        let start = text.len() - rest.len();
        let (kind, length) = next_token(rest, start == 0)?;
        let (token, after) = rest.split_at(length);
        rest = after;
        Some(Token { kind, text: token, start })
    })
}

fn next_token(text: &str, at_start: bool) -> Option<(TokenKind, usize)> {
    let first = text.chars().next()?;
    let line_length = || text.find('\n').unwrap_or(text.len());
    let second = text.as_bytes().get(1).copied();
    Some(match (first, second) {
        ('-', Some(b'-')) => (TokenKind::Comment, line_length()),
        ('#', Some(b'!')) if at_start => (TokenKind::Comment, line_length()),
        ('(', _) => (TokenKind::Open, 1),
        (')', _) => (TokenKind::Close, 1),
        (',', _) => (TokenKind::Comma, 1),
        ('=', _) => (TokenKind::Equals, 1),
        (';', _) => (TokenKind::Semicolon, 1),
        ('"', _) => match memchr::memchr2(b'"', b'\n', &text.as_bytes()[1..]) {
            Some(inner) if text.as_bytes()[inner + 1] == b'"' => (TokenKind::String, inner + 2),
            _ => (TokenKind::OpenString, line_length()),
        },
        ('0'..='9' | '.', _) | ('-' | '+', Some(b'0'..=b'9' | b'.')) => number(text),
        _ if is_word_part(first) => (TokenKind::Word, text.find(|c| !is_word_part(c)).unwrap_or(text.len())),
        _ => (TokenKind::Stray, first.len_utf8()),
    })
}

fn number(text: &str) -> (TokenKind, usize) {
    let continues = |&(at, c): &(usize, char)| {
        let exponent_sign = matches!(c, '-' | '+') && text[..at].ends_with(['e', 'E']);
        is_word_part(c) || c == '.' || exponent_sign
    };
    let length = text.char_indices().skip(1).find(|pair| !continues(pair)).map_or(text.len(), |pair| pair.0);
    let kind = if text[..length].parse::<f64>().is_ok() { TokenKind::Number } else { TokenKind::BadNumber };
    (kind, length)
}
