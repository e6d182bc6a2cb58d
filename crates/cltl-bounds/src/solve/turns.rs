//! From a run whose counters were lifted for free to a real one, which goes round the cycles that lift them.

use std::collections::BTreeMap;

use cltl_counters::{Counter, CounterGraph, Threshold, counters_in};
use cltl_graph::{Duty, Graph, LimitError, NodeId};
use hashbrown::HashSet;

use crate::product::{ProductLasso, Repeat, SpaceProduct};

type Lifting<'p, 'a> = Threshold<'p, SpaceProduct<'a>>;

/// `run` with the turns that make it worth `n`, unless those in its last cycle make it unfair.
pub(super) fn with_turns(
    graph: &mut Lifting<'_, '_>,
    run: ProductLasso,
    n: u64,
) -> Result<Option<ProductLasso>, LimitError> {
    let shortfalls = shortfalls(graph, &run, n)?;
    if shortfalls.is_empty() {
        return Ok(Some(run));
    }
    let mut real = ProductLasso { cycle_start: run.cycle_start, ..ProductLasso::starting_at(run.start) };
    let mut copied = 0;
    for ((position, counter), shortfall) in shortfalls {
        let turn = graph.turn(source(&run, position), counter)?;
        let gain = turn.iter().fold(0, |count, &to| graph.base().effect(to).count(counter, count));
        real.transitions.extend(&run.transitions[copied..position]);
        let first = real.transitions.len();
        real.repeats.push(Repeat { steps: first..first + turn.len(), times: shortfall.div_ceil(gain) });
        if position < run.cycle_start {
            real.cycle_start += turn.len();
        }
        real.transitions.extend(turn);
        copied = position;
    }
    real.transitions.extend(&run.transitions[copied..]);
    Ok(serves_strong_duties(graph.base(), &real).then_some(real))
}

/// The node that the transition at `position` leaves.
fn source(run: &ProductLasso, position: usize) -> NodeId {
    position.checked_sub(1).map_or(run.start, |before| run.transitions[before].target())
}

/// How much must be added to a counter before a position, for every observation to see `n`. Each count is made up at its first lift.
fn shortfalls(
    graph: &mut Lifting<'_, '_>,
    run: &ProductLasso,
    n: u64,
) -> Result<BTreeMap<(usize, Counter), u64>, LimitError> {
    let (mut counts, mut lifts) = ([0; Counter::LIMIT], [None; Counter::LIMIT]);
    let mut shortfalls = BTreeMap::new();
    for position in (0..run.transitions.len()).chain(run.cycle_start..run.transitions.len()) {
        for counter in counters_in(graph.lifted(source(run, position))?) {
            lifts[counter.index()].get_or_insert(position);
        }
        let effect = graph.base().effect(run.transitions[position]);
        for counter in effect.actions.counters() {
            let (count, lift) = (&mut counts[counter.index()], &mut lifts[counter.index()]);
            *count = effect.count(counter, *count);
            if effect.actions.resets(counter) {
                *lift = None;
            }
            if effect.actions.observes(counter) {
                let shortfall = (n + 1).saturating_sub(std::mem::take(count) + effect.closing);
                if let Some(lift) = lift.take().filter(|_| shortfall > 0) {
                    let most = shortfalls.entry((lift, counter)).or_default();
                    *most = shortfall.max(*most);
                }
            }
        }
    }
    Ok(shortfalls)
}

/// Whether the cycle of `run` serves every strong duty that it asks for. Turns cannot make it neglect a weak one.
fn serves_strong_duties(product: &SpaceProduct<'_>, run: &ProductLasso) -> bool {
    let Some(duties) = product.duties() else { return true };
    let cycle = &run.transitions[run.cycle_start..];
    let served: HashSet<Duty> =
        cycle.iter().flat_map(|&to| duties.of_transition(to).served).copied().collect();
    let mut asked =
        cycle.iter().flat_map(|&to| duties.of_transition(to).asked.iter().chain(duties.of_node(to.target())));
    asked.all(|duty| !duty.is_strong() || served.contains(duty))
}
