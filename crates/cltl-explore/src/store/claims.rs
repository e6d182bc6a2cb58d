//! Numbering the candidates of many batches at once, exactly as one thread would.
//!
//! Each candidate has a *ticket*, which orders it by its batch and its position. It *claims* the slot of its state by
//! writing the ticket there, and of two claims to one slot the lesser stays. In whatever order the threads run, each
//! slot ends up with the first candidate for its state, and every other candidate has been marked as lost. The
//! number of a winner is then a count of the winners before it, so all can be *settled* at once too. Between the two
//! phases, one thread counts bits: one word for 64 candidates.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use cltl_system::State;

use super::Store;
use super::candidates::Candidates;
use super::index::{LOOKAHEAD, Probe, Slot};

/// No number of a state has this bit, and every ticket has.
const TICKET: u32 = 1 << 31;
const POSITION_BITS: u32 = 20;
/// How many batches tickets can tell apart.
pub(crate) const MAX_BATCHES: usize = 1 << (31 - POSITION_BITS);

fn ticket(batch: usize, position: usize) -> u32 {
    TICKET | (batch as u32) << POSITION_BITS | position as u32
}

/// The batch and the position, if this is a ticket and not a number.
fn holder(ticket: u32) -> Option<(usize, usize)> {
    let (batch, position) = ((ticket & !TICKET) >> POSITION_BITS, ticket & ((1 << POSITION_BITS) - 1));
    (ticket & TICKET != 0).then_some((batch as usize, position as usize))
}

/// The slot of each candidate of a batch.
#[derive(Default)]
pub(crate) struct Slots(Vec<Slot>);

/// What is known of 64 candidates in a row.
#[derive(Default)]
struct Group {
    lost: AtomicU64,
    /// The number of the first winner.
    first: u32,
}

/// The claims of one round.
#[derive(Default)]
pub(crate) struct Claims {
    groups: Vec<Group>,
    /// The first group of each batch.
    starts: Vec<usize>,
}

impl Claims {
    /// A batch must have fewer candidates than this.
    pub(crate) const MAX_CANDIDATES: usize = 1 << POSITION_BITS;

    pub(crate) fn open<T: State + ?Sized>(&mut self, batches: &[Candidates<T>]) {
        debug_assert!(batches.len() <= MAX_BATCHES);
        self.groups.clear();
        self.starts.clear();
        for candidates in batches {
            debug_assert!(candidates.len() < Self::MAX_CANDIDATES);
            self.starts.push(self.groups.len());
            self.groups.resize_with(self.groups.len() + candidates.len() / 64, Group::default);
            self.groups.push(Group { lost: AtomicU64::new(u64::MAX << (candidates.len() % 64)), first: 0 });
        }
    }

    /// Makes the claims of one batch. The store must have room for all, and not have changed since they were sifted.
    pub(crate) fn claim<T: State + ?Sized>(
        &self,
        store: &Store<T>,
        batches: &[Candidates<T>],
        batch: usize,
        slots: &mut Slots,
    ) {
        let own = &batches[batch];
        slots.0.clear();
        for hashes in own.hashes.chunks(LOOKAHEAD) {
            store.index.prefetch(hashes);
            for &hash in hashes {
                let position = slots.0.len();
                let is_it =
                    |other| holder(other).is_some_and(|(rival, at)| own.same(position, &batches[rival], at));
                let ticket = ticket(batch, position);
                slots.0.push(loop {
                    match store.index.probe(hash, is_it) {
                        Probe::Vacant(slot) if store.index.try_fill(slot, hash, ticket) => break slot,
                        Probe::Vacant(_) => {}
                        Probe::Found(slot, rival) => {
                            self.lose(if rival < ticket {
                                ticket
                            } else {
                                store.index.contest(slot, hash, ticket)
                            });
                            break slot;
                        }
                    }
                });
            }
        }
    }

    #[inline]
    fn group(&self, batch: usize, position: usize) -> &Group {
        &self.groups[self.starts[batch] + position / 64]
    }

    #[inline]
    fn lose(&self, ticket: u32) {
        if let Some((batch, position)) = holder(ticket) {
            self.group(batch, position).lost.fetch_or(1 << (position % 64), Relaxed);
        }
    }

    /// Gives the winners numbers from `first` on, once all claims are made.
    pub(crate) fn count(&mut self, first: usize) {
        let mut next = first as u32;
        for group in &mut self.groups {
            group.first = next;
            next += group.lost.get_mut().count_zeros();
        }
    }

    /// Puts the numbers of the winners of one batch in their slots, and sets the entries of all in `numbers`.
    pub(crate) fn settle<T: State + ?Sized>(
        &self,
        store: &Store<T>,
        batch: usize,
        own: &mut Candidates<T>,
        slots: &Slots,
        numbers: &mut [u32],
    ) {
        let positions = 0..own.len();
        let has_lost =
            |position: usize| self.group(batch, position).lost.load(Relaxed) >> (position % 64) & 1 == 1;
        own.fresh.extend(
            positions.clone().filter(|&position| !has_lost(position)).map(|position| position as u32),
        );
        for (&position, number) in own.fresh.iter().zip(self.group(batch, 0).first..) {
            let position = position as usize;
            store.index.set(slots.0[position], own.hashes[position], number);
            numbers[own.steps[position] as usize] = number;
        }
        for position in positions.filter(|&position| has_lost(position)) {
            // The winner's thread may or may not have got to the slot.
            let winner = store.index.get(slots.0[position]);
            numbers[own.steps[position] as usize] =
                holder(winner).map_or(winner, |(batch, at)| self.number(batch, at));
        }
    }

    #[inline]
    fn number(&self, batch: usize, position: usize) -> u32 {
        let group = self.group(batch, position);
        group.first + (!group.lost.load(Relaxed) & !(u64::MAX << (position % 64))).count_ones()
    }
}
