//! Strongly connected components, by the path-based search of Gabow and Couvreur.
//!
//! Each transition is looked at once, and is reported as inside a component or as leaving it. A visitor
//! folds those reports into a summary per component, so acceptance, reachability and longest paths all
//! come out of the one pass. Components finish sinks first: whatever a component leads to has finished
//! before it. The search is linear, keeps four bytes a node besides its stacks, and does not recurse.

use std::ops::ControlFlow;

use crate::{LimitError, NodeId, NodeTable, Transition};

/// Set in the table for a finished node, beside its result. An open node has its position plus one.
const FINISHED: u32 = 1 << 31;

/// Supplies a graph to a [`Search`] and hears what it finds.
pub trait Visitor {
    /// What is known of an unfinished component.
    type Summary: Copy + Default;

    /// Appends the transitions of `node` to `out`. `summary` is that of the node alone.
    fn expand(
        &mut self,
        node: NodeId,
        summary: &mut Self::Summary,
        out: &mut Vec<Transition>,
    ) -> Result<(), LimitError>;

    /// Two parts turn out to be one component.
    fn merge(&mut self, summary: &mut Self::Summary, other: Self::Summary);

    /// `transition` lies on a cycle of the component. `Break` interrupts the search.
    fn inside(&mut self, summary: &mut Self::Summary, transition: Transition) -> ControlFlow<()>;

    /// `transition` leads to a finished component with this `result`. `Break` interrupts the search.
    fn leaving(
        &mut self,
        _summary: &mut Self::Summary,
        _transition: Transition,
        _result: u32,
    ) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// After each cycle that is closed: `nodes` are the component so far, and are strongly connected. `Break`
    /// interrupts the search.
    #[inline]
    fn connected(
        &mut self,
        _summary: &mut Self::Summary,
        _nodes: &[NodeId],
    ) -> Result<ControlFlow<()>, LimitError> {
        Ok(ControlFlow::Continue(()))
    }

    /// The component is complete. Returns its result, which must be below `2^31`.
    fn finish(&mut self, nodes: &[NodeId], summary: Self::Summary) -> Result<u32, LimitError>;
}

/// The first node of an unfinished component.
#[derive(Clone, Debug)]
struct Root<S> {
    position: u32,
    entry: Transition,
    summary: S,
}

/// A node on the depth-first path.
#[derive(Clone, Copy, Debug)]
struct Frame {
    position: u32,
    first_pending: usize,
}

/// A search that remembers its results, so that it can be asked about one node after another.
#[derive(Clone, Debug, Default)]
pub struct Search<S> {
    table: NodeTable,
    /// The nodes of the unfinished components, in the order of their discovery.
    open: Vec<NodeId>,
    roots: Vec<Root<S>>,
    frames: Vec<Frame>,
    pending: Vec<Transition>,
}

impl<S: Copy + Default> Search<S> {
    /// A search over nodes that are expected to stay below `bound`.
    pub fn new(bound: usize) -> Self {
        Self { table: NodeTable::new(bound), ..Self::default() }
    }

    /// The result of the component of `node`, if it has finished.
    #[inline]
    pub fn result(&self, node: NodeId) -> Option<u32> {
        self.table.get(node).checked_sub(FINISHED)
    }

    /// Finishes everything that `start` leads to and returns its result, or `None` if interrupted.
    /// After an interruption, call [`abandon`](Self::abandon) before going on.
    #[inline]
    pub fn run<V: Visitor<Summary = S>>(
        &mut self,
        visitor: &mut V,
        start: NodeId,
    ) -> Result<Option<u32>, LimitError> {
        match self.result(start) {
            None => self.search(visitor, start),
            finished => Ok(finished),
        }
    }

    fn search<V: Visitor<Summary = S>>(
        &mut self,
        visitor: &mut V,
        start: NodeId,
    ) -> Result<Option<u32>, LimitError> {
        let mut flow = self.enter(visitor, Transition::new(start, 0))?;
        while let (ControlFlow::Continue(()), Some(&frame)) = (flow, self.frames.last()) {
            let next = if self.pending.len() > frame.first_pending { self.pending.pop() } else { None };
            flow = match next.map(|transition| (transition, self.table.get(transition.target()))) {
                Some((transition, 0)) => self.enter(visitor, transition)?,
                Some((transition, seen)) => self.meet(visitor, transition, seen)?,
                None => self.leave(visitor, frame)?,
            };
        }
        Ok(if flow.is_break() { None } else { self.result(start) })
    }

