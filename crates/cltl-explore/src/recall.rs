//! From numbers back to the system's own states and actions.

use std::fmt;

use cltl_system::{Owned, State, Steps, System};

use crate::{Error, Explorer, LabelNumber, StateNumber, StepLabel};

/// How a state is left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exit<A> {
    /// By a step with this action.
    Take(A),
    /// It is a deadlock, and repeats.
    Repeat,
    /// All its steps were cut, and it repeats.
    Cut,
}

/// A path from an initial state, in an explorer's numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberedPath {
    /// The initial state.
    pub start: StateNumber,
    /// The target and the label of each step.
    pub steps: Vec<(StateNumber, LabelNumber)>,
}

/// A path in the system's own terms.
pub struct Recalled<S: System> {
    /// Each state but the last, with how it is left.
    pub steps: Vec<(Owned<S>, Exit<S::Action>)>,
    /// Where it ends.
    pub end: Owned<S>,
}

impl<S: System> fmt::Debug for Recalled<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recalled").field("steps", &self.steps).field("end", &self.end).finish()
    }
}

impl<S: System> Explorer<'_, S> {
    /// A shortest path to a state that has been found. `None` once the rows have been taken out.
    pub fn path_to(&self, state: StateNumber) -> Option<NumberedPath> {
        let states = self.rows().ancestry(self.initial().len(), state)?;
        let edge = |pair: &[StateNumber]| self.rows().edges(pair[0]).find(|edge| edge.0 == pair[1]);
        Some(NumberedPath { start: states[0], steps: states.windows(2).map(edge).collect::<Option<_>>()? })
    }

    /// `path` in the system's own terms. Actions are not stored, so this asks the system again for each step.
    pub fn recall(&self, path: &NumberedPath) -> Result<Recalled<S>, Error> {
        let mut meter = self.shared.meter.clone();
        let (mut scratch, mut steps) = (Steps::new(), Vec::with_capacity(path.steps.len()));
        let mut state = self.shared.states.get(path.start.index());
        for &(target, label) in &path.steps {
            meter.work(1 + size_of_val(state) / 16)?;
            let next = self.shared.states.get(target.index());
            steps.push((state.to_owned_state(), self.exit(state, next, self.label(label), &mut scratch)?));
            state = next;
        }
        Ok(Recalled { steps, end: state.to_owned_state() })
    }

    fn exit(
        &self,
        state: &S::State,
        next: &S::State,
        label: &StepLabel,
        steps: &mut Steps<S::State, S::Action>,
    ) -> Result<Exit<S::Action>, Error> {
        let shared = &self.shared;
        steps.clear();
        shared.system.successors(state, steps).map_err(|error| Error::of_system(error.into()))?;
        if steps.is_empty() && state == next {
            return Ok(if steps.is_cut() { Exit::Cut } else { Exit::Repeat });
        }
        let mut actual = StepLabel::default();
        self.labeller.read_state(state, &mut actual.letter).map_err(Error::of_system)?;
        for (step, _) in steps.targets().enumerate().filter(|(_, target)| *target == next) {
            self.labeller
                .read_step(state, steps, Some(step), shared.idle, &mut actual)
                .map_err(Error::of_system)?;
            if actual == *label {
                return Ok(Exit::Take(steps.actions()[step].clone()));
            }
        }
        Err(Error::Inconsistent(shared.system.describe_state(state)))
    }
}
