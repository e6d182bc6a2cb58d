//! Why an exploration stopped.

use cltl_graph::{BoxError, LimitError};
use cltl_system::PropositionError;

/// Why an exploration stopped.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A limit was reached, in the explorer or in the system.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// The system has no proposition of this name.
    #[error("cannot use the proposition {0:?}: {1}")]
    Proposition(String, PropositionError),
    /// The system has no quantity of this name.
    #[error("cannot use the quantity {0:?}: {1}")]
    Quantity(String, PropositionError),
    /// The system failed. From [`advance`](crate::Explorer::advance), it did so in the
    /// [next state](crate::Explorer::next_state).
    #[error("{0}")]
    System(BoxError),
    /// The state with this description had other steps when it was asked again.
    #[error("the system gave different successors for the same state: {0}")]
    Inconsistent(String),
}

impl Error {
    /// An error from the system, which is a limit if it stems from one.
    #[cold]
    pub fn of_system(error: BoxError) -> Self {
        let first: &(dyn std::error::Error + 'static) = &*error;
        let mut causes = std::iter::successors(Some(first), |cause| cause.source());
        match causes.find_map(|cause| cause.downcast_ref::<LimitError>()) {
            Some(limit) => limit.clone().into(),
            None => Self::System(error),
        }
    }
}
