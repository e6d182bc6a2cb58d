//! The lines and numbers of a file.

use std::ops::Range;

use cltl_logic::source::cite;

use crate::error::{Error, Kind};

/// A number of the file, and where it starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    pub(super) value: usize,
    start: usize,
}

/// The rest of a line.
pub(super) struct Line<'a> {
    bytes: &'a [u8],
    pub(super) span: Range<usize>,
    /// Whether the file ends here, with no line break.
    pub(super) is_open: bool,
}

impl<'a> Line<'a> {
    pub(super) fn text(&self) -> &'a [u8] {
        &self.bytes[self.span.clone()]
    }

    /// Takes off what comes before the next blank.
    pub(super) fn word(&mut self) -> Option<Range<usize>> {
        let start = self.span.end - self.text().trim_ascii_start().len();
        let length =
            self.bytes[start..self.span.end].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
        self.span.start = start + length;
        (length > 0).then_some(start..start + length)
    }

    /// Takes off the next number, if the line goes on.
    pub(super) fn optional(&mut self, expected: &'static str) -> Result<Option<Number>, Error> {
        let Some(word) = self.word() else { return Ok(None) };
        let value = self.bytes[word.clone()].iter().try_fold(0_usize, |value, byte| {
            value.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)? as usize)
        });
        match value {
            Some(value) => Ok(Some(Number { value, start: word.start })),
            None => Err(self.unexpected(expected, word)),
        }
    }

    pub(super) fn number(&mut self, expected: &'static str) -> Result<Number, Error> {
        self.optional(expected)?.ok_or_else(|| {
            let found = "the end of the line".to_owned();
            let kind = if self.is_open { Kind::OpenLine } else { Kind::Syntax { expected, found } };
            locate(self.bytes, kind, self.span.clone())
        })
    }

    pub(super) fn end(&mut self) -> Result<(), Error> {
        self.word().map_or(Ok(()), |word| Err(self.unexpected("the end of the line", word)))
    }

    fn unexpected(&self, expected: &'static str, word: Range<usize>) -> Error {
        let found = cite(&String::from_utf8_lossy(&self.bytes[word.clone()]));
        locate(self.bytes, Kind::Syntax { expected, found }, word)
    }
}

fn locate(bytes: &[u8], kind: Kind, span: Range<usize>) -> Error {
    let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    if span.start <= text.len() { Error::from(kind).at(text, span) } else { kind.into() }
}

pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    pub(super) offset: usize,
    pub(super) binary: bool,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(bytes: &'a [u8], binary: bool) -> Self {
        Self { bytes, offset: 0, binary }
    }

    /// The next line that is not blank. It ends at LF, and in a text file at CR too.
    pub(super) fn line(&mut self) -> Option<Line<'a>> {
        self.offset = self.bytes.len() - self.bytes[self.offset..].trim_ascii_start().len();
        let (start, rest) = (self.offset, &self.bytes[self.offset..]);
        let length = rest.iter().position(|&byte| byte == b'\n' || byte == b'\r' && !self.binary);
        self.offset += length.map_or(rest.len(), |length| length + 1);
        let span = start..start + length.unwrap_or(rest.len());
        (!rest.is_empty()).then_some(Line { bytes: self.bytes, span, is_open: length.is_none() })
    }

    /// A number in groups of seven bits, the lowest first, or `None` if the file ends in it. It saturates.
    pub(super) fn packed_number(&mut self) -> Option<u64> {
        let rest = &self.bytes[self.offset..];
        let length = rest.iter().position(|byte| byte & 0x80 == 0)? + 1;
        self.offset += length;
        let groups = rest[..length].iter().rev();
        Some(groups.fold(0_u64, |value, byte| value.saturating_mul(128) | u64::from(byte & 0x7f)))
    }

    pub(super) fn error_at(&self, kind: Kind, number: Number) -> Error {
        let digits = self.bytes[number.start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.error_in(kind, number.start..number.start + digits)
    }

    pub(super) fn error_in(&self, kind: Kind, span: Range<usize>) -> Error {
        locate(self.bytes, kind, span)
    }
}
