//! The adapter. A state costs one call of `actions`, and each action one clone and one `next_state`,
//! which consumes it. Nothing else is allocated or copied.

use std::borrow::Borrow;
use std::convert::Infallible;
use std::fmt::{self, Debug};
use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::Arc;

use cltl_automata::{DeadEnds, Proposition, PropositionError, Steps, System};
use stateright::Model;

use crate::AssumeEq;

type StateTest<M> = dyn Fn(&M, &<M as Model>::State) -> bool + Send + Sync;
type StepTest<M> = dyn Fn(&M, &<M as Model>::State, &<M as Model>::Action) -> bool + Send + Sync;

enum Test<M: Model> {
    Property(fn(&M, &M::State) -> bool),
    State(Arc<StateTest<M>>),
    Step(Arc<StepTest<M>>),
}

impl<M: Model> Clone for Test<M> {
    fn clone(&self) -> Self {
        match self {
            Self::Property(test) => Self::Property(*test),
            Self::State(test) => Self::State(Arc::clone(test)),
            Self::Step(test) => Self::Step(Arc::clone(test)),
        }
    }
}

/// A Stateright model together with its propositions.
///
/// It is a [`System`] with the model's own state and action types, if states are
/// `Clone + Eq + Hash + Debug` and actions `Clone + Debug`. For states that are only `PartialEq`, call
/// [`assume_eq`](Self::assume_eq), which is what the parameter `S` is for. It is `Sync`, and so can be
/// explored on several threads, if the model is.
///
/// Every infinite path is a behaviour. To state fairness, assume a formula over step propositions.
pub struct ModelSystem<M: Model, S = <M as Model>::State> {
    model: M,
    propositions: Vec<(String, Test<M>)>,
    dead_ends: DeadEnds,
    state: PhantomData<fn() -> S>,
}

impl<M: Model> ModelSystem<M> {
    /// Wraps `model`. Each of its [`properties`](Model::properties) gives a proposition of the same name,
    /// true where its condition is, whether it is an `always`, an `eventually` or a `sometimes`. A formula
    /// puts a name with spaces in double quotes.
    pub fn new(model: M) -> Self {
        let properties = model.properties().into_iter();
        let propositions = properties.map(|it| (it.name.to_owned(), Test::Property(it.condition))).collect();
        Self { model, propositions, dead_ends: DeadEnds::Repeat, state: PhantomData }
    }

    /// For states that are `PartialEq` and not `Eq`, which is all that Stateright asks of an actor.
    /// Witnesses then hold each state in an [`AssumeEq`].
    ///
    /// Every state must equal itself. One that holds a NaN would count as new each time it is reached.
    pub fn assume_eq(self) -> ModelSystem<M, AssumeEq<M::State>> {
        let Self { model, propositions, dead_ends, .. } = self;
        ModelSystem { model, propositions, dead_ends, state: PhantomData }
    }
}

impl<M: Model, S> ModelSystem<M, S> {
    /// Names a fact about states. A later use of a name replaces an earlier one, or a property.
    #[must_use]
    pub fn with_proposition(
        self,
        name: impl Into<String>,
        test: impl Fn(&M, &M::State) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.define(name.into(), Test::State(Arc::new(test)))
    }

    /// Names a fact about a state and the action that leaves it. It is false where a terminal state repeats.
    #[must_use]
    pub fn with_step_proposition(
        self,
        name: impl Into<String>,
        test: impl Fn(&M, &M::State, &M::Action) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.define(name.into(), Test::Step(Arc::new(test)))
    }

    /// Says what becomes of a run that reaches a terminal state. By default the state repeats for ever.
    ///
    /// [`DeadEnds::Drop`] keeps only the runs that go on for ever within the boundary. That hides the
    /// waits that the boundary cuts short, and also real deadlocks.
    #[must_use]
    pub fn with_dead_ends(self, dead_ends: DeadEnds) -> Self {
        Self { dead_ends, ..self }
    }

    /// The model.
    pub fn model(&self) -> &M {
        &self.model
    }

    /// Gives the model back, for instance for Stateright's own checker.
    pub fn into_model(self) -> M {
        self.model
    }

    fn define(mut self, name: String, test: Test<M>) -> Self {
        self.propositions.retain(|(known, _)| *known != name);
        self.propositions.push((name, test));
        self
    }

    fn names(&self) -> Vec<&str> {
        self.propositions.iter().map(|(name, _)| name.as_str()).collect()
    }
}

impl<M, S> System for ModelSystem<M, S>
where
    M: Model<Action: Clone + Debug>,
    S: From<M::State> + Borrow<M::State> + Clone + Eq + Hash + Debug,
{
    type State = S;
    type Action = M::Action;
    type Error = Infallible;

    fn initial_states(&self) -> Vec<S> {
        let states = self.model.init_states().into_iter();
        states.filter(|state| self.model.within_boundary(state)).map(S::from).collect()
    }

    #[inline]
    fn successors(&self, state: &S, steps: &mut Steps<S, M::Action>) -> Result<(), Infallible> {
        let state = state.borrow();
        let mut actions = std::mem::take(steps.spare_actions());
        self.model.actions(state, &mut actions);
        for action in actions.drain(..) {
            if let Some(next) = self.model.next_state(state, action.clone())
                && self.model.within_boundary(&next)
            {
                steps.push(action, next.into());
            }
        }
        *steps.spare_actions() = actions;
        Ok(())
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, S, M::Action>, PropositionError> {
        let model = &self.model;
        let mut tests = self.propositions.iter().filter(|(known, _)| known == name).map(|(_, test)| test);
        match (tests.next(), tests.next()) {
            (None, _) => Err(PropositionError::unknown(name, self.names())),
            (_, Some(_)) => Err(PropositionError::other("the model has several properties of this name")),
            (Some(Test::Property(test)), _) => {
                Ok(Proposition::state(|state: &S| test(model, state.borrow())))
            }
            (Some(Test::State(test)), _) => Ok(Proposition::state(|state: &S| test(model, state.borrow()))),
            (Some(Test::Step(test)), _) => {
                Ok(Proposition::step(|state: &S, action| test(model, state.borrow(), action)))
            }
        }
    }

    fn dead_ends(&self) -> DeadEnds {
        self.dead_ends
    }

    fn describe_step(&self, _: &S, action: &M::Action, next: &S) -> String {
        format!("{}, to {next:?}", self.model.format_action(action))
    }
}

impl<M: Model> From<M> for ModelSystem<M> {
    fn from(model: M) -> Self {
        Self::new(model)
    }
}

impl<M: Model + Clone, S> Clone for ModelSystem<M, S> {
    fn clone(&self) -> Self {
        Self { model: self.model.clone(), propositions: self.propositions.clone(), ..*self }
    }
}

/// The model is left out, since actor models are not `Debug`.
impl<M: Model, S> Debug for ModelSystem<M, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ModelSystem")
            .field("propositions", &self.names())
            .field("dead_ends", &self.dead_ends)
            .finish_non_exhaustive()
    }
}
