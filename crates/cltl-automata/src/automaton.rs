//! Explicit ω-automata with counters.

use std::convert::Infallible;
use std::fmt;

use cltl_counters::{Actions, CounterGraph, Semantics};
use cltl_graph::{Acceptance, Graph, LimitError, Marks, NodeId, Transition};
use cltl_guard::Guard;
use cltl_system::{DeadEnds, Proposition, PropositionError, Steps, System};

use crate::error::{Error, Kind};

/// A state of an [`Automaton`]. States are numbered from 0 with no gaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    /// The state with this number.
    pub const fn new(index: u32) -> Self {
        Self(index)
    }

    /// Its number.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// What an edge carries: the letters that it reads, its acceptance sets and its counter actions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub(crate) guard: Guard,
    pub(crate) marks: Marks,
    pub(crate) actions: Actions,
}

impl Label {
    /// A label with no mark and no action.
    pub fn new(guard: Guard) -> Self {
        Self { guard, marks: Marks::NONE, actions: Actions::NONE }
    }

    /// The same label in these acceptance sets.
    #[must_use]
    pub fn with_marks(self, marks: Marks) -> Self {
        Self { marks, ..self }
    }

    /// The same label with these actions.
    #[must_use]
    pub fn with_actions(self, actions: Actions) -> Self {
        Self { actions, ..self }
    }

    /// The letters read.
    pub fn guard(&self) -> &Guard {
        &self.guard
    }

    /// The acceptance sets.
    pub fn marks(&self) -> Marks {
        self.marks
    }

    /// The counter actions.
    pub fn actions(&self) -> Actions {
        self.actions
    }
}

/// The number of a distinct label within one automaton or builder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LabelId(pub(crate) u32);

impl LabelId {
    /// Its position in [`Automaton::labels`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) target: StateId,
    pub(crate) label: LabelId,
}

/// An edge of an [`Automaton`].
#[derive(Clone, Copy, Debug)]
pub struct Edge<'a> {
    link: Link,
    pub(crate) label: &'a Label,
}

impl<'a> Edge<'a> {
    /// Where it leads.
    pub fn target(self) -> StateId {
        self.link.target
    }

    /// What it carries.
    pub fn label(self) -> &'a Label {
        self.label
    }

    /// The number of its label among the [distinct ones](Automaton::labels), for tables over labels.
    pub fn label_id(self) -> LabelId {
        self.link.label
    }
}

/// A nondeterministic ω-automaton with guards, acceptance sets and counter actions on its edges.
///
/// With counters, its acceptance is generalized Büchi and it has a [`Semantics`]. Without, any
/// [`Acceptance`] will do. As a [`System`] its behaviours are the words that it accepts: counters play no
/// part there, and a state with no edge ends no behaviour.
///
/// Equal labels are stored once, so an edge takes eight bytes. Equality is structural.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    pub(crate) name: Option<String>,
    pub(crate) propositions: Vec<String>,
    pub(crate) initial: Vec<StateId>,
    /// The edges of state `i` are `links[starts[i]..starts[i + 1]]`.
    pub(crate) starts: Vec<u32>,
    pub(crate) links: Vec<Link>,
    pub(crate) labels: Vec<Label>,
    /// No longer than the last state that has a name.
    pub(crate) state_names: Vec<Option<Box<str>>>,
    pub(crate) acceptance: Acceptance,
    pub(crate) mark_count: usize,
    pub(crate) counter_count: usize,
    pub(crate) semantics: Option<Semantics>,
}

impl Automaton {
    /// Its title, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The names of the propositions, in the order in which guards number them.
    pub fn propositions(&self) -> &[String] {
        &self.propositions
    }

    /// The initial states.
    pub fn initial(&self) -> &[StateId] {
        &self.initial
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.links.len()
    }

    /// The number of counters.
    pub fn counter_count(&self) -> usize {
        self.counter_count
    }

    /// The number of acceptance sets: one more than the highest that an edge or the condition mentions.
    pub fn mark_count(&self) -> usize {
        self.mark_count
    }

