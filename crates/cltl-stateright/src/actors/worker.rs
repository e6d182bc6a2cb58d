//! The steps of a packed state, as one thread computes them.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use stateright::actor::{Actor, ActorModelAction, ActorModelState, Envelope, LossyNetwork};

use super::cache::Memo;
use super::local::ActorAction;
use super::parts::Parts;
use super::state::{Handle, PackedState};
use super::store::{Reaction, Store};
use super::view::View;

/// What an actor reacts to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trigger {
    Envelope(usize),
    /// A position among the actor's own actions.
    Own(usize),
}

/// An action that leads somewhere. [`Worker::target`] says where.
pub(super) struct Move<A: Actor> {
    pub(super) action: ActorAction<A>,
    /// The number of the envelope, if the action is a delivery.
    pub(super) delivers: Option<usize>,
}

pub(super) struct Worker<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash> {
    handle: Arc<Handle<A, C, H>>,
    reactions: Memo<(usize, Trigger), Option<Reaction>>,
    /// From a history and some traffic to a history.
    recorded: Memo<(usize, usize), usize>,
    view: View<A, H>,
    source: Parts,
    target: Parts,
}

impl<A: Actor<Msg: Ord, Timer: Ord>, C, H: Clone + Debug + Hash + PartialEq> Worker<A, C, H> {
    pub(super) fn new(store: &Arc<Store<A, C, H>>) -> Self {
        Self {
            handle: Arc::new(Handle(Arc::clone(store))),
            reactions: Memo::default(),
            recorded: Memo::default(),
            view: View::new(store),
            source: Parts::default(),
            target: Parts::default(),
        }
    }

    pub(super) fn pack(&mut self, whole: &ActorModelState<A, H>) -> PackedState<A, C, H> {
        self.handle.0.pack(whole, &mut self.view.histories, &mut self.target);
        self.target()
    }

    #[inline]
    fn read(&mut self, state: &PackedState<A, C, H>) {
        if state.is_of(&self.handle.0) {
            state.read(&mut self.source);
        } else {
            self.pack(&state.unpack()).read(&mut self.source);
        }
    }

    /// Calls `look` on `state` in the model's own type.
    #[inline]
    pub(super) fn show<R>(
        &mut self,
        state: &PackedState<A, C, H>,
        look: impl FnOnce(&ActorModelState<A, H>) -> R,
    ) -> R {
        self.read(state);
        self.view.show(&self.handle.0, &self.source, look)
    }

    /// Where the current move leads.
    #[inline]
    pub(super) fn target(&self) -> PackedState<A, C, H> {
        PackedState::new(&self.target, &self.handle)
    }

    /// Calls `look` on where the current move leads, in the model's own type.
    #[inline]
    pub(super) fn show_target<R>(&mut self, look: impl FnOnce(&ActorModelState<A, H>) -> R) -> R {
        self.view.show(&self.handle.0, &self.target, look)
    }

    /// Calls `take` on each move from `state`, whether or not it stays within the boundary.
    #[inline]
    pub(super) fn moves(
        &mut self,
        store: &Store<A, C, H>,
        state: &PackedState<A, C, H>,
        mut take: impl FnMut(&mut Self, Move<A>),
    ) {
        self.read(state);
        self.network_moves(store, &mut take);
        self.own_moves(store, &mut take);
    }

    #[inline]
    fn network_moves(&mut self, store: &Store<A, C, H>, take: &mut impl FnMut(&mut Self, Move<A>)) {
        for position in 0..self.source.mail.len() {
            if !store.post.is_next(&self.source.mail, position) {
                continue;
            }
            let number = self.source.mail[position];
            let envelope @ &Envelope { src, dst, ref msg } = &store.post.envelopes[number];
            let action = || ActorModelAction::Deliver { src, dst, msg: msg.clone() };
            if let Some(&local) = self.source.locals.get(usize::from(dst))
                && let Some(reaction) = self.reactions.get_or((local, Trigger::Envelope(number)), || {
                    store.react(local, &action(), Some(number))
                })
            {
                self.target.copy_from(&self.source);
                store.post.deliver(&mut self.target, position);
                self.apply(store, usize::from(dst), reaction);
                take(self, Move { action: action(), delivers: Some(number) });
            }
            if store.model.lossy_network == LossyNetwork::Yes {
                self.target.copy_from(&self.source);
                self.target.mail.remove(position);
                take(self, Move { action: ActorModelAction::Drop(envelope.clone()), delivers: None });
            }
        }
    }

    #[inline]
    fn own_moves(&mut self, store: &Store<A, C, H>, take: &mut impl FnMut(&mut Self, Move<A>)) {
        let down = self.source.locals.iter().filter(|&&local| store.locals[local].local.crashed);
        let may_crash = store.model.max_crashes > 0 && down.count() < store.model.max_crashes;
        for actor in 0..self.source.locals.len() {
            let local = self.source.locals[actor];
            for (position, action) in store.locals[local].actions.iter().enumerate() {
                if (may_crash || !matches!(action, ActorModelAction::Crash(_)))
                    && let Some(reaction) = self
                        .reactions
                        .get_or((local, Trigger::Own(position)), || store.react(local, action, None))
                {
                    self.target.copy_from(&self.source);
                    self.apply(store, actor, reaction);
                    take(self, Move { action: action.clone(), delivers: None });
                }
            }
        }
    }

    #[inline]
    fn apply(&mut self, store: &Store<A, C, H>, actor: usize, Reaction { local, traffic }: Reaction) {
        self.target.locals[actor] = local;
        store.traffic[traffic].sent.iter().for_each(|&envelope| store.post.send(&mut self.target, envelope));
        let (history, copies) = (self.source.history, &mut self.view.histories);
        self.target.history =
            self.recorded.get_or((history, traffic), || store.history_after(history, traffic, copies));
    }
}
