//! An automaton while it is being built and reduced.
//!
//! It may have any number of counters and acceptance sets, since sharing them comes later. An edge lists
//! the sets that it is *not* in, as *promises*: a run is accepting unless it makes some promise on all but
//! finitely many edges.

pub(crate) mod components;
mod convert;

use cltl_automata::Semantics;
use cltl_guard::BddRef;

use crate::set::Set;

/// What an edge does to one counter: the reset comes first, and at most one of the others follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CounterOp {
    pub(crate) counter: u32,
    pub(crate) reset: bool,
    pub(crate) increment: bool,
    pub(crate) observe: bool,
}

impl CounterOp {
    pub(crate) fn is_idle(self) -> bool {
        !(self.reset || self.increment || self.observe)
    }

    /// Whether the old value is gone afterwards.
    pub(crate) fn clears(self) -> bool {
        self.reset || self.observe
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DraftEdge {
    pub(crate) target: usize,
    pub(crate) promises: Set<u32>,
    /// At most one for each counter, and none that is idle.
    pub(crate) actions: Set<CounterOp>,
    pub(crate) guard: BddRef,
}

impl DraftEdge {
    /// What it does to `counter`, which may be nothing.
    pub(crate) fn action(&self, counter: u32) -> CounterOp {
        let found = self.actions.binary_search_by_key(&counter, |action| action.counter);
        found.map_or(CounterOp { counter, ..CounterOp::default() }, |position| self.actions[position])
    }

    /// Replaces each action, dropping those that become idle.
    pub(crate) fn map_actions(&mut self, change: impl FnMut(CounterOp) -> CounterOp) {
        self.actions = self.actions.iter().copied().map(change).filter(|action| !action.is_idle()).collect();
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct DraftState {
    pub(crate) edges: Vec<DraftEdge>,
    pub(crate) name: Option<String>,
}

/// State 0 is the initial state.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) states: Vec<DraftState>,
    pub(crate) semantics: Semantics,
}

impl Draft {
    pub(crate) fn edges(&self) -> impl Iterator<Item = &DraftEdge> {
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

    pub(crate) fn has_counters(&self) -> bool {
        self.edges().any(|edge| !edge.actions.is_empty())
    }

    /// The number of states and edges together: what one pass costs.
    pub(crate) fn size(&self) -> usize {
        self.states.iter().map(|state| 1 + state.edges.len()).sum()
    }

    /// Each edge with its source.
    pub(crate) fn edges_mut(&mut self) -> impl Iterator<Item = (usize, &mut DraftEdge)> {
        let states = self.states.iter_mut().enumerate();
        states.flat_map(|(source, state)| state.edges.iter_mut().map(move |edge| (source, edge)))
    }

    /// For each state, the edges that enter it, as a source and a position among the edges of that source.
    pub(crate) fn entries(&self) -> Vec<Vec<(usize, usize)>> {
        let mut entries = vec![Vec::new(); self.states.len()];
        for (source, state) in self.states.iter().enumerate() {
            for (position, edge) in state.edges.iter().enumerate() {
                entries[edge.target].push((source, position));
            }
        }
        entries
    }

    /// Keeps what `initial` leads to, numbered breadth first from it.
    pub(crate) fn restart_at(&mut self, initial: usize) {
        let mut numbers = vec![None; self.states.len()];
        numbers[initial] = Some(0);
        let mut order = vec![initial];
        let mut kept = Vec::new();
        while let Some(&old) = order.get(kept.len()) {
            let mut state = std::mem::take(&mut self.states[old]);
            for edge in &mut state.edges {
                edge.target = *numbers[edge.target].get_or_insert_with(|| {
                    order.push(edge.target);
                    order.len() - 1
                });
            }
            kept.push(state);
        }
        self.states = kept;
    }
}