    /// All the states.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.state_count() as u32).map(StateId)
    }

    /// The name of `state`, if it has one.
    pub fn state_name(&self, state: StateId) -> Option<&str> {
        self.state_names.get(state.index())?.as_deref()
    }

    /// The edges that leave `state`, in the order in which they were added. None has the guard `false`.
    pub fn edges(&self, state: StateId) -> impl ExactSizeIterator<Item = Edge<'_>> + Clone {
        let links = match self.starts.get(state.index()..) {
            Some(&[start, end, ..]) => &self.links[start as usize..end as usize],
            _ => &[],
        };
        links.iter().map(|&link| Edge { link, label: &self.labels[link.label.index()] })
    }

    /// The distinct labels of the edges, by [`Edge::label_id`].
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Which runs are accepting.
    pub fn acceptance(&self) -> &Acceptance {
        &self.acceptance
    }

    /// How it values words. Only an automaton without counters can lack a semantics.
    pub fn semantics(&self) -> Option<Semantics> {
        self.semantics
    }

    /// The sets that an accepting run visits.
    ///
    /// # Errors
    /// If the acceptance is not generalized Büchi.
    pub fn buchi_marks(&self) -> Result<Marks, Error> {
        self.acceptance.as_generalized_buchi().ok_or_else(|| {
            let condition = self.acceptance.to_string();
            Kind::NotBuchi(if condition.len() > 80 { "another condition".to_owned() } else { condition })
                .into()
        })
    }

    /// The automaton as a graph for an emptiness check. Node `i` is state `i`.
    ///
    /// # Errors
    /// If the acceptance is not generalized Büchi.
    pub fn graph(&self) -> Result<AutomatonGraph<'_>, Error> {
        Ok(AutomatonGraph { automaton: self, required: self.buchi_marks()? })
    }
}

/// An [`Automaton`] seen as a [`Graph`].
#[derive(Clone, Debug)]
pub struct AutomatonGraph<'a> {
    automaton: &'a Automaton,
    required: Marks,
}

impl<'a> AutomatonGraph<'a> {
    /// The label of a transition of this graph.
    pub fn label(&self, transition: Transition) -> Option<&'a Label> {
        self.automaton.labels.get(transition.tag() as usize)
    }
}

impl Graph for AutomatonGraph<'_> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        Ok(self.automaton.initial.iter().map(|state| NodeId::new(state.0)).collect())
    }

    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let links = self.automaton.edges(StateId(node.index() as u32)).map(|edge| edge.link);
        out.extend(links.map(|link| Transition::new(NodeId::new(link.target.0), link.label.0)));
        Ok(())
    }

    fn marks(&self, transition: Transition) -> Marks {
        self.label(transition).map_or(Marks::NONE, Label::marks)
    }

    fn required_marks(&self) -> Marks {
        self.required
    }
}

impl CounterGraph for AutomatonGraph<'_> {
    fn counter_count(&self) -> usize {
        self.automaton.counter_count
    }

    fn actions(&self, transition: Transition) -> Actions {
        self.label(transition).map_or(Actions::NONE, Label::actions)
    }
}

impl System for Automaton {
    type State = StateId;
    type Action = ();
    type Error = Infallible;

    fn initial_states(&self) -> Vec<StateId> {
        self.initial.clone()
    }

    #[inline]
    fn successors(&self, state: &StateId, steps: &mut Steps<StateId>) -> Result<(), Infallible> {
        for edge in self.edges(*state) {
            steps.push((), edge.target()).guard(&edge.label.guard).marks(edge.label.marks);
        }
        Ok(())
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, StateId>, PropositionError> {
        let index = self.propositions.iter().position(|known| known == name);
        index
            .map(Proposition::guard_variable)
            .ok_or_else(|| PropositionError::unknown(name, &self.propositions))
    }

    fn acceptance(&self) -> Acceptance {
        self.acceptance.clone()
    }

    fn dead_ends(&self) -> DeadEnds {
        DeadEnds::Drop
    }

    fn describe_state(&self, state: &StateId) -> String {
        match self.state_name(*state) {
            Some(name) => format!("state {state} {name:?}"),
            None => format!("state {state}"),
        }
    }

    fn describe_step(&self, _: &StateId, (): &(), next: &StateId) -> String {
        format!("to {}", self.describe_state(next))
    }
}
