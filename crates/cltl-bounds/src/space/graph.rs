//! The explored system as a plain labelled graph, which every search works on.

use cltl_explore::{LabelNumber, Rows, StateNumber};
use cltl_graph::{Acceptance, Graph, LimitError, Limits, Liveness, Marks, Meter, NodeId, Phase, Transition};
use cltl_guard::BddRef;
use cltl_logic::Letter;

/// What a step reads and which fairness sets it is in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SpaceLabel {
    /// The values of the fixed propositions.
    pub(crate) letter: Letter,
    /// What the other propositions may be. Never false.
    pub(crate) guard: BddRef,
    pub(crate) marks: Marks,
    /// The explorer's number for the label of the step that this one comes from.
    pub(crate) origin: LabelNumber,
}

/// A graph with generalized Büchi acceptance.
#[derive(Debug)]
pub(crate) struct Space {
    pub(crate) initial: Vec<StateNumber>,
    pub(crate) rows: Rows,
    pub(crate) labels: Vec<SpaceLabel>,
    pub(crate) required: Marks,
    /// The explored state under each state. Empty if they are the same.
    pub(crate) origins: Vec<StateNumber>,
}

/// A space whose `required` is not set yet, with the acceptance of its system.
pub(crate) type Explored = (Space, Acceptance);

impl Space {
    /// Cuts off the states from which no behaviour goes on.
    pub(super) fn trim(&mut self, limits: &Limits) -> Result<(), LimitError> {
        if self.required.is_empty() && !self.rows.has_dead_end() {
            return Ok(());
        }
        let mut graph = self.graph(limits);
        let mut liveness = Liveness::new(&graph);
        for state in self.rows.states() {
            liveness.is_live(&mut graph, node_of(state))?;
        }
        let live = |state| liveness.known(node_of(state)) == Some(true);
        self.initial.retain(|&state| live(state));
        self.rows.retain_targets(live);
        Ok(())
    }

    /// Whether there is no behaviour.
    pub(crate) fn is_empty(&self) -> bool {
        self.initial.is_empty()
    }

    pub(crate) fn origin(&self, state: StateNumber) -> StateNumber {
        if self.origins.is_empty() { state } else { self.origins[state.index()] }
    }

    /// The space as a graph whose tags are labels.
    pub(crate) fn graph(&self, limits: &Limits) -> SpaceGraph<'_> {
        SpaceGraph { space: self, meter: Meter::new(limits, Phase::Searching) }
    }
}

#[inline]
pub(crate) fn node_of(state: StateNumber) -> NodeId {
    NodeId::new(state.index() as u32)
}

#[inline]
pub(crate) fn state_of(node: NodeId) -> StateNumber {
    StateNumber::new(node.index())
}

pub(crate) struct SpaceGraph<'a> {
    space: &'a Space,
    meter: Meter,
}

impl Graph for SpaceGraph<'_> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        Ok(self.space.initial.iter().copied().map(node_of).collect())
    }

    #[inline]
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let edges = self.space.rows.edges(state_of(node));
        out.extend(edges.map(|(target, label)| Transition::new(node_of(target), label.index() as u32)));
        self.meter.tick()
    }

    #[inline]
    fn marks(&self, transition: Transition) -> Marks {
        self.space.labels[transition.tag() as usize].marks
    }

    fn required_marks(&self) -> Marks {
        self.space.required
    }

    fn node_bound(&self) -> usize {
        self.space.rows.len()
    }
}
