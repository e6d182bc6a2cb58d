//! The tokens of HOA.
//!
//! Nearly all of a large file is numbers, `State:` and labels. [`Tokens::advance`] finds those directly
//! in the window, and leaves the rest, and whatever touches the end of the window, to the general path.

use std::io::BufRead;

use cltl_logic::source::{cite, describe_char};

use super::stop::{Parsed, Stop};
use super::window::{Pin, Window};
use crate::error::Kind;

const STATE: &[u8] = b"State:";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// Its value is in [`Lexer::number`].
    Number,
    Identifier,
    /// A name and its colon, other than `State:`.
    Header,
    State,
    Alias,
    String,
    Symbol(u8),
    Body,
    End,
    Eof,
}

pub(super) struct Lexer<S: ?Sized> {
    pub(super) token: Token,
    /// The value of the last number, or `u32::MAX` if that is larger.
    number: u32,
    aborted: bool,
    pub(super) window: Window<S>,
}

/// A lexer with the type of its source erased, so that the parser is compiled once.
pub(super) type Tokens<'a> = Lexer<dyn BufRead + 'a>;

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.')
}

impl<S> Lexer<S> {
    pub(super) fn new(source: S) -> Self {
        Self { token: Token::Eof, number: 0, aborted: false, window: Window::new(source) }
    }
}

