//! The best counter value with which each node can be reached, on runs that are still worth `n`.
//!
//! A better value allows every continuation that a worse one does, so one number for each node is enough.
//! Small values spread first for an inf, as in Dijkstra's algorithm. For a sup the nodes go in topological
//! order, and a cycle that increments without clearing lifts the value straight to the ceiling.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cltl_counters::{ActionBits, Counter, CounterGraph, Demand, Semantics};
use cltl_graph::{
    Ball, Components, Filtered, Graph, LimitError, NodeId, NodeMap, Remarked, Transition, reserve,
};

use super::rounds::Rounds;
use crate::product::{ProductLasso, Repeat};

/// A position in the list of the arrivals of a spread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ArrivalNumber(u32);

/// One way to reach a node. Arrivals are never changed, so each keeps a valid path.
#[derive(Clone, Copy, Debug)]
struct Arrival {
    by: Transition,
    /// The arrival that it continues. A seed continues itself.
    from: ArrivalNumber,
    /// Which of the seeds it comes from.
    seed: u32,
    value: u64,
    /// Whether the value comes from going round a cycle here.
    pumped: bool,
}

/// The greatest goes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    /// For a sup, the component of the node: no transition that keeps the counter leads to a greater one.
    component: u32,
    /// The better the value, the greater.
    merit: u64,
    arrival: Reverse<ArrivalNumber>,
}

pub(super) struct Spread {
    counter: Counter,
    demand: Demand,
    arrivals: Vec<Arrival>,
    best: NodeMap<u64>,
    queue: BinaryHeap<Turn>,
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
        demand: Demand,
        seeds: &[NodeId],
    ) -> Result<Self, LimitError> {
        let (counter, best) = (Counter::new(0)?, NodeMap::new(graph.node_bound()));
        let mut spread = Self {
            counter,
            demand,
            arrivals: Vec::new(),
            best,
            queue: BinaryHeap::new(),
            transitions: Vec::new(),
        };
        for (seed, &node) in (0..).zip(seeds) {
            let (by, from) = (Transition::new(node, 0), spread.next_number()?);
            spread.offer(graph, cycles, Arrival { by, from, seed, value: 0, pumped: false })?;
        }
        Ok(spread)
    }

    fn next_number(&self) -> Result<ArrivalNumber, LimitError> {
        Ok(ArrivalNumber(NodeId::checked(self.arrivals.len())?.index() as u32))
    }

    #[inline]
    fn arrival(&self, number: ArrivalNumber) -> Arrival {
        self.arrivals[number.0 as usize]
    }

    /// Where an arrival is.
    pub(super) fn node(&self, number: ArrivalNumber) -> NodeId {
        self.arrival(number).by.target()
    }

    /// The position among the seeds of the one that an arrival comes from.
    pub(super) fn seed(&self, number: ArrivalNumber) -> usize {
        self.arrival(number).seed as usize
    }

    /// The next arrival to continue, skipping those that a better one has replaced.
    pub(super) fn pop(&mut self) -> Option<ArrivalNumber> {
        while let Some(Turn { arrival: Reverse(number), .. }) = self.queue.pop() {
            if self.best.get(self.node(number)) == Some(self.arrival(number).value) {
                return Some(number);
            }
        }
        None
    }

    /// Continues an arrival along each transition that keeps the run worth `n` and that `follow` approves.
    #[inline]
    pub(super) fn expand(
        &mut self,
        graph: &mut Rounds<'_, '_>,
        cycles: &mut Components,
        from: ArrivalNumber,
        mut follow: impl FnMut(Transition) -> Result<bool, LimitError>,
    ) -> Result<(), LimitError> {
        let Arrival { by, seed, value, .. } = self.arrival(from);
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
        self.best.get(source).and_then(|value| self.after(graph, value, transition)).is_some()
    }

    #[inline]
    fn after(&self, graph: &Rounds<'_, '_>, value: u64, transition: Transition) -> Option<u64> {
        self.demand.after(self.counter, value, &graph.effect(transition), || graph.committed(transition) != 0)
    }

    /// Keeps `new` if no arrival at its node is as good.
    #[inline]
    fn offer(
        &mut self,
        graph: &mut Rounds<'_, '_>,
        cycles: &mut Components,
        mut new: Arrival,
    ) -> Result<(), LimitError> {
        let (node, sup) = (new.by.target(), self.demand.semantics() == Semantics::Sup);
        let merit = |value: u64| if sup { value } else { u64::MAX - value };
        if self.best.get(node).is_some_and(|best| merit(best) >= merit(new.value)) {
            return Ok(());
        }
        let mut component = 0;
        if sup {
            let mut growth = growth(graph);
            let keeping =
                &mut Filtered::new(&mut growth, |graph, _, to| graph.inner().actions(to).cleared_bits() == 0);
            component = cycles.visit(keeping, node)?;
            if new.value < self.demand.ceiling() && cycles.is_accepting(component) {
                (new.value, new.pumped) = (self.demand.ceiling(), true);
            }
        }
        self.best.insert(node, new.value)?;
        self.queue.push(Turn { component, merit: merit(new.value), arrival: Reverse(self.next_number()?) });
        reserve(&mut self.arrivals, 1)?;
        self.arrivals.push(new);
        Ok(())
    }

    /// Appends to `run` the product transitions that lead to an arrival from its seed. A pump is listed once, as a repeat.
    pub(super) fn write_path(
        &self,
        graph: &mut Rounds<'_, '_>,
        cycles: &Components,
        ball: &mut Ball,
        last: ArrivalNumber,
        run: &mut ProductLasso,
    ) -> Result<(), LimitError> {
        let earlier =
            |&number: &ArrivalNumber| Some(self.arrival(number).from).filter(|&from| from != number);
        let chain: Vec<ArrivalNumber> = std::iter::successors(Some(last), earlier).collect();
        for &number in chain.iter().rev() {
            let (arrival, node) = (self.arrival(number), self.node(number));
            if arrival.from != number {
                run.transitions.push(graph.base(arrival.by));
            }
            if arrival.pumped {
                let mut growth = growth(graph);
                let inside = &mut Filtered::new(&mut growth, |graph, _, to| {
                    graph.inner().actions(to).cleared_bits() == 0
                        && cycles.get(to.target()) == cycles.get(node)
                });
                let turn = ball.cycle(inside, node)?;
                let gain = turn.iter().fold(0, |count, &to| graph.effect(to).count(self.counter, count));
                let first = run.transitions.len();
                run.transitions.extend(turn.iter().map(|&to| graph.base(to)));
                run.repeats.push(Repeat {
                    steps: first..run.transitions.len(),
                    times: self.demand.ceiling().div_ceil(gain),
                });
            }
        }
        Ok(())
    }
}
