//! Reading a best run off the reaches.

use cltl_counters::{ActionBits, CounterGraph};
use cltl_graph::{Ball, Filtered, NodeId, Remarked, Search, Transition};

use super::pass::Pass;
use super::reach::{ENDLESS, Reach, Results, Summary, reach_through};
use crate::Error;
use crate::error::Cause;
use crate::product::{ProductLasso, SpaceProduct};
use crate::solve::runs::{lasso_from, silent};

/// A run that is being read off a finished pass.
pub(super) struct Retrace<'p, 'a> {
    pass: Pass<'p, 'a>,
    search: Search<Summary>,
    ball: Ball,
    run: ProductLasso,
}

impl<'p, 'a> Retrace<'p, 'a> {
    /// Starts at the first of `starts` with this `reach`, which is the nearest to the initial states of the system.
    pub(super) fn from_first(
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
    pub(super) fn heaviest(mut self) -> Result<ProductLasso, Error> {
        while self.run.transitions.last().is_none_or(|&last| !self.pass.product.observes(last)) {
            let reach = self.pass.results.reach(self.search.result(self.end()).ok_or(Cause::LostRun)?);
            self.follow(reach, |product, _, _, to| product.actions(to).counters().next().is_some())?;
        }
        self.finish()
    }

    /// Goes to the nearest component that pumps, round it, and on to the nearest observation.
    pub(super) fn pumping(mut self, turns: usize) -> Result<ProductLasso, Error> {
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
