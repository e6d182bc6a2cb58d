//! One position of a witness.

use std::sync::Arc;

use cltl_explore::Exit;
use cltl_graph::Marks;

/// How a state is left, in the form that is stored. An `Option` would not do: JSON cannot tell `Some(())` from `None`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename = "Move", rename_all = "snake_case")
)]
enum Departure<A> {
    Take(A),
    Repeat,
    Cut,
    WeightedTake(u64, A),
    WeightedRepeat(u64),
    WeightedCut(u64),
}

/// One position of a [`Witness`](crate::Witness): a state, and the step that leaves it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Step<S, A = ()> {
    /// Shared, so that repeating a loop does not copy its states.
    state: Arc<S>,
    action: Departure<A>,
    pub(crate) marks: Marks,
    pub(crate) counted: bool,
}

impl<S, A> Step<S, A> {
    /// The state.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// The action that leads to the next state, or `None` where a dead end repeats.
    pub fn action(&self) -> Option<&A> {
        match &self.action {
            Departure::Take(action) | Departure::WeightedTake(_, action) => Some(action),
            _ => None,
        }
    }

    /// Whether the state repeats only because its steps were [cut](cltl_system::Steps::cut) at a boundary.
    pub fn is_cut(&self) -> bool {
        matches!(self.action, Departure::Cut | Departure::WeightedCut(_))
    }

    /// What the position weighs, if the question had weights.
    pub fn weight(&self) -> Option<u64> {
        match self.action {
            Departure::WeightedTake(weight, _)
            | Departure::WeightedRepeat(weight)
            | Departure::WeightedCut(weight) => Some(weight),
            _ => None,
        }
    }

    /// Whether this position adds to the count that gives the witness its value.
    pub fn is_counted(&self) -> bool {
        self.counted
    }
}

impl<S, A: Clone> Step<S, A> {
    pub(crate) fn new(state: S, exit: Exit<A>, weight: Option<u64>, marks: Marks, counted: bool) -> Self {
        let action = match (exit, weight) {
            (Exit::Take(action), None) => Departure::Take(action),
            (Exit::Repeat, None) => Departure::Repeat,
            (Exit::Cut, None) => Departure::Cut,
            (Exit::Take(action), Some(weight)) => Departure::WeightedTake(weight, action),
            (Exit::Repeat, Some(weight)) => Departure::WeightedRepeat(weight),
            (Exit::Cut, Some(weight)) => Departure::WeightedCut(weight),
        };
        Self { state: Arc::new(state), action, marks, counted }
    }

    pub(crate) fn exit(&self) -> Exit<A> {
        match self.action() {
            Some(action) => Exit::Take(action.clone()),
            None if self.is_cut() => Exit::Cut,
            None => Exit::Repeat,
        }
    }
}
