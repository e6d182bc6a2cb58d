//! Saying why a formula does not parse, in terms of what its writer probably meant.
//!
//! This runs only after a failure, and reads the text again to see the tokens around the fault.

use std::collections::VecDeque;
use std::ops::Range;

use super::lexer::tokens;
use super::token::{Lexeme, Token};
use crate::error::Fault;
use crate::source::cite;

/// The first number given to a temporal operator in the manner of PRISM, as in `F<=5 a`.
pub(super) fn numeric_bound(text: &str) -> Option<Fault> {
    let mut lexemes = tokens(text).map_while(Result::ok).peekable();
    let mut recent = VecDeque::new();
    while let Some(lexeme) = lexemes.next() {
        recent.push_back(lexeme);
        if recent.len() > 3 {
            recent.pop_front();
        }
        let [operator, relation, number] = recent.make_contiguous() else { continue };
        let (sign, bound) = (&text[relation.span.clone()], &text[number.span.clone()]);
        let operand_follows = lexemes.peek().is_some_and(|next| next.token.starts_operand());
        // In `F<= 1` alone, the number is the constant `true`.
        let is_bound = number.token == Token::Number && (operand_follows || !matches!(bound, "0" | "1"));
        if !is_bound || !matches!(relation.token, Token::AtMost | Token::MoreThan | Token::Comparison) {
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

/// The two tokens before byte `at`, nearest first, and the innermost bracket that is open there.
fn context(text: &str, at: usize) -> ([Option<Lexeme>; 2], Option<Range<usize>>) {
    let (mut before, mut open) = ([None, None], Vec::new());
    for lexeme in tokens(text).map_while(Result::ok).take_while(|lexeme| lexeme.span.end <= at) {
        match lexeme.token {
            Token::Open => open.push(lexeme.span.clone()),
            Token::Close => drop(open.pop()),
            _ => {}
        }
        before = [Some(lexeme), before[0].take()];
    }
    (before, open.pop())
}

pub(super) fn unexpected_end(text: &str) -> Fault {
    match context(text, text.len()) {
        ([None, _], _) => Fault::syntax("the formula is empty", 0..0),
        ([Some(last), _], Some(open)) if last.token.ends_operand() => {
            Fault::syntax("unexpected end of the formula: this `(` is never closed", open)
        }
        ([Some(last), _], _) => {
            let message = format!(
                "unexpected end of the formula: expected an operand after {}",
                cite(&text[last.span.clone()])
            );
            Fault::syntax(message, last.span.end..last.span.end)
        }
    }
}

/// The symbol for an operator that other languages spell as a word.
fn symbol_for(word: &str) -> Option<&'static str> {
    const WORDS: [(&str, &str); 11] = [
        ("and", "&"),
        ("or", "|"),
        ("not", "!"),
        ("xor", "xor"),
        ("implies", "->"),
        ("iff", "<->"),
        ("until", "U"),
        ("release", "R"),
        ("always", "G"),
        ("eventually", "F"),
        ("next", "X"),
    ];
    WORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, symbol)| symbol)
}

/// `span` widened to the whole bare word that it is part of.
pub(super) fn whole_word(text: &str, span: &Range<usize>) -> Range<usize> {
    let in_name = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    if !text[span.clone()].chars().all(in_name) {
        return span.clone();
    }
    let start = text[..span.start].trim_end_matches(in_name).len();
    start..text.len() - text[span.end..].trim_start_matches(in_name).len()
}

pub(super) fn unexpected_token(text: &str, token: Token, span: Range<usize>) -> Fault {
    let ([previous, earlier], open) = context(text, span.start);
    let previous_token = previous.as_ref().map(|lexeme| lexeme.token);
    let after_operand = previous_token.is_some_and(Token::ends_operand);
    for suspect in [Some(&span), previous.as_ref().map(|lexeme| &lexeme.span)].into_iter().flatten() {
        let suspect = whole_word(text, suspect);
        let word = &text[suspect.clone()];
        if let Some(symbol) = symbol_for(word).filter(|&symbol| symbol != word) {
            return Fault::syntax(format!("`{word}` is not an operator: it is written `{symbol}`"), suspect);
        }
    }
    let after_cost = matches!(earlier.map(|lexeme| lexeme.token), Some(Token::AtMost | Token::MoreThan));
    let relation = matches!(token, Token::AtMost | Token::MoreThan | Token::Comparison | Token::IsFalse);
    let cut_number = token == Token::Number && matches!(previous_token, Some(Token::IsFalse));
    let reason = match token {
        Token::Name if whole_word(text, &span) != span => {
            "it is read as several tokens; as one name it needs double quotes"
        }
        _ if (relation && after_operand) || cut_number => {
            "a comparison is a proposition and needs double quotes, as in `\"x <= 3\"`; a cost operator needs a \
             space before it, as in `a U<= b`"
        }
        _ if relation => "the cost operators are `F<=`, `U<=`, `G>` and `R>`",
        Token::Range => "only `X`, `F` and `G` take a range, and a name with brackets needs double quotes",
        Token::Close if open.is_none() => "no bracket is open",
        Token::OpenBrace => "formulas group with `(` and `)`, and regular expressions are not supported",
        _ if after_operand && after_cost && token.starts_operand() => {
            "expected an operator; a cost operator takes no bound, since the bound is what is computed"
        }
        _ if after_operand && open.is_some() => "expected an operator or `)`",
        _ if after_operand => "expected an operator or the end of the formula",
        Token::Until | Token::Release | Token::WeakUntil | Token::StrongRelease => {
            "expected an operand; a proposition named like an operator needs double quotes"
        }
        _ => "expected an operand",
    };
    let span = whole_word(text, &span);
    Fault::syntax(format!("unexpected {}: {reason}", cite(&text[span.clone()])), span)
}
