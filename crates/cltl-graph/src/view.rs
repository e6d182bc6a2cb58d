//! Views of a graph: with some transitions hidden, or with another acceptance.

use crate::{Duties, Graph, LimitError, Marks, NodeId, Transition};

/// The transitions of a graph for which a test, given the graph and the source, holds.
#[derive(Debug)]
pub struct Filtered<'a, G: ?Sized, F> {
    graph: &'a mut G,
    keep: F,
}

impl<'a, G: Graph + ?Sized, F: Fn(&G, NodeId, Transition) -> bool> Filtered<'a, G, F> {
    /// Hides the transitions that `keep` rejects.
    pub fn new(graph: &'a mut G, keep: F) -> Self {
        Self { graph, keep }
    }

    /// The graph underneath.
    pub fn inner(&self) -> &G {
        self.graph
    }
}

impl<G: Graph + ?Sized, F: Fn(&G, NodeId, Transition) -> bool> Graph for Filtered<'_, G, F> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        self.graph.initial_nodes()
    }

    #[inline]
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let first = out.len();
        self.graph.successors(node, out)?;
        let mut kept = first;
        for index in first..out.len() {
            let transition = out[index];
            out[kept] = transition;
            kept += usize::from((self.keep)(self.graph, node, transition));
        }
        out.truncate(kept);
        Ok(())
    }

    #[inline]
    fn marks(&self, transition: Transition) -> Marks {
        self.graph.marks(transition)
    }

    fn required_marks(&self) -> Marks {
        self.graph.required_marks()
    }

    fn node_bound(&self) -> usize {
        self.graph.node_bound()
    }

    #[inline]
    fn duties(&self) -> Option<&dyn Duties> {
        self.graph.duties()
    }
}

/// A graph whose accepting runs are those with infinitely many transitions that pass a test.
#[derive(Debug)]
pub struct Remarked<'a, G, F> {
    graph: &'a mut G,
    test: F,
}

impl<'a, G: Graph, F: Fn(&G, Transition) -> bool> Remarked<'a, G, F> {
    /// Replaces the marks and duties of `graph` by one mark, on the transitions that pass `test`.
    pub fn new(graph: &'a mut G, test: F) -> Self {
        Self { graph, test }
    }

    /// The graph underneath.
    pub fn inner(&self) -> &G {
        self.graph
    }
}

impl<G: Graph, F: Fn(&G, Transition) -> bool> Graph for Remarked<'_, G, F> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        self.graph.initial_nodes()
    }

    #[inline]
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        self.graph.successors(node, out)
    }

    #[inline]
    fn marks(&self, transition: Transition) -> Marks {
        Marks::from_bits((self.test)(self.graph, transition).into())
    }

    fn required_marks(&self) -> Marks {
        Marks::from_bits(1)
    }

    fn node_bound(&self) -> usize {
        self.graph.node_bound()
    }
}
