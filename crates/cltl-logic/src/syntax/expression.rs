//! Which stretches of a formula are one proposition, for the model to interpret.
//!
//! A *chain* is terms joined by arithmetic and comparisons. `+`, `*` and `=0` are also Spot's `|`, `&` and
//! `!`, so a chain is an expression only if it holds something that Spot's syntax does not: a comparison,
//! another arithmetic operator, a number above 1. The exception is `x + y = 0`, which nobody writes for
//! `x | !y`. Where C and LTL would group an expression differently, it is refused.
//!
//! A chain that is no expression is remembered, so each token is looked at a fixed number of times.

use std::borrow::Cow;
use std::ops::Range;

use super::term::{Form, Term, Terms};
use super::token::{Lexeme, Token, scan, unquote};
use super::vocabulary::{ends_in_infix, keyword};
use crate::error::Fault;
use crate::source::cite;

/// Terms and the operators between them. Places are indices of tokens.
struct Chain {
    start: usize,
    terms: Vec<(usize, Term)>,
    comparisons: Vec<usize>,
    /// It cannot be read as a formula.
    numeric: bool,
    /// A `-` that subtracts from nothing.
    negative: Option<usize>,
}

impl Chain {
    fn end(&self) -> usize {
        self.terms[self.terms.len() - 1].1.end
    }
}

pub(super) struct Expressions<'a> {
    pub(super) terms: Terms<'a>,
    /// The tokens that are known to start no expression.
    settled: Vec<bool>,
}

impl<'a> Expressions<'a> {
    pub(super) fn new(text: &'a str, lexemes: Vec<Lexeme>) -> Self {
        Self { settled: vec![false; lexemes.len()], terms: Terms::new(text, lexemes) }
    }

    /// The expression or reference that starts at an index where an operand may stand, and the index after
    /// it. `before` is what has been read so far.
    pub(super) fn at(&mut self, at: usize, before: &[Lexeme]) -> Result<Option<(Lexeme, usize)>, Fault> {
        let next = self.terms.token(at + 1);
        if self.terms.token(at) == Token::Name && !next.joins_terms() && !next.extends_name() {
            return Ok(None);
        }
        if !self.settled[at]
            && let Some(chain) = self.chain(at)
        {
            let has_operator = chain.terms.len() > 1 || chain.negative.is_some();
            if has_operator && (chain.numeric || self.is_sum_equal_to_zero(&chain, before)) {
                self.refuse_misleading(&chain)?;
                self.refuse_ambiguous(&chain, before)?;
                return Ok(Some(self.joined(Token::Expression, at..chain.end())));
            }
            for &(start, term) in &chain.terms {
                self.settled[start] = true;
                // The `x` of a `P->x` would start the rest of the chain again.
                self.settled[term.end - 1] |= term.end < chain.end();
            }
        }
        let reference = self.terms.term(at, false).filter(|term| term.form == Form::Reference);
        Ok(reference.map(|term| self.joined(Token::Reference, at..term.end)))
    }

    fn span(&self, tokens: Range<usize>) -> Range<usize> {
        self.terms.lexemes[tokens.start].span.start..self.terms.lexemes[tokens.end - 1].span.end
    }

    fn joined(&self, token: Token, tokens: Range<usize>) -> (Lexeme, usize) {
        (Lexeme { token, span: self.span(tokens.clone()) }, tokens.end)
    }

