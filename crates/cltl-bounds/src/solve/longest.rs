//! The sup, when a run observes its one counter at most once and never resets it.
//!
//! The score is then the length, in increments, of the longest path to an observation after which an
//! accepting run goes on. One pass over the components of the part before the observation finds it. The
//! score is infinite if that part has an accepting cycle, or a cycle with an increment from which such an
//! observation can be reached. The cost is linear in the product, whatever the answer.

use std::ops::ControlFlow;

use cltl_counters::{ActionBits, CounterGraph};
use cltl_graph::{Ball, Filtered, Graph, LimitError, Liveness, Marks, NodeId, Search, Transition, Visitor};
use cltl_logic::Level;

use super::{Best, Context, can_go_on, infinite, lasso_from, silent};
use crate::error::Cause;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;
use crate::{Error, Infinity};

/// The *reach* of a node is 0 if it leads to no observation, and otherwise one more than the most increments
/// on the way to one. This one stands for any number.
const ENDLESS: u32 = (1 << 31) - 1;

#[derive(Clone, Copy, Default)]
struct Summary {
    reach: u32,
    pumps: bool,
    marks: Marks,
}

struct Pass<'p, 'a> {
    product: &'p mut SpaceProduct<'a>,
    after: Liveness,
}

fn reach_through(product: &SpaceProduct<'_>, transition: Transition, reach: u32) -> u32 {
    if reach == 0 { 0 } else { ENDLESS.min(reach + product.actions(transition).increment_bits() as u32) }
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
        let mut kept = first;
        for index in first..out.len() {
            let transition = out[index];
            if !self.product.observes(transition) {
                out[kept] = transition;
                kept += 1;
            } else if summary.reach == 0 && can_go_on(self.product, &mut self.after, transition)? {
                summary.reach = 1;
            }
        }
        out.truncate(kept);
        Ok(())
    }

    #[inline]
    fn merge(&mut self, summary: &mut Summary, other: Summary) {
        summary.reach = summary.reach.max(other.reach);
        summary.pumps |= other.pumps;
        summary.marks |= other.marks;
    }

    #[inline]
    fn inside(&mut self, summary: &mut Summary, transition: Transition) -> ControlFlow<()> {
        summary.pumps |= self.product.actions(transition).increment_bits() != 0;
        summary.marks |= self.product.marks(transition);
        let accepting = summary.marks.contains_all(self.product.required_marks());
        if accepting { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    #[inline]
    fn leaving(&mut self, summary: &mut Summary, transition: Transition, reach: u32) -> ControlFlow<()> {
        summary.reach = summary.reach.max(reach_through(self.product, transition, reach));
        ControlFlow::Continue(())
    }

    #[inline]
    fn finish(&mut self, _: &[NodeId], summary: Summary) -> u32 {
        if summary.pumps && summary.reach > 0 { ENDLESS } else { summary.reach }
    }
}

pub(super) fn longest(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    let starts = product.initial_nodes()?;
    let mut search = Search::new(product.node_bound());
    let mut pass = Pass { after: Liveness::new(product), product };
    let (mut best, mut best_start) = (0, NodeId::default());
    for start in starts {
        let Some(reach) = search.run(&mut pass, start)? else {
            return starving(pass.product, &search, start, context);
        };
        if reach > best {
            (best, best_start) = (reach, start);
            context.goal.attain(if reach == ENDLESS {
                Level::Infinite
            } else {
                Level::Finite(u64::from(reach - 1))
            });
            if reach == ENDLESS && !pass.product.shape.can_avoid_observing {
                break;
            }
        }
    }
    let score = u64::from(best.saturating_sub(1));
    Ok(match best {
        0 => Best::no_run(Side::Sup),
        ENDLESS if (context.wants)(Level::Infinite) => {
            drop((search, pass.after));
            infinite::pumped(pass.product, Some(best_start), context)?.ok_or(Cause::LostRun)?
        }
        ENDLESS => Best::infinite(Infinity::NoCommonBound, None),
        _ if (context.wants)(Level::Finite(score)) => {
            Best::finite(score, Some(retrace(pass, &search, best_start)?))
        }
        _ => Best::finite(score, None),
    })
}

/// The search from `start` met an accepting cycle. No finished node leads to one.
fn starving(
    product: &mut SpaceProduct<'_>,
    search: &Search<Summary>,
    start: NodeId,
    context: &Context<'_>,
) -> Result<Best, Error> {
    context.goal.attain(Level::Infinite);
    let mut lasso = None;
    if (context.wants)(Level::Infinite) {
        let mut before = silent(product);
        let mut open =
            Filtered::new(&mut before, |_, _, transition| search.result(transition.target()).is_none());
        let mut liveness = Liveness::new(&open);
        lasso = Some(ProductLasso::of(&lasso_from(&mut open, &mut liveness, start)?));
    }
    Ok(Best::infinite(Infinity::OneBehaviour, lasso))
}

/// Follows transitions that lose no reach, by a shortest path from each increment to the next.
fn retrace(pass: Pass<'_, '_>, search: &Search<Summary>, start: NodeId) -> Result<ProductLasso, Error> {
    let Pass { product, mut after } = pass;
    let mut ball = Ball::new(product);
    let (mut at, mut path) = (start, Vec::new());
    while path.last().is_none_or(|&last| !product.observes(last)) {
        let reach = search.result(at);
        let loses_nothing = |product: &SpaceProduct<'_>, _, to: Transition| {
            if product.observes(to) {
                reach == Some(1) && (product.finishes(to) || after.known(to.target()) == Some(true))
            } else {
                search.result(to.target()).map(|ahead| reach_through(product, to, ahead)) == reach
            }
        };
        let graph = &mut Filtered::new(product, loses_nothing);
        let leg =
            ball.shortest_path(graph, &[at], |graph, _, to| graph.actions(to).counters().next().is_some())?;
        let leg = leg.ok_or(Cause::LostRun)?;
        at = leg.end();
        path.extend(leg.transitions);
    }
    Ok(ProductLasso::joined(start, path, &lasso_from(product, &mut after, at)?))
}
