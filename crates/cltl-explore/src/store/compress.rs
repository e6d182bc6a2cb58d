//! Deciding when packed states are held as trees.
//!
//! States start whole. Once they take some megabytes, and are wide or have many edges, they move into trees whose shape
//! suits a sample of them. Each time that their size has grown fourfold, trees that have become costly get a new shape,
//! or give way to whole states. A move is abandoned as soon as it does not pay, so all moves together handle each state
//! about once. No number changes.

use cltl_graph::{LimitError, Meter};
use cltl_system::{Arena, State};

use super::Store;
use super::form::Form;
use super::index::{LOOKAHEAD, Probe, scramble};
use super::tree::{Crowded, Cursor, Forest, Shape};

/// States of at most this many bytes are left whole: a tree would save little, and cost time.
const NARROW: usize = 32;
/// Unless they take more than this with their edges. The index and the rows add up to 25, and the aim is 80 in all.
const WITH_EDGES: usize = 55;
/// No tree saves enough on states of at most this many bytes.
const TINY: usize = 16;
/// Trees of at most this many bytes a state are left as they are.
const CHEAP: usize = 24;
const REVIEW_GROWTH: usize = 4;

/// Reads packed states in either form.
struct Source<'s, T: State + ?Sized> {
    form: &'s Form<T>,
    cursor: Cursor,
}

impl<T: State + ?Sized> Source<'_, T> {
    fn bytes(&mut self, number: usize) -> &[u8] {
        match self.form {
            Form::Flat(states) => states.bytes(number),
            Form::Trees(forest) => self.cursor.go_to(forest, forest.root(number)),
            Form::Owning(_) | Form::Fingerprints { .. } => unreachable!("only packed states are reviewed"),
        }
    }
}

impl<T: State + ?Sized> Store<T> {
    /// Gets ready for the targets of `steps` more steps. There must be no candidates, since keys may change.
    ///
    /// `edge_bytes` tells what the edges of a state take on average.
    #[inline]
    pub(crate) fn prepare(
        &mut self,
        steps: usize,
        edge_bytes: impl FnOnce() -> usize,
        meter: &mut Meter,
    ) -> Result<(), LimitError> {
        if !Arena::<T>::PACKED {
            return Ok(());
        }
        // A review drops the parts of targets that found no room. With no new state, it would undo every retry.
        if self.len > self.reviewed && self.packed_size().is_some_and(|size| size >= self.next_review) {
            self.review(WITH_EDGES.saturating_sub(edge_bytes()).clamp(TINY, NARROW), meter)?;
        }
        match &mut self.form {
            Form::Trees(forest) => forest.reserve(steps, meter, self.plan.threads),
            _ => Ok(()),
        }
    }

    /// Makes more room, after [`note`](Self::note) found too little.
    pub(crate) fn relieve(&mut self, _: Crowded, meter: &Meter) -> Result<(), LimitError> {
        match &mut self.form {
            Form::Trees(forest) => forest.grow(meter, self.plan.threads),
            _ => Ok(()),
        }
    }

    /// The bytes that the states take, unless they are fingerprints.
    #[inline]
    fn packed_size(&self) -> Option<usize> {
        match &self.form {
            Form::Flat(states) => Some(states.size()),
            Form::Trees(forest) => Some(forest.size()),
            Form::Owning(_) | Form::Fingerprints { .. } => None,
        }
    }

    #[cold]
    fn review(&mut self, narrow: usize, meter: &mut Meter) -> Result<(), LimitError> {
        self.reviews += 1;
        self.reviewed = self.len;
        self.packed_size().map_or(Ok(()), |size| self.shrink(size, narrow, meter))?;
        self.next_review =
            self.packed_size().map_or(usize::MAX, |size| size.max(1).saturating_mul(REVIEW_GROWTH));
        Ok(())
    }

    /// Looks for a form that takes clearly less than the present `size`. Whole states of `narrow` bytes will do.
    fn shrink(&mut self, size: usize, narrow: usize, meter: &mut Meter) -> Result<(), LimitError> {
        let is_whole = matches!(self.form, Form::Flat(_));
        if size <= self.len.saturating_mul(if is_whole { narrow } else { CHEAP }) {
            return Ok(());
        }
        let mut source = Source { form: &self.form, cursor: Cursor::default() };
        let sample = Shape::sample(self.len, |number, sample| _ = sample.push_bytes(source.bytes(number)));
        let whole_size = (sample.size() / sample.len()).saturating_mul(self.len);
        let budget = size.min(whole_size) / 4 * 3;
        // Hashes go by the form. Without the index there is also room for two forms at once.
        self.index = self.form.new_index();
        if let Some(forest) = self.as_trees(Shape::suiting(&sample), budget, meter)? {
            if let Form::Flat(mut states) = std::mem::replace(&mut self.form, Form::Trees(forest)) {
                states.give_back();
            }
        } else if !is_whole && whole_size < size {
            self.form = Form::Flat(self.as_whole(meter)?);
        }
        self.reindex(meter)
    }

    /// The states as trees of this shape, unless that takes more than `budget` bytes.
    fn as_trees(&self, shape: Shape, budget: usize, meter: &mut Meter) -> Result<Option<Forest>, LimitError> {
        let mut source = Source { form: &self.form, cursor: Cursor::default() };
        let (mut forest, mut cursor) = (Forest::new(shape, self.reviews, meter)?, Cursor::default());
        for number in 0..self.len {
            let state = source.bytes(number);
            meter.work(1 + state.len() / 64)?;
            let root = loop {
                match cursor.root_of(&forest, state) {
                    Ok(root) => break root,
                    Err(Crowded) => forest.grow(meter, self.plan.threads)?,
                }
            };
            cursor.go_to(&forest, root);
            forest.extend([root].into_iter())?;
            if forest.size() > budget {
                return Ok(None);
            }
        }
        Ok(Some(forest))
    }

    fn as_whole(&self, meter: &mut Meter) -> Result<Arena<T>, LimitError> {
        let mut source = Source { form: &self.form, cursor: Cursor::default() };
        let mut states = Arena::default();
        for number in 0..self.len {
            let state = source.bytes(number);
            meter.work(1 + state.len() / 64)?;
            states.reserve_bytes(state.len())?;
            states.push_bytes(state);
        }
        Ok(states)
    }

    fn reindex(&mut self, meter: &Meter) -> Result<(), LimitError> {
        self.index = self.form.new_index();
        self.index.reserve(self.len, meter, 1)?;
        let mut hashes = Vec::new();
        for first in (0..self.len).step_by(LOOKAHEAD) {
            let numbers = first..self.len.min(first + LOOKAHEAD);
            hashes.clear();
            match &self.form {
                Form::Flat(states) => hashes.extend(numbers.map(|number| self.hash(states.get(number)))),
                Form::Trees(forest) => hashes.extend(numbers.map(|number| scramble(forest.root(number)))),
                Form::Owning(_) | Form::Fingerprints { .. } => {
                    unreachable!("only packed states are reviewed")
                }
            }
            self.index.prefetch(&hashes);
            for (&hash, number) in hashes.iter().zip(first as u32..) {
                let (Probe::Vacant(slot) | Probe::Found(slot, _)) = self.index.probe(hash, |_| false);
                self.index.set(slot, hash, number);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
impl<T: State + ?Sized> Store<T> {
    /// The bytes of the trees, if that is the form.
    pub(crate) fn size_as_trees(&self) -> Option<usize> {
        if let Form::Trees(forest) = &self.form { Some(forest.size()) } else { None }
    }
}
