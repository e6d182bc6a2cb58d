//! The adapter for actor models.

use std::convert::Infallible;
use std::fmt::{self, Debug};
use std::hash::Hash;
use std::sync::Arc;

use cltl_system::{Class, DeadEnds, Fairness, Proposition, PropositionError, Quantity, Steps, System};
use stateright::Model;
use stateright::actor::{Actor, ActorModel, ActorModelState};

use super::local::ActorAction;
use super::pool::Pool;
use super::state::PackedState;
use super::store::Store;
use super::worker::{Move, Worker};
use super::{describe, ready};
use crate::builder::builder_methods;
use crate::setup::{Setup, Test};
use crate::symmetry::renamed;

/// A Stateright actor model, together with its propositions.
///
/// It is a [`System`] with the states and steps that Stateright gives the model. The state of an actor, a message
/// and a history are each stored once, however many states have them, and a state is a [`PackedState`] of their
/// numbers. Your own functions get an ordinary [`ActorModelState`]. It can be explored on several threads if the
/// types in the model are `Send + Sync`.
///
/// # Propositions
///
/// Each property of the model gives one of the same name, true where its condition is. The following are there too,
/// unless a property has the name. Each also comes for one actor, as in `deliver_0`.
///
/// | Name | True where |
/// | --- | --- |
/// | `deliver`, `drop` | the step delivers or drops a message (to that actor) |
/// | `timeout`, `crash`, `recover` | the step is a timeout, a crash or a recovery |
/// | `random` | the step settles a random choice |
/// | `down` | an actor has crashed and has not recovered |
///
/// # What it asks of the model
///
/// Handlers and the functions that record the history must depend on their arguments alone, since their answers are
/// remembered. Two parts that are `==` and have the same hash count as one, so a field that both leave out keeps the
/// first value that was met, in every state. A field that only `Hash` leaves out does no harm. Every part must equal
/// itself, which a NaN does not.
pub struct ActorSystem<A: Actor<Msg: Ord, Timer: Ord>, C = (), H: Clone + Debug + Hash = ()> {
    store: Arc<Store<A, C, H>>,
    workers: Pool<Worker<A, C, H>>,
    setup: Setup<ActorModel<A, C, H>>,
    delivery: Option<Fairness>,
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> ActorSystem<A, C, H> {
    /// Wraps `model`.
    pub fn new(model: ActorModel<A, C, H>) -> Self {
        let mut setup = Setup::new(&model);
        let mut ready = ready::propositions(model.actors.len());
        ready.retain(|(name, _)| model.properties.iter().all(|property| property.name != name));
        setup.propositions.extend(ready);
        Self { store: Arc::new(Store::new(model)), workers: Pool::default(), setup, delivery: None }
    }

    builder_methods!(ActorModel<A, C, H>, ActorModelState<A, H>, ActorAction<A>);

    /// Keeps only the behaviours in which every message that can be delivered is. Each envelope, which is a source,
    /// a destination and a message, is a fairness class of its own.
    ///
    /// [`Fairness::Weak`] delivers one that can be delivered from some point on. [`Fairness::Strong`] delivers one
    /// that can be again and again, so a lossy network does not drop every copy of a message that is sent for ever.
    #[must_use]
    pub fn with_fair_delivery(self, fairness: Fairness) -> Self {
        Self { delivery: Some(fairness), ..self }
    }

    /// The model.
    pub fn model(&self) -> &ActorModel<A, C, H> {
        &self.store.model
    }

    #[inline]
    fn work<R>(&self, work: impl FnOnce(&mut Worker<A, C, H>) -> R) -> R {
        self.workers.with(|| Worker::new(&self.store), work)
    }

    #[inline]
    fn show<R>(&self, state: &PackedState<A, C, H>, look: impl FnOnce(&ActorModelState<A, H>) -> R) -> R {
        self.work(|worker| worker.show(state, look))
    }

    /// The state that the worker's current move leads to, or `None` if that is beyond the boundary.
    #[inline]
    fn target(&self, worker: &mut Worker<A, C, H>) -> Option<PackedState<A, C, H>> {
        if !self.store.is_unbounded && !worker.show_target(|next| Model::within_boundary(self.model(), next))
        {
            return None;
        }
        Some(match &self.setup.symmetry {
            None => worker.target(),
            Some(symmetry) => {
                let representative = worker.show_target(|next| symmetry.representative(next));
                worker.pack(&representative)
            }
        })
    }

    fn refuse_asymmetric_delivery(&self) -> Result<(), PropositionError> {
        if self.delivery.is_some() && self.setup.symmetry.is_some() {
            return Err(PropositionError::other(
                "fair delivery tells actors apart, so it cannot go with a symmetry",
            ));
        }
        Ok(())
    }

    fn describe(&self, state: &ActorModelState<A, H>) -> String {
        match &self.setup.describe_state {
            Some(describe) => describe(self.model(), state),
            None => describe::state(state),
        }
    }
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> System for ActorSystem<A, C, H> {
    type State = PackedState<A, C, H>;
    type Action = ActorAction<A>;
    type Error = Infallible;

    fn initial_states(&self) -> Vec<Self::State> {
        let states = self.setup.initial_states(self.model());
        self.work(|worker| states.iter().map(|state| worker.pack(state)).collect())
    }

    fn successors(
        &self,
        state: &Self::State,
        steps: &mut Steps<Self::State, Self::Action>,
    ) -> Result<(), Infallible> {
        self.work(|worker| {
            worker.moves(&self.store, state, |worker, Move { action, delivers }| {
                let Some(target) = self.target(worker) else { return steps.cut() };
                let step = self.setup.push(steps, action, target);
                if let (Some(fairness), Some(envelope)) = (self.delivery, delivers) {
                    // The classes of `with_fairness` count down from the top, and memory ends before the two meet.
                    step.class(Class::new(fairness, envelope as u32));
                }
            });
        });
        Ok(())
    }

    fn proposition(
        &self,
        name: &str,
    ) -> Result<Proposition<'_, Self::State, Self::Action>, PropositionError> {
        self.refuse_asymmetric_delivery()?;
        Ok(match self.setup.test(self.model(), name)? {
            Test::Action(test) => Proposition::step(|_, action| test(action)),
            test if test.reads_action() => Proposition::step(|state, action| {
                self.show(state, |state| test.holds(self.model(), state, Some(action)))
            }),
            test => {
                Proposition::state(|state| self.show(state, |state| test.holds(self.model(), state, None)))
            }
        })
    }

    fn quantity(&self, name: &str) -> Result<Quantity<'_, Self::State, Self::Action>, PropositionError> {
        let amount = self.setup.amount(self.model(), name)?;
        Ok(Quantity::new(|state, action| {
            Ok::<_, Infallible>(self.show(state, |state| amount(self.model(), state, action)))
        }))
    }

