//! What a search asks of its caller.

use std::ops::ControlFlow;

use crate::{LimitError, NodeId, Transition};

/// Supplies a graph to a [`Search`](crate::Search) and hears what it finds.
pub trait Visitor {
    /// What is known of an unfinished component.
    type Summary: Copy + Default;

    /// Appends the transitions of `node` to `out`. `summary` is that of the node alone.
    fn expand(
        &mut self,
        node: NodeId,
        summary: &mut Self::Summary,
        out: &mut Vec<Transition>,
    ) -> Result<(), LimitError>;

    /// Two parts turn out to be one component.
    fn merge(&mut self, summary: &mut Self::Summary, other: Self::Summary);

    /// `transition` lies on a cycle of the component. `Break` interrupts the search.
    fn inside(&mut self, summary: &mut Self::Summary, transition: Transition) -> ControlFlow<()>;

    /// `transition` leads to a finished component with this `result`. `Break` interrupts the search.
    fn leaving(
        &mut self,
        _summary: &mut Self::Summary,
        _transition: Transition,
        _result: u32,
    ) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// After each cycle that is closed: `nodes` are the component so far, and are strongly connected. `Break`
    /// interrupts the search.
    #[inline]
    fn connected(
        &mut self,
        _summary: &mut Self::Summary,
        _nodes: &[NodeId],
    ) -> Result<ControlFlow<()>, LimitError> {
        Ok(ControlFlow::Continue(()))
    }

    /// The component is complete. Returns its result, which must be below `2^31`.
    fn finish(&mut self, nodes: &[NodeId], summary: Self::Summary) -> Result<u32, LimitError>;
}
