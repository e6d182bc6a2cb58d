//! What threads share in a round, and what each of them does.
//!
//! A round cuts the next waiting states into batches, and has two phases. Threads take their [`Shares`] of
//! them, *expand* them, and make their [`Claims`]. Then each *settles* its own batches, so a duplicate is freed by the thread
//! that made it.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockWriteGuard};

use cltl_graph::lock;
use cltl_system::{Arena, State, System};

use super::batch::{Batch, Expander, Stop};
use super::pace::BATCHES_PER_THREAD;
use super::shares::Shares;
use crate::numbers::Worker;
use crate::store::{Claims, Stakes, Store};

#[derive(Clone, Copy)]
pub(super) enum Phase {
    Expand,
    Settle,
}

/// What every thread reads during a phase, and the leader writes between two.
pub(super) struct Round<'s, T: State + ?Sized> {
    pub(super) store: &'s mut Store<T>,
    pub(super) sources: Range<usize>,
    pub(super) batch_size: usize,
    pub(super) claims: Claims<T>,
}

/// A batch with its claims. No two share a cache line.
#[repr(align(128))]
pub(super) struct Desk<S: System> {
    pub(super) batch: Batch<S>,
    pub(super) stakes: Stakes,
}

/// What belongs to one thread.
#[repr(align(128))]
struct Member<T: State + ?Sized> {
    /// The batches that it has expanded in this round.
    batches: Vec<usize>,
    /// States that it made and is to free.
    litter: Vec<Arena<T>>,
}

pub(super) struct Team<'s, S: System> {
    round: RwLock<Round<'s, S::State>>,
    desks: Vec<Mutex<Desk<S>>>,
    members: Vec<Mutex<Member<S::State>>>,
    shares: Mutex<Shares>,
    /// A thread takes no more batches once those of the round take this many bytes.
    full: usize,
}

impl<'s, S: System> Team<'s, S> {
    /// A batch is full at `full` bytes.
    pub(super) fn new(store: &'s mut Store<S::State>, threads: usize, full: usize) -> Self {
        let batches = threads * BATCHES_PER_THREAD;
        let desk = |_| Mutex::new(Desk { batch: Batch::default(), stakes: Stakes::default() });
        let member = |_| Mutex::new(Member { batches: Vec::new(), litter: Vec::new() });
        Self {
            round: RwLock::new(Round { store, sources: 0..0, batch_size: 1, claims: Claims::new(batches) }),
            desks: (0..batches).map(desk).collect(),
            members: (0..threads).map(member).collect(),
            shares: Mutex::new(Shares::new(threads)),
            full,
        }
    }

    pub(super) fn threads(&self) -> usize {
        self.members.len()
    }

    /// For the leader, between two phases.
    pub(super) fn round(&self) -> RwLockWriteGuard<'_, Round<'s, S::State>> {
        self.round.write().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn desk(&self, batch: usize) -> MutexGuard<'_, Desk<S>> {
        lock(&self.desks[batch])
    }

    /// Leaves states for their maker to free in the next round.
    pub(super) fn discard(&self, maker: Worker, states: Arena<S::State>) {
        lock(&self.members[maker.index()]).litter.push(states);
    }

    /// Starts a round with this many batches.
    pub(super) fn deal(&self, batches: usize) {
        lock(&self.shares).deal(batches);
    }

    /// One thread's part in a phase.
    pub(super) fn work(&self, phase: Phase, expander: &mut Expander<'_, S>) {
        let round = self.round.read().unwrap_or_else(PoisonError::into_inner);
        let member = &mut lock(&self.members[expander.worker.index()]);
        match phase {
            Phase::Expand => self.expand(&round, member, expander),
            Phase::Settle => member.batches.iter().for_each(|&order| self.settle(&round, order)),
        }
    }

    /// Litter is freed a little before each batch, so that the allocator hands it out while it is in the cache.
    fn expand(
        &self,
        round: &Round<'_, S::State>,
        member: &mut Member<S::State>,
        expander: &mut Expander<'_, S>,
    ) {
        let Member { batches, litter } = member;
        let share = litter.len().div_ceil(BATCHES_PER_THREAD);
        batches.clear();
        let (worker, mut bytes) = (expander.worker, 0);
        let take = || lock(&self.shares).take(worker);
        while bytes < self.full
            && let Some(order) = take()
        {
            let start = round.sources.start + order * round.batch_size;
            litter.truncate(litter.len().saturating_sub(share));
            batches.push(order);
            let Desk { batch, stakes } = &mut *self.desk(order);
            batch.sources = start..round.sources.end.min(start + round.batch_size);
            expander.expand(round.store, batch, Some(round.claims.before(order)));
            bytes += batch.load().bytes;
            if batch.stop.is_some() {
                lock(&self.shares).end_with(order);
            }
            round.claims.claim(round.store, order, &mut batch.candidates, stakes, &expander.meter);
        }
        litter.clear();
    }

    fn settle(&self, round: &Round<'_, S::State>, order: usize) {
        let Desk { batch, stakes } = &mut *self.desk(order);
        let settled =
            round.claims.settle(round.store, order, &mut batch.candidates, stakes, &mut batch.sheet.targets);
        batch.stop = settled.err().map(Stop::from);
    }
}
