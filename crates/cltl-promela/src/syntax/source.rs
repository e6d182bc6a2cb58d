//! What a span means: the file and line that the user wrote, and the text there.

use std::path::Path;
use std::sync::Arc;

use cltl_logic::source::cite;
use hashbrown::HashMap;

use crate::error::{Error, Location, Refusal};
use crate::preprocess::{Bytes, Context, Kind, Token};
use crate::span::Span;

/// The most calls of inlines that a message lists.
const CALLS_SHOWN: usize = 5;

/// The files, macros and tokens of a text, which give meaning to its spans.
#[derive(Debug)]
pub(crate) struct Source {
    pub(super) context: Context,
    pub(super) tokens: Vec<Token>,
    /// The name in each call of an inline, which knows the call that it stands in itself.
    pub(super) calls: Vec<Token>,
    /// The names of the process types, each with the first token at which it is known.
    pub(super) processes: HashMap<Arc<str>, usize>,
}

impl Source {
    pub(super) fn new(context: Context) -> Self {
        Self { context, tokens: Vec::new(), calls: Vec::new(), processes: HashMap::new() }
    }

    pub(crate) fn error(&self, refusal: Refusal) -> Error {
        refusal.cause.located(self.locate(refusal.span))
    }

    /// The place of `span`, with notes on the macros and inlines through which it came.
    ///
    /// For the text of a macro that is its use, and for the text of an inline it is the body.
    pub(crate) fn locate(&self, span: Span) -> Location {
        let files = &self.context.files;
        let Some(first) = self.tokens.get(span.start as usize) else { return files.locate(files.end()) };
        let last = self.tokens.get(span.range()).and_then(<[_]>::last).unwrap_or(first);
        let from_argument = first.stands != first.written && first.stands == last.stands;
        let (mut bytes, end) =
            if from_argument { (first.written, last.written) } else { (first.stands, last.stands) };
        let spelling = Bytes { start: first.spelled, end: first.spelled };
        let mut notes = Vec::new();
        if bytes.contains(first.spelled) {
            bytes = Bytes { start: first.spelled, ..bytes };
            if bytes.contains(last.spelled)
                && files.text(Bytes { start: last.spelled, ..bytes }).starts_with(&*last.text)
            {
                bytes.end = last.spelled + last.text.len() as u32;
            } else {
                bytes = bytes.to(end);
            }
        } else if !first.written.contains(first.spelled) {
            let place = files.holds(first.spelled).then(|| format!(", at {}", files.locate(spelling)));
            notes.push(format!("{} comes from a macro{}", cite(&first.text), place.unwrap_or_default()));
        }
        if from_argument {
            notes.push(format!("it replaces the parameter at {}", files.locate(first.stands)));
        }
        let call = |token: &Token| Some(&self.calls[token.call.checked_sub(1)? as usize]);
        for name in std::iter::successors(call(first), |name| call(name)).take(CALLS_SHOWN) {
            notes.push(format!(
                "in the inline {}, called at {}",
                cite(&name.text),
                files.locate(name.stands)
            ));
        }
        Location { notes, ..files.locate(bytes) }
    }

    /// The file, if it has a name, and the line where `span` starts. As for Spin, that is the use of a macro and
    /// the body of an inline.
    pub(crate) fn line(&self, span: Span) -> (Option<&Path>, usize) {
        let files = &self.context.files;
        let offset = self.tokens.get(span.start as usize).map_or(files.end(), |token| token.stands).start;
        let file = files.at(offset);
        (file.path.as_deref(), file.line(offset))
    }

    /// The text of `span` on one line, with the arguments of inlines in the place of their parameters.
    /// A macro is shown as it was written if all that it gives is in the span, and otherwise expanded.
    pub(crate) fn text(&self, span: Span) -> String {
        let mut text = String::new();
        for run in self.tokens[span.range()].chunk_by(|a, b| a.written == b.written && !b.first_written) {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            if first.first_written && last.last_written {
                let mut rest = self.context.files.text(first.written);
                let mut spaced = first.spaced || first.starts_line;
                while let Some((kind, length)) = Kind::first(rest) {
                    let blank = matches!(kind, Kind::Blank | Kind::LineEnd);
                    if !blank && kind != Kind::Splice {
                        append(&mut text, &rest[..length], std::mem::take(&mut spaced));
                    }
                    spaced |= blank;
                    rest = &rest[length..];
                }
            } else {
                run.iter().for_each(|token| append(&mut text, &token.text, token.spaced));
            }
        }
        text.replace(char::is_control, " ")
    }

    /// The text of `span` as a proposition that means the same, whatever has become of the macros by the end of
    /// the model.
    pub(crate) fn proposition(&self, span: Span) -> String {
        self.spell(span, "->")
    }

    /// As [`proposition`](Self::proposition), for a part of an `ltl` block, where an arrow is an implication.
    pub(super) fn atom(&self, span: Span) -> String {
        self.spell(span, "implies")
    }

    fn spell(&self, span: Span, arrow: &str) -> String {
        let mut text = String::new();
        let (mut last, mut after_arrow) = ("", false);
        for token in &self.tokens[span.range()] {
            let is_arrow = token.kind == Kind::Arrow;
            let piece = if is_arrow { arrow } else { &token.text };
            let would_join =
                Kind::first(&format!("{last}{piece}")).is_some_and(|(_, length)| length > last.len());
            let escape = if self.context.is_macro(piece) { "\\" } else { "" };
            append(&mut text, escape, token.spaced || is_arrow || after_arrow || would_join);
            text.push_str(piece);
            (last, after_arrow) = (piece, is_arrow);
        }
        text
    }
}

fn append(text: &mut String, piece: &str, spaced: bool) {
    if spaced && !text.is_empty() {
        text.push(' ');
    }
    text.push_str(piece);
}