    /// The longest chain that starts at an index.
    fn chain(&self, start: usize) -> Option<Chain> {
        let terms = &self.terms;
        let mut chain =
            Chain { start, terms: Vec::new(), comparisons: Vec::new(), numeric: false, negative: None };
        let mut operator: Option<usize> = None;
        loop {
            let first = operator.map_or(start, |at| at + 1);
            let is_connective =
                operator.is_none_or(|at| matches!(terms.token(at), Token::Plus | Token::Times));
            let has_sign = terms.token(first) == Token::Minus
                || (!is_connective && matches!(terms.written(first), "!" | "~"));
            let at = first + usize::from(has_sign);
            let Some(term) = terms.term(at, operator.is_some() && !terms.touches(first)) else { break };
            if let Some(operator) = operator {
                chain.comparisons.extend(terms.token(operator).compares().then_some(operator));
                chain.numeric |= !is_connective && !self.negates_name(&chain, operator);
            }
            chain.negative = chain.negative.or((terms.token(first) == Token::Minus).then_some(first));
            chain.numeric |= term.numeric || has_sign;
            chain.terms.push((at, term));
            if !terms.token(term.end).joins_terms() {
                break;
            }
            operator = Some(term.end);
        }
        (!chain.terms.is_empty()).then_some(chain)
    }

    /// Whether the operator that follows `chain` can be Spot's `=0`.
    fn negates_name(&self, chain: &Chain, operator: usize) -> bool {
        self.terms.is_equals_zero(operator)
            && chain.terms.last().is_some_and(|&(start, term)| match term.form {
                Form::Name => keyword(self.terms.written(start)).is_none(),
                form => form == Form::Reference,
            })
    }

    /// Whether a chain that could be a formula is `x + y = 0`, with nothing to suggest that it is logic: no
    /// other `=0`, no operand that is a formula, and not the spacing of `a + b=0`.
    fn is_sum_equal_to_zero(&self, chain: &Chain, before: &[Lexeme]) -> bool {
        let terms = &self.terms;
        let ([equals], [(_, first), .., (last, _), _]) = (&chain.comparisons[..], &chain.terms[..]) else {
            return false;
        };
        let spaced_as_logic = terms.touches(*equals) && terms.touches(equals + 1) && !terms.touches(*last);
        let part_of_formula = before.last().is_some_and(|previous| match previous.token {
            Token::Not | Token::Plus | Token::Times => true,
            Token::Next
            | Token::Eventually
            | Token::Always
            | Token::Range
            | Token::AtMost
            | Token::MoreThan => first.form == Form::Group,
            _ => false,
        });
        equals + 2 == chain.end()
            && !spaced_as_logic
            && !part_of_formula
            && !terms.token(chain.end()).joins_terms()
            && chain.terms.iter().all(|(_, term)| !term.logical)
    }

    fn refusal(&self, at: usize, reason: &str) -> Result<(), Fault> {
        Err(Fault::syntax(format!("{} {reason}", cite(self.terms.written(at))), self.span(at..at + 1)))
    }

