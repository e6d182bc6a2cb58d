//! The product of a space and a counter automaton, which is searched but never stored.
//!
//! A node is a pair of states, and its transitions are read off the edges of the space through a table of
//! the automaton's moves on each label. Two parts of the product are the system's own graph over again, and
//! are skipped. While the automaton only waits, every system state is reachable, so each one is an initial
//! node. Once the automaton is done, every system state has a behaviour ahead, so the node just loops.

mod pairs;
mod shape;
mod walk;

use std::ops::Range;

use cltl_automata::graph::{Graph, NodeId, Transition};
use cltl_automata::internal::{BddRef, CounterGraph, Meter, NodeTable, reserve};
use cltl_automata::{Actions, Automaton, LimitError, Limits, Mark, Marks, Phase, StateId};
use cltl_logic::Letter;
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

pub(crate) use self::pairs::Pairs;
use self::shape::Shape;
pub(crate) use self::walk::{Route, Stride, Walk};
use crate::Error;
use crate::space::{Alphabet, Label, Space};

/// The tag of the loop on a node whose automaton state is done.
const DONE: u32 = 0;

/// An edge of the automaton, taken on a class of labels. A transition's tag is the number of its move.
#[derive(Clone, Copy, Debug)]
struct Move {
    target: u32,
    class: u32,
    guard: BddRef,
    marks: Marks,
    actions: Actions,
}

pub(crate) struct Product<'a> {
    space: &'a Space,
    alphabet: &'a mut Alphabet,
    automaton: &'a Automaton,
    guards: Vec<BddRef>,
    pub(crate) shape: Shape,
    required: Marks,
    pairs: Pairs,
    /// Labels that differ only in propositions that the automaton ignores are one class.
    classes: IndexSet<Label, DefaultHashBuilder>,
    class_of: Vec<u32>,
    /// For an automaton state and a class, one more than the position in `spans` of its moves.
    slots: NodeTable,
    spans: Vec<Range<u32>>,
    moves: Vec<Move>,
    meter: Meter,
}

impl<'a> Product<'a> {
    pub(crate) fn new(
        space: &'a Space,
        alphabet: &'a mut Alphabet,
        automaton: &'a Automaton,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let shift = space.required.span();
        LimitError::ensure("acceptance sets", Mark::LIMIT, shift + automaton.mark_count())?;
        let required = space.required | automaton.buchi_marks()?.shifted(shift);
        let columns = alphabet.columns(automaton.propositions());
        let mut classes = IndexSet::default();
        let classify = |label: &Label| {
            let mut letter = Letter::new();
            columns.iter().for_each(|&column| letter.set(column, label.letter.get(column)));
            let class = Label { letter, guard: label.guard, marks: label.marks & space.required, origin: 0 };
            classes.insert_full(class).0 as u32
        };
        let class_of = space.labels.iter().map(classify).collect();
        let slots = NodeId::checked(classes.len().saturating_mul(automaton.state_count()))?.index();
        Ok(Self {
            space,
            guards: alphabet.guards(automaton)?,
            alphabet,
            automaton,
            shape: Shape::of(automaton)?,
            required,
            pairs: Pairs::new(space.rows.len(), automaton.state_count()),
            classes,
            class_of,
            slots: NodeTable::new(slots),
            spans: Vec::new(),
            moves: vec![Move {
                target: 0,
                class: 0,
                guard: BddRef::TRUE,
                marks: required,
                actions: Actions::NONE,
            }],
            meter: Meter::new(limits, Phase::Searching),
        })
    }

    /// Whether nothing is left to check after `transition`, so that an accepting run goes on from there.
    #[inline]
    pub(crate) fn finishes(&self, transition: Transition) -> bool {
        transition.tag() == DONE || self.shape.done[self.moves[transition.tag() as usize].target as usize]
    }

    #[inline]
    pub(crate) fn observes(&self, transition: Transition) -> bool {
        self.actions(transition).observe_bits() != 0
    }

