//! The reader of lasso words: `letter; letter; cycle{letter; letter}`.
//!
//! A letter is a conjunction of propositions and their negations. There is no temporal operator here to
//! confuse with a name, so `Grant` needs no quotes. An expression is one proposition, as in a formula.

use std::borrow::Cow;
use std::iter::Peekable;
use std::ops::Range;
use std::str::FromStr;

use indexmap::IndexSet;

use super::expression::{Expressions, proposition};
use super::token::{Lexeme, Token, scan};
use super::vocabulary::keyword;
use crate::error::{Fault, Kind};
use crate::source::cite;
use crate::{Error, Letter, Word, limits};

struct Reader<'a, I: Iterator> {
    text: &'a str,
    lexemes: Peekable<I>,
    names: IndexSet<Cow<'a, str>, hashbrown::DefaultHashBuilder>,
    /// For each name, the last letter that mentioned it.
    mentioned: Vec<u64>,
    letters: u64,
}

/// What stands where a letter may.
enum Item {
    Letter(Letter),
    CycleStart,
}

impl<'a, I: Iterator<Item = Result<Lexeme, Fault>>> Reader<'a, I> {
    /// Takes the next token if it is `token`.
    fn take(&mut self, token: Token) -> Option<Range<usize>> {
        let taken = self.lexemes.next_if(|next| next.as_ref().is_ok_and(|lexeme| lexeme.token == token));
        Some(taken?.ok()?.span)
    }

    /// The error for whatever comes next, where `expected` should have.
    fn unexpected(&mut self, expected: &str) -> Fault {
        let end = self.text.trim_end().len();
        match self.lexemes.next() {
            None => Fault::syntax(format!("unexpected end of the word: expected {expected}"), end..end),
            Some(Ok(Lexeme { token, span })) => {
                let hint = match token {
                    Token::Or | Token::Plus | Token::Xor | Token::Implies | Token::Iff => {
                        "; a letter is a conjunction of propositions and their negations"
                    }
                    _ => "",
                };
                let message =
                    format!("unexpected {}: expected {expected}{hint}", cite(&self.text[span.clone()]));
                Fault::syntax(message, span)
            }
            Some(Err(fault)) => fault,
        }
    }

    /// Reads a proposition or a constant, and gives it the truth `value` in `letter`.
    fn literal(&mut self, bare: Option<Range<usize>>, value: bool, letter: &mut Letter) -> Result<(), Fault> {
        let constant = |truth: bool, span| {
            if truth == value { Ok(()) } else { Err(Fault::syntax("a letter cannot be false", span)) }
        };
        let (name, span) = if let Some(span) = bare {
            match keyword(&self.text[span.clone()]) {
                Some(token @ (Token::True | Token::False)) => return constant(token == Token::True, span),
                _ => (Cow::Borrowed(&self.text[span.clone()]), span),
            }
        } else if let Some(Ok(lexeme)) = self.lexemes.peek().cloned()
            && let Some(name) = proposition(self.text, &lexeme)
        {
            self.lexemes.next();
            (name, lexeme.span)
        } else if let Some(Ok(Lexeme { token, span })) = self.lexemes.peek().cloned()
            && let truth @ ("0" | "1" | "⊥" | "⊤") = &self.text[span.clone()]
        {
            self.take(token);
            return constant(matches!(truth, "1" | "⊤"), span);
        } else {
            return Err(self.unexpected("a proposition, or `1` for a letter where nothing holds"));
        };
        let (index, _) = self.names.insert_full(name);
        self.mentioned.resize(self.names.len(), 0);
        let bits = u128::from(self.letters) * self.names.len() as u128;
        Kind::check_limit("the number of letters times propositions", bits, limits::WORD_BITS)
            .map_err(|kind| kind.at(span.clone()))?;
        if std::mem::replace(&mut self.mentioned[index], self.letters) == self.letters
            && letter.get(index) != value
        {
            return Err(Fault::syntax(
                format!("{} is both true and false in this letter", cite(&self.names[index])),
                span,
            ));
        }
        letter.set(index, value);
        Ok(())
    }

