//! `Eq` for the states that Stateright accepts without it.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Deref;

/// A state whose `PartialEq` is taken to be an equivalence. It hashes and prints as the state does.
///
/// See [`ModelSystem::assume_eq`](crate::ModelSystem::assume_eq).
#[derive(Clone, PartialEq, Hash)]
pub struct AssumeEq<S>(S);

impl<S> AssumeEq<S> {
    /// The state of the model.
    pub fn into_inner(self) -> S {
        self.0
    }
}

impl<S: PartialEq> Eq for AssumeEq<S> {}

impl<S> From<S> for AssumeEq<S> {
    fn from(state: S) -> Self {
        Self(state)
    }
}

impl<S> Borrow<S> for AssumeEq<S> {
    fn borrow(&self) -> &S {
        &self.0
    }
}

impl<S> Deref for AssumeEq<S> {
    type Target = S;

    fn deref(&self) -> &S {
        &self.0
    }
}

impl<S: fmt::Debug> fmt::Debug for AssumeEq<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
