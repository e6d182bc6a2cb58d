//! Whether some run with one counter is worth `n`, with one number for each node and not `n` copies of it.
//!
//! A run that stops observing only has to reach, within the threshold, a node from which an accepting run
//! observes nothing. A run that observes for ever closes infinitely many [rounds](rounds::Rounds), and
//! after each it stands at an *anchor*, a node with the counter at 0. So it exists exactly when some
//! reachable anchors lie on a cycle of "reaches, closing one round".
//!
//! One [spread](spread::Spread) from the initial nodes finds the anchors. Each later one starts from all the
//! anchors that are left and notes, for each, an anchor that reaches it. If those notes form a cycle, that is
//! the run. If not, some anchor was reached by none and is dropped, along with every anchor that is no longer
//! on a cycle of usable transitions. No anchor of a true cycle is ever dropped, so an empty set means no run.
//!
//! In the worst case each spread drops one anchor. Explicit values cost at most `n` copies of the product, so
//! they take over when a few spreads have not been enough and more than `n` anchors are left.

mod rounds;
mod spread;

use cltl_counters::{CounterGraph, Demand};
use cltl_graph::{
    Ball, Components, Filtered, Graph, LimitError, Liveness, NodeId, NodeMap, NodeTable, Transition,
};

use self::rounds::Rounds;
use self::spread::{ArrivalNumber, Spread};
use super::explicit::explicit;
use super::runs::{lasso_from, silent};
use crate::Error;
use crate::product::{ProductLasso, SpaceProduct};
use crate::question::Side;

/// How many spreads from the anchors are tried before a small `n` is left to the search over explicit values.
const PATIENCE: usize = 3;

/// What the searches for different `n` share.
pub(super) struct OneCounter {
    side: Side,
    /// The nodes from which an accepting run observes nothing.
    silent: Liveness,
    /// The components of the transitions that keep the counter.
    cycles: Components,
}

/// How an anchor is entered: an arrival of some spread, and the transition that closes the round.
#[derive(Clone, Copy)]
struct Entry {
    from: ArrivalNumber,
    by: Transition,
}

impl OneCounter {
    pub(super) fn new(product: &mut SpaceProduct<'_>, side: Side) -> Self {
        Self {
            side,
            silent: Liveness::new(product),
            cycles: Components::new(Rounds::new(product).node_bound()),
        }
    }

    /// A run that is worth `n` or better.
    pub(super) fn probe(
        &mut self,
        product: &mut SpaceProduct<'_>,
        n: u64,
    ) -> Result<Option<ProductLasso>, Error> {
        let demand = Demand::new(self.side.semantics(), n, product.least_closing());
        let values = n / product.unit();
        let graph = &mut Rounds::new(product);
        let starts = graph.initial_nodes()?;
        let mut first = Spread::new(graph, &mut self.cycles, demand, &starts)?;
        let mut seen = NodeTable::<bool>::new(graph.node_bound());
        // Each anchor, as the way to it from an initial node.
        let mut anchors: Vec<Entry> = Vec::new();
        while let Some(from) = first.pop() {
            let node = graph.base_node(first.node(from));
            if self.silent.is_live(&mut silent(graph.product), node)? {
                let path = self.path_from(&starts, graph, &first, from)?;
                return Ok(Some(path.then(&lasso_from(&mut silent(graph.product), &mut self.silent, node)?)));
            }
            first.expand(graph, &mut self.cycles, from, |by| {
                if Rounds::closes(by) && !seen.get(by.target()) {
                    seen.set(by.target(), true)?;
                    anchors.push(Entry { from, by });
                }
                Ok(true)
            })?;
        }
        drop(seen);

        let mut spreads = 0;
        while !anchors.is_empty() {
            if spreads >= PATIENCE && values < anchors.len() as u64 {
                drop(first);
                return explicit(graph.product, self.side, n);
            }
            let (spread, entries) = self.connect(graph, demand, &anchors)?;
            if let Some(cycle) = find_cycle(anchors.len(), |anchor| Some(spread.seed(entries[anchor]?.from)))
            {
                let knot = anchors[cycle[0]];
                let mut run = self.path_from(&starts, graph, &first, knot.from)?;
                run.transitions.push(graph.base(knot.by));
                run.cycle_start = run.transitions.len();
                let mut ball = Ball::new(graph);
                for entry in cycle.iter().rev().filter_map(|&anchor| entries[anchor]) {
                    spread.write_path(graph, &self.cycles, &mut ball, entry.from, &mut run)?;
                    run.transitions.push(graph.base(entry.by));
                }
                return Ok(Some(run));
            }
            let reached = anchors.iter().zip(&entries).filter(|(_, entry)| entry.is_some());
            anchors = on_cycles(graph, &spread, reached.map(|(anchor, _)| *anchor))?;
            spreads += 1;
        }
        Ok(None)
    }