    #[inline]
    fn moves_on(&mut self, state: u32, label: u32) -> Result<Range<u32>, LimitError> {
        let class = self.class_of[label as usize];
        let slot = NodeId::new(state * self.classes.len() as u32 + class);
        if self.slots.get(slot) == 0 {
            self.list_moves(state, class)?;
            self.slots.set(slot, self.spans.len() as u32)?;
        }
        Ok(self.spans[self.slots.get(slot) as usize - 1].clone())
    }

    #[cold]
    fn list_moves(&mut self, state: u32, class: u32) -> Result<(), LimitError> {
        let first = self.moves.len();
        let label = &self.classes[class as usize];
        for edge in self.automaton.edges(StateId::new(state)) {
            self.meter.tick()?;
            let guard = self.alphabet.narrow(label, self.guards[edge.label_id().index()])?;
            if guard != BddRef::FALSE && Some(edge.target()) != self.shape.waiting {
                let marks = label.marks | edge.label().marks().shifted(self.space.required.span());
                let (target, actions) = (edge.target().index() as u32, edge.label().actions());
                reserve(&mut self.moves, 1)?;
                self.moves.push(Move { target, class, guard, marks, actions });
            }
        }
        // Half of the tags are left for searches that add a bit of their own.
        LimitError::ensure("moves in a product", 1 << 30, self.moves.len())?;
        self.spans.push(first as u32..self.moves.len() as u32);
        Ok(())
    }
}

impl Graph for Product<'_> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        let mut nodes = Vec::new();
        if let Some(waiting) = self.shape.waiting.map(|state| state.index() as u32) {
            for state in 0..self.space.rows.len() as u32 {
                let can_leave = match self.space.rows.common_label(state) {
                    _ if self.space.rows.targets(state).is_empty() => false,
                    Some(label) => !self.moves_on(waiting, label)?.is_empty(),
                    None => true,
                };
                if can_leave {
                    reserve(&mut nodes, 1)?;
                    nodes.push(self.pairs.node(state, waiting)?);
                }
            }
        } else {
            for &state in &self.space.initial {
                for start in self.automaton.initial() {
                    nodes.push(self.pairs.node(state, start.index() as u32)?);
                }
            }
        }
        Ok(nodes)
    }

    #[inline]
    fn successors(&mut self, node: NodeId, out: &mut Vec<Transition>) -> Result<(), LimitError> {
        let [state, here] = self.pairs.pair(node);
        let rows = &self.space.rows;
        if self.shape.done[here as usize] {
            out.push(Transition::new(node, DONE));
        } else if let (Some(label), &Pairs::Computed { shift, .. }) = (rows.common_label(state), &self.pairs)
        {
            let targets = rows.targets(state);
            for tag in if targets.is_empty() { 0..0 } else { self.moves_on(here, label)? } {
                let layer = self.moves[tag as usize].target << shift;
                out.extend(targets.iter().map(|target| Transition::new(NodeId::new(layer | target), tag)));
            }
        } else {
            for (target, label) in rows.edges(state) {
                for tag in self.moves_on(here, label)? {
                    out.push(Transition::new(self.pairs.node(target, self.moves[tag as usize].target)?, tag));
                }
            }
        }
        self.meter.tick()
    }

    #[inline]
    fn marks(&self, transition: Transition) -> Marks {
        self.moves.get(transition.tag() as usize).map_or(Marks::NONE, |step| step.marks)
    }

    #[inline]
    fn required_marks(&self) -> Marks {
        self.required
    }

    fn node_bound(&self) -> usize {
        self.pairs.bound()
    }
}

impl CounterGraph for Product<'_> {
    fn counter_count(&self) -> usize {
        self.automaton.counter_count()
    }

    #[inline]
    fn actions(&self, transition: Transition) -> Actions {
        self.moves[transition.tag() as usize].actions
    }

    #[inline]
    fn committed(&self, transition: Transition) -> u64 {
        self.shape.committed[self.moves[transition.tag() as usize].target as usize]
    }
}
