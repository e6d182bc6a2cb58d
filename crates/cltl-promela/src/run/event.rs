//! What a step does that a proposition can ask about.

use smallvec::SmallVec;

use crate::ir::data::ProctypeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Event {
    Moved {
        pid: u8,
        proctype: ProctypeId,
    },
    /// A message went into the channel with this number.
    Sent(u8),
    Received(u8),
}

/// The events of one step, each once.
pub(crate) type Events = SmallVec<[Event; 5]>;

#[inline]
pub(crate) fn note(events: &mut Events, event: Event) {
    if !events.contains(&event) {
        events.push(event);
    }
}
