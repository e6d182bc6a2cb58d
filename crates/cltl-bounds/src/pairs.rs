//! Node numbers for pairs of a system state and an automaton state.

use cltl_automata::StateId;
use cltl_explore::StateNumber;
use cltl_graph::{LimitError, NodeId};
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

/// Pairs are numbered by arithmetic if the automaton has at most this many states, or the pairs are few.
const SMALL_AUTOMATON: usize = 32;
const FEW_PAIRS: usize = 1 << 24;

#[derive(Debug)]
pub(crate) enum Pairs {
    /// The automaton state is the high bits: the tables of a search have one stretch for each, and the
    /// stretches that it never enters take no memory.
    Computed { shift: u32, bound: usize },
    /// Numbered as they are met.
    Listed(IndexSet<(StateNumber, StateId), DefaultHashBuilder>),
}

impl Pairs {
    pub(crate) fn new(states: usize, automaton_states: usize) -> Self {
        let shift = states.next_power_of_two().trailing_zeros();
        let bound = automaton_states.saturating_mul(1 << shift);
        if bound <= if automaton_states <= SMALL_AUTOMATON { NodeId::LIMIT } else { FEW_PAIRS } {
            Self::Computed { shift, bound }
        } else {
            Self::Listed(IndexSet::default())
        }
    }

    /// A number above every node's, or 0 if none is known.
    pub(crate) fn bound(&self) -> usize {
        if let Self::Computed { bound, .. } = self { *bound } else { 0 }
    }

    #[inline]
    pub(crate) fn node(
        &mut self,
        state: StateNumber,
        automaton_state: StateId,
    ) -> Result<NodeId, LimitError> {
        match self {
            Self::Computed { shift, .. } => {
                Ok(NodeId::new((automaton_state.index() << *shift | state.index()) as u32))
            }
            Self::Listed(pairs) => NodeId::checked(pairs.insert_full((state, automaton_state)).0),
        }
    }

    /// The system state and the automaton state of `node`.
    #[inline]
    pub(crate) fn pair(&self, node: NodeId) -> (StateNumber, StateId) {
        match self {
            Self::Computed { shift, .. } => (
                StateNumber::new(node.index() & ((1 << shift) - 1)),
                StateId::new(node.index() as u32 >> shift),
            ),
            Self::Listed(pairs) => pairs[node.index()],
        }
    }
}
