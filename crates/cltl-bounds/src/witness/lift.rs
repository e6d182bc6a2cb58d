//! From the steps of a focused system to those of the full one.
//!
//! The system lifts one step at a time. A cycle of the smaller system need not close in the full one, where a variable
//! that nobody reads may still hold an old value. So a cycle is taken again until a full state repeats at its start.

use std::borrow::Borrow;
use std::cmp::Reverse;
use std::ops::Range;

use cltl_explore::{Exit, Recalled, resolve};
use cltl_graph::{LimitError, Limits, Marks, Meter, Phase};
use cltl_logic::Letter;
use cltl_system::{Evaluator, Lift, Owned, Steps, System};

use super::{Draft, MAX_STEPS, Step};
use crate::Error;
use crate::error::Cause;

/// How often one cycle may be taken before the full states must have repeated.
const MAX_TURNS: usize = 1 << 12;

pub(crate) struct Lifter<'a, S: System> {
    full: &'a S,
    smaller: &'a S,
    lift: &'a Lift<'a, S>,
    meter: Meter,
    scratch: Steps<S::State, S::Action>,
}

/// A step of the full system.
struct Lifted<S: System> {
    state: Owned<S>,
    exit: Exit<S::Action>,
}

/// A loop or the last cycle of the smaller witness, while it is being lifted.
struct OpenCycle<S: System> {
    /// Its place among all the cycles.
    rank: usize,
    /// The full state with which each turn began, and where that is in the result.
    turns: Vec<(Owned<S>, usize)>,
}

impl<'a, S: System> Lifter<'a, S> {
    pub(crate) fn new(full: &'a S, smaller: &'a S, lift: &'a Lift<'a, S>, limits: &Limits) -> Self {
        Self { full, smaller, lift, meter: Meter::new(limits, Phase::Searching), scratch: Steps::new() }
    }

    pub(crate) fn path(mut self, path: &Recalled<S>) -> Result<Recalled<S>, Error> {
        let mut at = self.initial(path.steps.first().map_or(&path.end, |first| &first.0))?;
        let mut steps = Vec::new();
        for (position, (state, exit)) in path.steps.iter().enumerate() {
            let next = path.steps.get(position + 1).map_or(&path.end, |next| &next.0);
            steps.extend(
                self.step(&mut at, state, exit, next)?.into_iter().map(|step| (step.state, step.exit)),
            );
        }
        Ok(Recalled { steps, end: at })
    }

    /// The letters of `small` start with the `fixed` propositions. Unless `counts_again`, a step is counted only the
    /// first time that it is taken.
    pub(crate) fn witness(
        mut self,
        small: &Draft<S>,
        fixed: &[String],
        counts_again: bool,
    ) -> Result<Draft<S>, Error> {
        let tests = fixed.iter().map(|name| resolve(self.full, name)).collect::<Result<Vec<_>, _>>()?;
        // Outer cycles come before those inside them, so the last cycle comes before any loop that is as long.
        let last_cycle = small.cycle_start..small.steps.len();
        let mut cycles: Vec<(Range<usize>, bool)> =
            small.loops.iter().map(|steps| (steps.clone(), true)).collect();
        cycles.push((last_cycle, false));
        cycles.sort_by_key(|(steps, is_loop)| (steps.start, Reverse(steps.end), *is_loop));

        let mut result = Draft { steps: Vec::new(), letters: Vec::new(), cycle_start: 0, loops: Vec::new() };
        let mut at = self.initial(small.steps[0].state())?;
        let mut open: Vec<OpenCycle<S>> = Vec::new();
        let (mut position, mut furthest) = (0, 0);
        loop {
            let first = cycles.partition_point(|cycle| cycle.0.start < position);
            let unopened = first.max(open.last().map_or(0, |top| top.rank + 1))..cycles.len();
            for rank in unopened.take_while(|&rank| cycles[rank].0.start == position) {
                open.push(OpenCycle { rank, turns: vec![(at.clone(), result.steps.len())] });
            }
            let counted = small.steps[position].counted && (counts_again || position == furthest);
            self.append(&mut result, &mut at, small, position, counted, &tests)?;
            position += 1;
            furthest = furthest.max(position);
            while let Some(top) = open.last_mut().filter(|top| cycles[top.rank].0.end == position) {
                let (steps, is_loop) = &cycles[top.rank];
                match top.turns.iter().find(|turn| turn.0 == at) {
                    Some(&(_, start)) if *is_loop => result.loops.push(start..result.steps.len()),
                    Some(&(_, cycle_start)) => return Ok(Draft { cycle_start, ..result }),
                    None => {
                        top.turns.push((at.clone(), result.steps.len()));
                        LimitError::ensure(
                            "turns of a cycle before its states repeat",
                            MAX_TURNS,
                            top.turns.len(),
                        )?;
                        position = steps.start;
                        break;
                    }
                }
                open.pop();
            }
        }
    }

