//! The tokens of formulas and words, in all their spellings.

use std::ops::Range;

use logos::{Lexer, Logos};

use crate::error::Fault;
use crate::source::describe_char;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    #[regex(r"[ \t\r\n]+")]
    #[regex(
        r"[\x0b\x0c\u{85}\u{a0}\u{1680}\u{2000}-\u{200f}\u{2028}-\u{202f}\u{205f}\u{2060}\u{3000}\u{feff}]"
    )]
    #[regex(r"[\u{2066}-\u{2069}\u{fe0e}\u{fe0f}]")]
    #[token("/*", comment)]
    Blank,
    #[regex(r"[a-zA-Z_.][a-zA-Z0-9_.]*")]
    Name,
    #[token("\"", |lexer| quoted(lexer, &['"']))]
    #[regex("[“”„«]", |lexer| quoted(lexer, &['”', '“', '»', '"']))]
    Quoted,
    #[regex("[0-9]+")]
    Number,
    /// The inside of the brackets is read with the operator.
    #[regex(r"\[", bracketed)]
    Range,
    #[token("⊤")]
    True,
    #[token("⊥")]
    False,
    #[regex("[!~¬∼]")]
    Not,
    #[regex(r"&&?|/\\|[*∧∩⋀]")]
    And,
    #[regex(r"\|\|?|\\/|[+∨∪⋁]")]
    Or,
    #[regex(r"[\^⊕⊻]")]
    Xor,
    #[regex("[-−–—]-?>|==?>|[→⟶⇒⟹]")]
    Implies,
    #[regex("<[-−–—]-?>|<==?>|[↔⟷⇔⟺]")]
    Iff,
    #[regex(r"\(\)|[○◯]")]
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
    /// Negates the name before it: an overline, or `=0`.
    #[regex(r"[\u{304}\u{305}]|= *0")]
    IsFalse,
    /// No operator of ours, but a sure sign of an expression that lacks its quotes.
    #[regex("==?|!=|<|>=|[≥≠]")]
    Comparison,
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

fn skip_past(lexer: &mut Lexer<'_, Token>, closer: &str) -> bool {
    lexer.remainder().find(closer).map(|at| lexer.bump(at + closer.len())).is_some()
}

fn comment(lexer: &mut Lexer<'_, Token>) -> bool {
    skip_past(lexer, "*/")
}

fn bracketed(lexer: &mut Lexer<'_, Token>) -> bool {
    skip_past(lexer, "]")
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

/// What a bare word stands for, if it is not a name.
pub(super) fn keyword(word: &str) -> Option<Token> {
    Some(match word {
        "X" => Token::Next,
        "F" => Token::Eventually,
        "G" => Token::Always,
        "U" => Token::Until,
        "R" | "V" => Token::Release,
        "W" => Token::WeakUntil,
        "M" => Token::StrongRelease,
        "xor" => Token::Xor,
        _ if word.eq_ignore_ascii_case("true") => Token::True,
        _ if word.eq_ignore_ascii_case("false") => Token::False,
        _ => return None,
    })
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
                '\'' | '‘' | '’' | '`' => "; names are quoted with double quotes",
                '-' | '/' | '%' | '@' | ':' | '?' => "; a proposition that holds it needs double quotes",
                '$' | '\\' => "; formulas are plain text, not LaTeX",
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
