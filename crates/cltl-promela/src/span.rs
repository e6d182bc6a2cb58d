//! Stretches of a model, counted in tokens.

use std::ops::Range;

/// A run of the tokens that the parser saw, which is after macros and inlines were expanded.
///
/// So two expansions of one line have different spans, and spans are ordered as Spin reads the model.
/// [`Source`](crate::syntax::Source) turns one into a file, a line and a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    pub(crate) fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
