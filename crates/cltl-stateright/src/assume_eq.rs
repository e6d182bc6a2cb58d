//! `Eq` for the states that Stateright accepts without it.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Deref;

/// Every `Eq` type. It is the bound on the states of a [`ModelSystem`](crate::ModelSystem), so that the compiler's
/// error names the way out.
#[diagnostic::on_unimplemented(
    message = "the states of this model are not `Eq`",
    label = "use `ActorSystem::new(model)` for an actor model, or else `ModelSystem::new(model).assume_eq()`"
)]
pub trait EqState: Eq {}

#[diagnostic::do_not_recommend]
impl<S: Eq> EqState for S {}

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
