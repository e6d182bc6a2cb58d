//! The emptiness check by nested depth-first search.

use cltl_graph::{Graph, Lasso, LimitError, Mark, NodeId, Transition};

use crate::EmptinessCheck;
use fixedbitset::FixedBitSet;

/// The nested depth-first search of Courcoubetis, Vardi, Wolper and Yannakakis, for marks on transitions.
///
/// A counter beside each node says which mark is awaited, and a transition is accepting when it completes
/// the round. The outer search, on backing over an accepting transition, starts an inner one from its
/// target that looks for the outer stack. Inner searches share their colour, so each transition is looked
/// at twice for each mark at most. It keeps three bits a node for each mark, less than [`SccCheck`](crate::SccCheck) on a
/// graph with few marks, but its lassos are as long as its stacks.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct NestedDfs;

impl NestedDfs {
    /// The check.
    pub const fn new() -> Self {
        Self
    }
}

impl EmptinessCheck for NestedDfs {
    fn find_lasso(&self, graph: &mut dyn Graph) -> Result<Option<Lasso>, LimitError> {
        let marks = graph.required_marks().iter().collect();
        let initial = graph.initial_nodes()?;
        let mut search = NestedSearch {
            graph,
            marks,
            colours: FixedBitSet::new(),
            stack: Vec::new(),
            pending: Vec::new(),
        };
        for node in initial {
            if let Some(lasso) = search.outer(Place { node, awaited: 0 })? {
                return Ok(Some(lasso));
            }
        }
        Ok(None)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    node: NodeId,
    awaited: usize,
}

#[derive(Clone, Copy)]
struct Hop {
    transition: Transition,
    to: Place,
    accepting: bool,
}

#[derive(Clone, Copy)]
enum Colour {
    Outer,
    OnStack,
    Inner,
}

struct NestedSearch<'a> {
    graph: &'a mut dyn Graph,
    marks: Vec<Mark>,
    colours: FixedBitSet,
    /// The outer path and then the inner one: each hop, and where its target's transitions start in `pending`.
    stack: Vec<(Hop, usize)>,
    pending: Vec<Transition>,
}

impl NestedSearch<'_> {
    fn bit(&self, place: Place, colour: Colour) -> usize {
        (place.node.index() * self.marks.len().max(1) + place.awaited) * 3 + colour as usize
    }

    fn has(&self, place: Place, colour: Colour) -> bool {
        self.colours.contains(self.bit(place, colour))
    }

    fn paint(&mut self, place: Place, colour: Colour) {
        let bit = self.bit(place, colour);
        if bit >= self.colours.len() {
            self.colours.grow(2 * bit + 64);
        }
        self.colours.insert(bit);
    }

    fn push(&mut self, step: Hop, colour: Colour) -> Result<(), LimitError> {
        self.paint(step.to, colour);
        self.stack.push((step, self.pending.len()));
        self.graph.successors(step.to.node, &mut self.pending)
    }

    /// The next hop from the top of the stack.
    fn next_hop(&mut self) -> Option<Hop> {
        let &(top, first) = self.stack.last()?;
        let transition = if self.pending.len() > first { self.pending.pop()? } else { return None };
        let marks = self.graph.marks(transition);
        let met = self.marks[top.to.awaited..].iter().take_while(|&&mark| marks.contains(mark)).count();
        let accepting = top.to.awaited + met == self.marks.len();
        let awaited = if accepting { 0 } else { top.to.awaited + met };
        Some(Hop { transition, to: Place { node: transition.target(), awaited }, accepting })
    }

    fn outer(&mut self, start: Place) -> Result<Option<Lasso>, LimitError> {
        if !self.has(start, Colour::Outer) {
            self.descend(Hop { transition: Transition::new(start.node, 0), to: start, accepting: false })?;
        }
        loop {
            let done = match self.next_hop() {
                Some(step) if !self.has(step.to, Colour::Outer) => {
                    self.descend(step)?;
                    continue;
                }
                Some(step) => step,
                None => {
                    let Some((step, _)) = self.stack.pop() else { return Ok(None) };
                    self.colours.remove(self.bit(step.to, Colour::OnStack));
                    step
                }
            };
            if done.accepting
                && let Some(lasso) = self.inner(done)?
            {
                return Ok(Some(lasso));
            }
        }
    }

    fn descend(&mut self, step: Hop) -> Result<(), LimitError> {
        self.paint(step.to, Colour::OnStack);
        self.push(step, Colour::Outer)
    }

    /// Looks for a way back to the outer stack that starts with the accepting hop `seed`.
    fn inner(&mut self, seed: Hop) -> Result<Option<Lasso>, LimitError> {
        let floor = self.stack.len();
        let mut next = Some(seed);
        loop {
            match next {
                Some(step) if self.has(step.to, Colour::OnStack) => return Ok(self.close(step)),
                Some(step) if !self.has(step.to, Colour::Inner) => self.push(step, Colour::Inner)?,
                Some(_) => {}
                None => self.stack.truncate(self.stack.len() - 1),
            }
            if self.stack.len() == floor {
                return Ok(None);
            }
            next = self.next_hop();
        }
    }

    /// The lasso made of the stack and `last`, which leads back into it.
    fn close(&self, last: Hop) -> Option<Lasso> {
        let knot = self.stack.iter().position(|(step, _)| step.to == last.to)?;
        let mut prefix: Vec<_> = self.stack[1..].iter().map(|(step, _)| step.transition).collect();
        let mut cycle = prefix.split_off(knot);
        cycle.push(last.transition);
        Some(Lasso::new(self.stack[0].0.to.node, prefix, cycle))
    }
}
