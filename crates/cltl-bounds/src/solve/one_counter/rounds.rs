//! A product whose only accepting transitions are observations.

use cltl_counters::{Actions, CounterGraph, Effect};
use cltl_graph::{Graph, LimitError, Mark, Marks, NodeId, Transition};

use crate::product::SpaceProduct;

const CLOSES: Marks = Marks::from_bits(1);

/// A node is a node of the product and how many of the required marks the current round has met. The first
/// observation after the last of them closes the round. So the runs that close infinitely many rounds are
/// the accepting runs of the product that observe infinitely often.
pub(super) struct Rounds<'p, 'a> {
    pub(super) product: &'p mut SpaceProduct<'a>,
    marks: Vec<Mark>,
}

impl<'p, 'a> Rounds<'p, 'a> {
    pub(super) fn new(product: &'p mut SpaceProduct<'a>) -> Self {
        Self { marks: product.required_marks().iter().collect(), product }
    }

    #[inline]
    fn node(&self, base: NodeId, met: usize) -> Result<NodeId, LimitError> {
        NodeId::checked(base.index() * (self.marks.len() + 1) + met)
    }

    #[inline]
    pub(super) fn base_node(&self, node: NodeId) -> NodeId {
        NodeId::new(node.index() as u32 / (self.marks.len() as u32 + 1))
    }

    #[inline]
    pub(super) fn base(&self, transition: Transition) -> Transition {
        Transition::new(self.base_node(transition.target()), transition.tag() >> 1)
    }

    #[inline]
    pub(super) fn closes(transition: Transition) -> bool {
        transition.tag() & 1 == 1
    }
}

impl Graph for Rounds<'_, '_> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        self.product.initial_nodes()?.into_iter().map(|node| self.node(node, 0)).collect()
    }

    #[inline]
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let base = self.base_node(node);
        let before = node.index() - base.index() * (self.marks.len() + 1);
        let first = out.len();
        self.product.successors(base, out)?;
        for transition in &mut out[first..] {
            let marks = self.product.marks(*transition);
            let met = before + self.marks[before..].iter().take_while(|&&mark| marks.contains(mark)).count();
            let closes = met == self.marks.len() && self.product.observes(*transition);
            let target = self.node(transition.target(), if closes { 0 } else { met })?;
            *transition = Transition::new(target, transition.tag() << 1 | u32::from(closes));
        }
        Ok(())
    }

    #[inline]
    fn marks(&self, transition: Transition) -> Marks {
        if Self::closes(transition) { CLOSES } else { Marks::NONE }
    }

    fn required_marks(&self) -> Marks {
        CLOSES
    }

    fn node_bound(&self) -> usize {
        NodeId::LIMIT.min(self.product.node_bound().saturating_mul(self.marks.len() + 1))
    }
}

impl CounterGraph for Rounds<'_, '_> {
    fn counter_count(&self) -> usize {
        1
    }

    // The product goes by the tag alone.
    #[inline]
    fn actions(&self, transition: Transition) -> Actions {
        self.product.actions(Transition::new(transition.target(), transition.tag() >> 1))
    }

    #[inline]
    fn effect(&self, transition: Transition) -> Effect {
        self.product.effect(Transition::new(transition.target(), transition.tag() >> 1))
    }

    #[inline]
    fn committed(&self, transition: Transition) -> u64 {
        self.product.committed(Transition::new(transition.target(), transition.tag() >> 1))
    }
}
