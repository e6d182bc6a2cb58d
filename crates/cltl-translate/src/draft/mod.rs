//! An automaton while it is being built and reduced.
//!
//! It may have any number of counters and acceptance sets, since sharing them comes later. An edge lists
//! the sets that it is *not* in, as *promises*: a run is accepting unless it makes some promise on all but
//! finitely many edges.

mod convert;

use cltl_automata::internal::BddRef;

use crate::Semantics;
use crate::set::Set;

/// What an edge does to one counter: the reset comes first, and at most one of the others follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Action {
    pub(crate) counter: u32,
    pub(crate) reset: bool,
    pub(crate) increment: bool,
    pub(crate) observe: bool,
}

impl Action {
    pub(crate) fn is_idle(self) -> bool {
        !(self.reset || self.increment || self.observe)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) target: usize,
    pub(crate) promises: Set<u32>,
    /// At most one for each counter, and none that is idle.
    pub(crate) actions: Set<Action>,
    pub(crate) guard: BddRef,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    pub(crate) edges: Vec<Edge>,
    pub(crate) name: Option<String>,
}

/// State 0 is the initial state.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) states: Vec<State>,
    pub(crate) semantics: Semantics,
}

impl Draft {
    pub(crate) fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.states.iter().flat_map(|state| &state.edges)
    }

    /// Every promise that some edge makes.
    pub(crate) fn promises(&self) -> Set<u32> {
        self.edges().flat_map(|edge| edge.promises.iter().copied()).collect()
    }

    /// Every counter that some edge acts on.
    pub(crate) fn counters(&self) -> Set<u32> {
        self.edges().flat_map(|edge| edge.actions.iter().map(|action| action.counter)).collect()
    }
}
