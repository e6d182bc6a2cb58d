//! The strongly connected components of a draft, and what their cycles accept.

use cltl_automata::Marks;
use cltl_automata::graph::{Graph, NodeId, Transition};
use cltl_graph::Components;

use super::{Draft, DraftEdge};
use crate::context::{Context, Limited};
use crate::set::Set;

/// What the runs that stay in a component can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cycles {
    /// There are none.
    None,
    /// They all make one promise for ever.
    Rejecting,
    /// One of them is accepting.
    Accepting,
}

/// The components, numbered so that no edge leads to a higher number.
pub(crate) struct Partition {
    /// The component of each state.
    pub(crate) component: Vec<usize>,
    /// For each component with a cycle, the promises that every edge inside it makes.
    pub(crate) broken: Vec<Option<Set<u32>>>,
}

/// The edges that pass a test. A draft may have more sets than [`Marks`] holds, so none is shown.
struct Skeleton<'a, F>(&'a Draft, F);

impl<F: Fn(usize, &DraftEdge) -> bool> Graph for Skeleton<'_, F> {
    fn initial_nodes(&mut self) -> Limited<Vec<NodeId>> {
        (0..self.0.states.len()).map(NodeId::checked).collect()
    }

    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Limited<()> {
        let edges = self.0.states[node.index()].edges.iter().filter(|edge| self.1(node.index(), edge));
        out.extend(edges.map(|edge| Transition::new(NodeId::new(edge.target as u32), 0)));
        Ok(())
    }

    fn marks(&self, _: Transition) -> Marks {
        Marks::NONE
    }

    fn required_marks(&self) -> Marks {
        Marks::NONE
    }

    fn node_bound(&self) -> usize {
        self.0.states.len()
    }
}

impl Partition {
    pub(crate) fn of(context: &mut Context, draft: &Draft) -> Limited<Self> {
        Self::of_edges(context, draft, |_, _| true)
    }

    /// The components of the edges that `keep`, given the source too, holds for.
    pub(crate) fn of_edges(
        context: &mut Context,
        draft: &Draft,
        keep: impl Fn(usize, &DraftEdge) -> bool,
    ) -> Limited<Self> {
        context.spend(draft.size())?;
        let mut skeleton = Skeleton(draft, &keep);
        let mut found = Components::of(&mut skeleton)?;
        let number = |state| Ok(found.visit(&mut skeleton, NodeId::new(state as u32))? as usize);
        let component = (0..draft.states.len()).map(number).collect::<Limited<Vec<_>>>()?;
        let mut broken: Vec<Option<Set<u32>>> = vec![None; found.count()];
        for (source, state) in draft.states.iter().enumerate() {
            for edge in &state.edges {
                if component[source] == component[edge.target] && keep(source, edge) {
                    let common = broken[component[source]].get_or_insert_with(|| edge.promises.clone());
                    common.retain(|promise| edge.promises.has(promise));
                }
            }
        }
        Ok(Self { component, broken })
    }

    pub(crate) fn count(&self) -> usize {
        self.broken.len()
    }

    /// The cycles of the component of `state`.
    pub(crate) fn cycles(&self, state: usize) -> Cycles {
        match &self.broken[self.component[state]] {
            None => Cycles::None,
            Some(promises) if promises.is_empty() => Cycles::Accepting,
            Some(_) => Cycles::Rejecting,
        }
    }

    /// The cycles of the component that an edge lies inside, if any.
    pub(crate) fn cycles_through(&self, source: usize, edge: &DraftEdge) -> Cycles {
        if self.component[source] == self.component[edge.target] { self.cycles(source) } else { Cycles::None }
    }

    /// The states by rising component. Within one, those found last come first.
    pub(crate) fn sinks_first(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.component.len()).rev().collect();
        order.sort_by_key(|&state| self.component[state]);
        order
    }

    /// For each accepting component, the promises made inside it.
    pub(crate) fn promises(&self, draft: &Draft) -> Vec<Set<u32>> {
        let mut promises = vec![Set::default(); self.count()];
        for (source, state) in draft.states.iter().enumerate() {
            for edge in
                state.edges.iter().filter(|edge| self.cycles_through(source, edge) == Cycles::Accepting)
            {
                edge.promises.iter().for_each(|&promise| promises[self.component[source]].insert(promise));
            }
        }
        promises
    }
}
