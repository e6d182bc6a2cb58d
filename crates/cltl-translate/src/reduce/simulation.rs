//! Reduction by simulation, forwards and backwards.
//!
//! One state simulates another if, on each letter, it can answer each of the other's edges with one that is
//! at least as good and leads to a state that simulates the other's target. States that simulate each other
//! merge, and an edge loses the letters on which a sibling answers it.
//!
//! Forwards, "as good" means no more promises, no observation that the other edge does not make, and live
//! counters left no worse: no lower for a sup, no higher for an inf. By induction the answering run observes
//! nothing worse, and nothing at all if the other does not. Backwards the actions must be equal.
//!
//! The relation is a greatest fixpoint, and one sweep compares every pair of edges.

use cltl_automata::Semantics;
use cltl_guard::BddRef;

use super::counters;
use crate::context::{Context, Limited};
use crate::draft::components::Partition;
use crate::draft::{CounterOp, Draft, DraftEdge, DraftState};
use crate::term::name::shortened;

pub(super) fn forwards(context: &mut Context, draft: &mut Draft) -> Limited<()> {
    let (live, semantics) = (counters::live(context, draft)?, draft.semantics);
    let answers = |answer: &DraftEdge, edge: &DraftEdge| {
        let no_worse = |action: &CounterOp| {
            let (ours, theirs) = (answer.action(action.counter), edge.action(action.counter));
            is_no_worse(semantics, ours, theirs, live[answer.target].has(action.counter))
        };
        answer.promises.is_subset(&edge.promises)
            && answer.actions.iter().chain(edge.actions.iter()).all(no_worse)
    };
    let order = Partition::of(context, draft)?.sinks_first();
    quotient(context, &mut draft.states, &order, false, answers)?;
    draft.restart_at(0);
    Ok(())
}

pub(super) fn backwards(context: &mut Context, draft: &mut Draft) -> Limited<()> {
    let answers = |answer: &DraftEdge, edge: &DraftEdge| {
        answer.promises.is_subset(&edge.promises) && answer.actions == edge.actions
    };
    let order: Vec<_> = (0..draft.states.len()).collect();
    transpose(draft);
    let merged = quotient(context, &mut draft.states, &order, true, answers)?;
    transpose(draft);
    for (state, kept) in merged.into_iter().enumerate().filter(|(state, kept)| state != kept) {
        if let (Some(name), Some(other)) = (&draft.states[kept].name, &draft.states[state].name) {
            draft.states[kept].name = Some(shortened(format!("{name} | {other}")));
        }
    }
    draft.restart_at(0);
    Ok(())
}

/// Whether doing `ours` to a counter that is no worse than another, which gets `theirs`, observes nothing
/// worse and, if the counter is `live` afterwards, leaves it no worse.
fn is_no_worse(semantics: Semantics, ours: CounterOp, theirs: CounterOp, live: bool) -> bool {
    let (low, high) = if semantics == Semantics::Sup { (theirs, ours) } else { (ours, theirs) };
    let observation = !ours.observe || (theirs.observe && low.reset >= high.reset);
    observation && (!live || (low.clears() >= high.clears() && low.increment <= high.increment))
}

fn transpose(draft: &mut Draft) {
    let edges: Vec<_> = draft.states.iter_mut().map(|state| std::mem::take(&mut state.edges)).collect();
    for (source, edges) in edges.into_iter().enumerate() {
        for edge in edges {
            draft.states[edge.target].edges.push(DraftEdge { target: source, ..edge });
        }
    }
}

/// Merges and prunes, and returns the state that each became. If `anchored`, no other state simulates state 0.
fn quotient(
    context: &mut Context,
    states: &mut [DraftState],
    order: &[usize],
    anchored: bool,
    answers: impl Fn(&DraftEdge, &DraftEdge) -> bool,
) -> Limited<Vec<usize>> {
    let size: usize = states.iter().map(|state| 1 + state.edges.len()).sum();
    // Paying for the first sweep in advance stops what cannot finish before it has used the allowance.
    context.spend(size.saturating_mul(size))?;
    // `below[a][b]`: `b` simulates `a`.
    let mut below = vec![vec![true; states.len()]; states.len()];
    below[0][1..].fill(!anchored);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &a in order {
            for &b in order {
                if a != b && below[a][b] && !simulates(context, &states[b], &states[a], &below, &answers)? {
                    below[a][b] = false;
                    changed = true;
                }
            }
        }
    }
    let mut merged: Vec<usize> = Vec::new();
    for (a, above) in below.iter().enumerate() {
        merged.push((0..a).find(|&b| merged[b] == b && above[b] && below[b][a]).unwrap_or(a));
    }
    for (source, DraftState { edges, .. }) in states.iter_mut().enumerate() {
        if merged[source] != source {
            edges.clear();
        }
        edges.iter_mut().for_each(|edge| edge.target = merged[edge.target]);
        for loser in 0..edges.len() {
            for winner in (0..edges.len()).filter(|&winner| winner != loser) {
                if below[edges[loser].target][edges[winner].target] && answers(&edges[winner], &edges[loser])
                {
                    edges[loser].guard = context.bdd.and_not(edges[loser].guard, edges[winner].guard)?;
                }
            }
        }
        edges.retain(|edge| edge.guard != BddRef::FALSE);
    }
    Ok(merged)
}

fn simulates(
    context: &mut Context,
    high: &DraftState,
    low: &DraftState,
    below: &[Vec<bool>],
    answers: impl Fn(&DraftEdge, &DraftEdge) -> bool,
) -> Limited<bool> {
    for edge in &low.edges {
        let (mut unanswered, mut steps) = (edge.guard, 1 + high.edges.len() / 2);
        for answer in &high.edges {
            if unanswered != BddRef::FALSE && below[edge.target][answer.target] && answers(answer, edge) {
                unanswered = context.bdd.and_not(unanswered, answer.guard)?;
                steps += 4;
            }
        }
        context.spend(steps)?;
        if unanswered != BddRef::FALSE {
            return Ok(false);
        }
    }
    Ok(true)
}