    #[inline]
    fn enter<V: Visitor<Summary = S>>(
        &mut self,
        visitor: &mut V,
        entry: Transition,
    ) -> Result<ControlFlow<()>, LimitError> {
        self.open.push(entry.target());
        let position = self.open.len() as u32;
        self.table.set(entry.target(), position)?;
        let first_pending = self.pending.len();
        let mut summary = S::default();
        visitor.expand(entry.target(), &mut summary, &mut self.pending)?;
        self.roots.push(Root { position, entry, summary });
        self.frames.push(Frame { position, first_pending });
        // Settling known targets before descending closes cycles early and keeps the stack small.
        let mut kept = first_pending;
        for index in first_pending..self.pending.len() {
            let transition = self.pending[index];
            match self.table.get(transition.target()) {
                0 => {
                    self.pending[kept] = transition;
                    kept += 1;
                }
                seen if self.meet(visitor, transition, seen)?.is_break() => {
                    return Ok(ControlFlow::Break(()));
                }
                _ => {}
            }
        }
        self.pending.truncate(kept);
        Ok(ControlFlow::Continue(()))
    }

    /// Handles a transition to a node that has been seen.
    #[inline]
    fn meet<V: Visitor<Summary = S>>(
        &mut self,
        visitor: &mut V,
        transition: Transition,
        seen: u32,
    ) -> Result<ControlFlow<()>, LimitError> {
        let mut top = self.roots.len() - 1;
        if seen >= FINISHED {
            return Ok(visitor.leaving(&mut self.roots[top].summary, transition, seen - FINISHED));
        }
        // The whole cycle is merged before an interruption is honoured, so the component is connected.
        let mut interrupted = false;
        while self.roots[top].position > seen {
            let Root { entry, summary, .. } = self.roots[top];
            self.roots.truncate(top);
            top -= 1;
            visitor.merge(&mut self.roots[top].summary, summary);
            interrupted |= visitor.inside(&mut self.roots[top].summary, entry).is_break();
        }
        let Root { position, summary, .. } = &mut self.roots[top];
        if visitor.inside(summary, transition).is_break() || interrupted {
            return Ok(ControlFlow::Break(()));
        }
        visitor.connected(summary, &self.open[*position as usize - 1..])
    }

    #[inline]
    fn leave<V: Visitor<Summary = S>>(
        &mut self,
        visitor: &mut V,
        frame: Frame,
    ) -> Result<ControlFlow<()>, LimitError> {
        self.frames.pop();
        let Some(root) = self.roots.pop_if(|root| root.position == frame.position) else {
            return Ok(ControlFlow::Continue(()));
        };
        let first = root.position as usize - 1;
        let result = visitor.finish(&self.open[first..], root.summary)?;
        self.close(first, result)?;
        Ok(match self.roots.last_mut() {
            Some(parent) => visitor.leaving(&mut parent.summary, root.entry, result),
            None => ControlFlow::Continue(()),
        })
    }

    #[inline]
    fn close(&mut self, first: usize, result: u32) -> Result<(), LimitError> {
        self.open.drain(first..).try_for_each(|node| self.table.set(node, FINISHED | result))
    }

    /// Forgets the results of these finished nodes.
    pub(crate) fn forget(&mut self, nodes: &[NodeId]) -> Result<(), LimitError> {
        nodes.iter().try_for_each(|&node| self.table.set(node, 0))
    }

    /// Ends an interrupted search, giving `result` to every unfinished node. Each of them can reach the
    /// place of the interruption.
    pub fn abandon(&mut self, result: u32) -> Result<(), LimitError> {
        self.roots.clear();
        self.frames.clear();
        self.pending.clear();
        self.close(0, result)
    }
}
