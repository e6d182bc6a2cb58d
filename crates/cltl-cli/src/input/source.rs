//! A file or standard input, which can be looked into before it is read.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use cltl::LimitError;
use cltl::logic::source::{Decoder, decode};

use crate::failure::{Failure, Outcome, Within};
use crate::paths::{is_standard, name};

/// The most that is read into memory in one piece. Only HOA is read as a stream.
const MAX_BYTES: usize = 256 << 20;
/// As many bytes as the decoder needs to tell the encoding.
const FIRST_BYTES: usize = 64;

pub(crate) struct Source<'a> {
    path: &'a Path,
    /// What has been read so far.
    head: Vec<u8>,
    /// `None` once it has ended.
    rest: Option<Box<dyn Read>>,
    text: Option<String>,
}

impl<'a> Source<'a> {
    pub(crate) fn open(path: &'a Path) -> Outcome<Self> {
        static STANDARD_INPUT_TAKEN: AtomicBool = AtomicBool::new(false);
        let rest: Box<dyn Read> = if !is_standard(path) {
            Box::new(File::open(path).within(name(path))?)
        } else if STANDARD_INPUT_TAKEN.swap(true, Ordering::Relaxed) {
            return Err(Failure::input("only one argument can be - (standard input)"));
        } else {
            Box::new(std::io::stdin())
        };
        Ok(Self { path, head: Vec::new(), rest: Some(rest), text: None })
    }

    pub(crate) fn path(&self) -> &'a Path {
        self.path
    }

    /// The first `count` bytes or more, or all if there are fewer.
    pub(crate) fn head(&mut self, count: usize) -> Outcome<&[u8]> {
        if let Some(rest) = &mut self.rest {
            let missing = count.min(MAX_BYTES + 1).saturating_sub(self.head.len());
            if rest.take(missing as u64).read_to_end(&mut self.head)? < missing {
                self.rest = None;
            }
        }
        if self.head.len() > MAX_BYTES {
            let limit = LimitError::capacity("bytes of input", MAX_BYTES as u64, self.head.len() as u64);
            return Err(cltl::Error::from(limit).into());
        }
        Ok(&self.head)
    }

    pub(crate) fn bytes(&mut self) -> Outcome<&[u8]> {
        self.head(usize::MAX)
    }

    pub(crate) fn text(&mut self) -> Outcome<&str> {
        let text = match self.text.take() {
            Some(text) => text,
            None => decode(self.bytes()?)?,
        };
        Ok(self.text.insert(text))
    }

    /// Up to `count` bytes of the text that follows the leading blanks and block comments, or `None` if a
    /// comment never ends. It reads little more than that, so a stream is not held up.
    pub(crate) fn opening(&mut self, count: usize) -> Outcome<Option<Vec<u8>>> {
        let mut wanted = FIRST_BYTES;
        loop {
            let mut text = Vec::new();
            Decoder::new(self.head(wanted)?).read_to_end(&mut text)?;
            let opening = after_comments(&text);
            // A character that was cut in two is at the very end.
            if self.rest.is_none() || opening.is_some_and(|rest| rest.len() >= count + 4) {
                return Ok(opening.map(|rest| rest[..count.min(rest.len())].to_vec()));
            }
            wanted = self.head.len() * 2;
        }
    }

    /// All the bytes, with no limit.
    pub(crate) fn into_stream(self) -> impl Read + use<> {
        Cursor::new(self.head).chain(self.rest.unwrap_or_else(|| Box::new(std::io::empty())))
    }
}

pub(crate) fn read_text(path: &Path) -> Outcome<String> {
    Source::open(path)?.text().map(str::to_owned).within(name(path))
}

/// `text` after its leading blanks and block comments, or `None` if it ends inside a comment.
fn after_comments(mut text: &[u8]) -> Option<&[u8]> {
    let mut depth = 0usize;
    loop {
        text = match text {
            [b'/', b'*', rest @ ..] => {
                depth += 1;
                rest
            }
            [b'*', b'/', rest @ ..] if depth > 0 => {
                depth -= 1;
                rest
            }
            [first, rest @ ..] if depth > 0 || first.is_ascii_whitespace() => rest,
            _ => return (depth == 0).then_some(text),
        }
    }
}
