//! A system given as a list of edges.

use std::convert::Infallible;
use std::fmt::Debug;
use std::hash::Hash;

use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use indexmap::IndexMap;

use cltl_graph::{Acceptance, Marks};

use crate::{Proposition, PropositionError, Steps, System};

#[derive(Clone, Debug)]
struct ExplicitEdge<S, A> {
    action: A,
    target: S,
    marks: Marks,
}

/// A [`System`] whose graph is written out, over states and actions of your own types.
///
/// A state with no edge repeats for ever. For guards on edges, build an `Automaton`.
///
/// ```
/// # mod cltl { pub use cltl_system::*; }
/// use cltl::{ExplicitSystem, System};
///
/// let door = ExplicitSystem::builder()
///     .initial("shut")
///     .edge("shut", "press", "opening")
///     .edge("opening", "wait", "open")
///     .edge("open", "wait", "shut")
///     .proposition("passable", ["open"])
///     .build();
/// assert_eq!(door.initial_states(), ["shut"]);
/// ```
#[derive(Clone, Debug)]
pub struct ExplicitSystem<S, A = ()> {
    initial: Vec<S>,
    edges: HashMap<S, Vec<ExplicitEdge<S, A>>>,
    propositions: IndexMap<String, HashSet<S>, DefaultHashBuilder>,
    acceptance: Acceptance,
}

/// Collects an [`ExplicitSystem`]. A state exists once it is mentioned.
#[derive(Clone, Debug)]
#[must_use]
pub struct ExplicitBuilder<S, A = ()>(ExplicitSystem<S, A>);

impl<S: Eq + Hash, A> ExplicitSystem<S, A> {
    /// Starts a system with no state.
    pub fn builder() -> ExplicitBuilder<S, A> {
        ExplicitBuilder(Self {
            initial: Vec::new(),
            edges: HashMap::new(),
            propositions: IndexMap::default(),
            acceptance: Acceptance::all(),
        })
    }
}

impl<S: Eq + Hash, A> ExplicitBuilder<S, A> {
    /// Makes `state` one of the initial states.
    pub fn initial(mut self, state: S) -> Self {
        self.0.initial.push(state);
        self
    }

    /// Adds a step.
    pub fn edge(self, source: S, action: A, target: S) -> Self {
        self.marked_edge(source, action, target, Marks::NONE)
    }

    /// Adds a step that is in some sets of the [`acceptance`](Self::acceptance).
    pub fn marked_edge(mut self, source: S, action: A, target: S, marks: Marks) -> Self {
        self.0.edges.entry(source).or_default().push(ExplicitEdge { action, target, marks });
        self
    }

    /// Declares a proposition, and adds `states` to those where it holds.
    pub fn proposition(mut self, name: impl Into<String>, states: impl IntoIterator<Item = S>) -> Self {
        self.0.propositions.entry(name.into()).or_default().extend(states);
        self
    }

    /// Says which infinite paths are fair. By default, all.
    pub fn acceptance(mut self, acceptance: Acceptance) -> Self {
        self.0.acceptance = acceptance;
        self
    }

    /// Finishes the system.
    pub fn build(self) -> ExplicitSystem<S, A> {
        self.0
    }
}

impl<S: Clone + Eq + Hash + Debug, A: Clone + Debug> System for ExplicitSystem<S, A> {
    type State = S;
    type Action = A;
    type Error = Infallible;

    fn initial_states(&self) -> Vec<S> {
        self.initial.clone()
    }

    fn successors(&self, state: &S, steps: &mut Steps<S, A>) -> Result<(), Infallible> {
        for edge in self.edges.get(state).into_iter().flatten() {
            steps.push(edge.action.clone(), edge.target.clone()).marks(edge.marks);
        }
        Ok(())
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, S, A>, PropositionError> {
        match self.propositions.get(name) {
            Some(states) => Ok(Proposition::state(|state: &S| states.contains(state))),
            None => Err(PropositionError::unknown(name, self.propositions.keys())),
        }
    }

    fn acceptance(&self) -> Acceptance {
        self.acceptance.clone()
    }
}
