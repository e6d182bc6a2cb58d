//! What is accepted, but may not mean what its author thinks.

use std::cell::RefCell;
use std::fmt;
use std::mem::discriminant;

use cltl_logic::source::Place;
use cltl_machine::Span;

/// The most warnings of one kind for one text. Each takes a pass over the text to place.
const MOST: usize = 10;

/// Something in a model or an expression that has no effect, or that is easily misread.
///
/// A text gets at most ten of each kind.
#[derive(Clone, Debug)]
pub struct Warning {
    remark: Remark,
    place: Place,
}

impl Warning {
    /// Where it stands in the text.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// Whether it only says that a property process takes no part in the model, which is no news to a caller
    /// that checks the model's [`properties`](crate::Model::properties).
    pub fn is_about_property(&self) -> bool {
        matches!(self.remark, Remark::Property(_))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.place, self.remark)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Remark {
    #[error("the property process {0} is set aside; `cltl check` with no formula checks it")]
    Property(String),
    #[error("`accept` has no effect outside a property process")]
    Accept,
    #[error("DVE reads `a {0} b {1} c` as `(a {0} b) {1} c`, unlike C; add brackets")]
    Grouping(String, String),
    #[error("DVE reads `a imply b imply c` as `(a imply b) imply c`, unlike a formula; add brackets")]
    Implications,
    #[error("the array {0} has no index here, so this is its element 0")]
    NoIndex(String),
}

/// The remarks on one text, gathered while it is being read.
#[derive(Debug, Default)]
pub(crate) struct Remarks(RefCell<Vec<(Remark, Span)>>);

impl Remarks {
    pub(crate) fn add(&self, remark: Remark, span: Span) {
        let mut all = self.0.borrow_mut();
        let repeats = matches!(remark, Remark::NoIndex(_)) && all.iter().any(|(other, _)| *other == remark);
        if !repeats
            && all.iter().filter(|(other, _)| discriminant(other) == discriminant(&remark)).count() < MOST
        {
            all.push((remark, span));
        }
    }

    /// In the order of `text`.
    pub(crate) fn into_warnings(self, text: &str) -> Vec<Warning> {
        let mut all = self.0.into_inner();
        all.sort_by_key(|(_, span)| span.range().start);
        all.into_iter()
            .map(|(remark, span)| Warning { remark, place: Place::in_text(text, span.range()) })
            .collect()
    }
}
