//! The explored system as a plain labelled graph, which every search works on.

mod alphabet;
mod refine;
mod rows;

use cltl_automata::graph::{Graph, NodeId, Transition};
use cltl_automata::internal::{BddRef, Liveness, Meter};
use cltl_automata::{Acceptance, Automaton, LimitError, Limits, Marks, Phase};
use cltl_logic::Letter;

pub(crate) use self::alphabet::{Alphabet, underlying};
pub(crate) use self::rows::Rows;
use crate::Error;
use crate::options::Settings;

/// What a step reads and which fairness sets it is in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    /// The values of the fixed propositions.
    pub(crate) letter: Letter,
    /// What the other propositions may be. Never false.
    pub(crate) guard: BddRef,
    pub(crate) marks: Marks,
    /// The explorer's number for the label of the step that this one comes from.
    pub(crate) origin: u32,
}

/// A graph with generalized Büchi acceptance.
#[derive(Debug)]
pub(crate) struct Space {
    pub(crate) initial: Vec<u32>,
    pub(crate) rows: Rows,
    pub(crate) labels: Vec<Label>,
    pub(crate) required: Marks,
    /// The explored state under each state. Empty if they are the same.
    pub(crate) origins: Vec<u32>,
}

/// A space whose `required` is not set yet, with the acceptance of its system.
pub(crate) type Unprepared = (Space, Acceptance);

impl Space {
    /// The space with exactly the fair behaviours of `explored` that meet the assumptions.
    ///
    /// Every path of the result from an initial state can be continued to a behaviour, and every state
    /// with an edge is on such a path.
    pub(crate) fn of_behaviours(
        (explored, acceptance): Unprepared,
        alphabet: &mut Alphabet,
        assumptions: &[Automaton],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut space = match acceptance.as_generalized_buchi() {
            Some(required) => Self { required, ..explored },
            None => refine::remove_fin(&explored, &acceptance, &settings.limits)?,
        };
        for assumption in assumptions {
            space = refine::assume(&space, assumption, alphabet, &settings.limits)?;
        }
        space.trim(&settings.limits)?;
        Ok(space)
    }

    fn trim(&mut self, limits: &Limits) -> Result<(), LimitError> {
        if self.required.is_empty() && !self.rows.has_dead_end() {
            return Ok(());
        }
        let mut graph = self.graph(limits);
        let mut liveness = Liveness::new(&graph);
        for state in 0..self.rows.len() as u32 {
            liveness.is_live(&mut graph, NodeId::new(state))?;
        }
        let live = |state| liveness.known(NodeId::new(state)) == Some(true);
        self.initial.retain(|&state| live(state));
        self.rows.retain_targets(live);
        Ok(())
    }

    /// Whether there is no behaviour.
    pub(crate) fn is_empty(&self) -> bool {
        self.initial.is_empty()
    }

    pub(crate) fn origin(&self, state: u32) -> u32 {
        self.origins.get(state as usize).copied().unwrap_or(state)
    }

    /// The space as a graph whose tags are labels.
    pub(crate) fn graph(&self, limits: &Limits) -> SpaceGraph<'_> {
        SpaceGraph { space: self, meter: Meter::new(limits, Phase::Searching) }
    }
}

pub(crate) struct SpaceGraph<'a> {
    space: &'a Space,
    meter: Meter,
}

impl Graph for SpaceGraph<'_> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        Ok(self.space.initial.iter().copied().map(NodeId::new).collect())
    }

    #[inline]
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let edges = self.space.rows.edges(node.index() as u32);
        out.extend(edges.map(|(target, label)| Transition::new(NodeId::new(target), label)));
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
