//! The doubts that can be seen in the tokens of a formula that parses.

use super::expression::proposition;
use super::token::{Lexeme, Token};
use super::vocabulary::{after_infix_letter, is_cut, prefix_word};
use crate::name::in_name;
use crate::warning::{Doubt, WarningKind, When};

struct Finder<'a> {
    text: &'a str,
    lexemes: &'a [Lexeme],
    doubts: Vec<Doubt>,
}

pub(super) fn find(text: &str, lexemes: &[Lexeme]) -> Vec<Doubt> {
    let mut finder = Finder { text, lexemes, doubts: Vec::new() };
    for (at, lexeme) in lexemes.iter().enumerate() {
        match (lexeme.token, finder.written(at)) {
            (Token::Name, "tt" | "ff") => finder.add(WarningKind::ConstantName, at, When::WithoutModel),
            (Token::Name | Token::Reference | Token::Expression, _) => finder.operand(at),
            (Token::Plus | Token::Times, _) => finder.arithmetic(at),
            (_, "&" | "|" | "^" | "=>") => finder.bitwise(at),
            _ => {}
        }
    }
    finder.doubts
}

impl<'a> Finder<'a> {
    fn written(&self, at: usize) -> &'a str {
        &self.text[self.lexemes[at].span.clone()]
    }

    fn add(&mut self, kind: WarningKind, at: usize, when: When) {
        self.doubts.push(Doubt { kind, span: self.lexemes[at].span.clone(), when });
    }

    fn add_if_number(&mut self, kind: WarningKind, at: usize, operand: usize) {
        if let Some(name) = proposition(self.text, &self.lexemes[operand]) {
            self.add(kind, at, When::Number(name.into_owned()));
        }
    }

    fn operand(&mut self, at: usize) {
        let (token, written) = (self.lexemes[at].token, self.written(at));
        if token == Token::Expression || written.ends_with(')') || written.contains("->") {
            self.add(WarningKind::Uninterpreted, at, When::WithoutModel);
        }
        let word = written.split(|c| !in_name(c)).next().filter(|word| !word.is_empty());
        let follows_word_operator = at > 0 && prefix_word(self.written(at - 1)).is_some();
        let is_doubtful = |word: &str| match token {
            Token::Name => follows_word_operator && after_infix_letter(word).is_some(),
            _ => word.starts_with(['F', 'G', 'X']) && is_cut(word),
        };
        if word.is_some_and(is_doubtful) {
            self.add(WarningKind::OperatorLetter, at, When::WithoutModel);
        }
        // `always Up` is read as `always U p`.
        if let Some([operator, operand]) = self.lexemes.get(at + 1..at + 3)
            && prefix_word(written).is_some()
            && after_infix_letter(self.written(at + 1)).is_some()
            && operator.span.end == operand.span.start
            && self.written(at + 2).starts_with(in_name)
        {
            let span = operator.span.start..operand.span.end;
            self.doubts.push(Doubt { kind: WarningKind::OperatorLetter, span, when: When::WithoutModel });
        }
    }

    /// `+` or `*`, with the propositions next to it.
    fn arithmetic(&mut self, at: usize) {
        let token = |at: usize| self.lexemes.get(at).map(|lexeme| lexeme.token);
        let left = (0..at).rfind(|&at| !matches!(token(at), Some(Token::Close | Token::IsFalse)));
        let right =
            (at + 1..self.lexemes.len()).find(|&at| !matches!(token(at), Some(Token::Open | Token::Not)));
        let negates = |operand: usize| token(operand + 1) == Some(Token::IsFalse);
        let only_right = right.filter(|&right| negates(right) && !left.is_some_and(negates));
        let (kind, place) = match only_right {
            Some(right) => (WarningKind::EqualsZero, right + 1),
            None => (WarningKind::Arithmetic, at),
        };
        left.into_iter().chain(right).for_each(|operand| self.add_if_number(kind, place, operand));
    }

    /// An operator that C has for numbers, between a proposition and 0 or 1.
    fn bitwise(&mut self, at: usize) {
        for (number, other) in [(at - 1, at + 1), (at + 1, at - 1)] {
            match (self.lexemes[number].token, self.lexemes[other].token) {
                (Token::Number, Token::Expression) => self.add(WarningKind::Bitwise, at, When::Always),
                (Token::Number, _) => self.add_if_number(WarningKind::Bitwise, at, other),
                _ => {}
            }
        }
    }
}
