//! Using few counters and few actions, by the data-flow analyses of a register allocator.
//!
//! A counter is *live* at a state if some path from there observes it before clearing it, and *running* if
//! some path to there leaves it above 0. Only a counter that is both holds anything worth keeping. Each
//! analysis looks at an edge at most once for each counter.

use cltl_automata::Semantics;
use hashbrown::{HashMap, HashSet};

use crate::context::{Context, Limited};
use crate::draft::{CounterOp, Draft, DraftEdge};
use crate::set::Set;

/// For each state, the counters that reach it from `seeds` along edges that do not clear them.
fn spread<'a, I: ExactSizeIterator<Item = (&'a DraftEdge, usize)>>(
    context: &mut Context,
    states: usize,
    mut seeds: Vec<(u32, usize)>,
    neighbours: impl Fn(usize) -> I,
) -> Limited<Vec<Set<u32>>> {
    let mut reached = vec![Set::default(); states];
    let mut bytes = 0;
    // With the lowest counter first, each set grows at its end.
    seeds.sort_unstable_by(|a, b| b.cmp(a));
    while let Some((counter, state)) = seeds.pop() {
        if !reached[state].has(counter) {
            reached[state].insert(counter);
            bytes += 2 * size_of::<u32>();
            context.afford(bytes)?;
            context.spend(1 + neighbours(state).len())?;
            let onward = neighbours(state).filter(|(edge, _)| !edge.action(counter).clears());
            seeds.extend(onward.map(|(_, next)| (counter, next)));
        }
    }
    Ok(reached)
}

/// The live counters of each state.
pub(super) fn live(context: &mut Context, draft: &Draft) -> Limited<Vec<Set<u32>>> {
    let mut seeds = Vec::new();
    for (source, state) in draft.states.iter().enumerate() {
        let actions = state.edges.iter().flat_map(|edge| edge.actions.iter());
        seeds.extend(
            actions.filter(|action| action.observe && !action.reset).map(|action| (action.counter, source)),
        );
    }
    let entries = if seeds.is_empty() { Vec::new() } else { draft.entries() };
    spread(context, draft.states.len(), seeds, |state| {
        entries[state].iter().map(|&(source, position)| (&draft.states[source].edges[position], source))
    })
}

fn running(context: &mut Context, draft: &Draft) -> Limited<Vec<Set<u32>>> {
    let mut seeds = Vec::new();
    for edge in draft.edges() {
        seeds.extend(
            edge.actions.iter().filter(|action| action.increment).map(|action| (action.counter, edge.target)),
        );
    }
    spread(context, draft.states.len(), seeds, |state| {
        draft.states[state].edges.iter().map(|edge| (edge, edge.target))
    })
}

/// Drops the actions that change no run's value.
pub(super) fn drop_idle_actions(context: &mut Context, draft: &mut Draft) -> Limited<()> {
    let live = live(context, draft)?;
    for (_, edge) in draft.edges_mut() {
        let live = &live[edge.target];
        edge.map_actions(|action| match action {
            _ if action.observe || live.has(action.counter) => action,
            _ => CounterOp::default(),
        });
    }
    // This comes second, as a reset that was dropped above can leave a counter running.
    let running = running(context, draft)?;
    let ever_running: Set<_> = running.iter().flat_map(|counters| counters.iter().copied()).collect();
    let zero_is_free = draft.semantics == Semantics::Inf;
    for (source, edge) in draft.edges_mut() {
        edge.map_actions(|action| CounterOp {
            reset: action.reset && running[source].has(action.counter),
            observe: action.observe && (!zero_is_free || ever_running.has(action.counter)),
            ..action
        });
    }
    Ok(())
}

/// Gives one slot to counters that no edge needs together. A counter resets the slot as it moves in.
pub(super) fn share_slots(context: &mut Context, draft: &mut Draft) -> Limited<()> {
    let counters = draft.counters();
    if counters.len() < 2 {
        return Ok(());
    }
    let mut held = running(context, draft)?;
    for (held, live) in held.iter_mut().zip(live(context, draft)?) {
        held.retain(|counter| live.has(counter));
    }
    let needed = |edge: &DraftEdge| -> Set<u32> {
        let observed = edge.actions.iter().filter(|action| action.observe).map(|action| action.counter);
        held[edge.target].iter().copied().chain(observed).collect()
    };
    let mut together = HashSet::new();
    for edge in draft.edges() {
        context.spend(4 + held[edge.target].len())?;
        together.insert(needed(edge));
    }
    let slots = colour(context, &counters, &together)?;
    if slots.values().collect::<HashSet<_>>().len() == counters.len() {
        return Ok(());
    }
    for (source, edge) in draft.edges_mut() {
        let in_slot = |&counter: &u32| {
            let action = edge.action(counter);
            CounterOp {
                counter: slots[&counter],
                reset: action.reset || !held[source].has(counter),
                ..action
            }
        };
        edge.actions = needed(edge).iter().map(in_slot).filter(|action| !action.is_idle()).collect();
    }
    drop_idle_actions(context, draft)
}

/// For each counter in turn, the lowest slot that no counter in a group with it has taken.
fn colour(context: &mut Context, counters: &[u32], groups: &HashSet<Set<u32>>) -> Limited<HashMap<u32, u32>> {
    let mut memberships: HashMap<u32, Vec<&Set<u32>>> = HashMap::new();
    for group in groups {
        group.iter().for_each(|&counter| memberships.entry(counter).or_default().push(group));
    }
    let mut slots = HashMap::new();
    for &counter in counters {
        let mut taken = HashSet::new();
        for group in memberships.remove(&counter).unwrap_or_default() {
            context.spend(group.len())?;
            taken.extend(group.iter().filter_map(|rival| slots.get(rival).copied()));
        }
        let lowest_free = (0_u32..).take_while(|slot| taken.contains(slot)).count();
        slots.insert(counter, lowest_free as u32);
    }
    Ok(slots)
}
