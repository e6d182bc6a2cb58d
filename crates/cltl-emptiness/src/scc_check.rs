//! The emptiness check by strongly connected components.

use cltl_automata::internal::{Filtered, Liveness};

use crate::shorten::short_lasso;
use crate::{EmptinessCheck, Graph, Lasso, LimitError};

/// How many nodes may be unfolded, beyond the search, in the hope of a shorter lasso.
const SHORTENING_BUDGET: usize = 1 << 16;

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
        let mut not_dead =
            Filtered::new(graph, |_, _, transition| liveness.known(transition.target()) != Some(false));
        if let Some(lasso) = short_lasso(&mut not_dead, &[start], SHORTENING_BUDGET)? {
            return Ok(Some(lasso));
        }
        let mut live =
            Filtered::new(graph, |_, _, transition| liveness.known(transition.target()) == Some(true));
        short_lasso(&mut live, &[start], usize::MAX)
    }
}