    /// Spreads from all the anchors at once, up to the end of the round, and notes one way into each.
    fn connect(
        &mut self,
        graph: &mut Rounds<'_, '_>,
        demand: Demand,
        anchors: &[Entry],
    ) -> Result<(Spread, Vec<Option<Entry>>), LimitError> {
        let nodes: Vec<NodeId> = anchors.iter().map(|anchor| anchor.by.target()).collect();
        let mut positions = NodeMap::<u32>::new(graph.node_bound());
        (0..).zip(&nodes).try_for_each(|(position, &node)| positions.insert(node, position))?;
        let mut spread = Spread::new(graph, &mut self.cycles, demand, &nodes)?;
        let mut entries = vec![None; anchors.len()];
        while let Some(from) = spread.pop() {
            spread.expand(graph, &mut self.cycles, from, |by| {
                if Rounds::closes(by)
                    && let Some(anchor) = positions.get(by.target())
                {
                    entries[anchor as usize].get_or_insert(Entry { from, by });
                }
                Ok(!Rounds::closes(by))
            })?;
        }
        Ok((spread, entries))
    }

    /// The path to an arrival of the first spread, from the initial node of the product that it comes from.
    fn path_from(
        &self,
        starts: &[NodeId],
        graph: &mut Rounds<'_, '_>,
        first: &Spread,
        arrival: ArrivalNumber,
    ) -> Result<ProductLasso, LimitError> {
        let (mut run, mut ball) =
            (ProductLasso::starting_at(graph.base_node(starts[first.seed(arrival)])), Ball::new(graph));
        first.write_path(graph, &self.cycles, &mut ball, arrival, &mut run)?;
        Ok(run)
    }
}

/// Those of `anchors` that lie on a cycle of transitions that `spread` can take, and that closes a round.
fn on_cycles(
    graph: &mut Rounds<'_, '_>,
    spread: &Spread,
    anchors: impl Iterator<Item = Entry>,
) -> Result<Vec<Entry>, LimitError> {
    let mut components = Components::new(graph.node_bound());
    let usable = &mut Filtered::new(graph, |graph, source, by| spread.allows(graph, source, by));
    let mut left = Vec::new();
    for anchor in anchors {
        let component = components.visit(usable, anchor.by.target())?;
        if components.is_accepting(component) {
            left.push(anchor);
        }
    }
    Ok(left)
}

/// A cycle of a partial function on `0..count`, in the order of the function and from its lowest element.
fn find_cycle(count: usize, next: impl Fn(usize) -> Option<usize>) -> Option<Vec<usize>> {
    let mut visitor = vec![usize::MAX; count];
    for start in 0..count {
        let mut at = Some(start);
        while let Some(unvisited) = at.filter(|&at| visitor[at] == usize::MAX) {
            visitor[unvisited] = start;
            at = next(unvisited);
        }
        if let Some(knot) = at.filter(|&at| visitor[at] == start) {
            let around = |from| {
                std::iter::successors(Some(from), |&at| next(at).filter(|&next| next != from))
                    .collect::<Vec<_>>()
            };
            return around(knot).into_iter().min().map(around);
        }
    }
    None
}