impl Tokens<'_> {
    /// Moves to the next token.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> Parsed<()> {
        let bytes = &self.window.bytes[..];
        let mut start = self.window.end;
        while let Some(b' ' | b'\n' | b'\r') = bytes.get(start) {
            start += 1;
        }
        let (token, length) = match bytes.get(start..).and_then(<[u8]>::first_chunk::<8>) {
            Some(&next @ [b'0'..=b'9', ..]) => match short_number(next) {
                Some((number, length)) => {
                    self.number = number;
                    (Token::Number, length)
                }
                None => return self.scan(),
            },
            Some(&[symbol @ (b'[' | b']' | b'{' | b'}' | b'&' | b'!' | b'|'), ..]) => {
                (Token::Symbol(symbol), 1)
            }
            Some(next) if next.starts_with(STATE) => (Token::State, STATE.len()),
            _ => return self.scan(),
        };
        (self.token, self.window.start, self.window.end) = (token, start, start + length);
        Ok(())
    }

    #[inline(never)]
    fn scan(&mut self) -> Parsed<()> {
        self.token = loop {
            self.window.start = self.window.end;
            let Some(first) = self.window.take()? else { break Token::Eof };
            match first {
                b' ' | b'\t'..=b'\r' => {}
                b'/' if self.window.take_if(|byte| byte == b'*')? => self.skip_comment()?,
                b'0'..=b'9' => break self.scan_number(first)?,
                b'"' => break self.scan_string()?,
                b'-' if self.window.take_if(|byte| byte == b'-')? => break self.scan_delimiter()?,
                b'@' if self.window.take_if(is_name_byte)? => {
                    while self.window.take_if(is_name_byte)? {}
                    break Token::Alias;
                }
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                    while self.window.take_if(is_name_byte)? {}
                    break match self.window.take_if(|byte| byte == b':')? {
                        true if self.text() == STATE => Token::State,
                        true => Token::Header,
                        false => Token::Identifier,
                    };
                }
                _ if b"[]{}()<>&|!".contains(&first) => break Token::Symbol(first),
                _ => {
                    while self.window.take_if(|byte| byte & 0xc0 == 0x80)? {}
                    let character = String::from_utf8_lossy(self.text()).chars().map(describe_char).collect();
                    return Err(self.fail(Kind::Character(character)));
                }
            }
        };
        Ok(())
    }

    fn skip_comment(&mut self) -> Parsed<()> {
        self.window.pin(Pin::Comment);
        let mut depth = 1u64;
        while depth > 0 {
            self.window.start = self.window.end;
            match self.window.take()? {
                Some(b'/') => depth += u64::from(self.window.take_if(|byte| byte == b'*')?),
                Some(b'*') => depth -= u64::from(self.window.take_if(|byte| byte == b'/')?),
                Some(_) => {}
                None => return Err(self.fail_at(Pin::Comment, Kind::Unclosed("comment"))),
            }
        }
        Ok(())
    }

    fn scan_number(&mut self, first: u8) -> Parsed<Token> {
        while self.window.take_if(|byte| byte.is_ascii_digit())? {}
        if first == b'0' && self.text().len() > 1 {
            return Err(self.fail(Kind::LeadingZero));
        }
        let append =
            |number: u32, digit: &u8| number.saturating_mul(10).saturating_add((digit - b'0').into());
        self.number = self.text().iter().fold(0, append);
        Ok(Token::Number)
    }

    fn scan_string(&mut self) -> Parsed<Token> {
        loop {
            match self.window.take()? {
                Some(b'"') => return Ok(Token::String),
                Some(b'\\') => _ = self.window.take()?,
                Some(_) => {}
                None => return Err(self.fail(Kind::Unclosed("string"))),
            }
        }
    }

    /// Looks at nothing past the closing dashes, so that `--END--` in a pipe does not wait for more.
    fn scan_delimiter(&mut self) -> Parsed<Token> {
        while self.window.take_if(|byte| byte.is_ascii_alphabetic())? {}
        for _ in 0..2 {
            self.window.take_if(|byte| byte == b'-')?;
        }
        match self.text() {
            b"--BODY--" => Ok(Token::Body),
            b"--END--" => Ok(Token::End),
            b"--ABORT--" => {
                self.aborted = true;
                Err(Stop::Aborted)
            }
            _ => {
                let found = self.cited();
                Err(self.fail(Kind::Unexpected { expected: "`--BODY--`, `--END--` or `--ABORT--`", found }))
            }
        }
    }

    /// Whether there has been an `--ABORT--`.
    pub(super) fn has_aborted(&self) -> bool {
        self.aborted
    }

    /// The current token as it is written.
    pub(super) fn text(&self) -> &[u8] {
        &self.window.bytes[self.window.start..self.window.end]
    }

    /// The current token as a message quotes it.
    pub(super) fn cited(&self) -> String {
        cite(&String::from_utf8_lossy(self.text()))
    }

    /// Whether the current token is `symbol`.
    #[inline]
    pub(super) fn is(&self, symbol: u8) -> bool {
        self.token == Token::Symbol(symbol)
    }

    /// Moves past the current token if it is `symbol`.
    pub(super) fn eat(&mut self, symbol: u8) -> Parsed<bool> {
        let found = self.is(symbol);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    /// Fails unless the current token is `token`.
    #[inline]
    pub(super) fn require(&self, token: Token, expected: &'static str) -> Parsed<()> {
        if self.token == token { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    /// The value of the current token, which must be a number.
    #[inline]
    pub(super) fn number(&self, expected: &'static str) -> Parsed<u32> {
        self.require(Token::Number, expected)?;
        if self.number < 1 << 31 { Ok(self.number) } else { Err(self.fail(Kind::LargeNumber(self.cited()))) }
    }

    /// The value of the current token, which must be a string.
    pub(super) fn string(&self, expected: &'static str) -> Parsed<String> {
        self.require(Token::String, expected)?;
        let quoted = self.text();
        let text = String::from_utf8_lossy(&quoted[1..quoted.len() - 1]);
        if !text.contains('\\') {
            return Ok(text.into_owned());
        }
        let mut characters = text.chars();
        let unescaped = std::iter::from_fn(|| match characters.next()? {
            '\\' => characters.next().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
            plain => Some(plain),
        });
        Ok(unescaped.collect())
    }

    /// An error at the current token.
    #[cold]
    pub(super) fn fail(&self, kind: impl Into<Kind>) -> Stop {
        Stop::Failed(self.window.error(kind.into()))
    }

    /// An error at a token that was pinned.
    #[cold]
    pub(super) fn fail_at(&self, pin: Pin, kind: Kind) -> Stop {
        Stop::Failed(self.window.error_at(pin, kind))
    }

    /// The error for a current token that does not belong here.
    #[cold]
    pub(super) fn unexpected(&self, expected: &'static str) -> Stop {
        let found = match self.token {
            Token::Eof => "the end of the input".to_owned(),
            _ => self.cited(),
        };
        self.fail(Kind::Unexpected { expected, found })
    }
}

/// The value and length of the number that `bytes` start with, if it ends within them and is well formed.
///
/// It works on all eight bytes at once, since a branch on each digit is mispredicted once a number.
#[inline(always)]
fn short_number(bytes: [u8; 8]) -> Option<(u32, usize)> {
    const EACH: u64 = u64::MAX / 255;
    let values = u64::from_le_bytes(bytes) ^ (EACH * b'0' as u64);
    // A carry can only come out of a byte that is no digit, and so spoils nothing before the first of those.
    let others = (values | values.wrapping_add(EACH * (0x80 - 10))) & (EACH * 0x80);
    let length = others.trailing_zeros() as usize / 8;
    if length == 8 || (bytes[0] == b'0' && length > 1) {
        return None;
    }
    let digits = values << (64 - 8 * length);
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours.wrapping_mul(10_000) + (fours >> 32)) as u32, length))
}
