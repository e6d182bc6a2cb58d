//! What tells one step from another.

use crate::run::event::{Event, Events};
use crate::run::walk::{StepId, Walker};

/// A step of a [`Model`](crate::Model): one statement, a rendezvous, or one way through an `atomic` sequence or a
/// `d_step`. It has its meaning together with the state that it leaves.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    pub(crate) id: StepId,
    pub(crate) events: Events,
}

impl Action {
    /// The step that `walker` has just come to the end of.
    #[inline]
    pub(crate) fn new(id: StepId, walker: &Walker<'_>) -> Self {
        Self { id, events: Events::from_slice(&walker.events) }
    }

    /// The `_pid` of each process that takes part, in the order in which they first do.
    pub fn processes(&self) -> impl Iterator<Item = u32> {
        self.events.iter().filter_map(|event| match event {
            Event::Moved { pid, .. } => Some((*pid).into()),
            Event::Sent(_) | Event::Received(_) => None,
        })
    }
}
