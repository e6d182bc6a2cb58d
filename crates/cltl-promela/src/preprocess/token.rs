//! The tokens of Promela and of its preprocessor, and where each came from.

use std::ops::Range;
use std::sync::Arc;

use logos::{Lexer, Logos};

use crate::error::{Cause, Limit};

/// A stretch of bytes, counted through all the files of a model in the order in which they were opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bytes {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Bytes {
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.end) }
    }

    pub(crate) fn contains(self, offset: u32) -> bool {
        (self.start..self.end).contains(&offset)
    }

    /// As offsets into a file that starts at `base`.
    pub(super) fn after(self, base: u32) -> Range<usize> {
        (self.start - base) as usize..(self.end - base) as usize
    }

    pub(super) fn flaw(self, cause: Cause) -> Flaw {
        Flaw { cause, at: self }
    }
}

/// An error of the preprocessor, before its bytes are turned into a line and a column.
#[derive(Debug)]
pub(super) struct Flaw {
    pub(super) cause: Cause,
    pub(super) at: Bytes,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) text: Arc<str>,
    /// Where its characters are, which may be in the definition of a macro.
    pub(crate) spelled: u32,
    /// The text that gave rise to it: itself, or the whole use of the outermost macro.
    pub(crate) written: Bytes,
    /// Where it takes effect. That is `written`, or for an argument of an inline the parameter it replaced.
    pub(crate) stands: Bytes,
    /// The call of an inline in whose body it stands, counted from 1, or 0.
    pub(crate) call: u32,
    /// Whether a blank or a comment comes before it.
    pub(crate) spaced: bool,
    /// Whether it stands on another line than the token before it.
    pub(crate) starts_line: bool,
    /// Whether it is the first, and whether it is the last, of the tokens that `written` gave.
    pub(crate) first_written: bool,
    pub(crate) last_written: bool,
    /// Whether it is the name of a macro that was met in its own expansion, and so is never expanded.
    pub(super) inert: bool,
}

impl Token {
    pub(super) fn new(kind: Kind, text: Arc<str>, bytes: Bytes, spaced: bool) -> Self {
        Self {
            kind,
            text,
            spelled: bytes.start,
            written: bytes,
            stands: bytes,
            call: 0,
            spaced,
            starts_line: false,
            first_written: true,
            last_written: true,
            inert: false,
        }
    }

    /// Whether it is a name or a keyword, which are all one to the preprocessor.
    pub(crate) fn is_word(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
    }

    /// The code of a character such as `'a'` or `'\n'`. Any other escape is the character after the backslash.
    pub(crate) fn character(&self) -> Option<i32> {
        let code = match self.text.as_bytes() {
            br"'\n'" => b'\n',
            br"'\r'" => b'\r',
            br"'\t'" => b'\t',
            br"'\f'" => 12,
            [_, b'\\', code, _] | [_, code, _] => *code,
            _ => return None,
        };
        Some(code.into())
    }

    pub(super) fn flaw(&self, message: impl std::fmt::Display) -> Flaw {
        self.written.flaw(Cause::invalid(message))
    }
}

/// Counts the tokens that are made, so that a model which multiplies itself is refused early.
#[derive(Debug)]
pub(crate) struct Budget {
    limit: Limit,
    spent: usize,
}

impl Budget {
    /// A long token counts as one for each so many of its bytes, as pasting can double a single token.
    const BYTES: usize = 16;

    pub(crate) fn new(limit: Limit) -> Self {
        Self { limit, spent: 0 }
    }

