//! From a run of the product to a behaviour of the space, putting back the parts that were skipped.

use std::ops::Range;

use cltl_automata::graph::{Graph, NodeId, Transition};
use cltl_automata::internal::{CounterGraph, Liveness};
use cltl_automata::{Actions, Limits, Marks, Run};
use cltl_emptiness::Lasso;
use cltl_emptiness::internal::{Ball, short_lasso};
use cltl_logic::Letter;

use super::Product;
use crate::Error;
use crate::error::Cause;
use crate::space::{Alphabet, Label, Rows, Space};

/// An accepting run of a product.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub(crate) start: NodeId,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) cycle_start: usize,
    /// Cycles among the transitions that can be repeated to raise the score. Inner ones come first.
    pub(crate) loops: Vec<Range<usize>>,
}

impl Route {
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
    pub(crate) fn run(&self, product: &Product<'_>) -> Run {
        run_of(self.transitions.iter().map(|&transition| product.actions(transition)), self.cycle_start)
    }
}

fn run_of(actions: impl Iterator<Item = Actions>, cycle_start: usize) -> Run {
    let mut prefix: Vec<Actions> = actions.collect();
    let cycle = prefix.split_off(cycle_start);
    Run::new(prefix, cycle)
}

/// A state and the step that leaves it, in the explorer's numbers.
#[derive(Clone, Debug)]
pub(crate) struct Stride {
    pub(crate) state: u32,
    pub(crate) label: u32,
    pub(crate) letter: Letter,
    pub(crate) actions: Actions,
}

/// A behaviour, with what the automaton did along it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Walk {
    pub(crate) strides: Vec<Stride>,
    pub(crate) cycle_start: usize,
    pub(crate) loops: Vec<Range<usize>>,
}

impl Walk {
    /// A short behaviour of a space that has one.
    pub(crate) fn any(space: &Space, alphabet: &Alphabet, limits: &Limits) -> Result<Self, Error> {
        let mut walk = Self::default();
        walk.finish(space, alphabet, *space.initial.first().ok_or(Cause::LostRun)?, limits)?;
        Ok(walk)
    }

    pub(crate) fn run(&self) -> Run {
        run_of(self.strides.iter().map(|stride| stride.actions), self.cycle_start)
    }

    /// The space whose only behaviour is this one.
    pub(crate) fn to_space(&self, alphabet: &mut Alphabet) -> Result<Space, Error> {
        let (mut rows, mut labels) = (Rows::default(), indexmap::IndexSet::new());
        for (position, stride) in self.strides.iter().enumerate() {
            let guard = alphabet.exactly(&stride.letter)?;
            let label =
                Label { letter: stride.letter.clone(), guard, marks: Marks::NONE, origin: stride.label };
            let next = if position + 1 < self.strides.len() { position + 1 } else { self.cycle_start };
            rows.push_uniform(&[next as u32], labels.insert_full(label).0 as u32);
        }
        let origins = self.strides.iter().map(|stride| stride.state).collect();
        Ok(Space {
            initial: vec![0],
            rows,
            labels: labels.into_iter().collect(),
            required: Marks::NONE,
            origins,
        })
    }

    /// Adds steps of the space alone, and returns where they end.
    fn follow(&mut self, space: &Space, alphabet: &Alphabet, mut at: NodeId, path: &[Transition]) -> NodeId {
        for transition in path {
            let label = &space.labels[transition.tag() as usize];
            self.strides.push(Stride {
                state: space.origin(at.index() as u32),
                label: label.origin,
                letter: alphabet.letter(label, label.guard),
                actions: Actions::NONE,
            });
            at = transition.target();
        }
        at
    }

    /// Ends the walk with a short lasso of the space alone.
    fn finish(
        &mut self,
        space: &Space,
        alphabet: &Alphabet,
        from: u32,
        limits: &Limits,
    ) -> Result<(), Error> {
        let graph = &mut space.graph(limits);
        let mut liveness = Liveness::new(graph);
        let lasso = short_lasso(graph, &mut liveness, NodeId::new(from))?.ok_or(Cause::LostRun)?;
        let knot = self.follow(space, alphabet, lasso.start(), lasso.prefix());
        self.cycle_start = self.strides.len();
        self.follow(space, alphabet, knot, lasso.cycle());
        Ok(())
    }
}

impl Product<'_> {
    /// The behaviour that `route` reads.
    pub(crate) fn walk(&self, route: &Route) -> Result<Walk, Error> {
        let (space, limits) = (self.space, self.meter.limits());
        let mut walk = Walk::default();
        let [mut state, mut here] = self.pairs.pair(route.start);
        if !space.initial.contains(&state) {
            let mut graph = space.graph(limits);
            let sources = graph.initial_nodes()?;
            let goal = NodeId::new(state);
            let path =
                Ball::new(&graph).shortest_path(&mut graph, &sources, |_, _, to| to.target() == goal)?;
            let path = path.ok_or(Cause::LostRun)?;
            walk.follow(space, self.alphabet, path.start, &path.transitions);
        }
        let offset = walk.strides.len();
        walk.cycle_start = offset + route.cycle_start;
        walk.loops = route.loops.iter().map(|steps| offset + steps.start..offset + steps.end).collect();
        for transition in &route.transitions {
            if self.shape.done[here as usize] {
                walk.finish(space, self.alphabet, state, limits)?;
                break;
            }
            let step = self.moves[transition.tag() as usize];
            let next = self.pairs.pair(transition.target());
            let fits = |&(target, label): &(u32, u32)| {
                target == next[0] && self.class_of[label as usize] == step.class
            };
            let label = &space.labels[space.rows.edges(state).find(fits).ok_or(Cause::LostRun)?.1 as usize];
            let letter = self.alphabet.letter(label, step.guard);
            walk.strides.push(Stride {
                state: space.origin(state),
                label: label.origin,
                letter,
                actions: step.actions,
            });
            [state, here] = next;
        }
        Ok(walk)
    }

    /// The word of `walk` over `names`.
    pub(crate) fn word(&self, walk: &Walk, names: &[String]) -> Result<cltl_logic::Word, Error> {
        self.alphabet.word(names, walk.strides.iter().map(|stride| &stride.letter), walk.cycle_start)
    }
}
