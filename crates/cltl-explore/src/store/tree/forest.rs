//! The trees of all the states.

use cltl_graph::{LimitError, Meter, reserve};

use super::pairs::Pairs;
use super::shape::Shape;

/// What an inner node takes on average, with its slot.
const PAIR_BYTES: usize = 22;

pub(in crate::store) struct Forest {
    pub(super) shape: Shape,
    pub(super) pairs: Pairs,
    /// Tells a cursor that has been in an earlier forest that it is in another one now.
    pub(super) epoch: usize,
    /// The pair at the top of each state, which is not in `pairs`.
    roots: Vec<u64>,
}

impl Forest {
    /// No two forests that a cursor meets may have the same `epoch`.
    pub(in crate::store) fn new(shape: Shape, epoch: usize, meter: &Meter) -> Result<Self, LimitError> {
        Ok(Self { shape, pairs: Pairs::new(meter)?, epoch, roots: Vec::new() })
    }

    #[inline]
    pub(in crate::store) fn root(&self, number: usize) -> u64 {
        self.roots[number]
    }

    #[inline]
    pub(in crate::store) fn extend(
        &mut self,
        roots: impl ExactSizeIterator<Item = u64>,
    ) -> Result<(), LimitError> {
        reserve(&mut self.roots, roots.len())?;
        self.roots.extend(roots);
        Ok(())
    }

    /// About how many bytes it takes.
    pub(in crate::store) fn size(&self) -> usize {
        size_of_val(&self.roots[..]) + PAIR_BYTES * self.pairs.len()
    }

    /// Makes room for this many more inner nodes.
    #[inline]
    pub(in crate::store) fn reserve(
        &mut self,
        more: usize,
        meter: &Meter,
        threads: usize,
    ) -> Result<(), LimitError> {
        self.pairs.reserve(more, meter, threads)
    }

    /// Makes room for a good many more.
    pub(in crate::store) fn grow(&mut self, meter: &Meter, threads: usize) -> Result<(), LimitError> {
        self.pairs.reserve(self.pairs.room() + 1 + self.pairs.len() / 8, meter, threads)
    }

    /// Frees all that only adding trees needs.
    pub(in crate::store) fn seal(&mut self) {
        self.pairs.seal();
    }
}
