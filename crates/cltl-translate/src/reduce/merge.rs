//! Merging parallel edges, and states with the same edges. Both take near linear time, so they are applied
//! to automata of any size.

use hashbrown::HashMap;

use crate::context::{Context, Limited};
use crate::draft::components::Partition;
use crate::draft::{Draft, DraftEdge};

/// Merging states can make others equal. Outside cycles one round finds them all.
const MAX_ROUNDS: usize = 4;

/// Sorts `edges` and joins those that differ only in their guards.
pub(super) fn parallel_edges(context: &mut Context, edges: &mut Vec<DraftEdge>) -> Limited<()> {
    context.spend(1 + edges.len())?;
    edges.sort_unstable();
    let mut joined = Ok(());
    edges.dedup_by(|edge, kept| {
        let parallel =
            (edge.target, &edge.promises, &edge.actions) == (kept.target, &kept.promises, &kept.actions);
        if parallel && joined.is_ok() {
            joined = context.bdd.or(kept.guard, edge.guard).map(|guard| kept.guard = guard);
        }
        parallel
    });
    joined
}

/// Sends the edges that enter a state to the first state that has the same edges.
pub(super) fn equal_states(context: &mut Context, draft: &mut Draft) -> Limited<()> {
    for _ in 0..MAX_ROUNDS {
        let count = draft.states.len();
        let mut class: Vec<_> = (0..count).collect();
        let mut first = class.clone();
        let mut classes = HashMap::new();
        for state in Partition::of(context, draft)?.sinks_first() {
            let edges = draft.states[state].edges.iter();
            let mut edges =
                edges.map(|edge| DraftEdge { target: class[edge.target], ..edge.clone() }).collect();
            parallel_edges(context, &mut edges)?;
            class[state] = *classes.entry(edges).or_insert(state);
            first[class[state]] = first[class[state]].min(state);
        }
        if classes.len() == count {
            break;
        }
        draft.edges_mut().for_each(|(_, edge)| edge.target = first[class[edge.target]]);
        draft.restart_at(0);
    }
    Ok(())
}
