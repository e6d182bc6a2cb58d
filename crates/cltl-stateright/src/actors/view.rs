//! A state in the model's own type, for the functions that want one.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use stateright::actor::{Actor, ActorModelState};

use super::cache::Copies;
use super::parts::Parts;
use super::store::Store;

/// One state that is made into each state that is asked for. States that follow one another in a search differ
/// little, and only what differs is copied.
pub(super) struct View<A: Actor, H> {
    /// Its history is a placeholder, except during a call.
    whole: ActorModelState<A, H>,
    shown: Parts,
    /// Threads that shared one `Arc` would fight over its count.
    states: Copies<Arc<A::State>>,
    pub(super) histories: Copies<H>,
}

impl<A: Actor<Msg: Ord, Timer: Ord>, H: Clone + Debug + Hash + PartialEq> View<A, H> {
    pub(super) fn new<C>(store: &Store<A, C, H>) -> Self {
        let whole = ActorModelState {
            actor_states: Vec::new(),
            network: store.post.empty(),
            timers_set: Vec::new(),
            random_choices: Vec::new(),
            crashed: Vec::new(),
            history: store.model.init_history.clone(),
            actor_storages: Vec::new(),
        };
        Self { whole, shown: Parts::default(), states: Copies::default(), histories: Copies::default() }
    }

    /// Calls `look` on the state that has these parts.
    #[inline]
    pub(super) fn show<C, R>(
        &mut self,
        store: &Store<A, C, H>,
        parts: &Parts,
        look: impl FnOnce(&ActorModelState<A, H>) -> R,
    ) -> R {
        if self.shown != *parts {
            self.load(store, parts);
        }
        let history = store.history(parts.history, &mut self.histories);
        std::mem::swap(history, &mut self.whole.history);
        let result = look(&self.whole);
        std::mem::swap(history, &mut self.whole.history);
        result
    }

    fn load<C>(&mut self, store: &Store<A, C, H>, parts: &Parts) {
        let whole = &mut self.whole;
        for (index, &number) in parts.locals.iter().enumerate() {
            if self.shown.locals.get(index) != Some(&number) {
                let local = &store.locals[number].local;
                let state = self.states.get_or(number, || Arc::new(A::State::clone(&local.state)));
                put(&mut whole.actor_states, index, state);
                put(&mut whole.timers_set, index, &local.timers);
                put(&mut whole.random_choices, index, &local.choices);
                put(&mut whole.crashed, index, &local.crashed);
                put(&mut whole.actor_storages, index, &local.storage);
            }
        }
        store.post.unpack(&self.shown, parts, &mut whole.network);
        self.shown.copy_from(parts);
    }
}

/// Sets an element, which may be the one after the last.
#[inline]
fn put<T: Clone>(list: &mut Vec<T>, index: usize, value: &T) {
    match list.get_mut(index) {
        Some(place) => place.clone_from(value),
        None => list.push(value.clone()),
    }
}
