//! Where a proposition was written in a formula's text, and why it may not be the one that was meant.

use std::ops::Range;

use super::diagnosis::whole_word;
use super::expression::proposition;
use super::lexer::tokens;
use super::token::{Lexeme, Token};
use super::vocabulary::{is_cut, is_short, last_token, prefix_word};
use crate::name::in_name;
use crate::patterns;
use crate::source::{Place, cite, nearest};

/// The first mention of the proposition `name`.
fn mention(text: &str, name: &str) -> Option<Lexeme> {
    let (lexemes, _) = tokens(text);
    let is_call = |at: usize| lexemes.get(at + 1).is_some_and(|next| next.token == Token::Open);
    let found = (0..lexemes.len())
        .find(|&at| !is_call(at) && proposition(text, &lexemes[at]).as_deref() == Some(name));
    found.map(|at| lexemes[at].clone())
}

/// The bytes of the first mention of the proposition `name`.
pub(super) fn first_mention(text: &str, name: &str) -> Option<Range<usize>> {
    mention(text, name).map(|lexeme| lexeme.span)
}

/// Where the formula `text` first mentions the proposition `name`, bare or in quotes.
pub fn find_proposition(text: &str, name: &str) -> Option<Place> {
    first_mention(text, name).map(|span| Place::in_text(text, span))
}

/// Advice for an unknown proposition `name` that may come from how the formula `text` was cut into
/// tokens: `Grant` is `G rant`, while `aUb`, `F1` and the `Gx` of `Gx > 0` are names.
///
/// ```
/// # mod cltl { pub use cltl_logic as logic; }
/// let hint = cltl::logic::spelling_hint("F<= Grant", "rant").unwrap();
/// assert!(hint.contains("`\"Grant\"`"));
/// ```
pub fn spelling_hint(text: &str, name: &str) -> Option<String> {
    let Lexeme { token, span } = mention(text, name)?;
    let after_equals = text[span.end..].trim_start().strip_prefix('=');
    let is_negated = after_equals.is_some_and(|rest| rest.trim_start().starts_with('0'));
    let hint = match token {
        Token::Name => name_hint(text, span),
        Token::Reference | Token::Expression => expression_hint(name),
        _ => None,
    };
    hint.or_else(|| is_negated.then(|| "`=0` is read as `!`; a number is compared with `== 0`".into()))
}

fn name_hint(text: &str, span: Range<usize>) -> Option<String> {
    let name = &text[span.clone()];
    let start = whole_word(text, &span).start;
    if start < span.start {
        // Of `GFail`, the operator next to the name is the one most likely to belong to it.
        let (whole, meant) =
            (cite(&text[start..span.end]), cite(&format!("\"{}\"", &text[span.start - 1..span.end])));
        let (operator, name) = (&text[span.start - 1..span.start], cite(name));
        return Some(format!(
            "{whole} is read with the operator `{operator}` before {name}; for a name, write it in quotes: {meant}"
        ));
    }
    let inner_operator = name.char_indices().any(|(at, c)| match c {
        'F' | 'G' | 'X' => at == 0,
        // In `gotMail` the capital starts a word; in `aUb` and `p0Up1` it stands between short names.
        'U' | 'R' | 'V' | 'W' | 'M' => {
            at <= 4 && is_short(&name[..at]) && is_short(name[at + 1..].trim_start_matches(['F', 'G', 'X']))
        }
        _ => false,
    });
    let advice = match name {
        _ if inner_operator => {
            "is read as one name, as if in quotes; an operator in it needs spaces around it"
        }
        "tt" | "ff" => "is read as a name; the constants are `true` and `false`",
        _ if prefix_word(name).is_some() => {
            "is read as a name here; as an operator, put its operand in brackets"
        }
        _ if text[span.end..].strip_prefix("->").is_some_and(|rest| rest.starts_with(in_name)) => {
            "is read as the left side of an implication; a variable of a process is written `\"P->x\"`"
        }
        _ => return None,
    };
    Some(format!("{} {advice}", cite(name)))
}

fn expression_hint(name: &str) -> Option<String> {
    let word = name.split(|c| !in_name(c)).next()?;
    let rest = &name[word.len()..];
    if word.starts_with(['F', 'G', 'X']) && is_cut(word) {
        let operand = last_token(word).1;
        let apart = format!("{} {operand}", &word[..word.len() - operand.len()]);
        return Some(format!(
            "in an expression {} is one name; an operator needs a space: {}",
            cite(word),
            cite(&apart)
        ));
    }
    if name.contains("->") {
        return Some(
            "`P->x` is read as a variable of a process; an implication needs spaces around its `->`".into(),
        );
    }
    if (word.ends_with('U') && rest.starts_with("<=")) || (word.ends_with('R') && rest.starts_with('>')) {
        return Some(
            "this is read as a comparison; a cost operator needs a space before it, as in `a U<= b`".into(),
        );
    }
    let near = nearest(word, patterns::ALL.map(|pattern| pattern.name)).into_iter().next();
    let near = near.filter(|_| rest.starts_with('(') && rest.ends_with(')'))?;
    Some(format!(
        "{} is no pattern, so the call is left to the model; the nearest pattern is `{near}`",
        cite(word)
    ))
}
