//! Naming what other tools read and we do not. This runs only on a text that is refused anyway.

use std::ops::Range;

use super::token::{Lexeme, Token};
use super::vocabulary::{Foreign, foreign_infix, foreign_prefix};
use crate::error::Fault;
use crate::name::in_name;
use crate::source::cite;

pub(super) const PROPERTY: &str = "#property";

/// The refusal of the `#property` that starts at byte `at`.
pub(super) fn property(at: usize) -> Fault {
    let message = "DiVinE's `#property` and `#define` lines are not read: write each formula alone on its line, \
                   and give names with `--define NAME=EXPR`";
    Fault::syntax(message, at..at + PROPERTY.len())
}

fn refusal(text: &str, foreign: Foreign, span: Range<usize>) -> Fault {
    let word = cite(&text[span.clone()]);
    let message = match foreign {
        Foreign::Past => format!("{word} is a past operator, and only future operators are supported"),
        Foreign::Branching => format!(
            "{word} is CTL, which is not supported: a formula speaks of one behaviour at a time, with no `A` or \
             `E`, as in `G(p -> F q)`"
        ),
        Foreign::Heading => format!("{word} is a keyword of NuSMV: give the LTL formula alone"),
    };
    Fault::syntax(message, span)
}

/// The first thing in the text that belongs to another tool.
pub(super) fn find(text: &str, lexemes: &[Lexeme]) -> Option<Fault> {
    let token = |at: usize| lexemes.get(at).map_or(Token::Blank, |lexeme| lexeme.token);
    lexemes.iter().enumerate().find_map(|(at, lexeme)| {
        let start = lexeme.span.start;
        if lexeme.token == Token::Hash {
            return text[start..].starts_with(PROPERTY).then(|| property(start));
        }
        let word = text[lexeme.span.clone()].split(|c| !in_name(c)).next()?;
        let next = token(at + 1);
        if !matches!(lexeme.token, Token::Name | Token::Reference)
            || !(next.starts_operand() || next == Token::Range)
        {
            return None;
        }
        let span = start..start + word.len();
        if at == 0 && word == "ltl" {
            return Some(Fault::syntax(
                "an `ltl` block belongs in a Promela model: give the formula alone",
                span,
            ));
        }
        let foreign = if at > 0 && token(at - 1).ends_operand() {
            foreign_infix(word)
        } else {
            // In `A S b`, the first word is a name.
            foreign_prefix(word).filter(|_| foreign_infix(&text[lexemes[at + 1].span.clone()]).is_none())
        };
        Some(refusal(text, foreign?, span))
    })
}
