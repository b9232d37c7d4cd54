//! Says in the user's words why the grammar refused a statement.

use super::parse::Rule;
use super::place::{argument_names, place_after};
use super::{Diagnostic, Place, Severity, Token, TokenKind};

const STATEMENT_WORDS: [&str; 3] = ["environment", "component", "system"];

/// What belongs at a place, as a phrase to follow "expected".
pub type Describe = fn(&Place) -> Option<String>;

/// The point at which a statement stopped making sense.
pub(super) struct Mistake<'m, 'a> {
    pub statement: &'m [Token<'a>],
    /// The index of the offending token; past the end when the statement just stops.
    pub at: usize,
    pub expected: &'m [Rule],
    pub is_last: bool,
}

impl Mistake<'_, '_> {
    pub fn diagnostic(&self, describe: Describe) -> Diagnostic {
        let found = self.statement.get(self.at);
        let shown = self.statement[self.at.min(self.statement.len() - 1)];
        let before = self.at.checked_sub(1).map(|at| self.statement[at]).filter(|before| before.end() == shown.start);
        let message = match found {
            Some(token)
                if token.text.starts_with(['.', '/']) && before.is_some_and(|word| word.kind == TokenKind::Word) =>
            {
                "a file name goes in quotes, as \"pumps.csv\"".to_owned()
            }
            Some(token) => {
                flaw(token).unwrap_or_else(|| format!("expected {}, found `{}`", self.wanted(describe), token.text))
            }
            None if self.is_last => format!("unfinished statement: expected {}", self.wanted(describe)),
            None => format!("expected {}, but the next statement begins", self.wanted(describe)),
        };
        let mut diagnostic = Diagnostic::error(&shown.span(), message);
        if self.at == 0 && shown.kind == TokenKind::Word {
            let quoted = || format!("a program's name goes in quotes, as \"{}\"", shown.text);
            diagnostic = diagnostic.suggesting(shown.text, STATEMENT_WORDS, quoted);
        }
        let at_end = self.is_last && self.at + 1 >= self.statement.len();
        if at_end && found.is_none_or(|token| self.could_become_valid(token)) {
            diagnostic.severity = Severity::Incomplete;
        }
        diagnostic
    }

    /// Whether more typing could turn the text's last token into one that fits.
    fn could_become_valid(&self, token: &Token) -> bool {
        match token.kind {
            TokenKind::OpenString => self.at == 0 || self.expects(Rule::string),
            TokenKind::BadNumber => self.expects(Rule::number) && format!("{}0", token.text).parse::<f64>().is_ok(),
            TokenKind::Stray => match token.text {
                "-" => true,
                "+" => self.expects(Rule::number),
                text => text == "#" && token.start == 0,
            },
            TokenKind::Word if self.at == 0 => {
                STATEMENT_WORDS.iter().any(|word| word.starts_with(&token.text.to_ascii_lowercase()))
            }
            _ => false,
        }
    }

    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    fn wanted(&self, describe: Describe) -> String {
        let before = &self.statement[..self.at];
        let place = place_after(before);
        let fallback = match place {
            Place::Start => "a program's name in quotes, `environment`, `component` or `system`",
            Place::Elsewhere if self.expects(Rule::word) => "a name",
            Place::Elsewhere => self.wanted_punctuation(before),
            _ => "a value",
        };
        describe(&place).unwrap_or_else(|| fallback.to_owned())
    }

    fn wanted_punctuation(&self, before: &[Token]) -> &'static str {
        let is_range = |token: &Token| token.is_word("range") || token.is_word("ra");
        let in_list = self.expects(Rule::close);
        let names_argument = in_list
            && self.expects(Rule::equals)
            && matches!(place_after(&before[..before.len() - 1]), Place::Argument { .. });
        // The numbers so far of a `range (…` that is still open.
        let opening = before.iter().rposition(|token| matches!(token.kind, TokenKind::Open | TokenKind::Close));
        let range_numbers = opening
            .filter(|&at| at > 0 && before[at].kind == TokenKind::Open && is_range(&before[at - 1]))
            .map(|at| before[at..].iter().filter(|token| token.kind == TokenKind::Number).count());
        match range_numbers {
            Some(1) => "`,` and the end of the range",
            Some(3) => "`)` to close the range",
            _ if names_argument => "`=` and the argument's value",
            _ if in_list && before.last().is_some_and(is_range) => "`(` after `range`",
            _ if in_list => "`,` or `)`",
            _ if self.expects(Rule::comma) => "`=`, `,` or `;`",
            _ if self.expects(Rule::equals) => "`=` after the name",
            _ if before.last().is_some_and(|token| token.kind == TokenKind::Word) && argument_names(before).1 == 0 => {
                "`;` or `(`"
            }
            _ => "`;` to end the statement",
        }
    }
}

/// What is wrong with a token that would fit nowhere.
fn flaw(token: &Token) -> Option<String> {
    match (token.kind, token.text) {
        (TokenKind::BadNumber, text) => Some(format!("`{text}` is not a valid number")),
        (TokenKind::OpenString, _) => Some("this name or string has no closing `\"` on its line".to_owned()),
        (TokenKind::Stray, text) => {
            let advice = match text {
                "#" | "/" | "-" => "; a comment starts with `--`",
                "'" | "“" | "”" | "‘" | "’" => "; names and strings take plain double quotes",
                "%" => "; write a level as a fraction, such as 0.05",
                "[" | "]" | "{" | "}" => "; lists take round brackets",
                ":" => "; write a range as `range (3, 100, 5)`",
                _ => "",
            };
            let c = text.chars().next()?;
            let code = if c.is_ascii_graphic() { String::new() } else { format!(" (U+{:04X})", u32::from(c)) };
            let shown = if c.is_control() { String::new() } else { format!(" `{c}`") };
            Some(format!("invalid character{shown}{code}{advice}"))
        }
        _ => None,
    }
}
