//! Cutting operators off the front of bare words, as Spot does.
//!
//! `F`, `G` and `X` come off any word unless a digit follows, so `GFa` is three tokens and `F1` is one.
//! `U`, `R`, `V`, `W` and `M` come off only just after an operand, where no name could stand. `False`
//! comes off whole.

use std::ops::Range;

use super::token::{Lexeme, Token, keyword, scan};
use crate::error::{Fault, Kind};
use crate::limits;

/// The first token of a bare word, and its length.
fn first_token(word: &str, after_operand: bool) -> (Token, usize) {
    if let Some(token) = keyword(word) {
        return (token, word.len());
    }
    if word.starts_with('F') && word.get(..5).and_then(keyword) == Some(Token::False) {
        return (Token::False, 5);
    }
    let detaches = match word.as_bytes() {
        [b'F' | b'G' | b'X', next, ..] => !next.is_ascii_digit(),
        [b'U' | b'R' | b'V' | b'W' | b'M', ..] => after_operand,
        [b'0'..=b'9', ..] => return (Token::Number, word.bytes().take_while(u8::is_ascii_digit).count()),
        _ => false,
    };
    match keyword(&word[..1]) {
        Some(token) if detaches => (token, 1),
        _ => (Token::Name, word.len()),
    }
}

/// The tokens of a formula.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Result<Lexeme, Fault>> + '_ {
    let mut scanner = scan(text);
    let mut word: Range<usize> = 0..0;
    let (mut after_operand, mut depth) = (false, 0_u64);
    std::iter::from_fn(move || {
        let lexeme = loop {
            if !word.is_empty() {
                let (token, length) = first_token(&text[word.clone()], after_operand);
                word.start += length;
                break Lexeme { token, span: word.start - length..word.start };
            }
            match scanner.next()? {
                Ok(Lexeme { token: Token::Name, span }) => word = span,
                Ok(lexeme) => break lexeme,
                Err(fault) => return Some(Err(fault)),
            }
        };
        after_operand = lexeme.token.ends_operand();
        depth = match lexeme.token {
            Token::Open => depth + 1,
            Token::Close => depth.saturating_sub(1),
            _ => depth,
        };
        Some(match Kind::check_limit("the nesting of brackets", depth, limits::NESTING) {
            Ok(()) => Ok(lexeme),
            Err(kind) => Err(kind.at(lexeme.span)),
        })
    })
}

impl Token {
    pub(super) fn ends_operand(self) -> bool {
        use Token::*;
        matches!(self, Name | Quoted | Number | True | False | Close | IsFalse)
    }

    pub(super) fn starts_operand(self) -> bool {
        use Token::*;
        matches!(self, Name | Quoted | Number | True | False | Open | Not | Next | Eventually | Always)
    }
}
