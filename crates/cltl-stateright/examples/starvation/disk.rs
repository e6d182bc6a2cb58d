//! A disk arm that serves requests for tracks, as a Stateright model.

use cltl_stateright::ModelSystem;
use stateright::{Model, Property};

const TRACKS: i8 = 6;
/// The track whose wait is measured. It has a request from the start.
const FAR: i8 = TRACKS - 1;

/// How the arm chooses where to go.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scheduler {
    /// Towards the closest request.
    Nearest,
    /// Onwards while there is a request ahead, and only then back.
    Sweep,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Disk {
    arm: i8,
    /// 1 or -1.
    heading: i8,
    /// The tracks with a request, in order.
    pending: Vec<i8>,
}

impl Disk {
    pub(crate) fn far_waits(&self) -> bool {
        self.pending.contains(&FAR)
    }
}

/// In one tick a request may arrive, the arm moves by at most one track, and the track under it is served.
/// The arm acts in every tick, so no wait is the doing of an unfair interleaving.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tick {
    Quiet,
    Request(i8),
}

impl Model for Scheduler {
    type State = Disk;
    type Action = Tick;

    fn init_states(&self) -> Vec<Disk> {
        vec![Disk { arm: 0, heading: 1, pending: vec![FAR] }]
    }

    fn actions(&self, disk: &Disk, actions: &mut Vec<Tick>) {
        actions.push(Tick::Quiet);
        actions.extend((0..TRACKS).filter(|track| !disk.pending.contains(track)).map(Tick::Request));
    }

    fn next_state(&self, disk: &Disk, tick: Tick) -> Option<Disk> {
        let mut next = disk.clone();
        if let Tick::Request(track) = tick {
            next.pending.push(track);
            next.pending.sort_unstable();
        }
        let offsets = next.pending.iter().map(|track| track - disk.arm);
        let target = match self {
            Self::Nearest => offsets.min_by_key(|offset| offset.abs()),
            Self::Sweep => offsets.filter(|&offset| offset != 0).max_by_key(|offset| offset * disk.heading),
        };
        if let Some(offset) = target.filter(|&offset| offset != 0) {
            next.heading = offset.signum();
            next.arm += next.heading;
        }
        next.pending.retain(|&track| track != next.arm);
        Some(next)
    }

    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::eventually("served", |_, disk: &Disk| !disk.far_waits())]
    }
}

/// The model for cltl. The proposition `served` comes from its property.
pub(crate) fn system(scheduler: Scheduler) -> ModelSystem<Scheduler> {
    ModelSystem::new(scheduler).with_proposition("waits", |_, disk| disk.far_waits())
}
