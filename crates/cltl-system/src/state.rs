//! The types that can be states, and how many of them are stored together.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::hash::Hash;

use cltl_graph::{LimitError, give_back, reserve};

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
    /// Whether the states are `[u8]`, which is the only state type without a fixed size.
    pub const PACKED: bool = size_of::<&S>() > size_of::<&()>();

    /// Whether a state in the list may own memory elsewhere.
    pub const OWNS_MEMORY: bool = !Self::PACKED && std::mem::needs_drop::<S::Owned>();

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

    /// The state at `index` of a list that is [`PACKED`](Self::PACKED), for code that does not know its type.
    #[inline(always)]
    pub fn bytes(&self, index: usize) -> &[u8] {
        debug_assert!(Self::PACKED);
        if self.ends.is_empty() {
            &self.bytes[index * self.stride..][..self.stride]
        } else {
            &self.bytes[index.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[index]]
        }
    }

    /// Appends a state to a list that is [`PACKED`](Self::PACKED), and lends it for changes.
    #[inline(always)]
    pub fn push_bytes(&mut self, state: &[u8]) -> &mut [u8] {
        debug_assert!(Self::PACKED);
        if state.len() != self.stride || !self.ends.is_empty() {
            self.note_length(state.len());
        }
        let start = self.bytes.len();
        self.bytes.extend_from_slice(state);
        self.len += 1;
        &mut self.bytes[start..]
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

    /// Moves all the states of `other` to the end of this list.
    #[inline]
    pub fn append(&mut self, other: &mut Self) -> Result<(), LimitError> {
        reserve(&mut self.values, other.values.len())?;
        reserve(&mut self.bytes, other.bytes.len())?;
        if !Self::PACKED {
            self.values.append(&mut other.values);
            self.len += other.len;
        } else if self.ends.is_empty() && other.ends.is_empty() && self.stride == other.stride {
            self.bytes.extend_from_slice(&other.bytes);
            self.len += other.len;
        } else {
            for index in 0..other.len {
                self.push_bytes(other.bytes(index));
            }
        }
        other.truncate(0);
        Ok(())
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

    /// Drops the states of a list that is [`PACKED`](Self::PACKED), and [frees](give_back) their memory.
    pub fn give_back(&mut self) {
        self.truncate(0);
        give_back(&mut self.bytes);
        give_back(&mut self.ends);
    }

    /// Makes room for byte states of this many bytes in all.
    #[inline]
    pub fn reserve_bytes(&mut self, bytes: usize) -> Result<(), LimitError> {
        reserve(&mut self.bytes, bytes)
    }

    /// The bytes that the states take, without what they point to.
    #[inline]
    pub fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&self.ends[..]) + size_of_val(&self.values[..])
    }

    #[inline(never)]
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

    #[inline(always)]
    fn load(arena: &Arena<Self>, index: usize) -> &Self {
        arena.bytes(index)
    }

    fn store(arena: &mut Arena<Self>, state: Vec<u8>) {
        arena.push_copy(&state);
    }

    #[inline]
    fn store_copy<'a>(arena: &'a mut Arena<Self>, state: &Self) -> &'a mut Self {
        arena.push_bytes(state)
    }

    #[inline]
    fn transfer(from: &mut Arena<Self>, indices: &[u32], to: &mut Arena<Self>) -> Result<(), LimitError> {
        reserve(&mut to.bytes, from.bytes.len())?;
        for &index in indices {
            to.push_copy(from.get(index as usize));
        }
        Ok(())
    }
}
