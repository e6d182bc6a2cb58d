//! The sup, when a run observes its one counter at most once and never resets it.
//!
//! The score then comes from the heaviest path to an observation after which an accepting run goes on. One pass over the
//! components of the part before the observation finds it. The score is infinite if that part has an accepting cycle, or a
//! cycle with an increment from which such an observation can be reached. The cost is linear in the product, whatever the answer.

use std::ops::ControlFlow;

use cltl_counters::{ActionBits, CounterGraph, MAX_COUNT};
use cltl_graph::{
    Ball, Filtered, Graph, LimitError, Liveness, Marks, NodeId, Remarked, Search, Transition, Visitor,
    reserve,
};
use cltl_logic::Level;

use super::context::{Best, Context};
use super::infinite::turns_in_a_loop;
use super::runs::{can_go_on, lasso_from, silent, silent_run};
use crate::error::Cause;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;
use crate::{Error, Infinity};

/// The most that the increments from a node and the closing of an observation can add up to, which is one more than the score.
/// It is `None` if the node leads to no observation.
type Reach = Option<u64>;

/// A reach that stands for any number.
const ENDLESS: Reach = Some(u64::MAX);

#[inline]
fn reach_through(product: &SpaceProduct<'_>, transition: Transition, ahead: Reach) -> Reach {
    let effect = product.effect(transition);
    let gain = if effect.actions.increment_bits() == 0 { 0 } else { effect.weight };
    if ahead == ENDLESS { ENDLESS } else { ahead.map(|ahead| (ahead + gain).min(2 * MAX_COUNT)) }
}

/// Reaches as the results of a search, which have 31 bits. A small one is its own result, and the others are listed.
struct Results {
    listed: Vec<Reach>,
}

impl Results {
    /// Results from here on are positions in the list.
    const LISTED: u32 = 1 << 30;
    const NOWHERE: u32 = Self::LISTED;
    /// Any other result with an endless reach belongs to one component, which has an increment on a cycle.
    const TOWARDS_A_PUMP: u32 = Self::LISTED + 1;

    fn new() -> Self {
        Self { listed: vec![None, ENDLESS] }
    }

    #[inline]
    fn of(&mut self, summary: Summary) -> Result<u32, LimitError> {
        match summary.reach {
            None => Ok(Self::NOWHERE),
            _ if summary.pumps => self.list(ENDLESS),
            ENDLESS => Ok(Self::TOWARDS_A_PUMP),
            Some(small) if small < Self::LISTED.into() => Ok(small as u32),
            large => self.list(large),
        }
    }

    fn list(&mut self, reach: Reach) -> Result<u32, LimitError> {
        LimitError::ensure("components with a large count", Self::LISTED as usize, self.listed.len() + 1)?;
        reserve(&mut self.listed, 1)?;
        self.listed.push(reach);
        Ok(Self::LISTED + self.listed.len() as u32 - 1)
    }

    #[inline]
    fn reach(&self, result: u32) -> Reach {
        result.checked_sub(Self::LISTED).map_or(Some(result.into()), |index| self.listed[index as usize])
    }

    fn is_pump(&self, result: u32) -> bool {
        result != Self::TOWARDS_A_PUMP && self.reach(result) == ENDLESS
    }
}

#[derive(Clone, Copy, Default)]
struct Summary {
    reach: Reach,
    pumps: bool,
    marks: Marks,
}

