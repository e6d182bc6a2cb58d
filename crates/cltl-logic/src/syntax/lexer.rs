//! The tokens of a formula. What a word is depends on whether an operand or an operator is due.
//!
//! Where an operand is due, an expression is looked for first, and in one every word is a whole name:
//! `Flag == 1` is about `Flag`. Any other word is cut as Spot cuts it, so `Flag` alone is `F lag`.

use super::expression::Expressions;
use super::token::{Lexeme, Token, scan};
use super::vocabulary::{first_token, foreign_prefix, infix_word};
use crate::error::{Fault, Kind};
use crate::limits;

struct Lexer<'a> {
    expressions: Expressions<'a>,
    /// The index of the next scanned token. A word loses its start as operators come off it.
    at: usize,
    /// Whether the word there has been found to start no expression.
    is_plain: bool,
    output: Vec<Lexeme>,
}

impl Lexer<'_> {
    fn step(&mut self) -> Result<Lexeme, Fault> {
        let previous = self.output.last();
        if previous.is_some_and(|previous| previous.token.ends_operand()) {
            return Ok(self.operator());
        }
        if !std::mem::replace(&mut self.is_plain, true) {
            if let Some(operator) = self.expressions.terms.prefix_operator(self.at) {
                return Ok(self.take(operator, 1));
            }
            if let Some((lexeme, end)) = self.expressions.at(self.at, &self.output)? {
                (self.at, self.is_plain) = (end, false);
                return Ok(lexeme);
            }
        }
        Ok(self.piece(false))
    }

    /// The token that follows an operand.
    fn operator(&mut self) -> Lexeme {
        let terms = &self.expressions.terms;
        let previous = self.output.last().map_or("", |previous| &terms.text[previous.span.clone()]);
        // `AG Ready` is CTL, to be refused, and not `AG R eady`.
        let is_operand =
            previous.len() > 1 && foreign_prefix(previous).is_some() && terms.starts_operand(self.at);
        match infix_word(terms.written(self.at)) {
            Some(operator) => self.take(operator, 1),
            None if terms.is_equals_zero(self.at) => self.take(Token::IsFalse, 2),
            None => self.piece(!is_operand),
        }
    }

    /// The next scanned token, or the first piece of it if it is a word.
    fn piece(&mut self, after_operand: bool) -> Lexeme {
        let terms = &mut self.expressions.terms;
        let (token, word) = (terms.token(self.at), terms.written(self.at));
        let (token, length) =
            if token == Token::Name { first_token(word, after_operand) } else { (token, word.len()) };
        if length == word.len() {
            return self.take(token, 1);
        }
        let rest = &mut terms.lexemes[self.at].span;
        rest.start += length;
        Lexeme { token, span: rest.start - length..rest.start }
    }

    /// The next `count` scanned tokens as one.
    fn take(&mut self, token: Token, count: usize) -> Lexeme {
        let taken = &self.expressions.terms.lexemes[self.at..self.at + count];
        (self.at, self.is_plain) = (self.at + count, false);
        Lexeme { token, span: taken[0].span.start..taken[count - 1].span.end }
    }
}

/// The tokens as they are scanned, up to the first fault.
fn scanned(text: &str) -> (Vec<Lexeme>, Option<Fault>) {
    let (mut lexemes, mut depth) = (Vec::new(), 0_u64);
    let outcome = scan(text).try_for_each(|lexeme| {
        let lexeme = lexeme?;
        depth = match lexeme.token {
            Token::Open => depth + 1,
            Token::Close => depth.saturating_sub(1),
            _ => depth,
        };
        Kind::check_limit("the nesting of brackets", depth, limits::NESTING)
            .map_err(|kind| kind.at(lexeme.span.clone()))?;
        lexemes.push(lexeme);
        Ok(())
    });
    (lexemes, outcome.err())
}

/// The tokens of a formula, up to the first fault.
pub(super) fn tokens(text: &str) -> (Vec<Lexeme>, Option<Fault>) {
    let (lexemes, fault) = scanned(text);
    let count = lexemes.len();
    let expressions = Expressions::new(text, lexemes);
    let mut lexer = Lexer { expressions, at: 0, is_plain: false, output: Vec::with_capacity(count) };
    while lexer.at < count {
        match lexer.step() {
            Ok(lexeme) => lexer.output.push(lexeme),
            Err(ambiguity) => return (lexer.output, fault.or(Some(ambiguity))),
        }
    }
    (lexer.output, fault)
}
