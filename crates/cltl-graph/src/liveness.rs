//! Which nodes start an accepting run.
//!
//! The component search stops at the first accepting cycle or node known to be live. Every unfinished
//! node reaches that place and is live too, and every finished one is dead, so any number of questions
//! together visit each node once.
//!
//! With duties, a component that has all the marks is [refined](crate::Refiner): when it is finished, and before that each time
//! that it has grown fourfold, so that a small fair cycle in a huge component is still found early.

use std::ops::ControlFlow;

use crate::components::Cycles;
use crate::{Graph, LimitError, NodeId, Refiner, Search, Transition, Visitor};

const DEAD: u32 = 0;
const LIVE: u32 = 1;

/// An unfinished component is refined once it has this many nodes.
const FIRST_REFINEMENT: usize = 64;
const REFINEMENT_GROWTH: usize = 4;

/// Answers, for one node after another of the same graph, whether an accepting run starts there.
#[derive(Clone, Debug)]
pub struct Liveness {
    search: Search<Summary>,
    refiner: Refiner,
}

#[derive(Clone, Copy, Debug, Default)]
struct Summary {
    cycles: Cycles,
    /// The size of the largest part that has been refined in vain.
    refined: u32,
}

struct UntilLive<'a, G: ?Sized, F> {
    graph: &'a mut G,
    /// `None` if the graph has no duties.
    refiner: Option<&'a mut Refiner>,
    dead: F,
}

impl<G: Graph + ?Sized, F> UntilLive<'_, G, F> {
    /// Whether a component of at least `least` nodes has the marks, and a part that neglects no duty.
    #[inline]
    fn has_fair_part(
        &mut self,
        summary: &mut Summary,
        nodes: &[NodeId],
        least: usize,
    ) -> Result<bool, LimitError> {
        match &mut self.refiner {
            Some(refiner) if nodes.len() >= least && summary.cycles.accept(self.graph) => {
                summary.refined = nodes.len() as u32;
                Ok(refiner.fair_part(self.graph, nodes)?.is_some())
            }
            _ => Ok(false),
        }
    }
}

fn stop_if(live: bool) -> ControlFlow<()> {
    if live { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

impl<G: Graph + ?Sized, F: FnMut(&mut G, &[NodeId])> Visitor for UntilLive<'_, G, F> {
    type Summary = Summary;

    fn expand(&mut self, node: NodeId, _: &mut Summary, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        self.graph.successors(node, out)
    }

    fn merge(&mut self, summary: &mut Summary, other: Summary) {
        summary.cycles.merge(other.cycles);
        summary.refined = summary.refined.max(other.refined);
    }

    fn inside(&mut self, summary: &mut Summary, transition: Transition) -> ControlFlow<()> {
        summary.cycles.add(self.graph.marks(transition));
        stop_if(self.refiner.is_none() && summary.cycles.accept(self.graph))
    }

    fn leaving(&mut self, _: &mut Summary, _: Transition, result: u32) -> ControlFlow<()> {
        stop_if(result == LIVE)
    }

    #[inline]
    fn connected(&mut self, summary: &mut Summary, nodes: &[NodeId]) -> Result<ControlFlow<()>, LimitError> {
        let least = FIRST_REFINEMENT.max(REFINEMENT_GROWTH * summary.refined as usize);
        self.has_fair_part(summary, nodes, least).map(stop_if)
    }

    fn finish(&mut self, nodes: &[NodeId], mut summary: Summary) -> Result<u32, LimitError> {
        let least = summary.refined as usize + 1;
        if self.has_fair_part(&mut summary, nodes, least)? {
            return Ok(LIVE);
        }
        (self.dead)(self.graph, nodes);
        Ok(DEAD)
    }
}

impl Liveness {
    /// Nothing known yet about the nodes of `graph`.
    pub fn new(graph: &(impl Graph + ?Sized)) -> Self {
        Self { search: Search::new(graph.node_bound()), refiner: Refiner::new(graph.node_bound()) }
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
        let refiner = graph.duties().is_some().then_some(&mut self.refiner);
        match self.search.run(&mut UntilLive { graph, refiner, dead }, node)? {
            Some(result) => Ok(result == LIVE),
            None => self.search.abandon(LIVE).map(|()| true),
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
        self.search.result(node).map(|result| result == LIVE)
    }
}

/// Whether `graph` has an accepting run.
pub fn has_accepting_run<G: Graph + ?Sized>(graph: &mut G) -> Result<bool, LimitError> {
    Ok(Liveness::new(graph).first_live(graph)?.is_some())
}
