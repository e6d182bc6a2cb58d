//! Cuts a file into logical lines of tokens, without its comments and with its continued lines joined.

use std::sync::Arc;

use hashbrown::HashSet;

use super::files::File;
use super::token::{Budget, Bytes, Flaw, Kind, Token};
use crate::error::{Cause, Limit};

const TOKENS: Limit = Limit { most: 1 << 23, unit: "tokens in the text" };

/// Makes the tokens of all the files of a model. Equal tokens share their text.
#[derive(Debug)]
pub(super) struct Lexer {
    texts: HashSet<Arc<str>>,
    budget: Budget,
}

/// How far a file has been read.
#[derive(Debug)]
pub(super) struct Cursor {
    pub(super) file: Arc<File>,
    at: usize,
}

impl Cursor {
    pub(super) fn new(file: Arc<File>) -> Self {
        Self { file, at: 0 }
    }

    pub(super) fn at_end(&self) -> bool {
        self.at == self.file.text.len()
    }

    /// Moves past the next token, blank or line end.
    fn advance(&mut self) -> Option<(Kind, &str, Bytes)> {
        let rest = &self.file.text[self.at..];
        let (kind, length) = Kind::first(rest)?;
        let start = self.file.base + self.at as u32;
        self.at += length;
        Some((kind, &rest[..length], Bytes { start, end: start + length as u32 }))
    }
}

impl Lexer {
    pub(super) fn new() -> Self {
        Self { texts: HashSet::new(), budget: Budget::new(TOKENS) }
    }

    /// The tokens of the next line, of which there may be none.
    pub(super) fn line(&mut self, cursor: &mut Cursor) -> Result<Vec<Token>, Flaw> {
        let mut line: Vec<Token> = Vec::new();
        let (mut spaced, mut spliced) = (true, false);
        while let Some((kind, text, bytes)) = cursor.advance() {
            match kind {
                Kind::LineEnd => break,
                Kind::Blank => spaced = true,
                Kind::Splice => spliced = true,
                Kind::Stray if text.starts_with("/*") => {
                    return Err(bytes.flaw(Cause::invalid("this comment is never closed")));
                }
                _ => {
                    let text = self.texts.get_or_insert_with(text, |text| text.into()).clone();
                    let mut token = Token::new(kind, text, bytes, spaced);
                    if let Some(whole) =
                        line.last().filter(|_| spliced && !spaced).and_then(|t| join(t, &token))
                    {
                        line.pop();
                        token = whole;
                    }
                    self.budget.spend(std::slice::from_ref(&token)).map_err(|cause| bytes.flaw(cause))?;
                    line.push(token);
                    (spaced, spliced) = (false, false);
                }
            }
        }
        Ok(line)
    }
}

/// The one token that a continued line has cut into `left` and `right`, if they are one.
fn join(left: &Token, right: &Token) -> Option<Token> {
    let text = format!("{}{}", left.text, right.text);
    Some(Token::new(Kind::of(&text)?, text.into(), left.written.to(right.written), left.spaced))
}
