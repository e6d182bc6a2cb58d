//! The released traits, implemented from outside. They gain no required item and no stricter bound.

use std::borrow::Borrow;
use std::fmt::Debug;
use std::hash::Hash;
use std::marker::PhantomData;

use cltl::emptiness::{EmptinessCheck, Graph, Lasso, NodeId, Transition};
use cltl::{
    Acceptance, BoxError, DeadEnds, LimitError, Marks, Proposition, PropositionError, State, Steps, System,
};

/// A system that is not `Send`, `Sync`, `Clone`, `Debug` or `'static`, and asks the least of its types.
struct Least<'a, S: ?Sized, A, E>(PhantomData<(&'a (), *const S, A, E)>);

impl<S: State + ?Sized, A: Clone + Debug, E: Into<BoxError>> System for Least<'_, S, A, E> {
    type State = S;
    type Action = A;
    type Error = E;

    fn initial_states(&self) -> Vec<S::Owned> {
        Vec::new()
    }

    fn successors(&self, _: &S, _: &mut Steps<S, A>) -> Result<(), E> {
        Ok(())
    }

    fn proposition(&self, _: &str) -> Result<Proposition<'_, S, A>, PropositionError> {
        Ok(Proposition::state(|_| true))
    }
}

/// Overrides every provided method.
struct Wrapper<S>(S);

impl<S: System> System for Wrapper<S> {
    type State = S::State;
    type Action = S::Action;
    type Error = S::Error;

    fn initial_states(&self) -> Vec<cltl::Owned<S>> {
        self.0.initial_states()
    }

    fn successors(&self, state: &S::State, steps: &mut Steps<S::State, S::Action>) -> Result<(), S::Error> {
        self.0.successors(state, steps)
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, S::State, S::Action>, PropositionError> {
        self.0.proposition(name)
    }

    fn acceptance(&self) -> Acceptance {
        self.0.acceptance()
    }

    fn dead_ends(&self) -> DeadEnds {
        self.0.dead_ends()
    }

    fn describe_state(&self, state: &S::State) -> String {
        self.0.describe_state(state)
    }

    fn describe_step(&self, state: &S::State, action: &S::Action, next: &S::State) -> String {
        self.0.describe_step(state, action, next)
    }
}

fn a_system_can_be_an_object(system: &dyn System<State = u8, Action = (), Error = BoxError>) -> Vec<u8> {
    system.initial_states()
}

fn what_a_system_promises<S: System + ?Sized>(action: &S::Action, error: S::Error) -> (impl Debug, BoxError) {
    (action.clone(), error.into())
}

fn what_a_state_promises<'a, S: State + ?Sized + 'a>(
    state: &'a S::Owned,
) -> (impl Eq + Hash + Debug, impl Eq + Debug) {
    (Borrow::<S>::borrow(state), state.clone())
}

fn bytes_are_a_state(state: <[u8] as State>::Owned) -> Vec<u8> {
    state
}

fn a_value_is_a_state<S: Clone + Eq + Hash + Debug>(state: <S as State>::Owned) -> S {
    state
}

impl<S: ?Sized, A, E> Graph for Least<'_, S, A, E> {
    fn initial_nodes(&mut self) -> Result<Vec<NodeId>, LimitError> {
        Ok(Vec::new())
    }

    fn successors(&mut self, _: NodeId, _: &mut Vec<Transition>) -> Result<(), LimitError> {
        Ok(())
    }

    fn marks(&self, _: Transition) -> Marks {
        Marks::NONE
    }

    fn required_marks(&self) -> Marks {
        Marks::NONE
    }
}

#[derive(Debug)]
struct Delegate(Box<dyn EmptinessCheck>);

impl EmptinessCheck for Delegate {
    fn find_lasso(&self, graph: &mut dyn Graph) -> Result<Option<Lasso>, LimitError> {
        self.0.find_lasso(graph)
    }
}
