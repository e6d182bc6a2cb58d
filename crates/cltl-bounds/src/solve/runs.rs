//! Small searches for accepting runs, which several solvers share.

use cltl_graph::{Filtered, Graph, Lasso, LimitError, Liveness, NodeId, Transition, short_lasso};

use super::context::{Best, Context};
use crate::error::Cause;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;
use crate::{Error, Infinity};

/// A short accepting lasso from `start`, which is known to have one.
pub(super) fn lasso_from<G: Graph>(
    graph: &mut G,
    liveness: &mut Liveness,
    start: NodeId,
) -> Result<Lasso, Error> {
    Ok(short_lasso(graph, liveness, start)?.ok_or(Cause::LostRun)?)
}

/// The part of `product` that observes nothing.
pub(super) fn silent<'p, 'a>(
    product: &'p mut SpaceProduct<'a>,
) -> Filtered<'p, SpaceProduct<'a>, impl Fn(&SpaceProduct<'a>, NodeId, Transition) -> bool + use<'a>> {
    Filtered::new(product, |product: &SpaceProduct<'a>, _, transition| !product.observes(transition))
}

/// The accepting run that observes nothing, if there is one. No run has a better score, on either side.
pub(super) fn silent_run(
    product: &mut SpaceProduct<'_>,
    context: &Context<'_>,
) -> Result<Option<Best>, Error> {
    if !product.shape.can_avoid_observing {
        return Ok(None);
    }
    let graph = &mut silent(product);
    let mut liveness = Liveness::new(graph);
    let Some(start) = liveness.first_live(graph)? else { return Ok(None) };
    let mut best = if context.goal.side == Side::Sup {
        Best::infinite(Infinity::OneBehaviour, None)
    } else {
        Best::finite(0, None)
    };
    context.attain(best.score);
    if (context.wants)(best.score) {
        best.lasso = Some(ProductLasso::of(&lasso_from(graph, &mut liveness, start)?));
    }
    Ok(Some(best))
}

/// Whether an accepting run goes on after `transition`.
#[inline]
pub(super) fn can_go_on(
    product: &mut SpaceProduct<'_>,
    liveness: &mut Liveness,
    transition: Transition,
) -> Result<bool, LimitError> {
    Ok(product.finishes(transition) || liveness.is_live(product, transition.target())?)
}
