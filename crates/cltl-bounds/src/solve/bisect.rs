//! A finite score by doubling and halving, with one yes-or-no search for each number tried.
//!
//! A run that is found may be better than was asked. Its own score then stands in for several searches.

use cltl_counters::{CounterGraph, Threshold, first_failure};
use cltl_graph::{Graph, Lasso, Liveness, NodeId, has_accepting_run};
use cltl_logic::Level;

use super::one_counter::OneCounter;
use super::{Best, Context, lasso_from};
use crate::Error;
use crate::goal::score_of;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;

/// The best score of a product that is known not to have an infinite sup.
pub(super) fn bisect(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    let side = context.goal.side;
    let mut best = Best::no_run(side);
    if !has_accepting_run(product)? {
        return Ok(best);
    }
    let mut one_counter = (product.counter_count() == 1).then(|| OneCounter::new(product, side));
    // Larger numbers are harder to attain for a sup, and easier for an inf.
    first_failure(|n| {
        if side.beats(Level::Finite(n), best.score) && !context.goal.suffices(best.score) {
            let lasso = match &mut one_counter {
                Some(search) => search.lasso(product, n)?,
                None => explicit(product, side, n)?,
            };
            if let Some(lasso) = lasso {
                best.score = score_of(lasso.run(product).value(side.semantics()));
                best.lasso = Some(lasso);
                context.goal.attain(best.score);
            }
        }
        let attained = !side.beats(Level::Finite(n), best.score);
        Ok::<_, Error>(attained == (side == Side::Sup) && !context.goal.suffices(best.score))
    })?;
    Ok(best)
}

/// A run worth `n` or better, found in the graph of counter values.
pub(super) fn explicit(
    product: &mut SpaceProduct<'_>,
    side: Side,
    n: u64,
) -> Result<Option<ProductLasso>, Error> {
    let mut graph = Threshold::new(product, side.semantics(), n)?;
    let mut liveness = Liveness::new(&graph);
    for start in graph.initial_nodes()? {
        if liveness.is_live_with(&mut graph, start, |graph, dead: &[NodeId]| graph.bury(dead))? {
            let lasso = lasso_from(&mut graph, &mut liveness, start)?;
            return Ok(Some(lower(&graph, &lasso)));
        }
    }
    Ok(None)
}

/// The run of the product under a run of its threshold graph.
pub(super) fn lower(graph: &Threshold<'_, SpaceProduct<'_>>, found: &Lasso) -> ProductLasso {
    let mut lasso = ProductLasso::of(found);
    lasso.start = graph.base_node(lasso.start);
    lasso.transitions.iter_mut().for_each(|transition| *transition = graph.base_transition(*transition));
    lasso
}
