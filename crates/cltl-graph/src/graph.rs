//! Graphs that unfold as they are searched: what an emptiness check sees.

use crate::{Duties, LimitError, Marks, NodeId, Transition};

/// A graph with transition-based generalized Büchi acceptance.
///
/// A run is accepting if it is infinite and meets each of [`required_marks`](Self::required_marks)
/// infinitely often. The methods take `&mut self` so that nodes can be numbered as they are found, but
/// must give the same answer each time. They fail when the graph has reached one of its limits.
pub trait Graph {
    /// The nodes where runs start.
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError>;

    /// Appends the transitions that leave `node` to `out`.
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError>;

    /// The acceptance sets of one of its transitions.
    fn marks(&self, transition: Transition) -> Marks;

    /// The sets that an accepting run visits infinitely often.
    fn required_marks(&self) -> Marks;

    /// A number above every node's, if one is known: tables then need not grow. Otherwise 0.
    fn node_bound(&self) -> usize {
        0
    }

    /// What an accepting run must do besides meeting the marks. A graph that has any never reaches a caller's own check.
    #[doc(hidden)]
    #[inline]
    fn duties(&self) -> Option<&dyn Duties> {
        None
    }
}
