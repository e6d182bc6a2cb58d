//! Evaluating propositions and quantities on the steps of a system.

use cltl_graph::{BoxError, Marks, idle_marks, ones};
use cltl_guard::Guard;
use cltl_logic::Letter;
use cltl_system::{Class, DeadEnds, Evaluator, Quantity, Steps, System};
use smallvec::SmallVec;

use crate::{Error, Request, Weigh};

/// What the system says of a step.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct StepLabel {
    /// The values of the [fixed propositions](crate::Explorer::fixed).
    pub letter: Letter,
    /// The values that the other propositions may have.
    pub guard: Option<Guard>,
    /// Its acceptance sets.
    pub marks: Marks,
    /// Its fairness classes, as the system gave them.
    pub classes: SmallVec<[Class; 2]>,
    /// The value of each quantity of the [`Request`], and then of its function.
    pub amounts: SmallVec<[i128; 1]>,
}

/// A label that is just a letter of a few propositions, with a bit for each. Most are, and this saves hashing them.
pub(crate) type Code = u8;

impl StepLabel {
    pub(crate) fn of_code(code: Code) -> Self {
        let mut label = Self::default();
        ones(code.into()).for_each(|index| label.letter.set(index.into(), true));
        label
    }
}

type EvaluatorOf<'a, S> = Evaluator<'a, <S as System>::State, <S as System>::Action>;

/// How to evaluate the proposition `name`.
pub fn resolve<'a, S: System>(system: &'a S, name: &str) -> Result<EvaluatorOf<'a, S>, Error> {
    system.proposition(name).map(Evaluator::from).map_err(|error| Error::Proposition(name.to_owned(), error))
}

/// The propositions and quantities of a request, resolved for one thread.
pub(crate) struct Labeller<'a, S: System> {
    evaluators: Vec<EvaluatorOf<'a, S>>,
    quantities: Vec<Quantity<'a, S::State, S::Action>>,
    weigh: Option<Weigh<S>>,
    /// Whether a proposition or an amount depends on the step.
    pub(crate) reads_steps: bool,
    /// Whether a step with no mark, guard or class has a [`Code`].
    pub(crate) has_codes: bool,
    pub(crate) dead_ends: DeadEnds,
    /// The marks of the repeat of a dead end.
    idle: Marks,
}

impl<'a, S: System> Labeller<'a, S> {
    pub(crate) fn new(system: &'a S, request: &Request<S>) -> Result<Self, Error> {
        let evaluators =
            request.propositions.iter().map(|name| resolve(system, name)).collect::<Result<Vec<_>, _>>()?;
        let quantity =
            |name: &String| system.quantity(name).map_err(|error| Error::Quantity(name.clone(), error));
        let quantities = request.quantities.iter().map(quantity).collect::<Result<Vec<_>, _>>()?;
        let has_amounts = !quantities.is_empty() || request.weigh.is_some();
        let reads_steps = has_amounts || evaluators.iter().any(|test| matches!(test, Evaluator::Step(_)));
        let has_codes = !has_amounts && evaluators.len() <= Code::BITS as usize;
        let (dead_ends, idle) = (request.dead_ends, idle_marks(&system.acceptance()));
        Ok(Self {
            evaluators,
            quantities,
            weigh: request.weigh.clone(),
            reads_steps,
            has_codes,
            dead_ends,
            idle,
        })
    }

    /// The bits of the propositions that depend on the state alone.
    #[inline]
    pub(crate) fn code_of_state(&self, state: &S::State) -> Result<Code, BoxError> {
        self.evaluators.iter().enumerate().try_fold(0, |code, (index, evaluator)| match evaluator {
            Evaluator::State(test) => Ok(code | Code::from(test(state)?) << index),
            _ => Ok(code),
        })
    }

    /// The bits of the others.
    #[inline]
    pub(crate) fn code_of_step(
        &self,
        state: &S::State,
        action: Option<&S::Action>,
    ) -> Result<Code, BoxError> {
        if !self.reads_steps {
            return Ok(0);
        }
        self.evaluators.iter().enumerate().try_fold(0, |code, (index, evaluator)| match evaluator {
            Evaluator::Step(test) => Ok(code | Code::from(test(state, action)?) << index),
            _ => Ok(code),
        })
    }

    /// Sets the propositions that depend on the state alone.
    #[inline]
    pub(crate) fn read_state(&self, state: &S::State, letter: &mut Letter) -> Result<(), BoxError> {
        for (index, evaluator) in self.evaluators.iter().enumerate() {
            if let Evaluator::State(test) = evaluator {
                letter.set(index, test(state)?);
            }
        }
        Ok(())
    }

    /// Sets the rest of `label`, for one of `steps` or for the repeat of a dead end.
    #[inline]
    pub(crate) fn read_step(
        &self,
        state: &S::State,
        steps: &Steps<S::State, S::Action>,
        step: Option<usize>,
        label: &mut StepLabel,
    ) -> Result<(), BoxError> {
        if self.reads_steps {
            self.read_action(state, step.map(|step| &steps.actions()[step]), label)?;
        }
        label.marks = step.map_or(self.idle, |step| steps.marks_of(step));
        label.classes.clear();
        step.into_iter().for_each(|step| steps.classes_of(step).for_each(|class| label.classes.push(class)));
        let guard = step.and_then(|step| steps.guard_of(step));
        if label.guard.as_ref() != guard {
            label.guard = guard.cloned();
        }
        Ok(())
    }

    /// As [`read_step`](Self::read_step), for a step of which the action and an earlier label have been kept.
    pub(crate) fn read_kept_step(
        &self,
        state: &S::State,
        step: Option<(&S::Action, &StepLabel)>,
        label: &mut StepLabel,
    ) -> Result<(), BoxError> {
        let Some((action, kept)) = step else { return self.read_step(state, &Steps::new(), None, label) };
        self.read_action(state, Some(action), label)?;
        label.marks = kept.marks;
        label.classes.clone_from(&kept.classes);
        label.guard.clone_from(&kept.guard);
        Ok(())
    }

    fn read_action(
        &self,
        state: &S::State,
        action: Option<&S::Action>,
        label: &mut StepLabel,
    ) -> Result<(), BoxError> {
        for (index, evaluator) in self.evaluators.iter().enumerate() {
            if let Evaluator::Step(test) = evaluator {
                label.letter.set(index, test(state, action)?);
            }
        }
        label.amounts.clear();
        for quantity in &self.quantities {
            label.amounts.push(quantity.value(state, action)?.into());
        }
        label.amounts.extend(self.weigh.as_ref().map(|weigh| weigh(state, action).into()));
        Ok(())
    }
}
