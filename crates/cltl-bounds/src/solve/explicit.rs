//! Whether some run is worth `n`, by a search of the graph whose nodes carry the values of the counters.

use cltl_counters::Threshold;
use cltl_graph::{Graph, Lasso, Liveness, NodeId};

use super::runs::lasso_from;
use crate::Error;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;

/// A run that is worth `n` or better.
pub(super) fn explicit(
    product: &mut SpaceProduct<'_>,
    side: Side,
    n: u64,
) -> Result<Option<ProductLasso>, Error> {
    let mut graph = Threshold::new(product, side.semantics(), n);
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
