//! Which nodes start an accepting run.
//!
//! The component search stops at the first accepting cycle or node known to be live. Every unfinished
//! node reaches that place and is live too, and every finished one is dead, so any number of questions
//! together visit each node once.

use std::ops::ControlFlow;

use crate::scc::{Cycles, Search, Visitor};
use crate::{Graph, LimitError, NodeId, Transition};

const DEAD: u32 = 0;
const LIVE: u32 = 1;

/// Answers, for one node after another of the same graph, whether an accepting run starts there.
#[derive(Clone, Debug)]
pub struct Liveness(Search<Cycles>);

struct UntilLive<'a, G: ?Sized, F> {
    graph: &'a mut G,
    dead: F,
}

impl<G: Graph + ?Sized, F: FnMut(&mut G, &[NodeId])> Visitor for UntilLive<'_, G, F> {
    type Summary = Cycles;

    fn expand(&mut self, node: NodeId, _: &mut Cycles, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        self.graph.successors(node, out)
    }

    fn merge(&mut self, summary: &mut Cycles, other: Cycles) {
        summary.merge(other);
    }

    fn inside(&mut self, summary: &mut Cycles, transition: Transition) -> ControlFlow<()> {
        summary.add(self.graph.marks(transition));
        if summary.accept(self.graph) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn leaving(&mut self, _: &mut Cycles, _: Transition, result: u32) -> ControlFlow<()> {
        if result == LIVE { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn finish(&mut self, nodes: &[NodeId], _: Cycles) -> u32 {
        (self.dead)(self.graph, nodes);
        DEAD
    }
}

impl Liveness {
    /// Nothing known yet about the nodes of `graph`.
    pub fn new(graph: &(impl Graph + ?Sized)) -> Self {
        Self(Search::new(graph.node_bound()))
    }

    /// Whether an accepting run of `graph` starts at `node`.
    #[inline]
    pub fn is_live<G: Graph + ?Sized>(&mut self, graph: &mut G, node: NodeId) -> Result<bool, LimitError> {
        self.is_live_with(graph, node, |_, _| ())
    }

    /// As [`is_live`](Self::is_live), and tells `dead` of the nodes from which no accepting run starts.
    #[inline]
    pub fn is_live_with<G: Graph + ?Sized>(
        &mut self,
        graph: &mut G,
        node: NodeId,
        dead: impl FnMut(&mut G, &[NodeId]),
    ) -> Result<bool, LimitError> {
        match self.0.run(&mut UntilLive { graph, dead }, node)? {
            Some(result) => Ok(result == LIVE),
            None => self.0.abandon(LIVE).map(|()| true),
        }
    }

    /// The first initial node of `graph` that is live.
    pub fn first_live<G: Graph + ?Sized>(&mut self, graph: &mut G) -> Result<Option<NodeId>, LimitError> {
        for node in graph.initial_nodes()? {
            if self.is_live(graph, node)? {
                return Ok(Some(node));
            }
        }
        Ok(None)
    }

    /// Whether `node` is live, if the questions so far have settled it. The nodes known to be live
    /// hold an accepting run from each of them.
    #[inline]
    pub fn known(&self, node: NodeId) -> Option<bool> {
        self.0.result(node).map(|result| result == LIVE)
    }
}

/// Whether `graph` has an accepting run.
pub fn has_accepting_run<G: Graph + ?Sized>(graph: &mut G) -> Result<bool, LimitError> {
    Ok(Liveness::new(graph).first_live(graph)?.is_some())
}
