//! The words that are keywords only in some places, and the syntax of other dialects that is refused by name.
//!
//! Each pattern here is one that plain DVE cannot have, so none of these words is reserved.

use cltl_machine::Span;

use super::lexer::{Spanned, Token};
use crate::error::{Kind, Refusal, quote};

/// `tokens`, with each name that is a keyword in its place turned into that keyword.
pub(super) fn in_context(
    text: &str,
    tokens: impl Iterator<Item = Result<Spanned, Refusal>>,
) -> impl Iterator<Item = Result<Spanned, Refusal>> {
    let mut tokens = tokens.peekable();
    let (mut previous, mut depth) = (Token::Semicolon, 0_usize);
    std::iter::from_fn(move || {
        let (start, token, end) = match tokens.next()? {
            Ok(spanned) => spanned,
            Err(refusal) => return Some(Err(refusal)),
        };
        let next = tokens.peek().and_then(|next| next.as_ref().ok()).map_or(Token::Blank, |next| next.1);
        let span = Span::new(start, end);
        let meant = match token {
            Token::Name => name(previous, span.of(text), next),
            Token::Channel if depth > 0 => Err(Kind::Divine3("a channel inside a process")),
            _ => Ok(token),
        };
        depth = (depth + usize::from(token == Token::OpenCurly))
            .saturating_sub((token == Token::CloseCurly).into());
        previous = token;
        Some(meant.map(|token| (start, token, end)).map_err(|kind| kind.at(span)))
    })
}

fn name(previous: Token, word: &str, next: Token) -> Result<Token, Kind> {
    use Token::*;
    let what = match (previous, word, next) {
        (Accept, "buchi", Name) => return Ok(Buchi),
        (Accept, "genbuchi", OpenRound) => return Ok(GenBuchi),
        (Accept, "muller" | "rabin" | "streett", OpenRound) => return Err(Kind::Acceptance(quote(word))),
        (Semicolon | CloseCurly | OpenCurly, "input", Byte | Int) => return Ok(Input),
        (Semicolon | CloseCurly | OpenCurly, "input", Channel) => "an input channel",
        (Semicolon | CloseCurly, "for" | "if", OpenRound) => "a loop or a condition that makes processes",
        (Semicolon | CloseCurly, "expr" | "expression", Name) => "an expression macro",
        (Process, _, OpenRound) => "a process with parameters",
        (Property, "ltl" | "LTL", Name) => "an LTL property in the model",
        (Sync, _, OpenSquare) => "an array of channels",
        (Sync, _, Arrow) => "a channel of another process",
        (Init, _, Comma) => "a list of initial states",
        _ => return Ok(Name),
    };
    Err(Kind::Divine3(what))
}
