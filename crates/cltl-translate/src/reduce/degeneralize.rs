//! From several acceptance sets to one.
//!
//! A copy of a state remembers which promise of its component it is waiting to see kept, and a run accepts
//! when it has been through them all. Only accepting components are copied, at most once for each of their
//! promises, and once more for acceptance on states. Runs correspond one to one, with the same actions.

use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use crate::Degeneralization;
use crate::context::{Context, Limited};
use crate::draft::components::{Cycles, Partition};
use crate::draft::{Draft, DraftEdge, DraftState};
use crate::set::Set;

/// An automaton with the same values that makes no promise but 0.
pub(super) fn apply(context: &mut Context, draft: &Draft, style: Degeneralization) -> Limited<Draft> {
    let on_states = style == Degeneralization::StateBased;
    let partition = Partition::of(context, draft)?;
    let promises = partition.promises(draft);
    let awaited = |state: usize| &promises[partition.component[state]][..];
    // The level after an edge inside an accepting component, and whether the edge completes a round.
    let advance = |level: usize, edge: &DraftEdge| {
        let awaited = awaited(edge.target);
        let first_broken = |from| (from..awaited.len()).find(|&level| edge.promises.has(awaited[level]));
        match first_broken(if level == awaited.len() { 0 } else { level }) {
            Some(level) => (level, false),
            None if on_states => (awaited.len(), true),
            None => (first_broken(0).unwrap_or(0), true),
        }
    };
    // A component can be entered at any level. One at which a cycle arrives is likely to be needed anyway.
    let mut entry_levels = vec![0; draft.states.len()];
    for (source, state) in draft.states.iter().enumerate() {
        for edge in
            state.edges.iter().filter(|edge| partition.cycles_through(source, edge) == Cycles::Accepting)
        {
            entry_levels[edge.target] = entry_levels[edge.target].max(advance(0, edge).0);
        }
    }
    let mut copies = IndexSet::<(usize, usize), DefaultHashBuilder>::default();
    copies.insert((0, entry_levels[0]));
    let mut states = Vec::new();
    while let Some(&(source, level)) = copies.get_index(states.len()) {
        let mut state: DraftState = draft.states[source].clone();
        context.meter.states(copies.len())?;
        context.spend(state.edges.len() * (4 + awaited(source).len()))?;
        context.store(128 + size_of_val(&state.edges[..]) + state.name.as_ref().map_or(0, String::len))?;
        let is_final = partition.cycles(source) == Cycles::Accepting && level == awaited(source).len();
        for edge in &mut state.edges {
            let (next, completes) = match partition.cycles_through(source, edge) {
                Cycles::Accepting => advance(level, edge),
                _ => (entry_levels[edge.target], false),
            };
            let accepting = if on_states { is_final } else { completes };
            edge.promises = if accepting { Set::default() } else { Set::single(0) };
            edge.target = copies.insert_full((edge.target, next)).0;
        }
        states.push(state);
    }
    Ok(Draft { states, semantics: draft.semantics })
}
