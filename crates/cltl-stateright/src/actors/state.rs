//! The state that a search stores.

use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Serialize, Serializer};
use stateright::actor::{Actor, ActorModelState};

use super::parts::{Bytes, Parts};
use super::store::Store;
use super::view::View;

/// One thread's way to the store. Each has its own, and its own cache line for the count of its states.
#[repr(align(128))]
pub(super) struct Handle<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash>(
    pub(super) Arc<Store<A, C, H>>,
);

/// A state of an [`ActorSystem`](crate::ActorSystem): the numbers of its parts, in a few dozen bytes.
///
/// It prints and serializes as the model's own state, which [`unpack`](Self::unpack) gives. It keeps the model
/// and the parts of all its states alive.
///
/// States of two systems that were made separately are compared by unpacking them, so a witness of one can be
/// replayed on the other. Their hashes are unrelated, so do not mix them in one hash table.
pub struct PackedState<A: Actor<Msg: Ord, Timer: Ord>, C = (), H: Clone + Debug + Hash = ()> {
    bytes: Bytes,
    handle: Arc<Handle<A, C, H>>,
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> PackedState<A, C, H> {
    /// The state in the model's own type. This copies every part.
    pub fn unpack(&self) -> ActorModelState<A, H> {
        let mut parts = Parts::default();
        self.read(&mut parts);
        View::new(self.store()).show(self.store(), &parts, Clone::clone)
    }

    #[inline]
    pub(super) fn new(parts: &Parts, handle: &Arc<Handle<A, C, H>>) -> Self {
        Self { bytes: parts.to_bytes(), handle: Arc::clone(handle) }
    }

    #[inline]
    fn store(&self) -> &Store<A, C, H> {
        &self.handle.0
    }

    #[inline]
    pub(super) fn is_of(&self, store: &Store<A, C, H>) -> bool {
        std::ptr::eq(self.store(), store)
    }

    #[inline]
    pub(super) fn read(&self, parts: &mut Parts) {
        parts.read(&self.bytes, self.store().model.actors.len());
    }

    #[cold]
    fn equals_unpacked(&self, other: &Self) -> bool {
        self.unpack() == other.unpack()
    }
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash> Clone for PackedState<A, C, H> {
    fn clone(&self) -> Self {
        Self { bytes: self.bytes.clone(), handle: Arc::clone(&self.handle) }
    }
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> PartialEq
    for PackedState<A, C, H>
{
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        if self.is_of(other.store()) { self.bytes == other.bytes } else { self.equals_unpacked(other) }
    }
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> Eq for PackedState<A, C, H> {}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash> Hash for PackedState<A, C, H> {
    #[inline]
    fn hash<T: Hasher>(&self, hasher: &mut T) {
        self.bytes.hash(hasher);
    }
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> Debug for PackedState<A, C, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.unpack().fmt(f)
    }
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> Serialize
    for PackedState<A, C, H>
where
    ActorModelState<A, H>: Serialize,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.unpack().serialize(serializer)
    }
}
