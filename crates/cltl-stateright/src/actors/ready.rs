//! The propositions that every actor model has.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use stateright::actor::{Actor, ActorModel, ActorModelAction, ActorModelState, Id};

use super::local::ActorAction;
use crate::setup::{Test, Tests};

/// The kinds of action, as [`kind`] numbers them.
const KINDS: [&str; 6] = ["deliver", "drop", "timeout", "crash", "recover", "random"];

/// The position of `action` in [`KINDS`], and the actor that it happens to.
#[inline]
pub(super) fn kind<M, T, R>(action: &ActorModelAction<M, T, R>) -> (usize, Id) {
    match action {
        ActorModelAction::Deliver { dst, .. } => (0, *dst),
        ActorModelAction::Drop(envelope) => (1, envelope.dst),
        ActorModelAction::Timeout(actor, _) => (2, *actor),
        ActorModelAction::Crash(actor) => (3, *actor),
        ActorModelAction::Recover(actor) => (4, *actor),
        ActorModelAction::SelectRandom { actor, .. } => (5, *actor),
    }
}

/// Each kind of action, and being down: first for any actor, and then for each of the `actors`.
pub(super) fn propositions<A, C, H>(actors: usize) -> Tests<ActorModel<A, C, H>>
where
    A: Actor<Msg: Ord, Timer: Ord>,
    H: Clone + Debug + Hash,
{
    let mut all = Vec::new();
    for only in std::iter::once(None).chain((0..actors).map(Some)) {
        let name = |stem: &str| only.map_or_else(|| stem.to_owned(), |actor| format!("{stem}_{actor}"));
        for (wanted, stem) in KINDS.into_iter().enumerate() {
            let test = move |action: &ActorAction<A>| {
                let (kind, actor) = kind(action);
                kind == wanted && only.is_none_or(|only| only == usize::from(actor))
            };
            all.push((name(stem), Test::Action(Arc::new(test))));
        }
        let down = move |_: &ActorModel<A, C, H>, state: &ActorModelState<A, H>| {
            only.map_or_else(|| state.crashed.contains(&true), |actor| state.crashed[actor])
        };
        all.push((name("down"), Test::State(Arc::new(down))));
    }
    all
}
