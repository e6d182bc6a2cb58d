//! The tokens of formulas and words, in all their spellings.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::error::Fault;
use crate::source::describe_char;

/// How comments are read. They nest, unless that leaves one open: then each ends at its first `*/`, as in C.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Comments {
    #[default]
    Nested,
    Flat,
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(extras = Comments)]
pub(crate) enum Token {
    #[regex(r"[ \t\r\n]+")]
    #[regex(
        r"[\x0b\x0c\u{85}\u{a0}\u{1680}\u{2000}-\u{200f}\u{2028}-\u{202f}\u{205f}\u{2060}\u{3000}\u{feff}]"
    )]
    #[regex(r"[\u{2066}-\u{2069}\u{fe0e}\u{fe0f}]")]
    #[token("/*", comment)]
    #[token("//", remark)]
    Blank,
    #[regex(r"[a-zA-Z_.][a-zA-Z0-9_.]*")]
    Name,
    #[token("\"", |lexer| quoted(lexer, &['"']))]
    #[regex("[“”„«]", |lexer| quoted(lexer, &['”', '“', '»', '"']))]
    Quoted,
    /// A name with an index, a label or arguments. It is put together from scanned tokens.
    Reference,
    /// Arithmetic or a comparison. It is put together from scanned tokens.
    Expression,
    #[regex(r"[0-9]+(\.[0-9]+)?|0[xX][0-9a-fA-F]+|0b[01]+")]
    Number,
    /// Square brackets with all that is in them: the steps of an operator, or an index.
    #[regex(r"\[", bracketed)]
    Range,
    #[token("⊤")]
    True,
    #[token("⊥")]
    False,
    #[regex("[!~¬∼]")]
    Not,
    #[regex(r"&&?|/\\|[∧∩⋀]")]
    And,
    #[regex(r"\|\|?|\\/|[∨∪⋁]")]
    Or,
    #[regex(r"[\^⊕⊻]")]
    Xor,
    #[regex("[-−–—]-?>|==?>|[→⟶⇒⟹]")]
    Implies,
    #[regex("<[-−–—]-?>|<==?>|[↔⟷⇔⟺]")]
    Iff,
    #[regex("~>|[↝⇝]")]
    LeadsTo,
    #[regex(r"\(\)|[○◯Ⓧ]")]
    Next,
    #[regex("<>|[◇⋄♢◊♦]")]
    Eventually,
    #[regex(r"\[\]|[□⬜◻☐]")]
    Always,
    Until,
    Release,
    WeakUntil,
    StrongRelease,
    #[regex("<=|[≤⩽≦]")]
    AtMost,
    #[token(">")]
    MoreThan,
    /// Negates the name before it: an overline, or `=` and `0` put together.
    #[regex(r"[\u{304}\u{305}]")]
    IsFalse,
    #[token("=")]
    Equal,
    /// The comparisons that have no other meaning.
    #[regex("==|!=|<|>=|[≥⩾≧≠]")]
    Comparison,
    /// A sum in an expression, and otherwise `|`.
    #[token("+")]
    Plus,
    /// A product in an expression, and otherwise `&`.
    #[token("*")]
    Times,
    #[regex("[-−]")]
    Minus,
    /// The arithmetic operators that have no other meaning.
    #[regex("[/%]|<<|>>")]
    Arithmetic,
    /// As in `P@label` and `P:x`.
    #[regex("[@:]")]
    Selector,
    /// As in `c?[m]`.
    #[regex(r"\?\??")]
    Poll,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("#")]
    Hash,
}

impl Token {
    pub(super) fn ends_operand(self) -> bool {
        use Token::*;
        matches!(self, Name | Quoted | Reference | Expression | Number | True | False | Close | IsFalse)
    }

    pub(super) fn starts_operand(self) -> bool {
        use Token::*;
        let is_prefix = matches!(self, Open | Not | Next | Eventually | Always);
        is_prefix || matches!(self, Name | Quoted | Reference | Expression | Number | True | False)
    }

