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

use cltl_graph::{Ball, Components, Filtered, Graph, LimitError, Liveness, NodeId, NodeTable, Transition};

use self::rounds::Rounds;
use self::spread::Spread;
use super::bisect::explicit;
use super::{lasso_from, silent};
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
    from: u32,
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
    pub(super) fn lasso(
        &mut self,
        product: &mut SpaceProduct<'_>,
        n: u64,
    ) -> Result<Option<ProductLasso>, Error> {
        LimitError::ensure("counted steps", NodeId::LIMIT, usize::try_from(n).unwrap_or(usize::MAX))?;
        let threshold = (self.side, n as u32);
        let graph = &mut Rounds::new(product);
        let starts = graph.initial_nodes()?;
        let mut first = Spread::new(graph, &mut self.cycles, threshold, &starts)?;
        let mut seen = NodeTable::new(graph.node_bound());
        // Each anchor, as the way to it from an initial node.
        let mut anchors: Vec<Entry> = Vec::new();
        while let Some(from) = first.pop() {
            let node = graph.base_node(first.arrivals[from as usize].node());
            if self.silent.is_live(&mut silent(graph.product), node)? {
                let (start, path) = self.path_from(&starts, graph, &first, from)?;
                let rest = lasso_from(&mut silent(graph.product), &mut self.silent, node)?;
                return Ok(Some(ProductLasso::joined(start, path, &rest)));
            }
            first.expand(graph, &mut self.cycles, from, |by| {
                if Rounds::closes(by) && seen.get(by.target()) == 0 {
                    seen.set(by.target(), 1)?;
                    anchors.push(Entry { from, by });
                }
                Ok(true)
            })?;
        }
        drop(seen);

        for repeat in 0.. {
            if anchors.is_empty() {
                break;
            }
            if repeat >= PATIENCE && n < anchors.len() as u64 {
                drop(first);
                return explicit(graph.product, self.side, n);
            }
            let nodes: Vec<NodeId> = anchors.iter().map(|anchor| anchor.by.target()).collect();
            let (spread, entries) = self.connect(graph, threshold, &nodes)?;
            let previous =
                |anchor: usize| Some(spread.arrivals[entries[anchor]?.from as usize].seed as usize);
            if let Some(cycle) = find_cycle(nodes.len(), previous) {
                let knot = anchors[cycle[0]];
                let (start, mut transitions) = self.path_from(&starts, graph, &first, knot.from)?;
                transitions.push(graph.base(knot.by));
                let cycle_start = transitions.len();
                let mut ball = Ball::new(graph);
                for entry in cycle.iter().rev().filter_map(|&anchor| entries[anchor]) {
                    spread.write_path(graph, &self.cycles, &mut ball, entry.from, &mut transitions)?;
                    transitions.push(graph.base(entry.by));
                }
                return Ok(Some(ProductLasso { start, transitions, cycle_start, loops: Vec::new() }));
            }
            let mut components = Components::new(graph.node_bound());
            let usable = &mut Filtered::new(graph, |graph, source, by| spread.allows(graph, source, by));
            let mut left = Vec::new();
            for (anchor, _) in anchors.iter().zip(&entries).filter(|(_, entry)| entry.is_some()) {
                let component = components.visit(usable, anchor.by.target())?;
                if components.is_accepting(component) {
                    left.push(*anchor);
                }
            }
            anchors = left;
        }
        Ok(None)
    }

    /// Spreads from all the anchors at once, up to the end of the round, and notes one way into each.
    fn connect(
        &mut self,
        graph: &mut Rounds<'_, '_>,
        threshold: (Side, u32),
        anchors: &[NodeId],
    ) -> Result<(Spread, Vec<Option<Entry>>), LimitError> {
        let mut positions = NodeTable::new(graph.node_bound());
        anchors.iter().zip(1..).try_for_each(|(&node, position)| positions.set(node, position))?;
        let mut spread = Spread::new(graph, &mut self.cycles, threshold, anchors)?;
        let mut entries = vec![None; anchors.len()];
        while let Some(from) = spread.pop() {
            spread.expand(graph, &mut self.cycles, from, |by| {
                if Rounds::closes(by)
                    && let Some(anchor) = positions.get(by.target()).checked_sub(1)
                {
                    entries[anchor as usize].get_or_insert(Entry { from, by });
                }
                Ok(!Rounds::closes(by))
            })?;
        }
        Ok((spread, entries))
    }

    /// The initial node of the product under an arrival of the first spread, and the path from there.
    fn path_from(
        &self,
        starts: &[NodeId],
        graph: &mut Rounds<'_, '_>,
        first: &Spread,
        arrival: u32,
    ) -> Result<(NodeId, Vec<Transition>), LimitError> {
        let (mut path, mut ball) = (Vec::new(), Ball::new(graph));
        first.write_path(graph, &self.cycles, &mut ball, arrival, &mut path)?;
        Ok((graph.base_node(starts[first.arrivals[arrival as usize].seed as usize]), path))
    }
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
