//! A position in a text, with a short excerpt around it.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::naming::visible;

/// The most characters shown before the marked stretch, in it, and after it.
const BEFORE: usize = 40;
const MARKED: usize = 30;
const AFTER: usize = 25;

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// A stretch of a source text. It prints as `line 3, column 14`, and keeps no more of the source than its
/// [`excerpt`](Self::excerpt).
///
/// Lines and columns count from 1. A line ends at LF, CRLF or a lone CR, and a column is one character.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    line: usize,
    column: usize,
    excerpt: Box<str>,
}

/// The start of the character that holds byte `at`, or the end of the text.
fn boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

impl Place {
    /// The place of `bytes` in a whole text. Takes time linear in what precedes it.
    ///
    /// Any range will do: it is clamped to the text, and to the line where it starts.
    pub fn in_text(text: &str, bytes: Range<usize>) -> Self {
        let mut start = boundary(text, bytes.start);
        if text[..start].ends_with('\r') && text[start..].starts_with('\n') {
            start -= 1;
        }
        let before = &text[..start];
        let line = 1 + before.matches(LINE_ENDS).count() - before.matches("\r\n").count();
        let line_start = before.rfind(LINE_ENDS).map_or(0, |end| end + 1);
        Self::in_line(line, &text[line_start..], 1, start - line_start..bytes.end.saturating_sub(line_start))
    }

    /// The place of `bytes` in `window`, for a reader that does not keep the whole text.
    ///
    /// The window is all or part of the line numbered `line`, and starts at `first_column` (1 for the
    /// start of the line). Whatever follows a line end in it is ignored.
    pub fn in_line(line: usize, window: &str, first_column: usize, bytes: Range<usize>) -> Self {
        let window = window.split(LINE_ENDS).next().unwrap_or_default();
        let start = boundary(window, bytes.start);
        let end = boundary(window, bytes.end).max(start);
        let skipped = window[..start].chars().count();
        let marked = window[start..end].chars().take(MARKED).count();

        let mut shown = String::from(if skipped > BEFORE || first_column > 1 { "..." } else { "" });
        let mut characters = window.chars().skip(skipped.saturating_sub(BEFORE)).map(visible);
        shown.extend(characters.by_ref().take(skipped.min(BEFORE)));
        let indent = shown.width();
        shown.extend(characters.by_ref().take(marked));
        let carets = shown.width().saturating_sub(indent).max(1);
        shown.extend(characters.by_ref().take(AFTER));
        if characters.next().is_some() {
            shown += "...";
        }
        let excerpt = format!("{}\n{}{}", shown.trim_end(), " ".repeat(indent), "^".repeat(carets));
        Self { line, column: first_column.max(1).saturating_add(skipped), excerpt: excerpt.into() }
    }

    /// The line where the stretch starts.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column where the stretch starts.
    pub fn column(&self) -> usize {
        self.column
    }

    /// Two lines, with no final newline: about a hundred characters of the source at most, then carets
    /// under the stretch. Tabs and control characters are replaced, so it is safe on a terminal.
    pub fn excerpt(&self) -> &str {
        &self.excerpt
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}
