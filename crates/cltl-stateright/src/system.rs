//! The adapter for any model. A state costs one call of `actions`, and each action one clone and one
//! `next_state`, which consumes it. Nothing else is allocated or copied.

use std::borrow::Borrow;
use std::convert::Infallible;
use std::fmt::{self, Debug};
use std::hash::Hash;
use std::marker::PhantomData;

use cltl_system::{DeadEnds, Proposition, PropositionError, Quantity, Steps, System, describe_step};
use stateright::Model;

use crate::assume_eq::{AssumeEq, EqState};
use crate::builder::builder_methods;
use crate::setup::Setup;
use crate::symmetry::renamed;

/// Any Stateright model, together with its propositions. For an actor model, [`ActorSystem`](crate::ActorSystem)
/// is many times smaller and faster.
///
/// It is a [`System`] with the model's own state and action types, if states are
/// `Clone + Eq + Hash + Debug` and actions `Clone + Debug`. For states that are only `PartialEq`, call
/// [`assume_eq`](Self::assume_eq), which is what the parameter `S` is for. It is `Sync`, and so can be
/// explored on several threads, if the model is.
///
/// Every infinite path is a behaviour, unless [`with_fairness`](Self::with_fairness) says otherwise.
pub struct ModelSystem<M: Model, S = <M as Model>::State> {
    model: M,
    setup: Setup<M>,
    state: PhantomData<fn() -> S>,
}

impl<M: Model> ModelSystem<M> {
    /// Wraps `model`. Each of its [`properties`](Model::properties) gives a proposition of the same name,
    /// true where its condition is, whether it is an `always`, an `eventually` or a `sometimes`. A formula
    /// puts a name with spaces in double quotes.
    ///
    /// The result is a [`System`] only if states are `Eq`. If they are not, call [`assume_eq`](Self::assume_eq) on
    /// it, or for an actor model use [`ActorSystem::new`](crate::ActorSystem::new).
    pub fn new(model: M) -> Self {
        Self { setup: Setup::new(&model), model, state: PhantomData }
    }

    /// For states that are `PartialEq` and not `Eq`, which is all that Stateright asks of an actor.
    /// Witnesses then hold each state in an [`AssumeEq`].
    ///
    /// Every state must equal itself. One that holds a NaN would count as new each time it is reached.
    pub fn assume_eq(self) -> ModelSystem<M, AssumeEq<M::State>> {
        ModelSystem { model: self.model, setup: self.setup, state: PhantomData }
    }
}

impl<M: Model, S> ModelSystem<M, S> {
    builder_methods!(M, M::State, M::Action);

    /// The model.
    pub fn model(&self) -> &M {
        &self.model
    }

    /// Gives the model back, for instance for Stateright's own checker.
    pub fn into_model(self) -> M {
        self.model
    }
}

impl<M, S> System for ModelSystem<M, S>
where
    M: Model<Action: Clone + Debug>,
    S: From<M::State> + Borrow<M::State> + Clone + EqState + Hash + Debug,
{
    type State = S;
    type Action = M::Action;
    type Error = Infallible;

    fn initial_states(&self) -> Vec<S> {
        self.setup.initial_states(&self.model).into_iter().map(S::from).collect()
    }

    #[inline]
    fn successors(&self, state: &S, steps: &mut Steps<S, M::Action>) -> Result<(), Infallible> {
        let state = state.borrow();
        let mut actions = std::mem::take(steps.spare_actions());
        self.model.actions(state, &mut actions);
        for action in actions.drain(..) {
            match self.model.next_state(state, action.clone()) {
                Some(next) if self.model.within_boundary(&next) => {
                    self.setup.push(steps, action, self.setup.representative(next).into());
                }
                Some(_) => steps.cut(),
                None => {}
            }
        }
        *steps.spare_actions() = actions;
        Ok(())
    }

    fn proposition(&self, name: &str) -> Result<Proposition<'_, S, M::Action>, PropositionError> {
        let test = self.setup.test(&self.model, name)?;
        Ok(if test.reads_action() {
            Proposition::step(|state: &S, action| test.holds(&self.model, state.borrow(), Some(action)))
        } else {
            Proposition::state(|state: &S| test.holds(&self.model, state.borrow(), None))
        })
    }

    fn quantity(&self, name: &str) -> Result<Quantity<'_, S, M::Action>, PropositionError> {
        let amount = self.setup.amount(&self.model, name)?;
        Ok(Quantity::new(|state: &S, action| {
            Ok::<_, Infallible>(amount(&self.model, state.borrow(), action))
        }))
    }

    fn dead_ends(&self) -> DeadEnds {
        self.setup.dead_ends
    }

    fn describe_state(&self, state: &S) -> String {
        match &self.setup.describe_state {
            Some(describe) => describe(&self.model, state.borrow()),
            None => format!("{state:?}"),
        }
    }

    fn describe_step(&self, state: &S, action: &M::Action, next: &S) -> String {
        let reached = self.setup.before_renaming(&self.model, state.borrow(), action).map(S::from);
        let reached = reached.as_ref().unwrap_or(next);
        let text = match &self.setup.describe_step {
            Some(describe) => describe(&self.model, state.borrow(), action, reached.borrow()),
            None => describe_step(self, state, &self.model.format_action(action), reached),
        };
        if reached == next { text } else { renamed(&text, &self.describe_state(next)) }
    }
}

impl<M: Model> From<M> for ModelSystem<M> {
    fn from(model: M) -> Self {
        Self::new(model)
    }
}

impl<M: Model + Clone, S> Clone for ModelSystem<M, S> {
    fn clone(&self) -> Self {
        Self { model: self.model.clone(), setup: self.setup.clone(), state: PhantomData }
    }
}

/// The model is left out, since actor models are not `Debug`.
impl<M: Model, S> Debug for ModelSystem<M, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.setup.debug("ModelSystem", f)
    }
}
