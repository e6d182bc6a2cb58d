//! Breadth-first search, with the paths that it finds.

use crate::{Graph, LimitError, NodeId, NodeMap, Transition, internal_error, reserve};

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
    /// The position of each node in `found`.
    positions: NodeMap<u32>,
    expanded: usize,
    scratch: Vec<Transition>,
}

impl Ball {
    /// An empty ball, for the nodes of `graph`.
    pub fn new(graph: &(impl Graph + ?Sized)) -> Self {
        Self {
            found: Vec::new(),
            positions: NodeMap::new(graph.node_bound()),
            expanded: 0,
            scratch: Vec::new(),
        }
    }

    pub(crate) fn restart(&mut self, sources: &[NodeId]) -> Result<(), LimitError> {
        self.found.drain(..).try_for_each(|found| self.positions.remove(found.0.target()))?;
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

    #[inline]
    fn add(&mut self, transition: Transition, parent: u32) -> Result<(), LimitError> {
        if self.positions.get(transition.target()).is_none() {
            reserve(&mut self.found, 1)?;
            self.positions.insert(transition.target(), self.found.len() as u32)?;
            self.found.push((transition, parent));
        }
        Ok(())
    }

    /// The nodes whose transitions have been followed, nearest first.
    pub(crate) fn expanded(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.found[..self.expanded].iter().map(|found| found.0.target())
    }

    pub(crate) fn is_expanded(&self, node: NodeId) -> bool {
        self.positions.get(node).is_some_and(|position| (position as usize) < self.expanded)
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
                    let mut path = self.path_to(node)?;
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
    pub(crate) fn path_to(&self, node: NodeId) -> Result<Path, LimitError> {
        let position = self
            .positions
            .get(node)
            .ok_or_else(|| internal_error("a path was asked to a node outside the ball"))?;
        let mut transitions = Vec::new();
        let (mut last, mut parent) = self.found[position as usize];
        while parent != NO_PARENT {
            transitions.push(last);
            (last, parent) = self.found[parent as usize];
        }
        transitions.reverse();
        Ok(Path { start: last.target(), transitions })
    }
}
