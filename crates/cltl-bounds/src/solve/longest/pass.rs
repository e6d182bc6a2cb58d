//! The pass over the components of the part before the observation.

use std::ops::ControlFlow;

use cltl_counters::CounterGraph;
use cltl_graph::{Graph, LimitError, Liveness, NodeId, Transition, Visitor};

use super::reach::{Results, Summary};
use crate::product::SpaceProduct;
use crate::solve::runs::can_go_on;

pub(super) struct Pass<'p, 'a> {
    pub(super) product: &'p mut SpaceProduct<'a>,
    pub(super) after: Liveness,
    pub(super) results: Results,
}

/// Hands the transitions of `out` from `first` on to `observed`, and keeps those for which it says no.
#[inline]
pub(super) fn take_observations(
    out: &mut Vec<Transition>,
    first: usize,
    mut observed: impl FnMut(Transition) -> Result<bool, LimitError>,
) -> Result<(), LimitError> {
    let mut kept = first;
    for index in first..out.len() {
        let transition = out[index];
        out[kept] = transition;
        kept += usize::from(!observed(transition)?);
    }
    out.truncate(kept);
    Ok(())
}

impl Visitor for Pass<'_, '_> {
    type Summary = Summary;

    #[inline]
    fn expand(
        &mut self,
        node: NodeId,
        summary: &mut Summary,
        out: &mut Vec<Transition>,
    ) -> Result<(), LimitError> {
        let first = out.len();
        self.product.successors(node, out)?;
        take_observations(out, first, |transition| {
            if !self.product.observes(transition) {
                return Ok(false);
            }
            let closing = Some(self.product.effect(transition).closing);
            if closing > summary.reach && can_go_on(self.product, &mut self.after, transition)? {
                summary.reach = closing;
            }
            Ok(true)
        })
    }

    #[inline]
    fn merge(&mut self, summary: &mut Summary, other: Summary) {
        summary.merge(other);
    }

    #[inline]
    fn inside(&mut self, summary: &mut Summary, transition: Transition) -> ControlFlow<()> {
        summary.add_inside(self.product, transition)
    }

    #[inline]
    fn leaving(&mut self, summary: &mut Summary, transition: Transition, result: u32) -> ControlFlow<()> {
        summary.add_leaving(self.product, transition, self.results.reach(result))
    }

    #[inline]
    fn finish(&mut self, _: &[NodeId], summary: Summary) -> Result<u32, LimitError> {
        self.results.of(summary)
    }
}
