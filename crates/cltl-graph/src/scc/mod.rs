//! Strongly connected components, by the path-based search of Gabow and Couvreur.
//!
//! Each transition is looked at once, and is reported as inside a component or as leaving it. A visitor
//! folds those reports into a summary per component, so acceptance, reachability and longest paths all
//! come out of the one pass. Components finish sinks first: whatever a component leads to has finished
//! before it. The search is linear, keeps four bytes a node besides its stacks, and does not recurse.

mod scouts;
#[cfg(test)]
mod tests;
mod visitor;
mod walk;

pub use self::visitor::Visitor;
use self::walk::Walk;
use crate::{LimitError, NodeId, NodeTable};

/// A search that remembers its results, so that it can be asked about one node after another.
#[derive(Clone, Debug, Default)]
pub struct Search<S>(Walk<S, NodeTable>);

impl<S: Copy + Default> Search<S> {
    /// A search over nodes that are expected to stay below `bound`.
    pub fn new(bound: usize) -> Self {
        Self(Walk::new(NodeTable::new(bound)))
    }

    /// The result of the component of `node`, if it has finished.
    #[inline]
    pub fn result(&self, node: NodeId) -> Option<u32> {
        self.0.result(node)
    }

    /// Finishes everything that `start` leads to and returns its result, or `None` if interrupted.
    /// After an interruption, call [`abandon`](Self::abandon) before going on.
    #[inline]
    pub fn run<V: Visitor<Summary = S>>(
        &mut self,
        visitor: &mut V,
        start: NodeId,
    ) -> Result<Option<u32>, LimitError> {
        self.0.run(visitor, start)
    }

    /// Has several threads finish what `starts` lead to, from the last to the first, so that [`run`](Self::run) finds
    /// the results there. They share what they finish, and each has a visitor of its own.
    ///
    /// They all give up once one is interrupted, fails, or has tens of thousands of nodes open. What is left then
    /// is for `run` to do. Every node must be below the bound, and the search must not be in an interruption.
    ///
    /// Two threads can be in one component. The first to finish has seen all of it, and the other then hears of some
    /// transitions inside it as leaving it. The visitor must come to the same result either way.
    pub fn scout<V: Visitor<Summary = S>>(
        &mut self,
        starts: &[NodeId],
        threads: usize,
        visitor: impl Fn() -> V + Sync,
    ) -> Result<(), LimitError> {
        scouts::send(self.0.table.shared()?, starts, threads, visitor);
        Ok(())
    }

    /// Forgets the results of these finished nodes.
    pub(crate) fn forget(&mut self, nodes: &[NodeId]) -> Result<(), LimitError> {
        nodes.iter().try_for_each(|&node| self.0.table.set(node, 0))
    }

    /// Ends an interrupted search, giving `result` to every unfinished node. Each of them can reach the
    /// place of the interruption.
    pub fn abandon(&mut self, result: u32) -> Result<(), LimitError> {
        self.0.abandon(result)
    }
}
