//! Using few acceptance sets.
//!
//! A run ends up in one component, so only the promises inside a component matter, and each component can
//! number its own from 0. One promise is enough to make a component rejecting. In an accepting one, a
//! promise is redundant unless some cycle breaks it and no other. Finding out takes one pass over the
//! automaton for each promise of the component that has most.

use crate::context::{Context, Limited};
use crate::draft::components::{Cycles, Partition};
use crate::draft::{Draft, DraftEdge};
use crate::set::Set;

/// Drops the redundant promises and renumbers the rest. Edges between components make none.
pub(super) fn minimize(context: &mut Context, draft: &mut Draft) -> Limited<()> {
    let partition = Partition::of(context, draft)?;
    let mut promises = partition.promises(draft);
    for rank in (0..promises.iter().map(|made| made.len()).max().unwrap_or(0)).rev() {
        let tested: Vec<_> = promises.iter().map(|made| made.get(rank).copied()).collect();
        let tested_at = |state: usize| tested[partition.component[state]];
        let breaks =
            |source, edge: &DraftEdge| tested_at(source).is_some_and(|promise| edge.promises.has(promise));
        let breaking = Partition::of_edges(context, draft, breaks)?;
        let mut needed = vec![false; partition.count()];
        for (state, &component) in partition.component.iter().enumerate() {
            if let Some(broken) = &breaking.broken[breaking.component[state]] {
                needed[component] |=
                    broken.iter().filter(|&&promise| promises[component].has(promise)).count() == 1;
            }
        }
        for (component, made) in promises.iter_mut().enumerate().filter(|&(component, _)| !needed[component])
        {
            made.retain(|promise| Some(promise) != tested[component]);
        }
    }
    for (source, edge) in draft.edges_mut() {
        let kept = &promises[partition.component[source]];
        edge.promises = match partition.cycles_through(source, edge) {
            Cycles::None => Set::default(),
            Cycles::Rejecting => Set::single(0),
            Cycles::Accepting => edge
                .promises
                .iter()
                .filter_map(|promise| kept.binary_search(promise).ok())
                .map(|rank| rank as u32)
                .collect(),
        };
    }
    Ok(())
}

/// Makes every promise on the edges of rejecting components, and, if `between`, on those between
/// components. That changes no run's acceptance, but lets other edges simulate these.
pub(super) fn promise_everything(context: &mut Context, draft: &mut Draft, between: bool) -> Limited<()> {
    let (partition, all) = (Partition::of(context, draft)?, draft.promises());
    context.spend(draft.size() * all.len() / 4)?;
    for (source, edge) in draft.edges_mut() {
        let cycles = partition.cycles_through(source, edge);
        if cycles == Cycles::Rejecting || (between && cycles == Cycles::None) {
            edge.promises = all.clone();
        }
    }
    Ok(())
}
