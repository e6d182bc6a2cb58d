//! A channel within a state: a count, and then its messages, oldest first.
//!
//! Unused places hold zeros, so equal contents have equal bytes. A rendezvous channel takes no room.

use std::sync::Arc;

use cltl_machine::{Cell, Width};

use crate::ir::data::{ChannelType, Scalar};

#[derive(Clone, Debug)]
pub(crate) struct Queue {
    pub(crate) count: Cell,
    pub(crate) capacity: u32,
    /// The bytes of one message.
    stride: u32,
    /// The type of each field, and where it starts in a message.
    fields: Arc<[(Scalar, u32)]>,
}

impl Queue {
    pub(crate) fn new(ty: &ChannelType, offset: u32) -> Self {
        let mut stride = 0;
        let place = |&scalar: &Scalar| {
            stride += scalar.width.bytes();
            (scalar, stride - scalar.width.bytes())
        };
        let fields = ty.fields.iter().map(place).collect();
        Self {
            count: Cell { offset, width: Width::holding(ty.capacity) },
            capacity: ty.capacity,
            stride,
            fields,
        }
    }

    /// The same channel, `distance` bytes further on.
    pub(crate) fn moved(&self, distance: u32) -> Self {
        Self { count: Cell { offset: self.count.offset + distance, ..self.count }, ..self.clone() }
    }

    /// The offset after its last byte.
    pub(crate) fn end(&self) -> usize {
        if self.is_rendezvous() { self.count.offset as usize } else { self.message(self.capacity) }
    }

    #[inline]
    pub(crate) fn is_rendezvous(&self) -> bool {
        self.capacity == 0
    }

    #[inline]
    pub(crate) fn arity(&self) -> usize {
        self.fields.len()
    }

    #[inline]
    pub(crate) fn scalar(&self, field: usize) -> Scalar {
        self.fields[field].0
    }

    #[inline]
    pub(crate) fn len(&self, state: &[u8]) -> u32 {
        if self.is_rendezvous() { 0 } else { (self.count.read(state) as u32).min(self.capacity) }
    }

    /// As in Spin, a rendezvous channel is never full.
    #[inline]
    pub(crate) fn is_full(&self, state: &[u8]) -> bool {
        !self.is_rendezvous() && self.len(state) == self.capacity
    }

    #[inline]
    fn message(&self, slot: u32) -> usize {
        (self.count.offset + self.count.width.bytes() + slot * self.stride) as usize
    }

    #[inline]
    pub(crate) fn cell(&self, slot: u32, field: usize) -> Cell {
        let (scalar, offset) = self.fields[field];
        Cell { offset: self.message(slot) as u32 + offset, width: scalar.width }
    }

    /// The slot before the first message that is greater than `values`, field by field.
    pub(crate) fn sorted_slot(&self, state: &[u8], values: &[i32]) -> u32 {
        let is_greater = |&slot: &u32| {
            (0..self.arity()).map(|it| self.cell(slot, it).read(state)).gt(values.iter().copied())
        };
        (0..self.len(state)).find(is_greater).unwrap_or(self.len(state))
    }

    /// Puts a message at `slot` of a channel that has room for it.
    #[inline]
    pub(crate) fn insert(&self, state: &mut [u8], slot: u32, values: &[i32]) {
        let len = self.len(state);
        if slot < len {
            state.copy_within(self.message(slot)..self.message(len), self.message(slot + 1));
        }
        for (field, &value) in values.iter().enumerate() {
            self.cell(slot, field).write(state, value & self.scalar(field).mask);
        }
        self.count.write(state, len as i32 + 1);
    }

    /// Takes out the message at `slot`.
    #[inline]
    pub(crate) fn remove(&self, state: &mut [u8], slot: u32) {
        let len = self.len(state);
        if slot + 1 < len {
            state.copy_within(self.message(slot + 1)..self.message(len), self.message(slot));
        }
        state[self.message(len - 1)..self.message(len)].fill(0);
        self.count.write(state, len as i32 - 1);
    }
}
