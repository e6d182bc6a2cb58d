//! What the names in a formula mean in a system.

use std::fmt;

use cltl_graph::BoxError;
use cltl_logic::source::{abridge, nearest};

type StateTest<'a, S> = Box<dyn Fn(&S) -> Result<bool, BoxError> + 'a>;
type StepTest<'a, S, A> = Box<dyn Fn(&S, Option<&A>) -> Result<bool, BoxError> + 'a>;

/// How to find the value of a proposition.
pub enum Evaluator<'a, S: ?Sized, A> {
    /// From the state.
    State(StateTest<'a, S>),
    /// From the state and the action that leaves it.
    Step(StepTest<'a, S, A>),
    /// It is this variable of the guard of the step.
    Variable(usize),
}

impl<S: ?Sized, A> fmt::Debug for Evaluator<'_, S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::State(_) => f.write_str("State"),
            Self::Step(_) => f.write_str("Step"),
            Self::Variable(index) => write!(f, "Variable({index})"),
        }
    }
}

/// A fact about a position of a behaviour, for states of type `S` and actions of type `A`.
#[derive(Debug)]
pub struct Proposition<'a, S: ?Sized, A = ()>(Evaluator<'a, S, A>);

impl<'a, S: ?Sized, A> Proposition<'a, S, A> {
    /// True where `test` holds of the state. It is evaluated once for each state.
    pub fn state(test: impl Fn(&S) -> bool + 'a) -> Self {
        Self(Evaluator::State(Box::new(move |state| Ok(test(state)))))
    }

    /// True where `test` holds of the state and the action that leaves it, and false where a dead end
    /// repeats. It is evaluated once for each step.
    pub fn step(test: impl Fn(&S, &A) -> bool + 'a) -> Self {
        Self(Evaluator::Step(Box::new(move |state, action| {
            Ok(action.is_some_and(|action| test(state, action)))
        })))
    }

    /// As [`state`](Self::state), for a test that can fail. A failure stops the search, with a trace.
    pub fn try_state<E: Into<BoxError>>(test: impl Fn(&S) -> Result<bool, E> + 'a) -> Self {
        Self(Evaluator::State(Box::new(move |state| test(state).map_err(Into::into))))
    }

    /// As [`step`](Self::step), for a test that can fail. It gets no action where a dead end repeats.
    pub fn try_step<E: Into<BoxError>>(test: impl Fn(&S, Option<&A>) -> Result<bool, E> + 'a) -> Self {
        Self(Evaluator::Step(Box::new(move |state, action| test(state, action).map_err(Into::into))))
    }

    /// Variable number `index` of the [guards](crate::StepMut::guard) on steps. It takes every value that
    /// the guard allows, so one step can stand for many letters.
    pub fn guard_variable(index: usize) -> Self {
        Self(Evaluator::Variable(index))
    }

    /// Whether it holds in `state` when `action` leaves it, or `None` for a guard variable, which only a letter decides.
    ///
    /// # Errors
    /// What its test returns.
    pub fn holds(&self, state: &S, action: Option<&A>) -> Result<Option<bool>, BoxError> {
        match &self.0 {
            Evaluator::State(test) => test(state).map(Some),
            Evaluator::Step(test) => test(state, action).map(Some),
            Evaluator::Variable(_) => Ok(None),
        }
    }

    /// The same proposition for a system that wraps this one, given how to find the inner state and action.
    pub fn wrapped<T: ?Sized, B>(
        self,
        state: impl Fn(&T) -> &S + 'a,
        action: impl Fn(&B) -> &A + 'a,
    ) -> Proposition<'a, T, B>
    where
        S: 'a,
        A: 'a,
    {
        Proposition(match self.0 {
            Evaluator::State(test) => Evaluator::State(Box::new(move |outer| test(state(outer)))),
            Evaluator::Step(test) => {
                Evaluator::Step(Box::new(move |outer, step| test(state(outer), step.map(&action))))
            }
            Evaluator::Variable(index) => Evaluator::Variable(index),
        })
    }
}

impl<'a, S: ?Sized, A> From<Proposition<'a, S, A>> for Evaluator<'a, S, A> {
    fn from(proposition: Proposition<'a, S, A>) -> Self {
        proposition.0
    }
}

/// A system has no meaning for a name.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct PropositionError(Cause);

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("the system has no such proposition{}", advice(nearest, sample))]
    Unknown { nearest: Vec<String>, sample: Vec<String> },
    #[error("{0}")]
    Other(BoxError),
}

/// A system with more names than this does not list them in a message.
const LISTED: usize = 8;
/// The most characters of a name that a message shows.
const SHOWN: usize = 60;

fn advice(nearest: &[String], sample: &[String]) -> String {
    let list = |names: &[String]| {
        names.iter().map(|name| format!("{:?}", abridge(name, SHOWN))).collect::<Vec<_>>().join(", ")
    };
    match (nearest, sample) {
        ([], []) => String::new(),
        ([], _) if sample.len() > LISTED => format!("; it has {} and more", list(&sample[..LISTED])),
        ([], _) => format!("; it has {}", list(sample)),
        _ => format!("; did you mean {}?", list(nearest)),
    }
}

impl PropositionError {
    /// `name` is none of the `known` names. The message suggests the nearest.
    pub fn unknown(name: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let known: Vec<_> = known.into_iter().collect();
        let sample = known.iter().take(LISTED + 1).map(|name| name.as_ref().to_owned()).collect();
        Self(Cause::Unknown { nearest: nearest(name, &known), sample })
    }

    /// The name was refused for another reason, such as a syntax error in an expression.
    pub fn other(error: impl Into<BoxError>) -> Self {
        Self(Cause::Other(error.into()))
    }
}
