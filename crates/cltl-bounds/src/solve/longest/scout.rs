//! The ordinary part of the pass, on several threads.
//!
//! Scouts only fill in results that the pass would find. They leave it everything that has an effect besides: an
//! accepting cycle, a result that must be listed, and an observation after which something is left to check. So the
//! score and the witness do not depend on them.
//!
//! A scout may be in a component that another has just finished. That one has no increment inside or no observation ahead,
//! so all its nodes have one reach, and a transition inside it adds just that if it is taken as leaving.

use std::ops::ControlFlow;

use cltl_counters::CounterGraph;
use cltl_graph::{LimitError, Meter, NodeId, Phase, Search, Transition, Visitor, internal_error};

use super::pass::{Pass, take_observations};
use super::reach::{Results, Summary};
use crate::options::Settings;
use crate::product::{SharedProduct, SpaceProduct};

/// Fewer states than this are not worth a thread. It is also the first pause, in starts.
const FEW: usize = 1 << 12;

/// When to send scouts. Each time that they give up, the pass goes on alone for twice as long.
pub(super) struct Scouts<'s> {
    settings: &'s Settings,
    /// They go when at most this many starts are left.
    due: usize,
    pause: usize,
}

impl<'s> Scouts<'s> {
    pub(super) fn new(settings: &'s Settings, product: &SpaceProduct<'_>) -> Self {
        let due = if settings.threads > 1 && product.system_states() >= FEW { usize::MAX } else { 0 };
        Self { settings, due, pause: FEW }
    }

    /// Call it before the pass takes the last of the starts that are `left`.
    #[inline]
    pub(super) fn send_if_due(
        &mut self,
        search: &mut Search<Summary>,
        pass: &mut Pass<'_, '_>,
        left: &[NodeId],
    ) -> Result<(), LimitError> {
        if left.len() > self.due || search.result(left[left.len() - 1]).is_some() {
            return Ok(());
        }
        (self.due, self.pause) = (left.len().saturating_sub(self.pause), 2 * self.pause);
        let Some(shared) = pass.product.shared()? else { return Ok(()) };
        let (results, meter) = (&pass.results, Meter::new(&self.settings.limits, Phase::Searching));
        search.scout(left, self.settings.threads, || Scout { shared, results, meter: meter.clone() })
    }
}

struct Scout<'p, 'a> {
    shared: SharedProduct<'p, 'a>,
    results: &'p Results,
    meter: Meter,
}

/// The error of a scout goes nowhere: the pass meets a real limit by itself.
fn left_to_the_pass() -> LimitError {
    internal_error("a scout has given up")
}

impl Visitor for Scout<'_, '_> {
    type Summary = Summary;

    #[inline]
    fn expand(
        &mut self,
        node: NodeId,
        summary: &mut Summary,
        out: &mut Vec<Transition>,
    ) -> Result<(), LimitError> {
        let (first, product) = (out.len(), self.shared.product);
        self.meter.tick()?;
        self.shared.successors(node, out);
        take_observations(out, first, |transition| match product.observes(transition) {
            false => Ok(false),
            true if product.finishes(transition) => {
                summary.reach = summary.reach.max(Some(product.effect(transition).closing));
                Ok(true)
            }
            true => Err(left_to_the_pass()),
        })
    }

    #[inline]
    fn merge(&mut self, summary: &mut Summary, other: Summary) {
        summary.merge(other);
    }

    #[inline]
    fn inside(&mut self, summary: &mut Summary, transition: Transition) -> ControlFlow<()> {
        summary.add_inside(self.shared.product, transition)
    }

    #[inline]
    fn leaving(&mut self, summary: &mut Summary, transition: Transition, result: u32) -> ControlFlow<()> {
        summary.add_leaving(self.shared.product, transition, self.results.reach(result))
    }

    #[inline]
    fn finish(&mut self, _: &[NodeId], summary: Summary) -> Result<u32, LimitError> {
        Results::unlisted(summary).ok_or_else(left_to_the_pass)
    }
}
