//! The types that can be states, and how many of them are stored together.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::hash::Hash;

use cltl_graph::{LimitError, reserve};

/// The state of a [`System`](crate::System). There is nothing to implement.
///
/// Every `Clone + Eq + Hash + Debug` type is one. So is `[u8]`: byte states are packed end to end, and
/// with [`Steps::push_with`](crate::Steps::push_with) a successor costs no allocation.
pub trait State: Eq + Hash + Debug {
    /// The state as a value: `Self`, or `Vec<u8>` for `[u8]`.
    type Owned: Borrow<Self> + Clone + Eq + Debug;

    /// A copy of the state as a value.
    fn to_owned_state(&self) -> Self::Owned;

    #[doc(hidden)]
    fn load(arena: &Arena<Self>, index: usize) -> &Self;
    #[doc(hidden)]
    fn store(arena: &mut Arena<Self>, state: Self::Owned);
    #[doc(hidden)]
    fn store_copy<'a>(arena: &'a mut Arena<Self>, state: &Self) -> &'a mut Self;
    #[doc(hidden)]
    fn transfer(from: &mut Arena<Self>, indices: &[u32], to: &mut Arena<Self>) -> Result<(), LimitError>;
}

/// A list of states in one allocation.
#[derive(Clone, Debug)]
pub struct Arena<S: State + ?Sized> {
    len: usize,
    values: Vec<S::Owned>,
    bytes: Vec<u8>,
    /// The length of every byte state, for as long as `ends` is empty.
    stride: usize,
    /// Where each byte state ends, once two have differed in length.
    ends: Vec<usize>,
}

impl<S: State + ?Sized> Default for Arena<S> {
    fn default() -> Self {
        Self { len: 0, values: Vec::new(), bytes: Vec::new(), stride: 0, ends: Vec::new() }
    }
}

impl<S: State + ?Sized> Arena<S> {
    /// The number of states.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no state.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The state at `index`, which must be below [`len`](Self::len).
    #[inline]
    pub fn get(&self, index: usize) -> &S {
        S::load(self, index)
    }

    /// Appends a state.
    #[inline]
    pub fn push(&mut self, state: S::Owned) {
        S::store(self, state);
    }

    /// Appends a copy of a state, and lends it for changes.
    #[inline]
    pub fn push_copy(&mut self, state: &S) -> &mut S {
        S::store_copy(self, state)
    }

    /// Moves the states at `indices`, which must rise, to the end of `to`, and drops the others.
    pub fn transfer(&mut self, indices: &[u32], to: &mut Self) -> Result<(), LimitError> {
        let result = S::transfer(self, indices, to);
        self.truncate(0);
        result
    }

    /// Keeps the first `len` states.
    pub fn truncate(&mut self, len: usize) {
        if len < self.len {
            self.len = len;
            self.values.truncate(len);
            self.ends.truncate(len);
            self.bytes.truncate(self.ends.last().copied().unwrap_or(len * self.stride));
        }
    }

    /// Makes room for byte states of this many bytes in all.
    #[inline]
    pub fn reserve_bytes(&mut self, bytes: usize) -> Result<(), LimitError> {
        reserve(&mut self.bytes, bytes)
    }

    /// The bytes that the states take, without what they point to.
    #[inline]
    pub fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&self.values[..])
    }

    #[cold]
    fn note_length(&mut self, length: usize) {
        if self.len == 0 {
            self.stride = length;
            return;
        }
        if self.ends.is_empty() {
            self.ends.extend((1..=self.len).map(|count| count * self.stride));
        }
        self.ends.push(self.bytes.len() + length);
    }
}

impl<T: Clone + Eq + Hash + Debug> State for T {
    type Owned = T;

    fn to_owned_state(&self) -> T {
        self.clone()
    }

    #[inline]
    fn load(arena: &Arena<T>, index: usize) -> &T {
        &arena.values[index]
    }

    #[inline]
    fn store(arena: &mut Arena<T>, state: T) {
        arena.values.push(state);
        arena.len += 1;
    }

    #[inline]
    fn store_copy<'a>(arena: &'a mut Arena<T>, state: &T) -> &'a mut T {
        arena.push(state.clone());
        &mut arena.values[arena.len - 1]
    }

    fn transfer(from: &mut Arena<T>, indices: &[u32], to: &mut Arena<T>) -> Result<(), LimitError> {
        reserve(&mut to.values, indices.len())?;
        let mut wanted = indices.iter().peekable();
        for (index, state) in from.values.drain(..).enumerate() {
            if wanted.next_if(|&&next| next as usize == index).is_some() {
                to.push(state);
            }
        }
        Ok(())
    }
}

impl State for [u8] {
    type Owned = Vec<u8>;

    fn to_owned_state(&self) -> Vec<u8> {
        self.to_vec()
    }

    #[inline]
    fn load(arena: &Arena<Self>, index: usize) -> &Self {
        if arena.ends.is_empty() {
            &arena.bytes[index * arena.stride..][..arena.stride]
        } else {
            &arena.bytes[index.checked_sub(1).map_or(0, |previous| arena.ends[previous])..arena.ends[index]]
        }
    }

    fn store(arena: &mut Arena<Self>, state: Vec<u8>) {
        arena.push_copy(&state);
    }

    #[inline]
    fn store_copy<'a>(arena: &'a mut Arena<Self>, state: &Self) -> &'a mut Self {
        if state.len() != arena.stride || !arena.ends.is_empty() {
            arena.note_length(state.len());
        }
        let start = arena.bytes.len();
        arena.bytes.extend_from_slice(state);
        arena.len += 1;
        &mut arena.bytes[start..]
    }

    fn transfer(from: &mut Arena<Self>, indices: &[u32], to: &mut Arena<Self>) -> Result<(), LimitError> {
        reserve(&mut to.bytes, from.bytes.len())?;
        for &index in indices {
            to.push_copy(from.get(index as usize));
        }
        Ok(())
    }
}
