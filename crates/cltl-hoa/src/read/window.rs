//! The part of the input that is in memory, and the places in it.
//!
//! Nothing is tracked per byte or per token. Lines are counted in bulk when text is dropped, and a place
//! is worked out only when an error needs it, or when pinned text is about to go.

use std::io::BufRead;
use std::ops::Range;
use std::sync::Arc;

use cltl_automata::{LimitError, Limits, Phase};
use cltl_graph::{Meter, reserve};
use cltl_logic::source::Place;

use super::stop::{Parsed, Stop};
use crate::Error;
use crate::error::Kind;

/// How much is fetched at a time, and how much is let pile up before it is dropped.
const CHUNK: usize = 32 << 10;
/// The bytes kept on either side of a token for an excerpt.
const CONTEXT: usize = 256;
const MAX_TOKEN: usize = 64 << 20;

/// A token that an error found later may have to point at.
#[derive(Clone, Copy)]
pub(super) enum Pin {
    Automaton,
    Comment,
    Acceptance,
    HighestStart,
    HighestProposition,
    /// The header item or state being read.
    Item,
}

#[derive(Clone)]
enum Pinned {
    Bytes(Range<usize>),
    Dropped(Option<Place>),
}

/// A line and a column, both from 1.
#[derive(Clone, Copy)]
struct Position {
    line: usize,
    column: usize,
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn starts_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

/// Sums in bytes, block by block, which compiles to vector instructions.
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let block = |block: &[u8]| block.iter().fold(0u8, |sum, &byte| sum.wrapping_add(test(byte).into()));
    bytes.chunks(128).map(block).map(usize::from).sum()
}

impl Position {
    /// The position at the end of `bytes`, which start here and cut no CRLF in two.
    fn after(self, bytes: &[u8]) -> Self {
        let mut line = self.line + count(bytes, |byte| byte == b'\n');
        if bytes.contains(&b'\r') {
            let lone = bytes.windows(2).filter(|pair| pair[0] == b'\r' && pair[1] != b'\n').count();
            line += lone + usize::from(bytes.ends_with(b"\r"));
        }
        match (line > self.line).then(|| bytes.iter().rposition(is_line_end)).flatten() {
            Some(end) => Self { line, column: 1 + count(&bytes[end + 1..], starts_character) },
            None => Self { line, column: self.column + count(bytes, starts_character) },
        }
    }
}

/// A sliding window on UTF-8 text. It always holds the current token, `bytes[start..end]`.
pub(super) struct Window<S: ?Sized> {
    pub(super) bytes: Vec<u8>,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) meter: Meter,
    /// Where `bytes` starts in the input.
    origin: Position,
    dropped: u64,
    /// Whether the input is known to end with the current token.
    exhausted: bool,
    pins: [Pinned; Pin::Item as usize + 1],
    source: S,
}

impl<S> Window<S> {
    pub(super) fn new(source: S) -> Self {
        Self {
            bytes: Vec::new(),
            start: 0,
            end: 0,
            meter: Meter::new(&Limits::new(), Phase::Reading),
            origin: Position { line: 1, column: 1 },
            dropped: 0,
            exhausted: false,
            pins: std::array::from_fn(|_| Pinned::Dropped(None)),
            source,
        }
    }
}

impl Window<dyn BufRead + '_> {
    /// The byte that follows the current token, unless the input ends there.
    #[inline]
    pub(super) fn peek(&mut self) -> Parsed<Option<u8>> {
        if self.end == self.bytes.len() {
            self.fetch()?;
        }
        Ok(self.bytes.get(self.end).copied())
    }

    /// Extends the current token by the next byte, and returns that.
    #[inline]
    pub(super) fn take(&mut self) -> Parsed<Option<u8>> {
        let byte = self.peek()?;
        self.end += usize::from(byte.is_some());
        Ok(byte)
    }

    /// Extends the current token by the next byte if that passes `test`.
    #[inline]
    pub(super) fn take_if(&mut self, test: impl Fn(u8) -> bool) -> Parsed<bool> {
        let taken = self.peek()?.is_some_and(test);
        self.end += usize::from(taken);
        Ok(taken)
    }

    /// How many bytes of the input come before the end of the current token.
    pub(super) fn offset(&self) -> u64 {
        self.dropped + self.end as u64
    }

    #[cold]
    fn fetch(&mut self) -> Parsed<()> {
        LimitError::ensure("bytes in one token", MAX_TOKEN, self.end - self.start)
            .map_err(|limit| Stop::Failed(self.error(limit.into())))?;
        if self.start > CHUNK {
            self.drop_before(self.context_start(self.start));
        }
        let failed = |error| Stop::Failed(Error::new(Kind::Io(Arc::new(error)), None));
        let available = self.source.fill_buf().map_err(failed)?;
        let whole = |&length: &usize| available.get(length).is_none_or(|&byte| starts_character(byte));
        let length = (CHUNK..available.len()).find(whole).unwrap_or(available.len());
        self.exhausted = length == 0;
        reserve(&mut self.bytes, length)?;
        self.bytes.extend_from_slice(&available[..length]);
        self.source.consume(length);
        Ok(self.meter.work(length)?)
    }

    /// A little before `at`, and neither within a character nor within a CRLF.
    fn context_start(&self, at: usize) -> usize {
        let clean =
            |&cut: &usize| starts_character(self.bytes[cut]) && !self.bytes[..=cut].ends_with(b"\r\n");
        (0..at.saturating_sub(CONTEXT)).rev().find(clean).unwrap_or(0)
    }

    fn drop_before(&mut self, cut: usize) {
        for pin in 0..self.pins.len() {
            if let Pinned::Bytes(bytes) = self.pins[pin].clone() {
                self.pins[pin] = Pinned::Dropped(Some(self.place(bytes)));
            }
        }
        self.origin = self.origin.after(&self.bytes[..cut]);
        self.bytes.drain(..cut);
        self.dropped += cut as u64;
        self.start -= cut;
        self.end -= cut;
    }

    fn place(&self, Range { start, end }: Range<usize>) -> Place {
        let context = self.context_start(start);
        let from =
            self.bytes[context..start].iter().rposition(is_line_end).map_or(context, |at| context + at + 1);
        let Position { line, column } = self.origin.after(&self.bytes[..from]);
        let text = String::from_utf8_lossy(&self.bytes[from..self.bytes.len().min(start + CONTEXT)]);
        Place::in_line(line, &text, column, start - from..end - from)
    }

    /// Remembers the current token.
    #[inline]
    pub(super) fn pin(&mut self, pin: Pin) {
        self.pins[pin as usize] = Pinned::Bytes(self.start..self.end);
    }

    /// An error at the current token. If that is the last, what is wrong with it may be that it is cut short.
    #[cold]
    pub(super) fn error(&self, kind: Kind) -> Error {
        let cut_off =
            self.exhausted && self.start < self.end && !matches!(kind, Kind::Unclosed(_) | Kind::Limit(_));
        let kind = if cut_off { Kind::CutOff(Box::new(kind)) } else { kind };
        Error::new(kind, Some(self.place(self.start..self.end)))
    }

    /// An error at a token that was pinned.
    #[cold]
    pub(super) fn error_at(&self, pin: Pin, kind: Kind) -> Error {
        match self.pins[pin as usize].clone() {
            Pinned::Bytes(bytes) => Error::new(kind, Some(self.place(bytes))),
            Pinned::Dropped(place) => Error::new(kind, place),
        }
    }
}
