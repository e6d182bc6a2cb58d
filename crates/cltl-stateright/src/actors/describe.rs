//! States and steps of an actor model, part by part. What is empty or has not changed is left out.

use std::fmt::Debug;

use cltl_system::describe_change;
use stateright::actor::{Actor, ActorModelAction, ActorModelState, Envelope, Id, Network};

use super::local::{ActorAction, LocalOf, share};
use super::post::envelopes;
use super::ready::kind;

/// A value of at most this many bytes is shown whole when it changes.
const SHORT: usize = 32;

/// Each actor, then the envelopes on their way, then the history.
pub(super) fn state<A: Actor<Msg: Ord, Timer: Ord>, H: Debug>(whole: &ActorModelState<A, H>) -> String {
    let mut parts: Vec<_> =
        (0..whole.actor_states.len()).map(|index| actor::<A>(&share(whole, index))).collect();
    let mail = envelopes(&whole.network);
    parts.extend(mail.iter().map(|Envelope { src, dst, msg }| format!("{src:?} → {msg:?} → {dst:?}")));
    if size_of::<H>() > 0 {
        parts.push(format!("history: {:?}", whole.history));
    }
    parts.join("; ")
}

fn actor<A: Actor<Timer: Ord>>(local: &LocalOf<A>) -> String {
    let mut parts = vec![format!("{:?}: {:?}", local.id, local.state)];
    parts.extend(local.crashed.then(|| "down".to_owned()));
    parts.extend(sorted(local.timers.iter()).iter().map(|timer| format!("timer {timer:?}")));
    parts.extend(sorted(&local.choices.map).iter().map(|(key, all)| format!("{key} to be one of {all:?}")));
    parts.extend(local.storage.iter().map(|storage| format!("saved {storage:?}")));
    parts.join(", ")
}

/// What `action` changes, besides what it says itself.
pub(super) fn effects<A: Actor<Msg: Ord, Timer: Ord>, H: Debug + PartialEq>(
    before: &ActorModelState<A, H>,
    action: &ActorAction<A>,
    after: &ActorModelState<A, H>,
) -> Vec<String> {
    if matches!(action, ActorModelAction::Drop(_) | ActorModelAction::Crash(_)) {
        return Vec::new();
    }
    let index = usize::from(kind(action).1);
    let (old, new) = (share(before, index), share(after, index));
    let mut effects = Vec::from_iter(change(&old.state, &new.state));
    effects.extend(sendings::<A>(&before.network, action, &after.network));
    effects.extend(timers::<A>(old.timers.iter(), action, new.timers.iter()));
    let offered =
        sorted(&new.choices.map).into_iter().filter(|&(key, all)| old.choices.map.get(key) != Some(all));
    effects.extend(offered.map(|(key, all)| format!("{key} to be one of {all:?}")));
    effects
        .extend(new.storage.iter().filter(|_| old.storage != new.storage).map(|it| format!("saves {it:?}")));
    effects.extend(change(&before.history, &after.history).map(|change| format!("history {change}")));
    effects
}

fn change<T: Debug + PartialEq>(old: &T, new: &T) -> Option<String> {
    let after = (old != new).then(|| format!("{new:?}"))?;
    Some(if after.len() <= SHORT {
        format!("to {after}")
    } else {
        describe_change(&format!("{old:?}"), &after)
    })
}

/// The new envelopes, with the destinations of one message together.
fn sendings<A: Actor<Msg: Ord>>(
    before: &Network<A::Msg>,
    action: &ActorAction<A>,
    after: &Network<A::Msg>,
) -> Vec<String> {
    let (mut old, mut new) = (envelopes(before), envelopes(after));
    if let &ActorModelAction::Deliver { src, dst, ref msg } = action
        && !matches!(before, Network::UnorderedDuplicating(..))
    {
        remove(&mut old, &Envelope { src, dst, msg });
    }
    old.iter().for_each(|envelope| remove(&mut new, envelope));
    let mut messages: Vec<(&A::Msg, Vec<Id>)> = Vec::new();
    for Envelope { dst, msg, .. } in new {
        match messages.iter_mut().find(|(known, _)| *known == msg) {
            Some((_, destinations)) => destinations.push(dst),
            None => messages.push((msg, vec![dst])),
        }
    }
    let list = |ids: &[Id]| ids.iter().map(|id| format!("{id:?}")).collect::<Vec<_>>().join(", ");
    messages.iter().map(|(msg, destinations)| format!("sends {msg:?} to {}", list(destinations))).collect()
}

/// The timers that are set and cancelled. One that fires is gone, unless it is set again.
fn timers<'a, A: Actor<Timer: Ord + 'a>>(
    before: impl Iterator<Item = &'a A::Timer>,
    action: &'a ActorAction<A>,
    after: impl Iterator<Item = &'a A::Timer>,
) -> Vec<String> {
    let (mut old, new) = (sorted(before), sorted(after));
    if let ActorModelAction::Timeout(_, timer) = action {
        remove(&mut old, &timer);
    }
    let set = new.iter().filter(|timer| !old.contains(timer)).map(|timer| format!("sets timer {timer:?}"));
    let cancelled = old.iter().filter(|timer| !new.contains(timer));
    set.chain(cancelled.map(|timer| format!("cancels timer {timer:?}"))).collect()
}

/// Removes the first copy of `item`.
fn remove<T: PartialEq>(items: &mut Vec<T>, item: &T) {
    if let Some(position) = items.iter().position(|other| other == item) {
        items.remove(position);
    }
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}
