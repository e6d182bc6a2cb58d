//! All that a system said of its states and steps.

use std::fmt;

use cltl_system::State;

use crate::ledger::{Counts, Details};
use crate::store::Store;
use crate::{Rows, StateNumber, StepLabel};

/// Every reachable state of a system, and every step with its action, marks, guard and classes.
///
/// It takes what an exploration takes without its index, and an action for each step. A [`Kept`](crate::Kept) has
/// one, and [`Explorer::over`](crate::Explorer::over) reads it.
pub struct Archive<T: State + ?Sized, A> {
    pub(crate) store: Store<T>,
    /// The initial states are the first ones.
    pub(crate) initial: usize,
    /// One edge for each step, and none for the repeat of a dead end.
    pub(crate) rows: Rows,
    /// With no proposition and no amount.
    pub(crate) labels: Vec<StepLabel>,
    pub(crate) details: Details<A>,
    pub(crate) counts: Counts,
}

impl<T: State + ?Sized, A> Archive<T, A> {
    /// The action and the label of a step of `state`.
    #[inline]
    pub(crate) fn step(&self, state: StateNumber, step: usize) -> (&A, &StepLabel) {
        let edge = self.rows.span(state).start + step;
        (&self.details.actions[edge], &self.labels[self.rows.label_of(state, edge).index()])
    }

    pub(crate) fn is_cut(&self, state: StateNumber) -> bool {
        self.details.cuts.binary_search(&state).is_ok()
    }
}

impl<T: State + ?Sized, A> fmt::Debug for Archive<T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Archive").field("counts", &self.counts).finish_non_exhaustive()
    }
}
