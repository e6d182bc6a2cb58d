//! A finite score by doubling and halving, with one yes-or-no search, a *probe*, for each number tried.
//!
//! The best score lies between what some run attains and what a probe has missed. Numbers double until both are known, and then
//! the gap is halved. A run that is found may be better than was asked, and its own score then saves probes.

use cltl_counters::{CounterGraph, MAX_COUNT};
use cltl_graph::{Graph, has_accepting_run};
use cltl_logic::Level;

use super::context::{Best, Context};
use super::explicit::explicit;
use super::one_counter::OneCounter;
use crate::Error;
use crate::product::SpaceProduct;
use crate::question::Side;

/// The best score of a product that is known not to have an infinite sup.
pub(super) fn bisect(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    let (goal, side) = (context.goal, context.goal.side);
    let mut best = Best::no_run(side);
    if !has_accepting_run(product)? {
        return Ok(best);
    }
    let has_anchors = product.counter_count() == 1 && product.duties().is_none();
    let mut one_counter = has_anchors.then(|| OneCounter::new(product, side));
    let mut missed = None;
    while !goal.suffices(best.score) && !goal.is_unbeatable(best.score) {
        let attained = if let Level::Finite(score) = best.score { Some(score) } else { None };
        let Some(n) = next_probe(side, attained, missed) else { break };
        let run = match &mut one_counter {
            Some(search) => search.probe(product, n)?,
            None => explicit(product, side, n)?,
        };
        match run {
            Some(run) => {
                best = Best { score: run.score(product, side.semantics()), infinity: None, lasso: Some(run) };
                context.attain(best.score);
            }
            None if side == Side::Inf && n == MAX_COUNT => return Ok(Best::finite(MAX_COUNT, None)),
            None => {
                missed = Some(n);
                context.miss(n);
            }
        }
    }
    Ok(best)
}

/// The number to try next, unless none lies between the best score `attained` and the nearest number `missed`.
fn next_probe(side: Side, attained: Option<u64>, missed: Option<u64>) -> Option<u64> {
    // Larger numbers are harder to attain for a sup, and easier for an inf.
    let (below, above) = if side == Side::Sup { (attained, missed) } else { (missed, attained) };
    let low = below.map_or(0, |below| below + 1);
    match above {
        None => (low <= MAX_COUNT).then(|| (2 * low).saturating_sub(1).min(MAX_COUNT)),
        Some(above) => (low < above).then(|| low + (above - low) / 2),
    }
}