    fn dead_ends(&self) -> DeadEnds {
        self.setup.dead_ends
    }

    fn describe_state(&self, state: &Self::State) -> String {
        self.describe(&state.unpack())
    }

    fn describe_step(&self, state: &Self::State, action: &Self::Action, next: &Self::State) -> String {
        let (model, state, next) = (self.model(), state.unpack(), next.unpack());
        let reached = self.setup.before_renaming(model, &state, action);
        let reached = reached.as_ref().unwrap_or(&next);
        let text = match &self.setup.describe_step {
            Some(describe) => describe(model, &state, action, reached),
            None => [vec![model.format_action(action)], describe::effects(&state, action, reached)]
                .concat()
                .join("; "),
        };
        if *reached == next { text } else { renamed(&text, &self.describe(&next)) }
    }
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> From<ActorModel<A, C, H>>
    for ActorSystem<A, C, H>
{
    fn from(model: ActorModel<A, C, H>) -> Self {
        Self::new(model)
    }
}

/// A clone shares the model and the parts of its states.
impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash> Clone for ActorSystem<A, C, H> {
    fn clone(&self) -> Self {
        Self { store: Arc::clone(&self.store), workers: Pool::default(), setup: self.setup.clone(), ..*self }
    }
}

/// The model is left out, since actor models are not `Debug`.
impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash> Debug for ActorSystem<A, C, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.setup.debug("ActorSystem", f)
    }
}
