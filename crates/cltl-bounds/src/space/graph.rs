//! The explored system as a plain labelled graph, which every search works on.

use std::sync::Arc;

use cltl_explore::{LabelNumber, Rows, StateNumber};
use cltl_graph::{
    Acceptance, Account, Duties, Duty, Graph, LimitError, Limits, Liveness, Marks, Meter, NodeId, Phase,
    Transition,
};
use cltl_guard::BddRef;
use cltl_logic::Letter;

use super::duties::{DutyTable, SetNumber, StepDuties};

/// What a step reads, what it weighs, and what it does for fairness.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SpaceLabel {
    /// The values of the fixed propositions, or `None` beyond the frontier, where `guard` speaks of those too.
    pub(crate) letter: Option<Letter>,
    /// What the other propositions may be. Never false.
    pub(crate) guard: BddRef,
    pub(crate) weight: u64,
    pub(crate) marks: Marks,
    pub(crate) duties: StepDuties,
    /// The explorer's number for the label of the step that this one comes from.
    pub(crate) origin: LabelNumber,
}

impl SpaceLabel {
    /// The label of a step with no weight of its own and no part in fairness.
    pub(crate) fn plain(letter: Letter, guard: BddRef, origin: LabelNumber) -> Self {
        Self {
            letter: Some(letter),
            guard,
            weight: 1,
            marks: Marks::NONE,
            duties: StepDuties::default(),
            origin,
        }
    }
}

/// A graph whose fair paths meet the `required` marks and neglect no duty.
#[derive(Debug)]
pub(crate) struct Space {
    pub(crate) initial: Vec<StateNumber>,
    pub(crate) rows: Rows,
    pub(crate) labels: Vec<SpaceLabel>,
    pub(crate) required: Marks,
    pub(crate) duties: Arc<DutyTable>,
    /// The explored state under each state. Empty if they are the same.
    pub(crate) origins: Vec<StateNumber>,
}

/// A space whose `required` is not set yet, with the acceptance of its system.
pub(crate) type RawSpace = (Space, Acceptance);

impl Space {
    /// A space in which every infinite path is fair, and whose states are the explorer's.
    pub(crate) fn plain(initial: Vec<StateNumber>, rows: Rows, labels: Vec<SpaceLabel>) -> Self {
        Self { initial, rows, labels, required: Marks::NONE, duties: Arc::default(), origins: Vec::new() }
    }

    pub(crate) fn has_duties(&self) -> bool {
        !self.duties.all().is_empty()
    }

    /// The fairness classes that `state` enables.
    #[inline]
    pub(crate) fn enabled(&self, state: StateNumber) -> SetNumber {
        self.duties.enabled(self.origin(state))
    }

    /// Cuts off the states from which no behaviour goes on.
    pub(super) fn trim(&mut self, limits: &Limits) -> Result<(), LimitError> {
        // Classes alone rule out no finite path: in a component that nothing leaves, every enabled step can be taken in turn.
        let only_classes = self.origins.is_empty()
            && self.labels.iter().all(|label| label.duties.asked == SetNumber::default());
        if self.required.is_empty() && (only_classes || !self.has_duties()) && !self.rows.has_dead_end() {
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

    fn duties(&self) -> Option<&dyn Duties> {
        self.space.has_duties().then_some(self)
    }
}

impl Duties for SpaceGraph<'_> {
    fn of_node(&self, node: NodeId) -> &[Duty] {
        self.space.duties.set(self.space.enabled(state_of(node)))
    }

    fn of_transition(&self, transition: Transition) -> Account<'_> {
        self.space.duties.account(self.space.labels[transition.tag() as usize].duties)
    }
}
