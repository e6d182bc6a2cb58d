//! The cycles that increment counters and clear none. Under the sup semantics they make those counters as large as is wished.

use std::ops::ControlFlow;

use cltl_graph::{Ball, Filtered, LimitError, NodeId, Remarked, Search, Transition, Visitor, internal_error};

use crate::{ActionBits, Counter, CounterGraph};

/// The components of the transitions that clear nothing, found as they are asked for.
#[derive(Debug)]
pub(super) struct Lifts {
    search: Search<u64>,
    /// The counters incremented in each component. All those that increment none share the number 0.
    increments: Vec<u64>,
}

struct Numbering<'a, G> {
    graph: &'a mut G,
    increments: &'a mut Vec<u64>,
}

fn clears_nothing(graph: &impl CounterGraph, transition: Transition) -> bool {
    graph.actions(transition).cleared_bits() == 0
}

impl<G: CounterGraph> Visitor for Numbering<'_, G> {
    type Summary = u64;

    fn expand(&mut self, node: NodeId, _: &mut u64, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let keeping = &mut Filtered::new(self.graph, |graph, _, to| clears_nothing(graph, to));
        cltl_graph::Graph::successors(keeping, node, out)
    }

    fn merge(&mut self, increments: &mut u64, other: u64) {
        *increments |= other;
    }

    fn inside(&mut self, increments: &mut u64, transition: Transition) -> ControlFlow<()> {
        *increments |= self.graph.actions(transition).increment_bits();
        ControlFlow::Continue(())
    }

    fn finish(&mut self, _: &[NodeId], increments: u64) -> Result<u32, LimitError> {
        if increments == 0 {
            return Ok(0);
        }
        self.increments.push(increments);
        Ok(self.increments.len() as u32 - 1)
    }
}

impl Lifts {
    pub(super) fn new(bound: usize) -> Self {
        Self { search: Search::new(bound), increments: vec![0] }
    }

    /// The counters (as bits) that a cycle through `node` lifts.
    #[inline]
    pub(super) fn at(&mut self, graph: &mut impl CounterGraph, node: NodeId) -> Result<u64, LimitError> {
        let component = self.search.run(&mut Numbering { graph, increments: &mut self.increments }, node)?;
        let component = component.ok_or_else(|| internal_error("the search for a lift was interrupted"))?;
        Ok(self.increments[component as usize])
    }

    /// A short cycle from `node` that lifts `counter`, which is one of those lifted [`at`](Self::at) it.
    pub(super) fn turn<G: CounterGraph>(
        &self,
        graph: &mut G,
        node: NodeId,
        counter: Counter,
    ) -> Result<Vec<Transition>, LimitError> {
        let component = self.search.result(node);
        let counting = &mut Remarked::new(graph, |graph: &G, to| graph.actions(to).increments(counter));
        let inside = &mut Filtered::new(counting, |graph, _, to| {
            clears_nothing(graph.inner(), to) && self.search.result(to.target()) == component
        });
        Ball::new(inside).cycle(inside, node)
    }
}