    /// Refuses what a model would read, but not as its writer is likely to have meant it.
    fn refuse_misleading(&self, chain: &Chain) -> Result<(), Fault> {
        let terms = &self.terms;
        match (&chain.comparisons[..], chain.negative) {
            ([_, second, ..], _) => {
                return self.refusal(
                    *second,
                    "follows another comparison: join them with `&`, as in `0 < x & x < 5`",
                );
            }
            ([], Some(minus)) => {
                return self
                    .refusal(minus, "makes a number negative, which must be compared; negation is `!`");
            }
            _ => {}
        }
        for &(_, Term { end: at, .. }) in &chain.terms[..chain.terms.len() - 1] {
            let minus_follows = terms.token(at + 1) == Token::Minus && terms.touches(at + 1);
            let is_number = terms.token(at + 2) == Token::Number && terms.touches(at + 2);
            match terms.token(at) {
                Token::Comparison if terms.written(at) == "<" && minus_follows && !is_number => {
                    return self
                        .refusal(at, "and `-` look like an arrow: write `b -> a`, or `x < -y` with a space");
                }
                Token::Minus if minus_follows => {
                    return self.refusal(at, "is doubled: a formula changes nothing");
                }
                _ if self.looks_like_cost(at) => {
                    let reason = "needs a space before it if it compares, and a cost operator needs one before its \
                                  letter, as in `a U<= b`";
                    return self.refusal(at, reason);
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Whether the comparison at an index is more likely the end of a cost operator: `aU<=b`, `reqU<= ack`.
    fn looks_like_cost(&self, at: usize) -> bool {
        let (terms, word) = (&self.terms, self.terms.written(at - 1));
        let letters = match terms.token(at) {
            Token::AtMost => ['U', 'F'],
            Token::MoreThan => ['R', 'G'],
            _ => return false,
        };
        word.ends_with(letters) && terms.touches(at) && (ends_in_infix(word) || !terms.touches(at + 1))
    }

    /// Refuses an expression whose neighbours could be part of it.
    fn refuse_ambiguous(&self, chain: &Chain, before: &[Lexeme]) -> Result<(), Fault> {
        const BESIDE: &str = "could be arithmetic or logic here: for logic write `|` or `&`; in arithmetic, put \
                              brackets around a `!`, and double quotes around it all if a name is `F`, `G` or `X`";
        let terms = &self.terms;
        if matches!(terms.token(chain.end()), Token::Plus | Token::Times) {
            return self.refusal(chain.end(), BESIDE);
        }
        let Some((previous, earlier)) = before.split_last() else { return Ok(()) };
        let (operator, whole) = (&terms.text[previous.span.clone()], self.span(chain.start..chain.end()));
        let first = chain.terms[0].1;
        let reason = match previous.token {
            Token::Plus | Token::Times => BESIDE.into(),
            Token::Not if operator != "¬" => format!(
                "could negate the whole expression or, as in C, only its first operand: write {}, or put the \
                 operand and its `!` in brackets",
                cite(&format!("!({})", &terms.text[whole]))
            ),
            Token::Next if first.form == Form::Group && previous.span.end == whole.start => {
                "applies to a whole comparison, and gives no next value to compare: put brackets around all of it"
                    .into()
            }
            Token::And | Token::Or | Token::Xor
                if operator.len() == 1 && earlier.last().is_some_and(|left| self.looks_masked(left, chain)) =>
            {
                "binds less tightly than a comparison: for bits write `(x & 1) == 0`, and for logic put the \
                 comparison in brackets"
                    .into()
            }
            _ => return Ok(()),
        };
        Err(Fault::syntax(format!("{} {reason}", cite(operator)), previous.span.clone()))
    }

    /// Whether `left`, an operator and `chain` look like `x & 1 == 0`.
    fn looks_masked(&self, left: &Lexeme, chain: &Chain) -> bool {
        let is_constant = |&(_, term): &(usize, Term)| term.form == Form::Constant;
        let starts_with_number = is_constant(&chain.terms[0]) && chain.comparisons == [chain.terms[0].1.end];
        let tests_equality = matches!(self.terms.written(chain.terms[0].1.end), "==" | "!=" | "=" | "≠");
        let may_be_number = matches!(left.token, Token::Name | Token::Reference | Token::Close);
        chain.terms.iter().all(is_constant) || (may_be_number && starts_with_number && tests_equality)
    }
}

/// The name of the proposition that a token stands for, if it stands for one.
///
/// That of an expression is its text, with operators as C spells them, and a space for any other blank or
/// comment.
pub(super) fn proposition<'a>(text: &'a str, lexeme: &Lexeme) -> Option<Cow<'a, str>> {
    let written = &text[lexeme.span.clone()];
    match lexeme.token {
        Token::Name => Some(written.into()),
        Token::Quoted => Some(unquote(written).into()),
        Token::Reference | Token::Expression => Some(respelled(written).into()),
        _ => None,
    }
}

pub(super) fn respelled(expression: &str) -> String {
    let (mut name, mut end) = (String::new(), 0);
    for Lexeme { span, .. } in scan(expression).map_while(Result::ok) {
        let gap = &expression[end..span.start];
        name += if gap.bytes().all(|byte| byte == b' ') { gap } else { " " };
        end = span.end;
        name += match &expression[span] {
            "=" => "==",
            "≠" => "!=",
            "≤" | "⩽" | "≦" => "<=",
            "≥" | "⩾" | "≧" => ">=",
            "−" => "-",
            other => other,
        };
    }
    name
}
