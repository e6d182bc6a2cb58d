//! From a run of the product to a behaviour of the space, putting back the parts that were skipped.

use std::ops::Range;

use cltl_counters::{CounterGraph, Run};
use cltl_explore::LabelNumber;
use cltl_graph::{Ball, Graph, Lasso, NodeId, Transition};

use super::graph::SpaceProduct;
use crate::Error;
use crate::behaviour::{Behaviour, Position, run_of};
use crate::error::Cause;
use crate::space::node_of;

/// An accepting run of a product.
#[derive(Clone, Debug)]
pub(crate) struct ProductLasso {
    pub(crate) start: NodeId,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) cycle_start: usize,
    /// Cycles among the transitions that can be repeated to raise the score. Inner ones come first.
    pub(crate) loops: Vec<Range<usize>>,
}

impl ProductLasso {
    /// `path` from `start`, and then `rest`, which starts where the path ends.
    pub(crate) fn joined(start: NodeId, mut path: Vec<Transition>, rest: &Lasso) -> Self {
        path.extend(rest.prefix());
        let cycle_start = path.len();
        path.extend(rest.cycle());
        Self { start, transitions: path, cycle_start, loops: Vec::new() }
    }

    pub(crate) fn of(lasso: &Lasso) -> Self {
        Self::joined(lasso.start(), Vec::new(), lasso)
    }

    /// Its counter actions.
    pub(crate) fn run(&self, product: &SpaceProduct<'_>) -> Run {
        run_of(self.transitions.iter().map(|&transition| product.actions(transition)), self.cycle_start)
    }
}

impl SpaceProduct<'_> {
    /// The behaviour that `lasso` reads.
    pub(crate) fn behaviour(&self, lasso: &ProductLasso) -> Result<Behaviour, Error> {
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
                actions: step.actions,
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