    /// Adds the steps that stand for the one at `position`.
    fn append(
        &mut self,
        result: &mut Draft<S>,
        at: &mut Owned<S>,
        small: &Draft<S>,
        position: usize,
        counted: bool,
        tests: &[Evaluator<'_, S::State, S::Action>],
    ) -> Result<(), Error> {
        let (step, letter) = (&small.steps[position], &small.letters[position]);
        let next = small.steps.get(position + 1).unwrap_or(&small.steps[small.cycle_start]);
        let lifted = self.step(at, step.state(), &step.exit(), next.state())?;
        let letters =
            lifted.iter().map(|step| read(tests, step, letter.clone())).collect::<Result<Vec<_>, _>>()?;
        // The invisible steps after the visible one have the next state's propositions, or lack its event.
        let visible =
            letters.iter().rposition(|own| own == letter).ok_or_else(|| self.inconsistent(step.state()))?;
        for (index, full) in lifted.iter().enumerate() {
            let marks = match &full.exit {
                Exit::Take(action) => {
                    self.marks(&full.state, action, lifted.get(index + 1).map_or(&*at, |next| &next.state))?
                }
                _ => step.marks,
            };
            result.steps.push(Step::new(
                full.state.clone(),
                full.exit.clone(),
                step.weight(),
                marks,
                counted && index == visible,
            ));
        }
        result.letters.extend(letters);
        Ok(LimitError::ensure("steps in a witness", MAX_STEPS, result.steps.len())?)
    }

    fn initial(&self, state: &Owned<S>) -> Result<Owned<S>, Error> {
        let mut pairs = self.smaller.initial_states().into_iter().zip(self.full.initial_states());
        pairs.find(|pair| pair.0 == *state).map(|pair| pair.1).ok_or_else(|| self.inconsistent(state))
    }

    /// The steps from `at` that stand for one of the smaller system. Moves `at` to where they end.
    fn step(
        &mut self,
        at: &mut Owned<S>,
        state: &Owned<S>,
        exit: &Exit<S::Action>,
        next: &Owned<S>,
    ) -> Result<Vec<Lifted<S>>, Error> {
        self.meter.work(16)?;
        let Exit::Take(action) = exit else {
            return Ok(vec![Lifted { state: at.clone(), exit: exit.clone() }]);
        };
        let steps =
            (self.lift)((*at).borrow(), state.borrow(), action, next.borrow()).map_err(Error::of_system)?;
        let take =
            |(action, target)| Lifted { state: std::mem::replace(at, target), exit: Exit::Take(action) };
        Ok(steps.into_iter().map(take).collect())
    }

    /// The marks of a step of the full system, which also shows that it is one.
    fn marks(&mut self, state: &Owned<S>, action: &S::Action, next: &Owned<S>) -> Result<Marks, Error> {
        self.scratch.clear();
        self.full.successors(state.borrow(), &mut self.scratch).map_err(Error::of_system)?;
        // Actions need not have `PartialEq`.
        let wanted = format!("{action:?}");
        let mut steps = self.scratch.targets().zip(self.scratch.actions());
        let step =
            steps.position(|(target, action)| target == next.borrow() && format!("{action:?}") == wanted);
        step.map(|step| self.scratch.marks_of(step)).ok_or_else(|| self.inconsistent(state))
    }

    fn inconsistent(&self, state: &Owned<S>) -> Error {
        Cause::BadLifting(self.full.describe_state(state.borrow())).into()
    }
}

/// `letter` with the values that the fixed propositions have on `step`.
fn read<S: System>(
    tests: &[Evaluator<'_, S::State, S::Action>],
    step: &Lifted<S>,
    mut letter: Letter,
) -> Result<Letter, Error> {
    let action = if let Exit::Take(action) = &step.exit { Some(action) } else { None };
    for (index, test) in tests.iter().enumerate() {
        let value = match test {
            Evaluator::State(test) => test(step.state.borrow()),
            Evaluator::Step(test) => test(step.state.borrow(), action),
            Evaluator::Variable(_) => continue,
        };
        letter.set(index, value.map_err(Error::of_system)?);
    }
    Ok(letter)
}
