//! The targets of steps, before they have numbers.

use cltl_graph::LimitError;
use cltl_system::{Arena, State};

use super::index::Stake;

/// Packed states up to this long are compared in line, where a call would cost more than the comparison.
const SHORT: usize = 64;

/// Whether two states in lists are equal.
#[inline(always)]
pub(super) fn same<T: State + ?Sized>(left: &Arena<T>, at: usize, right: &Arena<T>, right_at: usize) -> bool {
    if !Arena::<T>::PACKED {
        return left.get(at) == right.get(right_at);
    }
    let (left, right) = (left.bytes(at), right.bytes(right_at));
    let difference =
        |(left, right): (&[u8; 8], &[u8; 8])| u64::from_ne_bytes(*left) ^ u64::from_ne_bytes(*right);
    match left.last_chunk().zip(right.last_chunk()) {
        Some(last) if left.len() == right.len() && left.len() <= SHORT => {
            let words = left.as_chunks().0.iter().zip(right.as_chunks().0);
            difference(last) == 0 && words.map(difference).all(|bits| bits == 0)
        }
        _ => left == right,
    }
}

/// Targets of steps that may be new states. Two of them may be the same state.
pub(crate) struct Candidates<T: State + ?Sized> {
    /// Empty if the store has no use for whole states.
    pub(super) states: Arena<T>,
    /// Empty unless the store goes by keys, which then decide what is the same state.
    pub(super) keys: Vec<u128>,
    pub(super) hashes: Vec<u32>,
    /// The step that each is the target of, in rising order.
    pub(super) steps: Vec<u32>,
    /// How many slots of the index are known not to hold each, and the capacity of the index that this is true of.
    pub(super) ruled_out: Vec<u32>,
    pub(super) index_capacity: usize,
    /// The positions of those that turn out to be new, in rising order.
    pub(super) fresh: Vec<u32>,
    /// Steps whose targets are not here, because an [earlier](super::Earlier) batch has claimed them.
    pub(super) echoes: Vec<(u32, Stake)>,
    /// The fresh states, in place of `states`, once they are [packed](Self::pack_fresh).
    pub(super) lot: Arena<T>,
    spare: Arena<T>,
}

impl<T: State + ?Sized> Default for Candidates<T> {
    fn default() -> Self {
        Self {
            states: Arena::default(),
            keys: Vec::new(),
            hashes: Vec::new(),
            steps: Vec::new(),
            ruled_out: Vec::new(),
            index_capacity: 0,
            fresh: Vec::new(),
            echoes: Vec::new(),
            lot: Arena::default(),
            spare: Arena::default(),
        }
    }
}

impl<T: State + ?Sized> Candidates<T> {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.steps.len()
    }

    /// Whether only settling can number all the steps.
    pub(crate) fn has_echoes(&self) -> bool {
        !self.echoes.is_empty()
    }

    /// The bytes that the states take, without what they point to.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.states.size()
    }

    pub(crate) fn clear(&mut self) {
        self.states.truncate(0);
        self.lot.truncate(0);
        self.keys.clear();
        self.hashes.clear();
        self.steps.clear();
        self.ruled_out.clear();
        self.fresh.clear();
        self.echoes.clear();
    }

    /// Whether the one at `position` is the one at `other_position` of `other`.
    #[inline(always)]
    pub(super) fn same(&self, position: usize, other: &Self, other_position: usize) -> bool {
        if self.keys.is_empty() {
            same(&self.states, position, &other.states, other_position)
        } else {
            self.keys[position] == other.keys[other_position]
        }
    }

    /// Drops the states and keys of all but the fresh ones.
    pub(super) fn keep_fresh(&mut self) -> Result<(), LimitError> {
        if self.fresh.len() == self.len() {
            return Ok(());
        }
        self.keep_fresh_keys();
        if !self.states.is_empty() {
            self.states.transfer(&self.fresh, &mut self.spare)?;
            std::mem::swap(&mut self.states, &mut self.spare);
        }
        Ok(())
    }

    /// The same, but the states move to a list that the store can keep as it is.
    pub(super) fn pack_fresh(&mut self) -> Result<(), LimitError> {
        self.keep_fresh_keys();
        self.states.transfer(&self.fresh, &mut self.lot)
    }

    fn keep_fresh_keys(&mut self) {
        if !self.keys.is_empty() {
            for (kept, &position) in self.fresh.iter().enumerate() {
                self.keys[kept] = self.keys[position as usize];
            }
            self.keys.truncate(self.fresh.len());
        }
    }
}
