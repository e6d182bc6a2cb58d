//! The trait that an emptiness check meets.

use std::fmt::Debug;

use cltl_graph::{Graph, Lasso, LimitError};

/// An algorithm that finds an accepting run, or shows that there is none.
pub trait EmptinessCheck: Debug + Send + Sync {
    /// An accepting run of `graph`, if it has one.
    ///
    /// # Errors
    /// The error of `graph`, if it reaches a limit.
    fn find_lasso(&self, graph: &mut dyn Graph) -> Result<Option<Lasso>, LimitError>;
}
