//! The emptiness check by strongly connected components.

use cltl_graph::{Graph, Lasso, LimitError, Liveness, internal_error, short_lasso};

use crate::EmptinessCheck;

/// Couvreur's on-the-fly check: a depth-first search that merges the nodes of each cycle it closes into
/// one component, and stops when a component has met every mark.
///
/// Deciding looks at each transition once, whatever the number of marks. The lasso is kept short.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SccCheck;

impl SccCheck {
    /// The check.
    pub const fn new() -> Self {
        Self
    }
}

impl EmptinessCheck for SccCheck {
    fn find_lasso(&self, graph: &mut dyn Graph) -> Result<Option<Lasso>, LimitError> {
        let mut liveness = Liveness::new(graph);
        let Some(start) = liveness.first_live(graph)? else { return Ok(None) };
        let lasso = short_lasso(graph, &mut liveness, start)?;
        lasso.map(Some).ok_or_else(|| internal_error("a live node has no accepting run"))
    }
}
