//! What an exploration is asked to record, and how it is to work.

use std::fmt;
use std::sync::Arc;

use cltl_graph::Limits;
use cltl_system::{DeadEnds, System};

/// A caller's own weight of a state with the action that leaves it.
pub type Weigh<S> = Arc<dyn Fn(&<S as System>::State, Option<&<S as System>::Action>) -> u64 + Send + Sync>;

/// What an exploration is asked to record, and how it is to work.
pub struct Request<S: System> {
    /// The propositions to evaluate.
    pub propositions: Vec<String>,
    /// The quantities to evaluate, which give the first [amounts](crate::StepLabel::amounts).
    pub quantities: Vec<String>,
    /// A function that gives one more amount.
    pub weigh: Option<Weigh<S>>,
    /// Whether a state with no step gets a loop.
    pub dead_ends: DeadEnds,
    /// When to stop.
    pub limits: Limits,
    /// Whether an expanded state may be kept as a 128-bit hash alone.
    pub fingerprints: bool,
}

impl<S: System> Clone for Request<S> {
    fn clone(&self) -> Self {
        Self {
            propositions: self.propositions.clone(),
            quantities: self.quantities.clone(),
            weigh: self.weigh.clone(),
            limits: self.limits.clone(),
            ..*self
        }
    }
}

impl<S: System> fmt::Debug for Request<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Request").field("propositions", &self.propositions).finish_non_exhaustive()
    }
}
