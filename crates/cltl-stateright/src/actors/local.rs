//! What one actor has to itself, and what its handlers do to that.

use std::borrow::Cow;
use std::hash::Hash;
use std::sync::Arc;

use stateright::actor::{
    Actor, ActorModelAction, ActorModelState, Command, Envelope, Id, Out, RandomChoices, Timers, is_no_op,
    is_no_op_with_timer,
};

/// The actions of a model whose actors are of type `A`.
pub type ActorAction<A> = ActorModelAction<<A as Actor>::Msg, <A as Actor>::Timer, <A as Actor>::Random>;

pub(super) type LocalOf<A> =
    Local<<A as Actor>::State, <A as Actor>::Timer, <A as Actor>::Random, <A as Actor>::Storage>;

/// The envelopes that a handler sends, in order.
type Sent<A> = Vec<Envelope<<A as Actor>::Msg>>;

/// One actor's share of a state of the model.
#[derive(Clone, PartialEq, Hash)]
pub(super) struct Local<State, Timer: Hash + Eq, Random, Storage> {
    pub(super) id: Id,
    pub(super) state: Arc<State>,
    pub(super) timers: Timers<Timer>,
    pub(super) choices: RandomChoices<Random>,
    pub(super) crashed: bool,
    pub(super) storage: Option<Storage>,
}

/// The share of actor number `index`.
pub(super) fn share<A: Actor, H>(whole: &ActorModelState<A, H>, index: usize) -> LocalOf<A> {
    Local {
        id: Id::from(index),
        state: Arc::clone(&whole.actor_states[index]),
        timers: whole.timers_set[index].clone(),
        choices: whole.random_choices[index].clone(),
        crashed: whole.crashed[index],
        storage: whole.actor_storages[index].clone(),
    }
}

/// The actions that need no message, sorted. Whether another actor may crash is for the caller to say.
pub(super) fn own_actions<A: Actor<Msg: Ord, Timer: Ord>>(local: &LocalOf<A>) -> Box<[ActorAction<A>]> {
    let actor = local.id;
    let mut actions =
        vec![if local.crashed { ActorModelAction::Recover(actor) } else { ActorModelAction::Crash(actor) }];
    actions.extend(local.timers.iter().map(|timer| ActorModelAction::Timeout(actor, timer.clone())));
    for (key, choices) in &local.choices.map {
        let select = |random| ActorModelAction::SelectRandom { actor, key: key.clone(), random };
        actions.extend(choices.iter().cloned().map(select));
    }
    actions.sort();
    actions.into()
}

/// What `action` makes of the actor's share, and what it sends. `None` if the action is no step: a
/// delivery to an actor that is down, one that is ignored unless the network is `ordered`, or a timeout that only
/// sets its timer again.
pub(super) fn react<A: Actor>(
    actor: &A,
    local: &LocalOf<A>,
    action: &ActorAction<A>,
    ordered: bool,
) -> Option<(LocalOf<A>, Sent<A>)> {
    let (mut next, mut state, mut out) = (local.clone(), Cow::Borrowed(&*local.state), Out::new());
    match action {
        ActorModelAction::Deliver { .. } if local.crashed => return None,
        ActorModelAction::Deliver { src, msg, .. } => {
            actor.on_msg(local.id, &mut state, *src, msg.clone(), &mut out);
            if !ordered && is_no_op(&state, &out) {
                return None;
            }
        }
        ActorModelAction::Timeout(_, timer) => {
            actor.on_timeout(local.id, &mut state, timer, &mut out);
            if is_no_op_with_timer(&state, &out, timer) {
                return None;
            }
            next.timers.cancel(timer);
        }
        ActorModelAction::SelectRandom { key, random, .. } => {
            actor.on_random(local.id, &mut state, random, &mut out);
            next.choices.remove(key);
        }
        ActorModelAction::Crash(_) => {
            next.timers.cancel_all();
            next.choices.map.clear();
            next.crashed = true;
        }
        ActorModelAction::Recover(_) => {
            state = Cow::Owned(actor.on_start(local.id, &local.storage, &mut out));
            next.crashed = false;
        }
        ActorModelAction::Drop(_) => {}
    }
    if let Cow::Owned(state) = state {
        next.state = Arc::new(state);
    }
    let sent = obey(&mut next, out);
    Some((next, sent))
}

/// Carries out the commands that concern the actor alone, and returns what it sends.
fn obey<A: Actor>(local: &mut LocalOf<A>, out: Out<A>) -> Sent<A> {
    let mut sent = Vec::new();
    for command in out {
        match command {
            Command::Send(dst, msg) => sent.push(Envelope { src: local.id, dst, msg }),
            Command::SetTimer(timer, _) => _ = local.timers.set(timer),
            Command::CancelTimer(timer) => _ = local.timers.cancel(&timer),
            Command::ChooseRandom(key, choices) if choices.is_empty() => _ = local.choices.remove(&key),
            Command::ChooseRandom(key, choices) => local.choices.insert(key, choices),
            Command::Save(storage) => local.storage = Some(storage),
        }
    }
    sent
}
