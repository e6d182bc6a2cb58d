//! A system made of closures.

use std::convert::Infallible;
use std::fmt::{self, Debug};
use std::hash::Hash;
use std::sync::Arc;

use cltl_graph::{Acceptance, BoxError};

use crate::steps::classify;
use crate::system::describe_step;
use crate::{Class, Classes, Fairness, Proposition, PropositionError, Steps, System};

type Successors<'a, S, A> = Arc<dyn Fn(&S, &mut Steps<S, A>) -> Result<(), BoxError> + Send + Sync + 'a>;
type StepTest<'a, S, A> = Arc<dyn Fn(&S, &A) -> bool + Send + Sync + 'a>;

type Classifier<'a, A> = Arc<dyn Fn(&A) -> Option<Class> + Send + Sync + 'a>;
type DescribeState<'a, S> = Arc<dyn Fn(&S) -> String + Send + Sync + 'a>;
type DescribeStep<'a, S, A> = Arc<dyn Fn(&S, &A, &S) -> String + Send + Sync + 'a>;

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
/// # mod cltl { pub use cltl_system::*; }
/// use cltl::{FnSystem, System};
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
    classifiers: Vec<Classifier<'a, A>>,
    /// Has no key of its own. It keeps the classes of the classifiers apart.
    classes: Arc<Classes<()>>,
    describe_state: Option<DescribeState<'a, S>>,
    describe_step: Option<DescribeStep<'a, S, A>>,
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
            classifiers: Vec::new(),
            classes: Arc::new(Classes::new(Fairness::Weak)),
            describe_state: None,
            describe_step: None,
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

    /// Keeps only the behaviours that are fair to each [class](Class) of steps. `class` gives the key of the class of
    /// an action, such as its process, or `None` if it is in none. Calls add up.
    #[must_use]
    pub fn with_fairness<K: Eq + Hash + Send + Sync + 'a>(
        mut self,
        fairness: Fairness,
        class: impl Fn(&A) -> Option<K> + Send + Sync + 'a,
    ) -> Self {
        let classes = self.classes.beside(fairness);
        self.classifiers.push(Arc::new(move |action| class(action).map(|key| classes.of(key))));
        self
    }

    /// Says how a witness shows a state, in place of its `Debug` form.
    #[must_use]
    pub fn with_state_description(self, describe: impl Fn(&S) -> String + Send + Sync + 'a) -> Self {
        Self { describe_state: Some(Arc::new(describe)), ..self }
    }

    /// Says how a witness shows a step, given its state, its action and the next state.
    #[must_use]
    pub fn with_step_description(self, describe: impl Fn(&S, &A, &S) -> String + Send + Sync + 'a) -> Self {
        Self { describe_step: Some(Arc::new(describe)), ..self }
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
        (self.successors)(state, steps)?;
        self.classifiers.iter().for_each(|class| classify(steps, &**class));
        Ok(())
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

    fn describe_state(&self, state: &S) -> String {
        self.describe_state.as_ref().map_or_else(|| format!("{state:?}"), |describe| describe(state))
    }

    fn describe_step(&self, state: &S, action: &A, next: &S) -> String {
        match &self.describe_step {
            Some(describe) => describe(state, action, next),
            None => describe_step(self, state, &format!("{action:?}"), next),
        }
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
