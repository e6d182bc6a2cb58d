//! The tokens of DVE.

use cltl_machine::Span;
use logos::{Lexer, Logos};

use crate::error::{Kind, Refusal};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(crate) enum Token {
    // Blanks are tokens that `tokens` drops: the lexer's own skipping may nest one call per comment.
    #[regex(r"[ \t\r\n\x0b\x0c]+")]
    #[regex(r"[\u{a0}\u{feff}]")]
    #[token("//", line_comment)]
    #[token("/*", block_comment)]
    Blank,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("[0-9]+")] Number,

    #[token("accept")] Accept,
    #[token("assert")] Assert,
    #[token("async")] Async,
    #[token("byte")] Byte,
    #[token("channel")] Channel,
    #[token("commit")] Commit,
    #[token("const")] Const,
    #[token("effect")] Effect,
    #[token("false")] False,
    #[token("guard")] Guard,
    #[token("imply")] Imply,
    #[token("init")] Init,
    #[token("int")] Int,
    #[token("not")] Not,
    #[token("process")] Process,
    #[token("property")] Property,
    #[token("state")] State,
    #[token("sync")] Sync,
    #[token("system")] System,
    #[token("trans")] Trans,
    #[token("true")] True,
    #[token("and")] #[token("&&")] And,
    #[token("or")] #[token("||")] Or,

    // These are names until `dialect` has seen their neighbours.
    Buchi,
    GenBuchi,
    Input,

    #[token("(")] OpenRound,
    #[token(")")] CloseRound,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token("{")] OpenCurly,
    #[token("}")] CloseCurly,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(".")] Dot,
    #[token("->")] Arrow,
    #[token("=>")] ProbabilisticArrow,
    #[token("=")] Assign,
    #[token("!")] Bang,
    #[token("?")] Question,
    #[token("&")] Ampersand,
    #[token("|")] Bar,
    #[token("^")] Caret,
    #[token("~")] Tilde,
    #[token("==")] Equal,
    #[token("!=")] NotEqual,
    #[token("<")] Less,
    #[token("<=")] AtMost,
    #[token(">=")] AtLeast,
    #[token(">")] Greater,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
}

/// A token between its start and its end.
pub(super) type Spanned = (u32, Token, u32);

fn line_comment(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
}

fn block_comment(lexer: &mut Lexer<'_, Token>) -> bool {
    lexer.remainder().find("*/").map(|end| lexer.bump(end + 2)).is_some()
}

/// The tokens of `text`. Offsets must fit in 32 bits.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Result<Spanned, Refusal>> {
    Token::lexer(text).spanned().filter(|(token, _)| *token != Ok(Token::Blank)).map(|(token, range)| {
        let start = range.start as u32;
        token.map(|token| (start, token, range.end as u32)).map_err(|()| {
            let rest = text.get(range.start..).unwrap_or_default();
            if rest.starts_with("/*") {
                return Kind::OpenComment.at(Span::new(start, start + 2));
            }
            let character = rest.chars().next().unwrap_or(char::REPLACEMENT_CHARACTER);
            let kind = if character == '@' { Kind::RemoteLabel } else { Kind::Character(character) };
            kind.at(Span::new(start, start + character.len_utf8() as u32))
        })
    })
}
