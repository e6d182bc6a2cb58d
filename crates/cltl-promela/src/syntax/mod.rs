//! From text to a syntax tree.

pub(crate) mod ast;

use std::path::Path;

use self::ast::{Expr, Item};
use crate::error::{Cause, Error, Location, Refusal, Warning};
use crate::preprocess::Options;
use crate::span::Span;

/// A model as it was read.
#[derive(Debug)]
pub(crate) struct Parsed {
    /// In the order of the text.
    pub(crate) items: Vec<Item>,
    pub(crate) source: Source,
    pub(crate) warnings: Vec<Warning>,
}

/// The files, macros and tokens of a text, which give meaning to its spans.
#[derive(Debug)]
pub(crate) struct Source;

pub(crate) fn parse_model(_text: &str, _options: &Options) -> Result<Parsed, Error> {
    Err(Cause::invalid("Promela cannot be read yet").unplaced())
}

/// Reads one expression with the macros and process names of `model`. Its spans belong to the new source.
pub(crate) fn parse_proposition(_text: &str, _model: &Source) -> Result<(Expr, Source), Error> {
    Err(Cause::invalid("Promela cannot be read yet").unplaced())
}

impl Source {
    pub(crate) fn error(&self, refusal: Refusal) -> Error {
        refusal.cause.located(self.locate(refusal.span))
    }

    pub(crate) fn locate(&self, _span: Span) -> Location {
        unreachable!("no source is made yet")
    }

    /// The file, if it has a name, and the line where `span` starts.
    pub(crate) fn line(&self, _span: Span) -> (Option<&Path>, usize) {
        unreachable!("no source is made yet")
    }

    /// The text of `span` on one line.
    pub(crate) fn text(&self, _span: Span) -> String {
        unreachable!("no source is made yet")
    }
}
