//! Removing the states and edges that no best run needs.

use cltl_guard::BddRef;

use crate::context::{Context, Limited};
use crate::draft::components::{Cycles, Partition};
use crate::draft::{Draft, DraftEdge};
use crate::set::Set;

/// Keeps the initial state and the states on accepting runs. A state that can accept every word without
/// observing keeps only the loop that does so: no run is worth more, under either semantics.
pub(super) fn remove(context: &mut Context, draft: &mut Draft) -> Limited<()> {
    for (source, state) in draft.states.iter_mut().enumerate() {
        let is_free = |edge: &DraftEdge| {
            (edge.target, edge.guard) == (source, BddRef::TRUE)
                && edge.promises.is_empty()
                && edge.actions.iter().all(|action| !action.observe)
        };
        if let Some(free) = state.edges.iter().find(|edge| is_free(edge)) {
            state.edges = vec![DraftEdge { actions: Set::default(), ..free.clone() }];
        }
    }
    let partition = Partition::of(context, draft)?;
    let mut useful = vec![false; partition.count()];
    for state in partition.sinks_first() {
        let leads_on = draft.states[state].edges.iter().any(|edge| useful[partition.component[edge.target]]);
        useful[partition.component[state]] |= leads_on || partition.cycles(state) == Cycles::Accepting;
    }
    for state in &mut draft.states {
        state.edges.retain(|edge| useful[partition.component[edge.target]]);
    }
    draft.restart_at(0);
    Ok(())
}