    fn item(&mut self, in_cycle: bool) -> Result<Item, Fault> {
        self.letters += 1;
        let mut letter = Letter::new();
        // For each open bracket, whether its content is asserted rather than denied.
        let mut brackets: Vec<bool> = Vec::new();
        let mut first = !in_cycle;
        loop {
            let mut value = true;
            loop {
                if self.take(Token::Not).is_some() {
                    value = !value;
                } else if self.take(Token::Open).is_some() {
                    brackets.push(value);
                } else {
                    break;
                }
                first = false;
            }
            let bare = self.take(Token::Name);
            let is_cycle = bare.clone().is_some_and(|span| &self.text[span] == "cycle");
            if std::mem::take(&mut first) && is_cycle && self.take(Token::OpenBrace).is_some() {
                return Ok(Item::CycleStart);
            }
            self.literal(bare, value, &mut letter)?;
            while !brackets.is_empty() && self.take(Token::Close).is_some() {
                brackets.pop();
            }
            match self.take(Token::And).or_else(|| self.take(Token::Times)) {
                Some(span) if brackets.last() == Some(&false) => {
                    return Err(Fault::syntax("a negated conjunction is not one letter", span));
                }
                Some(_) => {}
                None if brackets.is_empty() => return Ok(Item::Letter(letter)),
                None => return Err(self.unexpected("`&` or `)`")),
            }
        }
    }

    fn lasso(&mut self) -> Result<(Vec<Letter>, Vec<Letter>), Fault> {
        const CYCLE: &str = "the letters that repeat, as in `a; cycle{b; c}`";
        let (mut prefix, mut cycle) = (Vec::new(), Vec::new());
        loop {
            if self.lexemes.peek().is_none() {
                return Err(self.unexpected(CYCLE));
            }
            let Item::Letter(letter) = self.item(false)? else { break };
            prefix.push(letter);
            if self.take(Token::Semicolon).is_none() && self.lexemes.peek().is_some() {
                return Err(self.unexpected("`&` or `;`"));
            }
        }
        if let Some(span) = self.take(Token::CloseBrace) {
            return Err(Kind::EmptyCycle.at(span));
        }
        while let Item::Letter(letter) = self.item(true)? {
            cycle.push(letter);
            let separated = self.take(Token::Semicolon).is_some();
            if self.take(Token::CloseBrace).is_some() {
                break;
            } else if !separated {
                return Err(self.unexpected("`&`, `;` or `}`"));
            }
        }
        match self.lexemes.peek() {
            Some(_) => Err(self.unexpected("the word to end with its cycle")),
            None => Ok((prefix, cycle)),
        }
    }
}

/// The tokens of one letter, with each expression as one.
fn join_expressions(text: &str, letter: Vec<Lexeme>) -> Result<Vec<Lexeme>, Fault> {
    let computes = |lexeme: &Lexeme| lexeme.token.joins_terms() || lexeme.token.extends_name();
    if !letter.iter().any(computes) {
        return Ok(letter);
    }
    let (mut joined, mut at) = (Vec::<Lexeme>::new(), 0);
    let mut expressions = Expressions::new(text, letter);
    while let Some(lexeme) = expressions.terms.lexemes.get(at).cloned() {
        let after_operand = joined.last().is_some_and(|previous| previous.token.ends_operand());
        let expression = if after_operand { None } else { expressions.at(at, &joined)? };
        let (lexeme, end) = expression.unwrap_or((lexeme, at + 1));
        joined.push(lexeme);
        at = end;
    }
    Ok(joined)
}

/// The tokens of a word, of which only those of one letter are held at a time.
fn tokens(text: &str) -> impl Iterator<Item = Result<Lexeme, Fault>> + '_ {
    let (mut scanner, mut letter) = (scan(text), Vec::new().into_iter());
    std::iter::from_fn(move || {
        if letter.len() == 0 {
            let mut scanned = Vec::new();
            while scanned.last().is_none_or(|last: &Lexeme| last.token != Token::Semicolon) {
                match scanner.next() {
                    Some(Ok(lexeme)) => scanned.push(lexeme),
                    Some(Err(fault)) => return Some(Err(fault)),
                    None => break,
                }
            }
            match join_expressions(text, scanned) {
                Ok(joined) => letter = joined.into_iter(),
                Err(fault) => return Some(Err(fault)),
            }
        }
        letter.next().map(Ok)
    })
}

impl FromStr for Word {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let lexemes = tokens(text).peekable();
        let mut reader =
            Reader { text, lexemes, names: IndexSet::default(), mentioned: Vec::new(), letters: 0 };
        let (prefix, cycle) = reader.lasso().map_err(|fault| fault.locate(text, 0))?;
        Self::new(reader.names.into_iter().map(Cow::into_owned).collect(), prefix, cycle)
    }
}
