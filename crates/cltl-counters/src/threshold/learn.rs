//! From a dead component of a threshold graph to prospects of its base nodes.
//!
//! Each transition of a dead node misses the threshold, leads to a node that is refuted, or stays in the component. With none of the last kind,
//! the reasons add up to a prospect exactly. Otherwise an accepting run must leave the component somewhere, and is worth no more than
//! the best of the ways out.

use cltl_graph::{LimitError, NodeId};

use super::prospects::Worth;
use super::{Scratch, Threshold};
use crate::{Counter, CounterGraph, Effect, counters_in};

impl<G: CounterGraph> Threshold<'_, G> {
    /// Learns from `component`, a whole strongly connected component at which no accepting run starts.
    pub fn bury(&mut self, component: &[NodeId]) -> Result<(), LimitError> {
        let mut scratch = std::mem::take(&mut self.scratch);
        match *component {
            [node] if self.explain(node, component, &mut scratch)? => {
                self.prospects.learn(self.base_node(node), &scratch.prospect)?;
            }
            _ => self.bury_cycles(component.to_vec(), &mut scratch)?,
        }
        self.scratch = scratch;
        Ok(())
    }

    fn bury_cycles(&mut self, mut members: Vec<NodeId>, scratch: &mut Scratch) -> Result<(), LimitError> {
        members.sort_unstable();
        let scale = self.scale;
        let (mut best, mut matters) = (scale.nothing, vec![false; self.base.counter_count()]);
        for &node in &members {
            self.explain(node, &members, scratch)?;
            best = scale.better(best, scale.worth(&scratch.prospect, self.nodes.values(node)));
            for (matters, &offset) in matters.iter_mut().zip(&scratch.prospect[1..]) {
                *matters |= offset != scale.nothing;
            }
        }
        for &node in &members {
            scale.spread(&mut scratch.prospect, best, self.nodes.values(node));
            for (_, offset) in
                matters.iter().zip(&mut scratch.prospect[1..]).filter(|(matters, _)| !**matters)
            {
                *offset = scale.nothing;
            }
            self.prospects.learn(self.base_node(node), &scratch.prospect)?;
        }
        Ok(())
    }

    /// Writes the prospect of the runs from `node` that at once leave `members`, which are sorted. Returns whether all runs do.
    fn explain(
        &mut self,
        node: NodeId,
        members: &[NodeId],
        scratch: &mut Scratch,
    ) -> Result<bool, LimitError> {
        let Scratch { transitions, next, prospect, .. } = scratch;
        let (scale, mut all_leave) = (self.scale, true);
        prospect.clear();
        prospect.resize(1 + self.base.counter_count(), scale.nothing);
        self.base.successors(self.base_node(node), transitions)?;
        for transition in transitions.drain(..) {
            let (effect, target) = (self.base.effect(transition), transition.target());
            let missing = self.step(node, transition, &effect, next);
            if missing == 0 {
                self.lift(target, next)?;
            }
            let miss = self.worst_miss(node, &effect, missing);
            let is_tighter = |worth| miss.is_none_or(|(_, _, seen)| !scale.beats(worth, seen));
            match (self.refutation(target, next), miss) {
                (Some((then, worth)), _) if is_tighter(worth) => {
                    scale.allow_step(prospect, &effect, then);
                }
                (_, Some((counter, offset, _))) => scale.allow_count(prospect, &effect, counter, offset),
                _ if self.nodes.find(target, next).is_some_and(|to| members.binary_search(&to).is_ok()) => {
                    all_leave = false;
                }
                // The target is dead, and the prospect that said why has made room for others.
                _ => {
                    let mut then = vec![0; prospect.len()];
                    scale.spread(&mut then, self.just_short(), next);
                    scale.allow_step(prospect, &effect, &then);
                }
            }
        }
        Ok(all_leave)
    }

    /// Of the counters that are `missing` the threshold, the one that is worth least, with its offset and that worth.
    #[inline]
    fn worst_miss(&self, node: NodeId, effect: &Effect, missing: u64) -> Option<(Counter, Worth, Worth)> {
        let miss = |counter: Counter| {
            let observed = effect.actions.observes(counter);
            let offset = if observed { effect.closing as Worth - 1 } else { self.scale.least_offset };
            let count = effect.count(counter, self.nodes.values(node)[counter.index()]);
            (counter, offset, offset.saturating_add_unsigned(count))
        };
        counters_in(missing).map(miss).min_by_key(|&(_, _, worth)| self.scale.merit(worth))
    }
}
