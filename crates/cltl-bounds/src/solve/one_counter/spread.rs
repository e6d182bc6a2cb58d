//! The best counter value with which each node can be reached, on runs that are still worth `n`.
//!
//! A better value allows every continuation that a worse one does, so one number for each node is enough.
//! Small values spread first for an inf, as in Dijkstra's algorithm. For a sup the nodes go in topological
//! order, and a cycle that increments without clearing lifts the value straight to `n`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cltl_counters::{ActionBits, CounterGraph};
use cltl_graph::{
    Ball, Components, Filtered, Graph, LimitError, NodeId, NodeTable, Remarked, Transition, reserve,
};

use super::rounds::Rounds;
use crate::question::Side;
use crate::witness::MAX_STEPS;

/// One way to reach a node. Arrivals are never changed, so each keeps a valid path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arrival {
    by: Transition,
    /// The arrival that it continues. A seed continues itself.
    from: u32,
    pub(super) seed: u32,
    value: u32,
    pumped: bool,
}

impl Arrival {
    pub(super) fn node(&self) -> NodeId {
        self.by.target()
    }
}

pub(super) struct Spread {
    side: Side,
    n: u32,
    pub(super) arrivals: Vec<Arrival>,
    /// One more than the best value of each node.
    best: NodeTable,
    queue: BinaryHeap<(u64, Reverse<u32>)>,
    transitions: Vec<Transition>,
}

/// The transitions that keep the counter, marked where they increment it.
fn growth<'g, 'p, 'a>(
    graph: &'g mut Rounds<'p, 'a>,
) -> Remarked<'g, Rounds<'p, 'a>, impl Fn(&Rounds<'p, 'a>, Transition) -> bool + use<'p, 'a>> {
    Remarked::new(graph, |graph: &Rounds<'p, 'a>, to| graph.actions(to).increment_bits() != 0)
}

impl Spread {
    /// `cycles` numbers the components without clearing transitions, and is shared by all spreads.
    pub(super) fn new(
        graph: &mut Rounds<'_, '_>,
        cycles: &mut Components,
        (side, n): (Side, u32),
        seeds: &[NodeId],
    ) -> Result<Self, LimitError> {
        let best = NodeTable::new(graph.node_bound());
        let mut spread =
            Self { side, n, arrivals: Vec::new(), best, queue: BinaryHeap::new(), transitions: Vec::new() };
        for (index, &node) in seeds.iter().enumerate() {
            let (by, from) = (Transition::new(node, 0), spread.arrivals.len() as u32);
            spread.offer(graph, cycles, Arrival { by, from, seed: index as u32, value: 0, pumped: false })?;
        }
        Ok(spread)
    }

    /// The next arrival to continue, skipping those that a better one has replaced.
    pub(super) fn pop(&mut self) -> Option<u32> {
        std::iter::from_fn(|| self.queue.pop()).map(|(_, Reverse(index))| index).find(|&index| {
            let arrival = &self.arrivals[index as usize];
            self.best.get(arrival.node()) == arrival.value + 1
        })
    }

    /// Continues an arrival along each transition that keeps the run worth `n` and that `follow` approves.
    #[inline]
    pub(super) fn expand(
        &mut self,
        graph: &mut Rounds<'_, '_>,
        cycles: &mut Components,
        from: u32,
        mut follow: impl FnMut(Transition) -> Result<bool, LimitError>,
    ) -> Result<(), LimitError> {
        let Arrival { by, seed, value, .. } = self.arrivals[from as usize];
        self.transitions.clear();
        graph.successors(by.target(), &mut self.transitions)?;
        for index in 0..self.transitions.len() {
            let by = self.transitions[index];
            if let Some(value) = self.after(graph, value, by)
                && follow(by)?
            {
                self.offer(graph, cycles, Arrival { by, from, seed, value, pumped: false })?;
            }
        }
        Ok(())
    }

    /// Whether `transition` can be taken from the best arrival at `source`.
    pub(super) fn allows(&self, graph: &Rounds<'_, '_>, source: NodeId, transition: Transition) -> bool {
        self.best.get(source).checked_sub(1).and_then(|value| self.after(graph, value, transition)).is_some()
    }

    #[inline]
    fn after(&self, graph: &Rounds<'_, '_>, value: u32, transition: Transition) -> Option<u32> {
        let actions = graph.actions(transition);
        let value = if actions.reset_bits() == 0 { value } else { 0 } + actions.increment_bits() as u32;
        let too_poor = if self.side == Side::Sup { value < self.n } else { value > self.n };
        match self.side {
            _ if actions.observe_bits() != 0 => (!too_poor).then_some(0),
            Side::Sup => Some(value.min(self.n)),
            Side::Inf if too_poor && graph.committed(transition) != 0 => None,
            Side::Inf => Some(value.min(self.n + 1)),
        }
    }

    #[inline]
    fn offer(
        &mut self,
        graph: &mut Rounds<'_, '_>,
        cycles: &mut Components,
        mut new: Arrival,
    ) -> Result<(), LimitError> {
        let best = self.best.get(new.node());
        let priority = match self.side {
            Side::Inf if (1..=new.value + 1).contains(&best) => return Ok(()),
            Side::Inf => u64::from(!new.value),
            Side::Sup if best > new.value => return Ok(()),
            Side::Sup => {
                let mut growth = growth(graph);
                let keeping = &mut Filtered::new(&mut growth, |graph, _, to| {
                    graph.inner().actions(to).cleared_bits() == 0
                });
                let component = cycles.visit(keeping, new.node())?;
                if new.value < self.n && cycles.is_accepting(component) {
                    (new.value, new.pumped) = (self.n, true);
                }
                u64::from(component) << 32 | u64::from(new.value)
            }
        };
        self.best.set(new.node(), new.value + 1)?;
        self.queue.push((priority, Reverse(NodeId::checked(self.arrivals.len())?.index() as u32)));
        reserve(&mut self.arrivals, 1)?;
        self.arrivals.push(new);
        Ok(())
    }

    /// Appends the product transitions that lead to an arrival from its seed.
    pub(super) fn write_path(
        &self,
        graph: &mut Rounds<'_, '_>,
        cycles: &Components,
        ball: &mut Ball,
        last: u32,
        path: &mut Vec<Transition>,
    ) -> Result<(), LimitError> {
        let earlier = |&index: &u32| Some(self.arrivals[index as usize].from).filter(|&from| from != index);
        let chain: Vec<u32> = std::iter::successors(Some(last), earlier).collect();
        for &index in chain.iter().rev() {
            let arrival = self.arrivals[index as usize];
            if arrival.from != index {
                path.push(graph.base(arrival.by));
            }
            if arrival.pumped {
                let component = cycles.get(arrival.node());
                let mut growth = growth(graph);
                let inside = &mut Filtered::new(&mut growth, |graph, _, to| {
                    graph.inner().actions(to).cleared_bits() == 0 && cycles.get(to.target()) == component
                });
                let turn = ball.cycle(inside, arrival.node())?;
                let gain = turn.iter().filter(|&&to| graph.actions(to).increment_bits() != 0).count();
                let steps = turn.len().saturating_mul((self.n as usize).div_ceil(gain.max(1)));
                LimitError::ensure("steps in a witness", MAX_STEPS, path.len().saturating_add(steps))?;
                path.extend(turn.iter().cycle().take(steps).map(|&to| graph.base(to)));
            }
        }
        Ok(())
    }
}
