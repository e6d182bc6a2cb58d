//! What the names of weights mean in a system.

use std::fmt;

use cltl_graph::BoxError;

type Function<'a, S, A> = Box<dyn Fn(&S, Option<&A>) -> Result<i64, BoxError> + 'a>;

/// A number at each position of a behaviour, for states of type `S` and actions of type `A`.
pub struct Quantity<'a, S: ?Sized, A = ()>(Function<'a, S, A>);

impl<'a, S: ?Sized, A> Quantity<'a, S, A> {
    /// The value of `function` on the state and the action that leaves it. It gets no action where a dead end
    /// repeats. A failure stops the search, with a trace.
    pub fn new<E: Into<BoxError>>(function: impl Fn(&S, Option<&A>) -> Result<i64, E> + 'a) -> Self {
        Self(Box::new(move |state, action| function(state, action).map_err(Into::into)))
    }

    /// Its value at a position.
    ///
    /// # Errors
    /// What the function returns.
    pub fn value(&self, state: &S, action: Option<&A>) -> Result<i64, BoxError> {
        self.0(state, action)
    }
}

impl<S: ?Sized, A> fmt::Debug for Quantity<'_, S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Quantity").finish_non_exhaustive()
    }
}
