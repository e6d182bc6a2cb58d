//! Saying why a formula does not parse, in terms of what its writer probably meant.
//!
//! This runs only after a failure, and looks at the tokens around the fault.

use std::ops::Range;

use super::token::{Lexeme, Token};
use super::vocabulary::{infix_word, is_pattern, prefix_word};
use crate::error::Fault;
use crate::name::in_name;
use crate::source::cite;

/// The first number given to a temporal operator in the manner of PRISM, as in `F<=5 a`.
pub(super) fn numeric_bound(text: &str, lexemes: &[Lexeme]) -> Option<Fault> {
    for at in 0..lexemes.len() {
        let [operator, relation, number, rest @ ..] = &lexemes[at..] else { break };
        let (sign, bound) = (&text[relation.span.clone()], &text[number.span.clone()]);
        let operand_follows = rest.first().is_some_and(|next| next.token.starts_operand());
        // In `F<= 1` alone, the number is the constant `true`.
        let is_bound = number.token == Token::Number && (operand_follows || !matches!(bound, "0" | "1"));
        if !is_bound || !relation.token.compares() {
            continue;
        }
        let steps = bound.parse::<u64>().ok();
        let n = steps.map_or("n".into(), |n| n.to_string());
        let range = match (sign, steps) {
            ("<", Some(steps @ 1..)) => format!("0:{}", steps - 1),
            (">=" | "≥", _) => format!("{n}:"),
            (">", Some(steps)) => format!("{}:", steps.saturating_add(1)),
            ("=" | "==", _) => format!("{n}:{n}"),
            _ => format!("0:{n}"),
        };
        let check = |formula| format!("write `{formula}` and give the number to `check --bound {n}`");
        let advice = match (operator.token, relation.token) {
            (Token::Eventually, Token::AtMost) => {
                format!("for a fixed deadline write `F[{range}] a`, or {}", check("F<= a"))
            }
            (Token::Until, Token::AtMost) => format!(
                "for a fixed deadline write `(a U b) & F[{range}] b`; to let `a` fail {n} times, {}",
                check("a U<= b")
            ),
            (Token::Always, Token::MoreThan) => {
                format!("for the first steps write `G[0:{n}] a`, or {}", check("G> a"))
            }
            (Token::Release, Token::MoreThan) => check("a R> b"),
            (Token::Eventually, _) => format!("for a fixed window write `F[{range}] a`"),
            (Token::Always, _) => format!("for a fixed window write `G[{range}] a`"),
            _ => continue,
        };
        let span = operator.span.start..number.span.end;
        let message = format!(
            "{} is not an operator, because cost operators take no number: {advice}",
            cite(&text[span.clone()])
        );
        return Some(Fault::syntax(message, span));
    }
    None
}

/// The index of the innermost bracket that is open after these tokens.
fn open_bracket(lexemes: &[Lexeme]) -> Option<usize> {
    let mut closed = 0_usize;
    lexemes.iter().rposition(|lexeme| {
        match lexeme.token {
            Token::Open if closed == 0 => return true,
            Token::Open => closed -= 1,
            Token::Close => closed += 1,
            _ => {}
        }
        false
    })
}

pub(super) fn unexpected_end(text: &str, lexemes: &[Lexeme]) -> Fault {
    match (lexemes.last(), open_bracket(lexemes)) {
        (None, _) => Fault::syntax("the formula is empty", 0..0),
        (Some(last), Some(open)) if last.token.ends_operand() => Fault::syntax(
            "unexpected end of the formula: this `(` is never closed",
            lexemes[open].span.clone(),
        ),
        (Some(last), _) => {
            let message = format!(
                "unexpected end of the formula: expected an operand after {}",
                cite(&text[last.span.clone()])
            );
            Fault::syntax(message, last.span.end..last.span.end)
        }
    }
}

/// The symbol for an operator that other languages spell as this word, and we do not.
fn symbol_for(word: &str) -> Option<&'static str> {
    const WORDS: [(&str, &str); 12] = [
        ("and", "&"),
        ("or", "|"),
        ("not", "!"),
        ("xor", "xor"),
        ("implies", "->"),
        ("imply", "->"),
        ("iff", "<->"),
        ("until", "U"),
        ("release", "R"),
        ("always", "G"),
        ("eventually", "F"),
        ("next", "X"),
    ];
    let is_ours = word == "xor" || prefix_word(word).or(infix_word(word)).is_some();
    WORDS.iter().find(|(name, _)| !is_ours && name.eq_ignore_ascii_case(word)).map(|&(_, symbol)| symbol)
}

/// `span` widened to the whole bare word that it is part of.
pub(super) fn whole_word(text: &str, span: &Range<usize>) -> Range<usize> {
    if !text[span.clone()].chars().all(in_name) {
        return span.clone();
    }
    let start = text[..span.start].trim_end_matches(in_name).len();
    start..text.len() - text[span.end..].trim_start_matches(in_name).len()
}

