//! A system made of closures.

use std::convert::Infallible;
use std::fmt::{self, Debug};
use std::hash::Hash;
use std::sync::Arc;

use super::{BoxError, Proposition, PropositionError, Steps, System};
use crate::Acceptance;

type Successors<'a, S, A> = Arc<dyn Fn(&S, &mut Steps<S, A>) -> Result<(), BoxError> + Send + Sync + 'a>;
type StepTest<'a, S, A> = Arc<dyn Fn(&S, &A) -> bool + Send + Sync + 'a>;

#[derive(Clone)]
enum Test<'a, S, A> {
    State(Arc<dyn Fn(&S) -> bool + Send + Sync + 'a>),
    Step(StepTest<'a, S, A>),
}

/// A [`System`] given by its initial states, a closure for successors and a closure for each proposition.
///
/// The closures are `Send + Sync`, so it can be explored on several threads. A state with no successor
/// repeats for ever.
///
/// ```
/// use cltl_automata::{FnSystem, System};
///
/// let clock = FnSystem::new([0], |&hour: &u8| [(hour + 1) % 24]).with_proposition("noon", |&hour| hour == 12);
/// assert!(clock.proposition("noon").is_ok());
/// ```
#[derive(Clone)]
pub struct FnSystem<'a, S: Clone + Eq + Hash + Debug, A = ()> {
    initial: Vec<S>,
    successors: Successors<'a, S, A>,
    propositions: Vec<(String, Test<'a, S, A>)>,
    acceptance: Acceptance,
}

impl<'a, S: Clone + Eq + Hash + Debug> FnSystem<'a, S> {
    /// A system whose steps have no action: `successors` lists the next states.
    pub fn new<I: IntoIterator<Item = S>>(
        initial: impl IntoIterator<Item = S>,
        successors: impl Fn(&S) -> I + Send + Sync + 'a,
    ) -> Self {
        Self::with_steps(initial, move |state, steps| {
            for next in successors(state) {
                steps.push((), next);
            }
            Ok::<(), Infallible>(())
        })
    }
}

impl<'a, S: Clone + Eq + Hash + Debug, A> FnSystem<'a, S, A> {
    /// A system whose `successors` pushes steps with their actions, and may fail.
    pub fn with_steps<E: Into<BoxError>>(
        initial: impl IntoIterator<Item = S>,
        successors: impl Fn(&S, &mut Steps<S, A>) -> Result<(), E> + Send + Sync + 'a,
    ) -> Self {
        Self {
            initial: initial.into_iter().collect(),
            successors: Arc::new(move |state, steps| successors(state, steps).map_err(Into::into)),
            propositions: Vec::new(),
            acceptance: Acceptance::all(),
        }
    }

    /// Names a fact about states. A later use of the name replaces an earlier one.
    #[must_use]
    pub fn with_proposition(
        mut self,
        name: impl Into<String>,
        test: impl Fn(&S) -> bool + Send + Sync + 'a,
    ) -> Self {
        self.propositions.push((name.into(), Test::State(Arc::new(test))));
        self
    }

    /// Names a fact about a state and the action that leaves it.
    #[must_use]
    pub fn with_step_proposition(
        mut self,
        name: impl Into<String>,
        test: impl Fn(&S, &A) -> bool + Send + Sync + 'a,
    ) -> Self {
        self.propositions.push((name.into(), Test::Step(Arc::new(test))));
        self
    }

    /// Says which infinite paths are fair, in terms of the [marks](crate::StepMut::marks) of their steps.
    #[must_use]
    pub fn with_acceptance(self, acceptance: Acceptance) -> Self {
        Self { acceptance, ..self }
    }

    fn names(&self) -> Vec<&String> {
        self.propositions.iter().map(|(name, _)| name).collect()
    }
}

impl<S: Clone + Eq + Hash + Debug, A: Clone + Debug> System for FnSystem<'_, S, A> {
    type State = S;
    type Action = A;
    type Error = BoxError;

    fn initial_states(&self) -> Vec<S> {
        self.initial.clone()
    }

    fn successors(&self, state: &S, steps: &mut Steps<S, A>) -> Result<(), BoxError> {
        (self.successors)(state, steps)
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, S, A>, PropositionError> {
        match self.propositions.iter().rfind(|(known, _)| known == name) {
            Some((_, Test::State(test))) => Ok(Proposition::state(&**test)),
            Some((_, Test::Step(test))) => Ok(Proposition::step(&**test)),
            None => Err(PropositionError::unknown(name, self.names())),
        }
    }

    fn acceptance(&self) -> Acceptance {
        self.acceptance.clone()
    }
}

impl<S: Clone + Eq + Hash + Debug, A> Debug for FnSystem<'_, S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FnSystem")
            .field("initial", &self.initial)
            .field("propositions", &self.names())
            .finish_non_exhaustive()
    }
}
