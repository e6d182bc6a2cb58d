//! The inf, when a run observes its one counter at most once and never resets it.
//!
//! The score then comes from the lightest path to an observation after which an accepting run goes on, or is 0 if some accepting
//! run observes nothing. Dijkstra's algorithm finds it, with one bucket for each distance. Without weights there are two
//! buckets at a time, and the cost is linear.

use std::collections::BTreeMap;

use cltl_counters::{ActionBits, CounterGraph, MAX_COUNT};
use cltl_graph::{Graph, Liveness, NodeMap, Transition, reserve};
use cltl_logic::Level;

use super::context::{Best, Context};
use super::runs::{can_go_on, lasso_from, silent_run};
use crate::Error;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;

/// A position in the list of settled nodes.
#[derive(Clone, Copy)]
struct Settled(u32);

/// A way into a node: a transition from a settled one, or none at all for an initial node.
#[derive(Clone, Copy)]
struct Entry {
    by: Transition,
    from: Option<Settled>,
}

pub(super) fn shortest(product: &mut SpaceProduct<'_>, context: &Context<'_>) -> Result<Best, Error> {
    if let Some(best) = silent_run(product, context)? {
        return Ok(best);
    }
    let mut search = Dijkstra {
        after: Liveness::new(product),
        distances: NodeMap::new(product.node_bound()),
        least_closing: product.least_closing(),
        product,
        settled: Vec::new(),
        best: None,
        scratch: Vec::new(),
    };
    search.run()?;
    let Some((total, last)) = search.best else { return Ok(Best::no_run(Side::Inf)) };
    let score = total.saturating_sub(1);
    context.attain(Level::Finite(score));
    Ok(Best::finite(score, (context.wants)(Level::Finite(score)).then(|| search.retrace(last)).transpose()?))
}

struct Dijkstra<'p, 'a> {
    product: &'p mut SpaceProduct<'a>,
    after: Liveness,
    least_closing: u64,
    /// The least distance at which each node has been queued.
    distances: NodeMap<u64>,
    settled: Vec<Entry>,
    /// The best observation so far, with its distance and closing added up.
    best: Option<(u64, Entry)>,
    scratch: Vec<Transition>,
}

impl Dijkstra<'_, '_> {
    fn run(&mut self) -> Result<(), Error> {
        let starts = self.product.initial_nodes()?;
        starts.iter().try_for_each(|&node| self.distances.insert(node, 0))?;
        let first = starts.into_iter().map(|node| Entry { by: Transition::new(node, 0), from: None });
        let mut buckets: BTreeMap<u64, Vec<Entry>> = [(0, first.collect())].into();
        while let Some((distance, mut bucket)) = buckets.pop_first() {
            // The bucket grows as it is read, by the transitions that add nothing.
            let mut next = 0;
            while let Some(&entry) = bucket.get(next) {
                if self.best.is_some_and(|(total, _)| total <= distance + self.least_closing) {
                    return Ok(());
                }
                if self.distances.get(entry.by.target()) == Some(distance) {
                    self.settle(entry, distance, |farther, entry| {
                        if farther == distance { &mut bucket } else { buckets.entry(farther).or_default() }
                            .push(entry);
                    })?;
                }
                next += 1;
            }
        }
        Ok(())
    }

    /// Notes the observations from the node of `entry`, and has the nodes that it brings nearer queued.
    #[inline]
    fn settle(
        &mut self,
        entry: Entry,
        distance: u64,
        mut queue: impl FnMut(u64, Entry),
    ) -> Result<(), Error> {
        let from = Some(Settled(self.settled.len() as u32));
        reserve(&mut self.settled, 1)?;
        self.settled.push(entry);
        self.product.successors(entry.by.target(), &mut self.scratch)?;
        for by in self.scratch.drain(..) {
            let effect = self.product.effect(by);
            if effect.actions.observe_bits() != 0 {
                let total = distance + effect.closing;
                if self.best.is_none_or(|(best, _)| total < best)
                    && can_go_on(self.product, &mut self.after, by)?
                {
                    self.best = Some((total, Entry { by, from }));
                }
                continue;
            }
            let gain = if effect.actions.increment_bits() == 0 { 0 } else { effect.weight };
            let farther = (distance + gain).min(2 * MAX_COUNT);
            if self.distances.get(by.target()).is_none_or(|known| farther < known) {
                self.distances.insert(by.target(), farther)?;
                queue(farther, Entry { by, from });
            }
        }
        Ok(())
    }

    fn retrace(&mut self, last: Entry) -> Result<ProductLasso, Error> {
        let rest = lasso_from(self.product, &mut self.after, last.by.target())?;
        let (mut entry, mut transitions) = (last, Vec::new());
        while let Some(Settled(source)) = entry.from {
            transitions.push(entry.by);
            entry = self.settled[source as usize];
        }
        transitions.reverse();
        Ok(ProductLasso { transitions, ..ProductLasso::starting_at(entry.by.target()) }.then(&rest))
    }
}