/// Whether the operand that ends with these tokens is a call of a pattern, or brackets with a cost in them.
fn ends_with_cost(text: &str, lexemes: &[Lexeme]) -> bool {
    let Some((Lexeme { token: Token::Close, .. }, inside)) = lexemes.split_last() else { return false };
    let Some(open) = open_bracket(inside) else { return false };
    let rest = &lexemes[open.saturating_sub(1)..];
    (0..rest.len()).any(|at| starts_with_cost(text, &rest[at..]))
}

/// Whether these tokens start with a cost operator's sign or a call of a pattern that counts.
fn starts_with_cost(text: &str, lexemes: &[Lexeme]) -> bool {
    let [first, second, ..] = lexemes else { return false };
    let name = &text[first.span.clone()];
    matches!(first.token, Token::AtMost | Token::MoreThan)
        || (second.token == Token::Open && is_pattern(name) && !matches!(name, "rise" | "fall"))
}

/// Why arithmetic or a comparison at an index is in no expression, though it follows an operand.
fn stray_operator(text: &str, lexemes: &[Lexeme], at: usize) -> &'static str {
    let next = lexemes.get(at + 1).map_or(Token::Blank, |lexeme| lexeme.token);
    let compares = lexemes[at].token.compares() || lexemes[at].token == Token::IsFalse;
    let has_cost = ends_with_cost(text, &lexemes[..at]) || starts_with_cost(text, &lexemes[at + 1..]);
    match (lexemes[at - 1].token, next) {
        _ if has_cost && compares => {
            "a cost is not compared inside a formula; leave the number out, and give it to `check --bound`"
        }
        _ if has_cost => "there is no arithmetic on costs",
        (Token::Quoted, _) | (_, Token::Quoted) => {
            "double quotes go around a whole expression, as in `\"x <= 3\"`, or nowhere"
        }
        (Token::Close, _) | (_, Token::Open | Token::Next | Token::Eventually | Token::Always) => {
            "an expression holds no formula (two formulas are compared with `<->`), and one with a name `F`, `G` \
             or `X` needs double quotes"
        }
        _ => "expected a name or a number after it",
    }
}

/// The refusal of the token at an index.
pub(super) fn unexpected_token(text: &str, lexemes: &[Lexeme], at: usize) -> Fault {
    let Lexeme { token, span } = lexemes[at].clone();
    for suspect in lexemes[at.saturating_sub(1)..=at].iter().rev() {
        let suspect = whole_word(text, &suspect.span);
        let word = &text[suspect.clone()];
        if let Some(symbol) = symbol_for(word) {
            return Fault::syntax(format!("`{word}` is not an operator: it is written `{symbol}`"), suspect);
        }
    }
    let before = |steps: usize| at.checked_sub(steps).map_or(Token::Blank, |at| lexemes[at].token);
    let (after_operand, is_open) = (before(1).ends_operand(), open_bracket(&lexemes[..at]).is_some());
    let after_modal = matches!(before(1), Token::Next | Token::Eventually | Token::Always | Token::Range);
    let computes = token.joins_terms() || token == Token::IsFalse;
    let reason = match token {
        Token::Name if whole_word(text, &span) != span => {
            "it is read as several tokens; as one name it needs double quotes"
        }
        _ if computes && after_operand => stray_operator(text, lexemes, at),
        Token::Minus => "expected an operand; negation is written `!`",
        _ if computes && after_modal => {
            "the cost operators are `F<=`, `U<=`, `G>` and `R>`, and an expression with a name `F`, `G` or `X` \
             needs double quotes"
        }
        Token::AtMost | Token::MoreThan => "the cost operators are `F<=`, `U<=`, `G>` and `R>`",
        Token::Eventually if after_operand && &text[span.clone()] == "<>" => {
            "expected an operator; `<>` is `F`, and \"not equal\" is written `!=`"
        }
        Token::LeadsTo if after_operand => "a chain of `~>` needs brackets",
        Token::Range => "only `X`, `F` and `G` take a range, and only a name takes an index",
        Token::Selector | Token::Poll => "a proposition that holds it needs double quotes",
        Token::Close if !is_open => "no bracket is open",
        Token::OpenBrace => "formulas group with `(` and `)`, and regular expressions are not supported",
        _ if after_operand
            && matches!(before(2), Token::AtMost | Token::MoreThan)
            && token.starts_operand() =>
        {
            "expected an operator; a cost operator takes no bound, since the bound is what is computed"
        }
        _ if after_operand && is_open => "expected an operator or `)`",
        _ if after_operand => "expected an operator or the end of the formula",
        Token::Until | Token::Release | Token::WeakUntil | Token::StrongRelease => {
            "expected an operand; a proposition named like an operator needs double quotes"
        }
        _ => "expected an operand",
    };
    let span = whole_word(text, &span);
    Fault::syntax(format!("unexpected {}: {reason}", cite(&text[span.clone()])), span)
}
