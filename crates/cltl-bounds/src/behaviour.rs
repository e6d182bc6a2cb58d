//! A behaviour in the explorer's numbers: what a solver finds, and what becomes a witness.

use std::ops::Range;

use cltl_counters::{Actions, Effect};
use cltl_explore::{LabelNumber, Rows, StateNumber};
use cltl_graph::{Limits, Liveness, NodeId, Transition, short_lasso};
use cltl_logic::Letter;

use crate::Error;
use crate::error::Cause;
use crate::space::{Alphabet, Space, SpaceLabel, node_of, state_of};

/// A state and the step that leaves it, in the explorer's numbers.
#[derive(Clone, Debug)]
pub(crate) struct Position {
    pub(crate) state: StateNumber,
    pub(crate) label: LabelNumber,
    pub(crate) letter: Letter,
    pub(crate) weight: u64,
    pub(crate) effect: Effect,
}

/// A behaviour, with what the automaton did along it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Behaviour {
    pub(crate) positions: Vec<Position>,
    pub(crate) cycle_start: usize,
    pub(crate) loops: Vec<Range<usize>>,
}

impl Behaviour {
    /// A short behaviour of a space that has one.
    pub(crate) fn any(space: &Space, alphabet: &Alphabet, limits: &Limits) -> Result<Self, Error> {
        let mut behaviour = Self::default();
        behaviour.finish(space, alphabet, *space.initial.first().ok_or(Cause::LostRun)?, limits)?;
        Ok(behaviour)
    }

    /// The space whose only behaviour is this one.
    pub(crate) fn to_space(&self, alphabet: &mut Alphabet) -> Result<Space, Error> {
        let (mut rows, mut labels) = (Rows::default(), indexmap::IndexSet::new());
        for (index, position) in self.positions.iter().enumerate() {
            let guard = alphabet.exactly(&position.letter)?;
            let label = SpaceLabel {
                weight: position.weight,
                ..SpaceLabel::plain(position.letter.clone(), guard, position.label)
            };
            let next = if index + 1 < self.positions.len() { index + 1 } else { self.cycle_start };
            rows.push_uniform(&[StateNumber::new(next)], LabelNumber::new(labels.insert_full(label).0));
        }
        let origins = self.positions.iter().map(|position| position.state).collect();
        Ok(Space { origins, ..Space::plain(vec![StateNumber::new(0)], rows, labels.into_iter().collect()) })
    }

    /// Adds steps of the space alone, and returns where they end.
    pub(crate) fn follow(
        &mut self,
        space: &Space,
        alphabet: &Alphabet,
        mut at: NodeId,
        path: &[Transition],
    ) -> NodeId {
        for transition in path {
            let label = &space.labels[transition.tag() as usize];
            self.positions.push(Position {
                state: space.origin(state_of(at)),
                label: label.origin,
                letter: alphabet.letter(label, label.guard),
                weight: label.weight,
                effect: Effect::unweighted(Actions::NONE),
            });
            at = transition.target();
        }
        at
    }

    /// Ends the behaviour with a short lasso of the space alone.
    pub(crate) fn finish(
        &mut self,
        space: &Space,
        alphabet: &Alphabet,
        from: StateNumber,
        limits: &Limits,
    ) -> Result<(), Error> {
        let graph = &mut space.graph(limits);
        let mut liveness = Liveness::new(graph);
        let lasso = short_lasso(graph, &mut liveness, node_of(from))?.ok_or(Cause::LostRun)?;
        let knot = self.follow(space, alphabet, lasso.start(), lasso.prefix());
        self.cycle_start = self.positions.len();
        self.follow(space, alphabet, knot, lasso.cycle());
        Ok(())
    }
}
