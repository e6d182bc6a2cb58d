//! From a run of the product to a behaviour of the space, putting back the parts that were skipped.

use std::ops::Range;

use cltl_counters::{CounterGraph, Semantics, deciding_stretch, score};
use cltl_explore::LabelNumber;
use cltl_graph::{Ball, Graph, Lasso, LimitError, NodeId, Transition};
use cltl_logic::Level;

use super::graph::SpaceProduct;
use crate::Error;
use crate::behaviour::{Behaviour, Position};
use crate::error::Cause;
use crate::space::node_of;
use crate::witness::MAX_STEPS;

/// An accepting run of a product.
#[derive(Clone, Debug)]
pub(crate) struct ProductLasso {
    pub(crate) start: NodeId,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) cycle_start: usize,
    /// Cycles among the transitions that can be repeated to raise the score. Inner ones come first.
    pub(crate) loops: Vec<Range<usize>>,
    /// Cycles that are listed once and taken many times, in order. A run has these or loops, not both.
    pub(crate) repeats: Vec<Repeat>,
}

/// Transitions that clear no counter, and are taken `times` times in a row.
#[derive(Clone, Debug)]
pub(crate) struct Repeat {
    pub(crate) steps: Range<usize>,
    pub(crate) times: u64,
}

impl ProductLasso {
    /// A run from `start` that has yet to get its transitions.
    pub(crate) fn starting_at(start: NodeId) -> Self {
        Self { start, transitions: Vec::new(), cycle_start: 0, loops: Vec::new(), repeats: Vec::new() }
    }

    pub(crate) fn of(lasso: &Lasso) -> Self {
        Self::starting_at(lasso.start()).then(lasso)
    }

    /// The transitions so far, and then `rest`, which starts where they end.
    pub(crate) fn then(mut self, rest: &Lasso) -> Self {
        self.transitions.extend(rest.prefix());
        self.cycle_start = self.transitions.len();
        self.transitions.extend(rest.cycle());
        self
    }

    /// Its value. This does not write its repeats out.
    pub(crate) fn score(&self, product: &SpaceProduct<'_>, semantics: Semantics) -> Level {
        let effect = |position: usize| {
            let mut effect = product.effect(self.transitions[position]);
            let next = self.repeats.partition_point(|repeat| repeat.steps.end <= position);
            if let Some(repeat) = self.repeats.get(next).filter(|repeat| repeat.steps.contains(&position)) {
                effect.weight = effect.weight.saturating_mul(repeat.times);
            }
            effect
        };
        let positions = (0..self.transitions.len()).chain(self.cycle_start..self.transitions.len());
        score(deciding_stretch(positions.map(effect), semantics), semantics)
    }

    /// The same run with every transition listed as often as it is taken.
    fn written_out(&self) -> Result<Self, LimitError> {
        let mut run = Self {
            loops: self.loops.clone(),
            cycle_start: self.cycle_start,
            ..Self::starting_at(self.start)
        };
        let mut copied = 0;
        for Repeat { steps, times } in &self.repeats {
            let length = steps.len().saturating_mul(usize::try_from(*times).unwrap_or(usize::MAX));
            LimitError::ensure(
                "steps in a witness",
                MAX_STEPS,
                length.saturating_add(run.transitions.len()),
            )?;
            run.transitions.extend(&self.transitions[copied..steps.start]);
            run.transitions.extend(self.transitions[steps.clone()].iter().cycle().take(length));
            if steps.end <= self.cycle_start {
                run.cycle_start += length - steps.len();
            }
            copied = steps.end;
        }
        run.transitions.extend(&self.transitions[copied..]);
        Ok(run)
    }
}

impl SpaceProduct<'_> {
    /// The behaviour that `lasso` reads.
    pub(crate) fn behaviour(&self, lasso: &ProductLasso) -> Result<Behaviour, Error> {
        let lasso = lasso.written_out()?;
        let (space, limits) = (self.space, self.meter.limits());
        let mut behaviour = Behaviour::default();
        let (mut state, mut here) = self.pairs.pair(lasso.start);
        if !space.initial.contains(&state) {
            let mut graph = space.graph(limits);
            let sources = graph.initial_nodes()?;
            let goal = node_of(state);
            let path =
                Ball::new(&graph).shortest_path(&mut graph, &sources, |_, _, to| to.target() == goal)?;
            let path = path.ok_or(Cause::LostRun)?;
            behaviour.follow(space, self.alphabet, path.start, &path.transitions);
        }
        let offset = behaviour.positions.len();
        behaviour.cycle_start = offset + lasso.cycle_start;
        behaviour.loops = lasso.loops.iter().map(|steps| offset + steps.start..offset + steps.end).collect();
        for transition in &lasso.transitions {
            if self.shape.done[here.index()] {
                behaviour.finish(space, self.alphabet, state, limits)?;
                break;
            }
            let step = self.joint[transition.tag() as usize];
            let next = self.pairs.pair(transition.target());
            let fits = |&(target, label): &(_, LabelNumber)| {
                target == next.0 && self.class_of[label.index()] == step.class
            };
            let label = &space.labels[space.rows.edges(state).find(fits).ok_or(Cause::LostRun)?.1.index()];
            let letter = self.alphabet.letter(label, step.guard);
            behaviour.positions.push(Position {
                state: space.origin(state),
                label: label.origin,
                letter,
                weight: label.weight,
                effect: step.effect,
            });
            (state, here) = next;
        }
        Ok(behaviour)
    }

    /// The word of `behaviour` over `names`.
    pub(crate) fn word(&self, behaviour: &Behaviour, names: &[String]) -> Result<cltl_logic::Word, Error> {
        self.alphabet.word(
            names,
            behaviour.positions.iter().map(|position| &position.letter),
            behaviour.cycle_start,
        )
    }
}
