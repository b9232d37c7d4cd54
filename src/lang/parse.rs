//! Statements to a syntax tree, by the grammar in `grammar/sae.pest`.

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use super::expectation::{Describe, Mistake};
use super::place::{argument_names, declared_names, owner_and_list};
use super::split::{significant_tokens, statements};
use super::{Body, Call, Diagnostic, Expr, Form, Item, MAX_NESTING, Span, Statement, Token, TokenKind, Word};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/sae.pest"]
struct Grammar;

/// Every statement of `text`, and a diagnostic for each that is broken.
///
/// `describe` says in the user's words what belongs at a place, which only the argument tables know.
pub fn parse<'a>(text: &'a str, describe: Describe) -> (Vec<Statement<'a>>, Vec<Diagnostic>) {
    let tokens = significant_tokens(text);
    let (mut parsed, mut diagnostics) = (Vec::new(), Vec::new());
    for statement in statements(&tokens) {
        let span = statement[0].start..statement[statement.len() - 1].end();
        let is_last = tokens.last() == statement.last();
        let body = check_nesting(statement).and_then(|()| {
            parse_statement(text, &span).map_err(|(offset, expected)| {
                let at = statement.partition_point(|token| token.end() <= offset);
                Mistake { statement, at, expected: &expected, is_last }.diagnostic(describe)
            })
        });
        let body = body.unwrap_or_else(|diagnostic| {
            diagnostics.push(diagnostic);
            salvage(statement)
        });
        parsed.push(Statement { body, span });
    }
    (parsed, diagnostics)
}

/// One value in the language's notation, as a default or a flag gives it.
pub fn parse_value(text: &str) -> Option<Expr<'_>> {
    check_nesting(&significant_tokens(text)).ok()?;
    let mut pairs = Grammar::parse(Rule::lone_value, text).ok()?.peekable();
    Builder { text, offset: 0 }.value(&mut pairs)
}

fn check_nesting(statement: &[Token]) -> Result<(), Diagnostic> {
    let mut depth = 0usize;
    for token in statement {
        match token.kind {
            TokenKind::Open if depth == MAX_NESTING => {
                let message =
                    format!("brackets nest at most {MAX_NESTING} deep; give an inner system a name of its own");
                return Err(Diagnostic::error(&token.span(), message));
            }
            TokenKind::Open => depth += 1,
            TokenKind::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// The statement at `span`, or where the grammar gave up and what it wanted there.
fn parse_statement<'a>(text: &'a str, span: &Span) -> Result<Body<'a>, (usize, Vec<Rule>)> {
    let mut pairs = Grammar::parse(Rule::statement, &text[span.clone()]).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        match error.variant {
            ErrorVariant::ParsingError { positives, .. } => (span.start + at, positives),
            ErrorVariant::CustomError { .. } => (span.start + at, Vec::new()),
        }
    })?;
    pairs.next().and_then(|pair| Builder { text, offset: span.start }.body(pair)).ok_or((span.start, Vec::new()))
}

fn salvage<'a>(statement: &[Token<'a>]) -> Body<'a> {
    // With nothing after it, the word that names the owner may be only half typed.
    let opened = |(_, list): &(_, &[Token])| list.first().is_some_and(|token| token.kind == TokenKind::Open);
    let (owner, list) = owner_and_list(statement).filter(opened).unzip();
    Body::Broken { declares: declared_names(statement), owner, arguments: argument_names(list.unwrap_or_default()).0 }
}

type Pairs<'a> = std::iter::Peekable<pest::iterators::Pairs<'a, Rule>>;

/// Turns the pairs of a statement that starts at `offset` into a tree.
struct Builder<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Builder<'a> {
    fn body(&self, pair: Pair<'a, Rule>) -> Option<Body<'a>> {
        let rule = pair.as_rule();
        let pairs = &mut pair.into_inner().peekable();
        if rule == Rule::environment {
            return self.call(pairs).map(Body::Environment);
        }
        let first = self.word(&pairs.next()?);
        let left_side = pairs.take_while(|pair| pair.as_rule() != Rule::equals);
        let mut names: Vec<_> =
            left_side.filter(|pair| pair.as_rule() == Rule::word).map(|pair| self.word(&pair)).collect();
        Some(match rule {
            Rule::program => Body::Program { name: first, call: self.call(pairs)? },
            Rule::component => Body::Component { names, model: self.call(pairs) },
            _ => Body::System { name: names.pop()?, structure: self.value(pairs)? },
        })
    }

    fn call(&self, pairs: &mut Pairs<'a>) -> Option<Call<'a>> {
        let head = self.word(&pairs.next()?);
        Some(Call { head, items: pairs.next().map_or(Some(Vec::new()), |list| self.items(list))? })
    }

    fn items(&self, list: Pair<'a, Rule>) -> Option<Vec<Item<'a>>> {
        let pairs = &mut list.into_inner().peekable();
        let mut items = Vec::new();
        while pairs.next()?.as_rule() != Rule::close {
            let first = self.value(pairs)?;
            items.push(match (pairs.next_if(|pair| pair.as_rule() == Rule::equals), &first.form) {
                (Some(_), &Form::Word(text)) => {
                    Item { name: Some(Word { text, span: first.span }), value: self.value(pairs)? }
                }
                _ => Item { name: None, value: first },
            });
        }
        Some(items)
    }

    fn value(&self, pairs: &mut Pairs<'a>) -> Option<Expr<'a>> {
        let pair = pairs.next()?;
        let word = self.word(&pair);
        let mut span = word.span.clone();
        let form = match pair.as_rule() {
            Rule::number => Form::Number(word.text.parse().ok()?),
            Rule::string => Form::String(word.text),
            Rule::arguments => Form::Tuple(self.items(pair)?),
            _ => match pairs.next_if(|next| next.as_rule() == Rule::arguments) {
                Some(list) => {
                    span.end = self.offset + list.as_span().end();
                    Form::Call(Call { head: word, items: self.items(list)? })
                }
                None => Form::Word(word.text),
            },
        };
        Some(Expr { form, span })
    }

    fn word(&self, pair: &Pair<'a, Rule>) -> Word<'a> {
        let inner = pair.as_span();
        let span = self.offset + inner.start()..self.offset + inner.end();
        Word { text: self.text[span.clone()].trim_matches('"'), span }
    }
}
