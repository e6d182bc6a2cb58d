//! Doing things one edge later.
//!
//! To count `!c & X c` the tableau guesses, on `!c`, whether `c` follows, and enters a different state for
//! each guess. If what the guesses do is moved to the edges that confirm them, those states have the same
//! past, and simulation merges them. Runs are infinite, so each still makes the same observations and meets
//! the same acceptance sets.

use crate::context::{Context, Limited};
use crate::draft::components::{Cycles, Partition};
use crate::draft::{CounterOp, Draft, DraftEdge};
use crate::set::Set;

/// At each state that all edges enter with the same increments and observations, and none leaves with an
/// action on those counters, moves them to the edges that leave. Acceptance sets follow them.
pub(super) fn actions(context: &mut Context, draft: &mut Draft) -> Limited<()> {
    let (partition, promises, original) = (Partition::of(context, draft)?, draft.promises(), draft.clone());
    for (state, entries) in draft.entries().iter().enumerate().skip(1) {
        context.spend((entries.len() + draft.states[state].edges.len()) * (1 + promises.len()))?;
        // Judging by the original moves nothing twice.
        let entering =
            || entries.iter().map(|&(source, position)| (source, &original.states[source].edges[position]));
        let Some((_, first)) = entering().next() else { continue };
        let is_common = |action: &CounterOp| {
            entering().all(|(_, edge)| CounterOp { reset: false, ..edge.action(action.counter) } == *action)
                && original.states[state].edges.iter().all(|edge| edge.action(action.counter).is_idle())
        };
        let late = first.actions.iter().map(|&action| CounterOp { reset: false, ..action });
        let late: Set<_> = late.filter(|action| !action.is_idle() && is_common(action)).collect();
        if late.is_empty() {
            continue;
        }
        let current = |&(source, position): &(usize, usize)| (source, &draft.states[source].edges[position]);
        let is_inside =
            |&(source, edge): &(usize, &DraftEdge)| partition.cycles_through(source, edge) != Cycles::None;
        let mut kept = promises.clone();
        kept.retain(|promise| {
            entries.iter().map(current).filter(is_inside).all(|(_, edge)| !edge.promises.has(promise))
        });
        for &(source, position) in entries {
            let edge = &mut draft.states[source].edges[position];
            edge.promises = edge.promises.union(&kept);
            edge.map_actions(|action| match action {
                _ if late.has(CounterOp { reset: false, ..action }) => {
                    CounterOp { increment: false, observe: false, ..action }
                }
                _ => action,
            });
        }
        for edge in &mut draft.states[state].edges {
            edge.promises.retain(|promise| !kept.has(promise));
            edge.actions = edge.actions.union(&late);
        }
    }
    Ok(())
}
