//! The components of a graph, by number.

use std::ops::ControlFlow;

use hashbrown::HashMap;

use crate::{Graph, LimitError, Marks, NodeId, Search, Transition, Visitor, internal_error};

/// The components of a graph, numbered from 0 as they finish: no transition leads to a higher number.
#[derive(Clone, Debug, Default)]
pub struct Components {
    search: Search<Cycles>,
    accepting: Vec<bool>,
}

/// The marks on the cycles of a component, and whether it has any cycle.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cycles {
    marks: Marks,
    any: bool,
}

impl Cycles {
    pub(crate) fn add(&mut self, marks: Marks) {
        self.merge(Self { marks, any: true });
    }

    pub(crate) fn merge(&mut self, other: Self) {
        self.marks |= other.marks;
        self.any |= other.any;
    }

    pub(crate) fn accept(self, graph: &(impl Graph + ?Sized)) -> bool {
        self.any && self.marks.contains_all(graph.required_marks())
    }
}

struct Numbering<'a, G: ?Sized> {
    graph: &'a mut G,
    accepting: &'a mut Vec<bool>,
}

impl<G: Graph + ?Sized> Visitor for Numbering<'_, G> {
    type Summary = Cycles;

    fn expand(&mut self, node: NodeId, _: &mut Cycles, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        self.graph.successors(node, out)
    }

    fn merge(&mut self, summary: &mut Cycles, other: Cycles) {
        summary.merge(other);
    }

    fn inside(&mut self, summary: &mut Cycles, transition: Transition) -> ControlFlow<()> {
        summary.add(self.graph.marks(transition));
        ControlFlow::Continue(())
    }

    fn finish(&mut self, _: &[NodeId], summary: Cycles) -> Result<u32, LimitError> {
        self.accepting.push(summary.accept(self.graph));
        Ok(self.accepting.len() as u32 - 1)
    }
}

impl Components {
    /// No component yet, for nodes that are expected to stay below `bound`.
    pub fn new(bound: usize) -> Self {
        Self { search: Search::new(bound), accepting: Vec::new() }
    }

    /// The components of everything that the initial nodes of `graph` lead to.
    pub fn of<G: Graph + ?Sized>(graph: &mut G) -> Result<Self, LimitError> {
        let mut components = Self::new(graph.node_bound());
        for node in graph.initial_nodes()? {
            components.visit(graph, node)?;
        }
        Ok(components)
    }

    /// The component of `node`, numbering first whatever it leads to.
    #[inline]
    pub fn visit<G: Graph + ?Sized>(&mut self, graph: &mut G, node: NodeId) -> Result<u32, LimitError> {
        let component = self.search.run(&mut Numbering { graph, accepting: &mut self.accepting }, node)?;
        component.ok_or_else(|| internal_error("the numbering of components was interrupted"))
    }

    /// The [accepting](Self::is_accepting) components among `nodes`, each as its share of them. Both are in the
    /// order of `nodes`.
    pub fn accepting_groups<G: Graph + ?Sized>(
        &mut self,
        graph: &mut G,
        nodes: &[NodeId],
    ) -> Result<Vec<Vec<NodeId>>, LimitError> {
        let (mut places, mut groups) = (HashMap::new(), Vec::new());
        for &node in nodes {
            let component = self.visit(graph, node)?;
            if self.is_accepting(component) {
                let place = *places.entry(component).or_insert(groups.len());
                groups.resize(groups.len().max(place + 1), Vec::new());
                groups[place].push(node);
            }
        }
        Ok(groups)
    }

    /// Starts afresh, given all the nodes that have been visited.
    pub(crate) fn forget(&mut self, visited: &[NodeId]) -> Result<(), LimitError> {
        self.accepting.clear();
        self.search.forget(visited)
    }

    /// The component of `node`, if it has been visited.
    #[inline]
    pub fn get(&self, node: NodeId) -> Option<u32> {
        self.search.result(node)
    }

    /// How many components have been numbered.
    pub fn count(&self) -> usize {
        self.accepting.len()
    }

    /// Whether the component has a cycle through every required mark. Duties play no part.
    pub fn is_accepting(&self, component: u32) -> bool {
        self.accepting.get(component as usize) == Some(&true)
    }
}
