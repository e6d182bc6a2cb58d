//! Bytes in any common encoding to UTF-8, as a stream.
//!
//! The encoding is judged from the first 64 bytes. The result does not depend on how the reader cuts its
//! input: a character that is cut in two waits for its other half. ASCII is checked and handed on
//! without a copy.

use std::fmt;
use std::io::{self, BufRead, Read};

const CHUNK: usize = 64 << 10;
const SAMPLE: usize = 64;
const BYTE_ORDER_MARK: char = '\u{feff}';

/// Windows-1252 for the bytes `0x80..0xa0`. It agrees with Latin-1 on all others.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

const ARCHIVES: [(&[u8], &str); 4] =
    [(b"\x1f\x8b", "gzip"), (b"\xfd7zXZ\0", "xz"), (b"\x28\xb5\x2f\xfd", "zstd"), (b"PK\x03\x04", "zip")];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    Utf8,
    /// UTF-16 or UTF-32, with units of `width` bytes.
    Wide {
        width: usize,
        big_endian: bool,
    },
}

fn unit(bytes: &[u8], big_endian: bool) -> u32 {
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
}

fn detect(sample: &[u8]) -> io::Result<Encoding> {
    if let Some((_, format)) = ARCHIVES.iter().find(|(magic, _)| sample.starts_with(magic)) {
        let message = format!("the input is {format} data, not text; decompress it first");
        return Err(io::Error::new(io::ErrorKind::InvalidData, message));
    }
    // Text has no zero bytes unless its units are wide, and then its ASCII units give away their order.
    let candidates = [(4, false), (4, true), (2, false), (2, true)];
    let score = |&(width, big_endian): &(usize, bool)| {
        let units = || sample.chunks_exact(width).map(|bytes| unit(bytes, big_endian));
        let ascii = units().filter(|unit| (1..0x80).contains(unit)).count();
        if units().next() == Some(BYTE_ORDER_MARK.into()) {
            SAMPLE * width
        } else if units().all(|unit| (1..=char::MAX.into()).contains(&unit)) {
            ascii * width
        } else {
            0
        }
    };
    Ok(match candidates.into_iter().max_by_key(score).filter(|best| score(best) * 8 > sample.len()) {
        Some((width, big_endian)) => Encoding::Wide { width, big_endian },
        None => Encoding::Utf8,
    })
}

/// Appends the text of `bytes` to `out`, and returns how many bytes that used. Unless this is the `last`
/// of the input, a character that is cut short is left.
fn decode_narrow(bytes: &[u8], last: bool, out: &mut String) -> usize {
    let mut used = 0;
    for chunk in bytes.utf8_chunks() {
        out.extend(chunk.valid().split(BYTE_ORDER_MARK));
        used += chunk.valid().len();
        if !last && used + chunk.invalid().len() == bytes.len() {
            break;
        }
        out.extend(chunk.invalid().iter().map(|&byte| match byte {
            0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
            _ => char::from(byte),
        }));
        used += chunk.invalid().len();
    }
    used
}

/// As [`decode_narrow`], for units of `width` bytes.
fn decode_wide(bytes: &[u8], width: usize, big_endian: bool, last: bool, out: &mut String) -> usize {
    let unit_at = |at: usize| bytes.get(at..at + width).map(|bytes| unit(bytes, big_endian));
    let mut used = 0;
    while let Some(mut code) = unit_at(used) {
        if (0xd800..0xdc00).contains(&code) {
            match unit_at(used + width) {
                Some(low @ 0xdc00..0xe000) => {
                    code = 0x1_0000 + ((code - 0xd800) << 10) + (low - 0xdc00);
                    used += width;
                }
                None if !last => break,
                _ => {}
            }
        }
        used += width;
        match char::from_u32(code) {
            Some(BYTE_ORDER_MARK) => {}
            decoded => out.push(decoded.unwrap_or(char::REPLACEMENT_CHARACTER)),
        }
    }
    if last && used < bytes.len() {
        out.push(char::REPLACEMENT_CHARACTER);
        return bytes.len();
    }
    used
}

/// A reader that yields valid UTF-8, whatever the encoding of the reader that it wraps.
///
/// - UTF-16 and UTF-32 are recognised in both byte orders, with or without a byte-order mark. A broken
///   unit becomes U+FFFD.
/// - Anything else is UTF-8, with each byte that is not valid there read as Windows-1252, which
///   includes Latin-1.
/// - Byte-order marks are dropped, also in the middle, where joining files leaves them.
/// - Compressed data is refused by name, as [`io::ErrorKind::InvalidData`].
///
/// Line ends are left as they are. It buffers, so it needs no `BufReader`, and every buffer that it
/// fills ends at the end of a character.
pub struct Decoder<R> {
    reader: R,
    encoding: Option<Encoding>,
    ended: bool,
    /// Input, of which `raw[..filled]` has been read and not yet decoded.
    raw: Vec<u8>,
    filled: usize,
    /// Output: the first `ascii` bytes of `raw` or else `decoded`, of which `consumed` have been taken.
    ascii: usize,
    decoded: String,
    consumed: usize,
}

impl<R: Read> Decoder<R> {
    /// Wraps `reader`. Nothing is read yet.
    pub fn new(reader: R) -> Self {
        let (raw, decoded) = (vec![0; CHUNK], String::new());
        Self { reader, encoding: None, ended: false, raw, filled: 0, ascii: 0, decoded, consumed: 0 }
    }

    fn output(&self) -> &[u8] {
        let all = if self.ascii > 0 { &self.raw[..self.ascii] } else { self.decoded.as_bytes() };
        all.get(self.consumed..).unwrap_or_default()
    }

    fn read_more(&mut self) -> io::Result<()> {
        while !self.ended {
            match self.reader.read(&mut self.raw[self.filled..]) {
                Ok(0) => self.ended = true,
                Ok(count) => {
                    self.filled += count;
                    break;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn refill(&mut self) -> io::Result<()> {
        (self.ascii, self.consumed) = (0, 0);
        self.decoded.clear();
        let encoding = match self.encoding {
            Some(encoding) => self.read_more().map(|()| encoding)?,
            None => {
                while self.filled < SAMPLE && !self.ended {
                    self.read_more()?;
                }
                *self.encoding.insert(detect(&self.raw[..self.filled.min(SAMPLE)])?)
            }
        };
        let bytes = &self.raw[..self.filled];
        let used = match encoding {
            Encoding::Utf8 if bytes.is_ascii() => {
                self.ascii = bytes.len();
                bytes.len()
            }
            Encoding::Utf8 => decode_narrow(bytes, self.ended, &mut self.decoded),
            Encoding::Wide { width, big_endian } => {
                decode_wide(bytes, width, big_endian, self.ended, &mut self.decoded)
            }
        };
        self.raw.copy_within(used..self.filled, 0);
        self.filled -= used;
        Ok(())
    }
}

impl<R: Read> BufRead for Decoder<R> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.output().is_empty() && !(self.ended && self.filled == 0) {
            self.refill()?;
        }
        Ok(self.output())
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.consumed = self.consumed.saturating_add(amount);
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R> fmt::Debug for Decoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}

/// The text of a whole file, read as [`Decoder`] reads it.
///
/// # Errors
///
/// If the bytes are compressed data.
pub fn decode(bytes: &[u8]) -> io::Result<String> {
    let mut text = String::with_capacity(bytes.len());
    Decoder::new(bytes).read_to_string(&mut text)?;
    Ok(text)
}
