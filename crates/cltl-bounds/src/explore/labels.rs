//! Evaluating the propositions on the steps of a system.

use cltl_automata::internal::Evaluator;
use cltl_automata::{BoxError, Guard, Marks, Steps, System};
use cltl_logic::Letter;

use crate::Error;
use crate::error::Cause;

/// What the system says of a step.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct StepLabel {
    /// The values of the fixed propositions.
    pub(super) letter: Letter,
    pub(super) guard: Option<Guard>,
    pub(super) marks: Marks,
}

pub(crate) type EvaluatorOf<'a, S> = Evaluator<'a, <S as System>::State, <S as System>::Action>;

pub(crate) fn resolve<'a, S: System>(system: &'a S, name: &str) -> Result<EvaluatorOf<'a, S>, Error> {
    match system.proposition(name) {
        Ok(proposition) => Ok(proposition.into_evaluator()),
        Err(error) => Err(Cause::Proposition { name: name.to_owned(), error }.into()),
    }
}

/// The fixed propositions, resolved for one thread.
pub(super) struct Labeller<'a, S: System> {
    evaluators: Vec<EvaluatorOf<'a, S>>,
    /// Whether some proposition depends on the step.
    pub(super) reads_steps: bool,
}

impl<'a, S: System> Labeller<'a, S> {
    pub(super) fn new(system: &'a S, fixed: &[String]) -> Result<Self, Error> {
        let evaluators = fixed.iter().map(|name| resolve(system, name)).collect::<Result<Vec<_>, _>>()?;
        Ok(Self { reads_steps: evaluators.iter().any(|test| matches!(test, Evaluator::Step(_))), evaluators })
    }

    /// Sets the propositions that depend on the state alone.
    #[inline]
    pub(super) fn read_state(&self, state: &S::State, letter: &mut Letter) -> Result<(), BoxError> {
        for (index, evaluator) in self.evaluators.iter().enumerate() {
            if let Evaluator::State(test) = evaluator {
                letter.set(index, test(state)?);
            }
        }
        Ok(())
    }

    /// Sets the rest of `label`, for one of `steps` or for the repeat of a dead end, which has `idle` marks.
    #[inline]
    pub(super) fn read_step(
        &self,
        state: &S::State,
        steps: &Steps<S::State, S::Action>,
        step: Option<usize>,
        idle: Marks,
        label: &mut StepLabel,
    ) -> Result<(), BoxError> {
        for (index, evaluator) in self.evaluators.iter().enumerate() {
            if let Evaluator::Step(test) = evaluator {
                label.letter.set(index, test(state, step.map(|step| &steps.actions()[step]))?);
            }
        }
        label.marks = step.map_or(idle, |step| steps.marks_of(step));
        let guard = step.and_then(|step| steps.guard_of(step));
        if label.guard.as_ref() != guard {
            label.guard = guard.cloned();
        }
        Ok(())
    }
}
