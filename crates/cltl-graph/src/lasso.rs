//! Runs that end in a cycle.

use crate::{Graph, LimitError, Marks, NodeId, Transition};

/// An infinite run of a [`Graph`]: from a node, a prefix once and then a cycle for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso {
    start: NodeId,
    prefix: Vec<Transition>,
    cycle: Vec<Transition>,
}

impl Lasso {
    /// The run that leaves `start`. `cycle` should end where `prefix` does.
    pub fn new(start: NodeId, prefix: Vec<Transition>, cycle: Vec<Transition>) -> Self {
        Self { start, prefix, cycle }
    }

    /// The first node.
    pub fn start(&self) -> NodeId {
        self.start
    }

    /// The transitions taken once.
    pub fn prefix(&self) -> &[Transition] {
        &self.prefix
    }

    /// The transitions that repeat.
    pub fn cycle(&self) -> &[Transition] {
        &self.cycle
    }

    /// Whether this is an accepting run of `graph`: it starts at an initial node, follows transitions of
    /// the graph, and has a cycle that closes and meets every required mark.
    ///
    /// # Errors
    /// If the graph reaches a limit.
    pub fn is_accepted_by(&self, graph: &mut dyn Graph) -> Result<bool, LimitError> {
        let knot = self.prefix.last().map_or(self.start, |last| last.target());
        if self.cycle.last().is_none_or(|last| last.target() != knot)
            || !graph.initial_nodes()?.contains(&self.start)
        {
            return Ok(false);
        }
        let mut at = self.start;
        let mut choices = Vec::new();
        for transition in self.prefix.iter().chain(&self.cycle) {
            choices.clear();
            graph.successors(at, &mut choices)?;
            if !choices.contains(transition) {
                return Ok(false);
            }
            at = transition.target();
        }
        let met = self.cycle.iter().fold(Marks::NONE, |met, &transition| met | graph.marks(transition));
        Ok(met.contains_all(graph.required_marks()))
    }
}
