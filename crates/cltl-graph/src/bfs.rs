//! Breadth-first search, with the paths that it finds.

use crate::{Graph, LimitError, NodeId, NodeTable, Transition, reserve};

/// A finite path.
#[derive(Clone, Debug)]
pub struct Path {
    /// Where it starts.
    pub start: NodeId,
    /// What it follows.
    pub transitions: Vec<Transition>,
}

impl Path {
    /// Where it ends.
    pub fn end(&self) -> NodeId {
        self.transitions.last().map_or(self.start, |last| last.target())
    }
}

const NO_PARENT: u32 = u32::MAX;

/// The nodes near some sources, in order of distance, each with a shortest path to it.
///
/// One ball serves many searches, each at a cost that depends only on what it visits.
#[derive(Debug)]
pub struct Ball {
    /// The transition by which each node was found, and the position of its source.
    found: Vec<(Transition, u32)>,
    /// One more than the position of each node.
    positions: NodeTable,
    expanded: usize,
    scratch: Vec<Transition>,
}

impl Ball {
    /// An empty ball, for the nodes of `graph`.
    pub fn new(graph: &(impl Graph + ?Sized)) -> Self {
        Self {
            found: Vec::new(),
            positions: NodeTable::new(graph.node_bound()),
            expanded: 0,
            scratch: Vec::new(),
        }
    }

    pub(crate) fn restart(&mut self, sources: &[NodeId]) -> Result<(), LimitError> {
        self.found.drain(..).try_for_each(|found| self.positions.set(found.0.target(), 0))?;
        self.expanded = 0;
        sources.iter().try_for_each(|&source| self.add(Transition::new(source, 0), NO_PARENT))
    }

    /// A shortest path from one of `sources` whose last transition, with its source, meets `goal`.
    pub fn shortest_path<G: Graph + ?Sized>(
        &mut self,
        graph: &mut G,
        sources: &[NodeId],
        goal: impl Fn(&G, NodeId, Transition) -> bool,
    ) -> Result<Option<Path>, LimitError> {
        self.restart(sources)?;
        self.grow(graph, usize::MAX, goal)
    }

    /// A short cycle from `knot` that meets every required mark, where `graph` is strongly connected
    /// and has them all. It goes by shortest paths from mark to mark.
    pub fn cycle<G: Graph>(&mut self, graph: &mut G, knot: NodeId) -> Result<Vec<Transition>, LimitError> {
        let mut cycle: Vec<Transition> = Vec::new();
        let mut missing = graph.required_marks();
        let mut at = knot;
        while !missing.is_empty() || at != knot || cycle.is_empty() {
            let leg = self.shortest_path(graph, &[at], |graph, _, transition| {
                if missing.is_empty() {
                    transition.target() == knot
                } else {
                    !(graph.marks(transition) & missing).is_empty()
                }
            })?;
            let Some(leg) = leg else { break };
            at = leg.end();
            missing = leg
                .transitions
                .iter()
                .fold(missing, |missing, &transition| missing - graph.marks(transition));
            cycle.extend(leg.transitions);
        }
        Ok(cycle)
    }

    #[inline]
    fn add(&mut self, transition: Transition, parent: u32) -> Result<(), LimitError> {
        if self.positions.get(transition.target()) == 0 {
            reserve(&mut self.found, 1)?;
            self.found.push((transition, parent));
            self.positions.set(transition.target(), self.found.len() as u32)?;
        }
        Ok(())
    }

    /// The nodes whose transitions have been followed, nearest first.
    pub(crate) fn expanded(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.found[..self.expanded].iter().map(|found| found.0.target())
    }

    pub(crate) fn is_expanded(&self, node: NodeId) -> bool {
        (1..=self.expanded).contains(&(self.positions.get(node) as usize))
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.expanded == self.found.len()
    }

    /// Expands nodes until `count` have been, or a transition meets `goal`. Returns the path that ends in it.
    pub(crate) fn grow<G: Graph + ?Sized>(
        &mut self,
        graph: &mut G,
        count: usize,
        goal: impl Fn(&G, NodeId, Transition) -> bool,
    ) -> Result<Option<Path>, LimitError> {
        while self.expanded < count.min(self.found.len()) {
            let node = self.found[self.expanded].0.target();
            self.scratch.clear();
            graph.successors(node, &mut self.scratch)?;
            for index in 0..self.scratch.len() {
                let transition = self.scratch[index];
                if goal(graph, node, transition) {
                    let mut path = self.path_to(node);
                    path.transitions.push(transition);
                    return Ok(Some(path));
                }
                self.add(transition, self.expanded as u32)?;
            }
            self.expanded += 1;
        }
        Ok(None)
    }

    /// A shortest path to a node of the ball.
    pub(crate) fn path_to(&self, node: NodeId) -> Path {
        let mut transitions = Vec::new();
        let (mut last, mut parent) = self.found[self.positions.get(node) as usize - 1];
        while parent != NO_PARENT {
            transitions.push(last);
            (last, parent) = self.found[parent as usize];
        }
        transitions.reverse();
        Path { start: last.target(), transitions }
    }
}
