//! A system together with its archive, and the names that were added to it.

use std::convert::Infallible;
use std::fmt;

use cltl_graph::Acceptance;
use cltl_system::{DeadEnds, Owned, Proposition, PropositionError, Quantity, Steps, System};
use hashbrown::HashMap;

use super::archive::Archive;
use crate::Counts;

type StateTest<'a, T> = Box<dyn Fn(&T) -> bool + Send + Sync + 'a>;
type StepTest<'a, T, A> = Box<dyn Fn(&T, &A) -> bool + Send + Sync + 'a>;
type Amount<'a, T, A> = Box<dyn Fn(&T, Option<&A>) -> i64 + Send + Sync + 'a>;

enum Test<'a, T: ?Sized, A> {
    State(StateTest<'a, T>),
    Step(StepTest<'a, T, A>),
}

/// A system that has been explored in full, from [`Explorer::into_kept`](crate::Explorer::into_kept).
///
/// It is the same [`System`] with more propositions and quantities, which hide the system's own of the same names.
/// It has no [focus](System::focus), since the whole is there already.
pub struct Kept<'a, S: System> {
    system: &'a S,
    archive: Archive<S::State, S::Action>,
    propositions: HashMap<String, Test<'a, S::State, S::Action>>,
    quantities: HashMap<String, Amount<'a, S::State, S::Action>>,
}

impl<'a, S: System> Kept<'a, S> {
    pub(crate) fn new(system: &'a S, archive: Archive<S::State, S::Action>) -> Self {
        Self { system, archive, propositions: HashMap::new(), quantities: HashMap::new() }
    }

    /// The system that was explored.
    pub fn system(&self) -> &'a S {
        self.system
    }

    /// Its states and steps.
    pub fn archive(&self) -> &Archive<S::State, S::Action> {
        &self.archive
    }

    /// Its size.
    pub fn counts(&self) -> Counts {
        self.archive.counts
    }

    /// Makes `name` true where `test` holds of the state.
    pub fn add_proposition(
        &mut self,
        name: impl Into<String>,
        test: impl Fn(&S::State) -> bool + Send + Sync + 'a,
    ) {
        self.propositions.insert(name.into(), Test::State(Box::new(test)));
    }

    /// Makes `name` true where `test` holds of the state and the action that leaves it, and false where a dead end
    /// repeats.
    pub fn add_step_proposition(
        &mut self,
        name: impl Into<String>,
        test: impl Fn(&S::State, &S::Action) -> bool + Send + Sync + 'a,
    ) {
        self.propositions.insert(name.into(), Test::Step(Box::new(test)));
    }

    /// Makes `name` a quantity. `amount` gets no action where a dead end repeats.
    pub fn add_quantity(
        &mut self,
        name: impl Into<String>,
        amount: impl Fn(&S::State, Option<&S::Action>) -> i64 + Send + Sync + 'a,
    ) {
        self.quantities.insert(name.into(), Box::new(amount));
    }
}

impl<S: System> System for Kept<'_, S> {
    type State = S::State;
    type Action = S::Action;
    type Error = S::Error;

    fn initial_states(&self) -> Vec<Owned<S>> {
        self.system.initial_states()
    }

    fn successors(&self, state: &S::State, steps: &mut Steps<S::State, S::Action>) -> Result<(), S::Error> {
        self.system.successors(state, steps)
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, S::State, S::Action>, PropositionError> {
        match self.propositions.get(name) {
            Some(Test::State(test)) => Ok(Proposition::state(test)),
            Some(Test::Step(test)) => Ok(Proposition::step(test)),
            None => self.system.proposition(name),
        }
    }

    fn quantity(&self, name: &str) -> Result<Quantity<'_, S::State, S::Action>, PropositionError> {
        match self.quantities.get(name) {
            Some(amount) => Ok(Quantity::new(|state, action| Ok::<_, Infallible>(amount(state, action)))),
            None => self.system.quantity(name),
        }
    }

    fn acceptance(&self) -> Acceptance {
        self.system.acceptance()
    }

    fn dead_ends(&self) -> DeadEnds {
        self.system.dead_ends()
    }

    fn describe_state(&self, state: &S::State) -> String {
        self.system.describe_state(state)
    }

    fn describe_step(&self, state: &S::State, action: &S::Action, next: &S::State) -> String {
        self.system.describe_step(state, action, next)
    }
}

impl<S: System> fmt::Debug for Kept<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kept").field("counts", &self.counts()).finish_non_exhaustive()
    }
}