    pub(super) fn compares(self) -> bool {
        matches!(self, Self::Comparison | Self::Equal | Self::AtMost | Self::MoreThan)
    }

    /// Whether it can stand between the operands of an expression.
    pub(super) fn joins_terms(self) -> bool {
        self.compares() || matches!(self, Self::Plus | Self::Times | Self::Minus | Self::Arithmetic)
    }

    /// Whether it can follow a name in one operand of an expression.
    pub(super) fn extends_name(self) -> bool {
        matches!(self, Self::Range | Self::Open | Self::Selector | Self::Poll | Self::Implies)
    }
}

/// The length of `text` up to and with the `close` that matches an `open` just before it.
fn balanced(text: &str, open: &str, close: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 1_usize);
    while depth > 0 {
        let rest = text.as_bytes().get(at..)?;
        if rest.starts_with(close.as_bytes()) {
            (at, depth) = (at + close.len(), depth - 1);
        } else if rest.starts_with(open.as_bytes()) {
            (at, depth) = (at + open.len(), depth + 1);
        } else {
            at += 1;
        }
    }
    Some(at)
}

fn comment(lexer: &mut Lexer<'_, Token>) -> bool {
    let rest = lexer.remainder();
    let nested = if lexer.extras == Comments::Nested { balanced(rest, "/*", "*/") } else { None };
    if nested.is_none() {
        lexer.extras = Comments::Flat;
    }
    nested.or_else(|| rest.find("*/").map(|at| at + 2)).map(|length| lexer.bump(length)).is_some()
}

fn remark(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
}

fn bracketed(lexer: &mut Lexer<'_, Token>) -> bool {
    balanced(lexer.remainder(), "[", "]").map(|length| lexer.bump(length)).is_some()
}

fn quoted(lexer: &mut Lexer<'_, Token>, closers: &[char]) -> bool {
    let mut characters = lexer.remainder().char_indices();
    while let Some((at, c)) = characters.next() {
        if closers.contains(&c) {
            lexer.bump(at + c.len_utf8());
            return true;
        } else if c == '\\' {
            characters.next();
        }
    }
    false
}

/// The name that a [`Token::Quoted`] stands for. A backslash makes the next character plain.
pub(super) fn unquote(token: &str) -> String {
    let mut inside = token.chars();
    inside.next();
    inside.next_back();
    let mut name = String::new();
    while let Some(c) = inside.next() {
        name.extend(if c == '\\' { inside.next() } else { Some(c) });
    }
    name
}

/// Why no token starts at byte `at`.
fn unreadable(text: &str, at: usize) -> Fault {
    let c = text[at..].chars().next().unwrap_or_default();
    let message = match c {
        '"' | '“' | '”' | '„' | '«' => {
            format!("the name that starts at this {} has no closing quote", describe_char(c))
        }
        '[' => "this `[` is never closed".into(),
        '/' if text[at..].starts_with("/*") => "this comment is never closed".into(),
        _ => {
            let hint = match c {
                '\'' | '‘' | '’' | '`' => {
                    "; names are quoted with double quotes, as is an expression that holds this"
                }
                '$' | '\\' => {
                    "; formulas are plain text, not LaTeX, and a name that holds this needs double quotes"
                }
                _ if c.is_alphanumeric() => "; a name that is not ASCII needs double quotes",
                _ => "",
            };
            format!("unexpected character {}{hint}", describe_char(c))
        }
    };
    Fault::syntax(message, at..at + c.len_utf8())
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub(super) token: Token,
    pub(super) span: Range<usize>,
}

/// The tokens of `text` without blanks and comments. Every bare word is a [`Token::Name`].
pub(super) fn scan(text: &str) -> impl Iterator<Item = Result<Lexeme, Fault>> + '_ {
    Token::lexer(text).spanned().filter(|(token, _)| *token != Ok(Token::Blank)).map(|(token, span)| {
        match token {
            Ok(token) => Ok(Lexeme { token, span }),
            Err(()) => Err(unreadable(text, span.start)),
        }
    })
}