struct Pass<'p, 'a> {
    product: &'p mut SpaceProduct<'a>,
    after: Liveness,
    results: Results,
    /// Whether a cycle with all the marks is accepting. With duties it need not be, and such runs are sought beforehand.
    marks_decide: bool,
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
                continue;
            }
            let closing = Some(self.product.effect(transition).closing);
            if closing > summary.reach && can_go_on(self.product, &mut self.after, transition)? {
                summary.reach = closing;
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
        let accepting = self.marks_decide && summary.marks.contains_all(self.product.required_marks());
        if accepting { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    #[inline]
    fn leaving(&mut self, summary: &mut Summary, transition: Transition, result: u32) -> ControlFlow<()> {
        summary.reach =
            summary.reach.max(reach_through(self.product, transition, self.results.reach(result)));
        ControlFlow::Continue(())
    }

    #[inline]
    fn finish(&mut self, _: &[NodeId], summary: Summary) -> Result<u32, LimitError> {
        self.results.of(summary)
    }
}

fn score_of(reach: Reach) -> Level {
    if reach == ENDLESS {
        Level::Infinite
    } else {
        reach.and_then(|reach| reach.checked_sub(1)).map_or(Level::None, Level::Finite)
    }
}

pub(super) fn longest(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    let marks_decide = product.duties().is_none();
    if !marks_decide && let Some(starving) = silent_run(product, context)? {
        return Ok(starving);
    }
    let may_starve = marks_decide && product.shape.can_avoid_observing;
    let starts = product.initial_nodes()?;
    let mut search = Search::new(product.node_bound());
    let mut pass = Pass { after: Liveness::new(product), product, results: Results::new(), marks_decide };
    // Most edges lead to later states. Taking those first keeps the search shallow, and its reads close together.
    let mut best = None;
    for &start in starts.iter().rev() {
        let Some(result) = search.run(&mut pass, start)? else {
            drop(search);
            return Ok(silent_run(pass.product, context)?.ok_or(Cause::LostRun)?);
        };
        if pass.results.reach(result) > best {
            best = pass.results.reach(result);
            context.attain(score_of(best));
            if best == ENDLESS && !may_starve {
                break;
            }
        }
    }
    let score = score_of(best);
    if score == Level::None {
        return Ok(Best::no_run(Side::Sup));
    }
    let mut lasso = None;
    if (context.wants)(score) {
        let retrace = Retrace::from_first(pass, search, &starts, best)?;
        lasso = Some(if best == ENDLESS {
            retrace.pumping(turns_in_a_loop(context))?
        } else {
            retrace.heaviest()?
        });
    }
    Ok(Best { score, infinity: (best == ENDLESS).then_some(Infinity::NoCommonBound), lasso })
}

/// A run that is being read off a finished pass.
struct Retrace<'p, 'a> {
    pass: Pass<'p, 'a>,
    search: Search<Summary>,
    ball: Ball,
    run: ProductLasso,
}

impl<'p, 'a> Retrace<'p, 'a> {
    /// Starts at the first of `starts` with this `reach`, which is the nearest to the initial states of the system.
    fn from_first(
        mut pass: Pass<'p, 'a>,
        mut search: Search<Summary>,
        starts: &[NodeId],
        reach: Reach,
    ) -> Result<Self, Error> {
        for &start in starts {
            let result = search.run(&mut pass, start)?.ok_or(Cause::LostRun)?;
            if pass.results.reach(result) == reach {
                return Ok(Self {
                    ball: Ball::new(pass.product),
                    pass,
                    search,
                    run: ProductLasso::starting_at(start),
                });
            }
        }
        Err(Cause::LostRun.into())
    }

    fn end(&self) -> NodeId {
        self.run.transitions.last().map_or(self.run.start, |last| last.target())
    }

    /// Adds a shortest path to a transition that meets `goal`, along those whose own reach is at least `least`.
    fn follow(
        &mut self,
        least: Reach,
        goal: impl Fn(&SpaceProduct<'_>, &Results, Option<u32>, Transition) -> bool,
    ) -> Result<(), Error> {
        let at = self.end();
        let (Pass { product, after, results, .. }, search) = (&mut self.pass, &self.search);
        let reach_of = |product: &SpaceProduct<'_>, to: Transition| {
            if product.observes(to) {
                (product.finishes(to) || after.known(to.target()) == Some(true))
                    .then(|| product.effect(to).closing)
            } else {
                reach_through(product, to, results.reach(search.result(to.target())?))
            }
        };
        let graph =
            &mut Filtered::new(*product, |product: &SpaceProduct<'_>, _, to| reach_of(product, to) >= least);
        let leg = self.ball.shortest_path(graph, &[at], |graph, _, to| {
            goal(graph.inner(), results, search.result(to.target()), to)
        })?;
        self.run.transitions.extend(leg.ok_or(Cause::LostRun)?.transitions);
        Ok(())
    }

    fn finish(mut self) -> Result<ProductLasso, Error> {
        let end = self.end();
        Ok(self.run.then(&lasso_from(self.pass.product, &mut self.pass.after, end)?))
    }

    /// Follows transitions that lose no reach, by a shortest path from each increment to the next.
    fn heaviest(mut self) -> Result<ProductLasso, Error> {
        while self.run.transitions.last().is_none_or(|&last| !self.pass.product.observes(last)) {
            let reach = self.pass.results.reach(self.search.result(self.end()).ok_or(Cause::LostRun)?);
            self.follow(reach, |product, _, _, to| product.actions(to).counters().next().is_some())?;
        }
        self.finish()
    }

    /// Goes to the nearest component that pumps, round it, and on to the nearest observation.
    fn pumping(mut self, turns: usize) -> Result<ProductLasso, Error> {
        if !self.search.result(self.end()).is_some_and(|result| self.pass.results.is_pump(result)) {
            self.follow(ENDLESS, |_, results, result, _| {
                result.is_some_and(|result| results.is_pump(result))
            })?;
        }
        let (knot, search) = (self.end(), &self.search);
        let turn = {
            let before = &mut silent(self.pass.product);
            let inside =
                &mut Filtered::new(before, |_, _, to| search.result(to.target()) == search.result(knot));
            self.ball.cycle(
                &mut Remarked::new(inside, |graph, to| graph.actions(to).increment_bits() != 0),
                knot,
            )?
        };
        let first = self.run.transitions.len();
        self.run.transitions.extend(turn.repeat(turns));
        self.run.loops.push(first..self.run.transitions.len());
        self.follow(Some(0), |product, _, _, to| product.observes(to))?;
        self.finish()
    }
}
