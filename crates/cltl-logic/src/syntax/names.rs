//! Proposition names in a formula's text: how to write one, and where one was written.

use std::borrow::Cow;
use std::ops::Range;

use super::diagnosis::whole_word;
use super::lexer::tokens;
use super::token::{Token, keyword, unquote};
use crate::source::{Place, cite};

/// A proposition's name as it must be written in a formula or a word: bare where that reads back as the
/// same name, and otherwise in double quotes.
///
/// ```
/// use cltl_logic::quote_proposition;
///
/// assert_eq!(quote_proposition("P_0.CS"), "P_0.CS");
/// assert_eq!(quote_proposition("Grant"), "\"Grant\"");
/// ```
pub fn quote_proposition(name: &str) -> Cow<'_, str> {
    let bare = name.starts_with(|c: char| !c.is_ascii_digit() && !matches!(c, 'F' | 'G' | 'X'))
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.')
        && keyword(name).is_none();
    if bare { name.into() } else { format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")).into() }
}

/// The bytes of the first mention of the proposition `name`.
pub(super) fn first_mention(text: &str, name: &str) -> Option<Range<usize>> {
    let mut lexemes = tokens(text).map_while(Result::ok).peekable();
    loop {
        let lexeme = lexemes.next()?;
        let written = &text[lexeme.span.clone()];
        let is_call = lexemes.peek().is_some_and(|next| next.token == Token::Open);
        match lexeme.token {
            Token::Name if written == name && !is_call => return Some(lexeme.span),
            Token::Quoted if unquote(written) == name => return Some(lexeme.span),
            _ => {}
        }
    }
}

/// Where the formula `text` first mentions the proposition `name`, bare or in quotes.
pub fn find_proposition(text: &str, name: &str) -> Option<Place> {
    first_mention(text, name).map(|span| Place::in_text(text, span))
}

/// Advice for an unknown proposition `name` that may come from how the formula `text` was cut into
/// tokens: `Grant` is `G rant`, while `aUb` and `F1` are names.
///
/// ```
/// let hint = cltl_logic::spelling_hint("F<= Grant", "rant").unwrap();
/// assert!(hint.contains("`\"Grant\"`"));
/// ```
pub fn spelling_hint(text: &str, name: &str) -> Option<String> {
    let span = first_mention(text, name).filter(|span| text[span.clone()] == *name)?;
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
        'U' | 'R' | 'V' | 'W' | 'M' => {
            // In `gotMail` the capital starts a word; in `aUb` and `p0Up1` it stands between short names.
            let is_short = |side: &str| side.trim_end_matches(|c: char| c.is_ascii_digit()).len() == 1;
            at <= 4 && is_short(&name[..at]) && is_short(name[at + 1..].trim_start_matches(['F', 'G', 'X']))
        }
        _ => false,
    });
    inner_operator.then(|| {
        format!(
            "{} is read as one name, as if in quotes; an operator in it needs spaces around it",
            cite(name)
        )
    })
}