    pub(crate) fn spend(&mut self, tokens: &[Token]) -> Result<(), Cause> {
        self.spent += tokens.iter().map(|token| 1 + token.text.len() / Self::BYTES).sum::<usize>();
        self.limit.check(self.spent)
    }
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(crate) enum Kind {
    // Blanks are tokens that the caller drops: the lexer's own skipping may nest one call per comment.
    #[regex(r"[ \t\x0b\x0c\x00\x1a]+")]
    #[regex(r"[\u{a0}\u{feff}]")]
    #[token("//", line_comment)]
    #[token("/*", block_comment)]
    Blank,
    #[regex(r"\r\n?|\n")] LineEnd,
    /// A backslash that joins two lines.
    #[token("\\", splice)] Splice,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    /// With any letters that follow, as in the `0x10UL` of a condition.
    #[regex("[0-9][A-Za-z0-9_]*")] Number,
    #[token("\"", |lexer| quoted(lexer, b'"'))] String,
    #[token("'", |lexer| quoted(lexer, b'\''))] Character,
    /// What is no token. It is an error only if it reaches the parser.
    Stray,

    #[token("active")] Active,
    #[token("assert")] Assert,
    #[token("atomic")] Atomic,
    #[token("bit")] Bit,
    #[token("bool")] Bool,
    #[token("break")] Break,
    #[token("byte")] Byte,
    #[token("chan")] Chan,
    #[token("D_proctype")] DProctype,
    #[token("d_step")] DStep,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("empty")] Empty,
    #[token("enabled")] Enabled,
    #[token("eval")] Eval,
    #[token("false")] False,
    #[token("fi")] Fi,
    #[token("for")] For,
    #[token("full")] Full,
    #[token("get_priority")] GetPriority,
    #[token("goto")] Goto,
    #[token("hidden")] Hidden,
    #[token("if")] If,
    #[token("init")] Init,
    #[token("inline")] Inline,
    #[token("int")] Int,
    #[token("len")] Len,
    #[token("local")] Local,
    #[token("ltl")] Ltl,
    #[token("mtype")] Mtype,
    #[token("nempty")] NotEmpty,
    #[token("never")] Never,
    #[token("nfull")] NotFull,
    #[token("np_")] NonProgress,
    #[token("od")] Od,
    #[token("of")] Of,
    #[token("pc_value")] PcValue,
    #[token("pid")] Pid,
    #[token("printf")] Printf,
    #[token("printm")] Printm,
    #[token("priority")] Priority,
    #[token("proctype")] Proctype,
    #[token("provided")] Provided,
    #[token("return")] Return,
    #[token("run")] Run,
    #[token("select")] Select,
    #[token("set_priority")] SetPriority,
    #[token("short")] Short,
    #[token("show")] Show,
    #[token("timeout")] Timeout,
    #[token("true")] #[token("skip")] True,
    #[token("typedef")] Typedef,
    #[token("unless")] Unless,
    #[token("unsigned")] Unsigned,
    #[token("xr")] Xr,
    #[token("xs")] Xs,
    #[regex("c_(code|decl|expr|state|track)")] EmbeddedC,
    #[token("trace")] #[token("notrace")] Trace,

    #[token("(")] OpenRound,
    #[token(")")] CloseRound,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token("{")] OpenCurly,
    #[token("}")] CloseCurly,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token("::")] Option,
    #[token(".")] Dot,
    #[token("..")] Range,
    #[token("...")] Ellipsis,
    #[token("@")] At,
    #[token("#")] Hash,
    #[token("##")] Paste,
    #[token("->")] Arrow,
    #[token("=")] Assign,
    #[token("++")] Increment,
    #[token("--")] Decrement,
    #[token("!")] Bang,
    #[token("?")] Question,
    #[token("&&")] And,
    #[token("||")] Or,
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
    #[token("[]")] Always,
    #[token("<>")] Eventually,
    #[token("<->")] Equivalent,

    // The rest are told from their neighbours, once macros are expanded.
    BangBang,
    QuestionQuestion,
    /// The colon of `P:x`.
    RemoteColon,
    /// The name of a `typedef`.
    TypeName,
    /// The name in a call such as `moves(P)`.
    Function,
    In,
    Implies,
    Next,
    Until,
    WeakUntil,
    Release,
}

/// The length of the line end at the start of `text`, with any blanks before it.
fn line_end(text: &str) -> Option<usize> {
    let rest = text.trim_start_matches([' ', '\t']);
    let end = ["\r\n", "\n", "\r"].into_iter().find(|end| rest.starts_with(end))?;
    Some(text.len() - rest.len() + end.len())
}

fn splice(lexer: &mut Lexer<'_, Kind>) -> bool {
    line_end(lexer.remainder()).map(|length| lexer.bump(length)).is_some()
}

/// The offset in `text` of the first `close` that is not escaped, or else of the end of the joined lines.
fn find_on_line(text: &str, close: Option<u8>) -> usize {
    let bytes = text.as_bytes();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at).filter(|&&byte| !b"\r\n".contains(&byte) && Some(byte) != close) {
        at += 1;
        if byte == b'\\' {
            let escapes = close.is_some() && matches!(bytes.get(at), Some(b'\\' | b'"' | b'\''));
            at += line_end(&text[at..]).unwrap_or(escapes.into());
        }
    }
    at
}

fn line_comment(lexer: &mut Lexer<'_, Kind>) {
    lexer.bump(find_on_line(lexer.remainder(), None));
}

fn block_comment(lexer: &mut Lexer<'_, Kind>) -> bool {
    lexer.remainder().find("*/").map(|end| lexer.bump(end + 2)).is_some()
}

/// A quote that is not closed takes the rest of its line with it, so no line is searched twice.
fn quoted(lexer: &mut Lexer<'_, Kind>, close: u8) -> bool {
    let end = find_on_line(lexer.remainder(), Some(close));
    let closed = lexer.remainder().as_bytes().get(end) == Some(&close);
    lexer.bump(end + usize::from(closed));
    closed
}

impl Kind {
    /// The first token of `text` with its length, unless the text is empty.
    pub(crate) fn first(text: &str) -> Option<(Self, usize)> {
        let mut lexer = Self::lexer(text);
        match lexer.next()? {
            Ok(kind) => Some((kind, lexer.span().end)),
            Err(()) if text.starts_with(['"', '\'']) => Some((Self::Stray, lexer.span().end)),
            Err(()) if text.starts_with("/*") => Some((Self::Stray, text.len())),
            Err(()) => Some((Self::Stray, text.chars().next()?.len_utf8())),
        }
    }

    /// How tightly it binds as a binary operator, or 0 if it is no operator of C. The gaps between the
    /// levels are for the operators of `ltl`.
    pub(crate) fn binding(self) -> u8 {
        match self {
            Self::Or => 2,
            Self::And => 3,
            Self::Bar => 6,
            Self::Caret => 7,
            Self::Ampersand => 8,
            Self::Equal | Self::NotEqual => 9,
            Self::Less | Self::AtMost | Self::AtLeast | Self::Greater => 10,
            Self::ShiftLeft | Self::ShiftRight => 11,
            Self::Plus | Self::Minus => 12,
            Self::Star | Self::Slash | Self::Percent => 13,
            _ => 0,
        }
    }

    /// The kind of `text`, if that is exactly one token.
    pub(super) fn of(text: &str) -> Option<Self> {
        let (kind, length) = Self::first(text)?;
        (length == text.len() && !matches!(kind, Self::Blank | Self::Stray)).then_some(kind)
    }
}
