//! What a `#define` says, and the tokens that one use of it gives.

use std::sync::Arc;

use cltl_logic::source::cite;
use hashbrown::HashMap;

use super::token::{Flaw, Kind, Token};

pub(super) type Macros = HashMap<Arc<str>, Macro>;

#[derive(Debug)]
pub(super) struct Macro {
    /// How many parameters it has, if its name is followed by a list of them.
    pub(super) arity: Option<usize>,
    /// Whether the last parameter takes all further arguments.
    pub(super) variadic: bool,
    pub(super) body: Vec<Piece>,
}

/// A token of a definition, with the `#` and `##` before it.
#[derive(Debug)]
pub(super) struct Piece {
    pub(super) token: Token,
    pub(super) parameter: Option<usize>,
    /// Whether `#` makes a string of it.
    pub(super) quoted: bool,
    /// Whether `##` joins it to the piece before.
    pub(super) pasted: bool,
}

type Parameters<'a> = HashMap<&'a str, usize>;

impl Macro {
    /// Reads what follows the name in a definition.
    pub(super) fn parse(mut rest: &[Token]) -> Result<Self, Flaw> {
        let mut parameters = Parameters::new();
        let (mut arity, mut variadic) = (None, false);
        if rest.first().is_some_and(|open| open.kind == Kind::OpenRound && !open.spaced) {
            let close = rest.iter().position(|token| token.kind == Kind::CloseRound);
            let close = close.ok_or_else(|| rest[0].flaw("this list of parameters is never closed"))?;
            variadic = rest[close - 1].kind == Kind::Ellipsis;
            parameters = read_parameters(&rest[0], &rest[1..close])?;
            arity = Some(parameters.len());
            rest = &rest[close + 1..];
        }
        Ok(Self { arity, variadic, body: read_body(rest, arity.is_some(), &parameters)? })
    }

    /// Whether the piece at `index` takes its argument as it was written, with no macro expanded.
    pub(super) fn is_literal(&self, index: usize) -> bool {
        let piece = &self.body[index];
        piece.quoted || piece.pasted || self.body.get(index + 1).is_some_and(|next| next.pasted)
    }
}

fn read_parameters<'a>(open: &Token, list: &'a [Token]) -> Result<Parameters<'a>, Flaw> {
    let mut parameters = Parameters::new();
    for entry in list.split(|token| token.kind == Kind::Comma).filter(|_| !list.is_empty()) {
        let ends_list =
            |dots: &Token| dots.kind == Kind::Ellipsis && std::ptr::eq(dots, &list[list.len() - 1]);
        let name = match entry {
            [name] if name.is_word() => &*name.text,
            [name, dots] if name.is_word() && ends_list(dots) => &*name.text,
            [dots] if ends_list(dots) => "__VA_ARGS__",
            _ => return Err(entry.last().unwrap_or(open).flaw("expected names with commas between them")),
        };
        if parameters.insert(name, parameters.len()).is_some() {
            return Err(entry[0].flaw(format!("the parameter {} is declared twice", cite(name))));
        }
    }
    Ok(parameters)
}

fn read_body(
    tokens: &[Token],
    has_parameters: bool,
    parameters: &Parameters<'_>,
) -> Result<Vec<Piece>, Flaw> {
    if let Some(end) = [tokens.first(), tokens.last()].into_iter().flatten().find(|t| t.kind == Kind::Paste) {
        return Err(end.flaw("`##` needs a token on each side"));
    }
    let parameter = |token: &Token| parameters.get(&*token.text).copied();
    let mut body = Vec::new();
    let mut pasted = false;
    let mut tokens = tokens.iter();
    while let Some(token) = tokens.next() {
        let quoted = token.kind == Kind::Hash && has_parameters;
        let parameter = if quoted { tokens.next().and_then(parameter) } else { parameter(token) };
        if quoted && parameter.is_none() {
            return Err(token.flaw("`#` must be followed by a parameter"));
        }
        if token.kind != Kind::Paste {
            body.push(Piece { token: token.clone(), parameter, quoted, pasted });
        }
        pasted = token.kind == Kind::Paste;
    }
    Ok(body)
}

/// The tokens with one space wherever they had blanks between them.
pub(super) fn spell(tokens: &[Token]) -> String {
    let pieces = tokens.iter().flat_map(|token| [if token.spaced { " " } else { "" }, &token.text]);
    pieces.skip(1).collect()
}

/// The string literal that holds `text`, in the place of `model`.
pub(super) fn string(text: &str, model: &Token) -> Token {
    let text = format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
    Token { kind: Kind::String, text: text.into(), ..model.clone() }
}

/// `left ## right`, if that is one token.
pub(super) fn paste(left: &Token, right: &Token) -> Result<Token, String> {
    let text = format!("{}{}", left.text, right.text);
    let not_one =
        || format!("`##` joins {} and {}, which make no token", cite(&left.text), cite(&right.text));
    Ok(Token { kind: Kind::of(&text).ok_or_else(not_one)?, text: text.into(), inert: false, ..left.clone() })
}
