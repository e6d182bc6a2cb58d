//! The texts of a model, laid end to end so that one offset names a file, a line and a column.

use std::path::Path;
use std::sync::Arc;

use cltl_logic::source::Place;

use super::token::Bytes;
use crate::error::{Cause, Limit, Location};

pub(super) const TEXT: Limit = Limit { most: 1 << 26, unit: "bytes of text" };

#[derive(Debug)]
pub(crate) struct File {
    pub(crate) path: Option<Arc<Path>>,
    /// Whether it is not the text that the caller gave.
    included: bool,
    pub(super) text: Box<str>,
    /// The offset of its first byte.
    pub(super) base: u32,
    /// The offsets at which its second and later lines start.
    line_starts: Vec<u32>,
}

impl File {
    /// The line of `offset`, counted from 1.
    pub(crate) fn line(&self, offset: u32) -> usize {
        1 + self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The start of `bytes`, as far as it lies in this file.
    fn clamp(&self, bytes: Bytes) -> Bytes {
        Bytes { start: bytes.start, end: bytes.end.clamp(bytes.start, self.base + self.text.len() as u32) }
    }
}

/// Every opening of a file is an entry of its own. One offset is left free after each, for its end.
#[derive(Debug, Default)]
pub(crate) struct Files {
    files: Vec<Arc<File>>,
    /// The offset of the first file. Those below belong to the model that this text is a proposition about.
    base: u32,
    length: usize,
}

impl Files {
    /// No files, with offsets that come after all of these.
    pub(super) fn successor(&self) -> Self {
        Self { base: self.base + self.length as u32, ..Self::default() }
    }

    pub(super) fn add(&mut self, path: Option<&Path>, text: &str) -> Result<Arc<File>, Cause> {
        TEXT.check(self.length + text.len())?;
        let base = self.base + self.length as u32;
        self.length += text.len() + 1;
        let ends = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        let file = Arc::new(File {
            path: path.map(Arc::from),
            included: !self.files.is_empty(),
            text: text.into(),
            base,
            line_starts: ends.map(|(at, _)| base + at as u32 + 1).collect(),
        });
        self.files.push(file.clone());
        Ok(file)
    }

    pub(super) fn len(&self) -> usize {
        self.files.len()
    }

    /// The end of the text that the caller gave, without the blanks there.
    pub(crate) fn end(&self) -> Bytes {
        let end = self.base + self.files[0].text.trim_end().len() as u32;
        Bytes { start: end, end }
    }

    pub(crate) fn holds(&self, offset: u32) -> bool {
        offset >= self.base
    }

    /// The file of an offset that these files [hold](Self::holds).
    pub(crate) fn at(&self, offset: u32) -> &File {
        &self.files[self.files.partition_point(|file| file.base <= offset) - 1]
    }

    pub(crate) fn text(&self, bytes: Bytes) -> &str {
        let file = self.at(bytes.start);
        &file.text[file.clamp(bytes).after(file.base)]
    }

    pub(crate) fn locate(&self, bytes: Bytes) -> Location {
        let file = self.at(bytes.start);
        let line = file.line(bytes.start);
        let line_start = line.checked_sub(2).map_or(file.base, |before| file.line_starts[before]);
        let window = &file.text[(line_start - file.base) as usize..];
        Location {
            included_file: file.path.clone().filter(|_| file.included),
            place: Place::in_line(line, window, 1, file.clamp(bytes).after(line_start)),
            notes: Vec::new(),
        }
    }
}
