//! The depth-first walk that finds components, over any table of nodes.

use std::ops::ControlFlow;

use super::visitor::Visitor;
use crate::{LimitError, NodeId, NodeTable, Transition};

/// Set in the entry of a finished node, beside its result.
pub(super) const FINISHED: u32 = 1 << 31;

/// An entry for each node: 0 if it is unseen, its position plus one while it is open, and then its result.
pub(super) trait Table {
    fn entry(&self, node: NodeId) -> u32;
    fn open(&mut self, node: NodeId, position: u32) -> Result<(), LimitError>;
    fn finish(&mut self, node: NodeId, result: u32) -> Result<(), LimitError>;

    /// May change the order in which the walk takes these, which is from the last.
    #[inline]
    fn arrange(&mut self, _unseen: &mut [Transition]) {}
}

impl Table for NodeTable {
    #[inline]
    fn entry(&self, node: NodeId) -> u32 {
        self.get(node)
    }

    #[inline]
    fn open(&mut self, node: NodeId, position: u32) -> Result<(), LimitError> {
        self.set(node, position)
    }

    #[inline]
    fn finish(&mut self, node: NodeId, result: u32) -> Result<(), LimitError> {
        self.set(node, FINISHED | result)
    }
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

#[derive(Clone, Debug, Default)]
pub(super) struct Walk<S, T> {
    pub(super) table: T,
    /// The nodes of the unfinished components, in the order of their discovery.
    open: Vec<NodeId>,
    roots: Vec<Root<S>>,
    frames: Vec<Frame>,
    pending: Vec<Transition>,
}

impl<S: Copy + Default, T: Table> Walk<S, T> {
    pub(super) fn new(table: T) -> Self {
        Self { table, open: Vec::new(), roots: Vec::new(), frames: Vec::new(), pending: Vec::new() }
    }

    #[inline]
    pub(super) fn result(&self, node: NodeId) -> Option<u32> {
        self.table.entry(node).checked_sub(FINISHED)
    }

    #[inline]
    pub(super) fn run<V: Visitor<Summary = S>>(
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
            flow = match next.map(|transition| (transition, self.table.entry(transition.target()))) {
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
        let (node, first_pending, mut summary) = (entry.target(), self.pending.len(), S::default());
        visitor.expand(node, &mut summary, &mut self.pending)?;
        let (mut next, mut flow) = (first_pending, ControlFlow::Continue(()));
        while flow.is_continue() {
            let Some(&transition) = self.pending.get(next) else {
                // It leads only to finished nodes, as most do, and need not go on the stacks.
                self.pending.truncate(first_pending);
                let result = visitor.finish(&[node], summary)?;
                self.table.finish(node, result)?;
                return Ok(self.report(visitor, entry, result));
            };
            let Some(result) = self.result(transition.target()) else { break };
            flow = visitor.leaving(&mut summary, transition, result);
            next += 1;
        }
        self.open.push(node);
        let position = self.open.len() as u32;
        self.table.open(node, position)?;
        self.roots.push(Root { position, entry, summary });
        self.frames.push(Frame { position, first_pending });
        if flow.is_break() {
            return Ok(flow);
        }
        // Settling known targets before descending closes cycles early and keeps the stack small.
        let mut kept = first_pending;
        for index in next..self.pending.len() {
            let transition = self.pending[index];
            match self.table.entry(transition.target()) {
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
        self.table.arrange(&mut self.pending[first_pending..]);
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
        Ok(self.report(visitor, root.entry, result))
    }

    /// Tells the component that `entry` comes from the result of the one that it leads to.
    #[inline]
    fn report<V: Visitor<Summary = S>>(
        &mut self,
        visitor: &mut V,
        entry: Transition,
        result: u32,
    ) -> ControlFlow<()> {
        match self.roots.last_mut() {
            Some(parent) => visitor.leaving(&mut parent.summary, entry, result),
            None => ControlFlow::Continue(()),
        }
    }

    #[inline]
    fn close(&mut self, first: usize, result: u32) -> Result<(), LimitError> {
        self.open.drain(first..).try_for_each(|node| self.table.finish(node, result))
    }

    pub(super) fn abandon(&mut self, result: u32) -> Result<(), LimitError> {
        self.roots.clear();
        self.frames.clear();
        self.pending.clear();
        self.close(0, result)
    }
}
