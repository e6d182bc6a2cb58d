//! A hash table of numbers, which several threads can fill.
//!
//! A slot holds 32 bits of a hash beside the number, so most probes never touch what the number stands for, and
//! growing rehashes nothing. Probing is linear, and home slots are in the order of their hashes. Growing is thus
//! one sweep, which gives the old table back as it fills the new one, and which threads can share.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};

use cltl_graph::{LimitError, Meter, for_each_in_parallel, give_back, zeroed};

/// How many lookups have their slots fetched together.
pub(super) const LOOKAHEAD: usize = 32;

/// A slot with this bit holds a [claim](super::claims) in place of a number.
pub(super) const TICKET: u32 = 1 << 31;
/// What [`Index::find_all`] gives for an item that is not there, plus the slots that it has ruled out.
pub(super) const ABSENT: u32 = 1 << 31;

/// Few probes go further than this from their home slot.
const RUN: usize = 2;
const FIRST_LENGTH: usize = 1 << 8;
/// From this length on memory matters more than time, and the table grows by a half in place of doubling.
const LARGE: usize = 1 << 21;
/// The lengths for which a larger block is asked than is needed.
const MAPPED: Range<usize> = 1 << 18..(1 << 22) + 1;
/// Growing moves this many slots before it gives them back.
const SLAB: usize = 1 << 19;
/// Fewer slots than this are not worth a thread.
const SHARE: usize = 1 << 15;

#[derive(Debug)]
pub(super) struct Index {
    /// The hash in the high half and the number plus one in the low half, or 0.
    slots: Vec<AtomicU64>,
    density: Density,
}

/// How full a large [`Index`] gets, in twentieths. Probes are shorter in one that is less full.
#[derive(Clone, Copy, Debug)]
pub(super) enum Density {
    Loose = 12,
    Tight = 15,
}

/// A position in an [`Index`], until that grows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot(usize);

/// A slot with a ticket that it has held.
pub(super) type Stake = (Slot, u32);

/// Where a lookup ended.
pub(super) enum Probe {
    Found(Slot, u32),
    Vacant(Slot),
}

/// The 32 bits that an index goes by, from a word that may be far from random.
#[inline]
pub(super) fn scramble(word: u64) -> u32 {
    let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
    ((product as u64 ^ (product >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
}

#[inline]
fn entry(hash: u32, number: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(number + 1)
}

#[inline]
fn number_in(entry: u64) -> u32 {
    entry as u32 - 1
}

impl Index {
    pub(super) fn new(density: Density) -> Self {
        Self { slots: std::iter::repeat_with(AtomicU64::default).take(FIRST_LENGTH).collect(), density }
    }

    /// How many numbers fit before it must grow.
    #[inline]
    pub(super) fn capacity(&self) -> usize {
        self.capacity_at(self.slots.len())
    }

    #[inline]
    fn capacity_at(&self, length: usize) -> usize {
        if length < LARGE / 2 { length / 2 } else { length / 20 * self.density as usize }
    }

    /// Makes room for `count` numbers in all, on up to this many threads.
    #[inline]
    pub(super) fn reserve(&mut self, count: usize, meter: &Meter, threads: usize) -> Result<(), LimitError> {
        if count > self.capacity() { self.grow(count, meter, threads) } else { Ok(()) }
    }

    pub(super) fn must_grow_much(&self, count: usize) -> bool {
        count > self.capacity() && self.slots.len() > SHARE
    }

    #[cold]
    fn grow(&mut self, count: usize, meter: &Meter, threads: usize) -> Result<(), LimitError> {
        let mut length = self.slots.len();
        while self.capacity_at(length) < count {
            length += if length < LARGE { length } else { length / 2 };
        }
        meter.afford((length - self.slots.len() + length.min(SLAB)).saturating_mul(size_of::<u64>()))?;
        let mut old = std::mem::replace(&mut self.slots, vacant(length)?);
        while !old.is_empty() {
            let start = old.len().saturating_sub(SLAB);
            for_each_in_parallel(old[start..].chunks(SHARE), threads, |slots| self.take_in(slots));
            old.truncate(start);
            old.shrink_to(1);
        }
        Ok(())
    }

    /// Writes before it reads, because a fresh page that is read first faults twice.
    fn take_in(&self, slots: &[AtomicU64]) {
        for slots in slots.chunks(64) {
            // Whether a slot is taken is a toss-up, so this has no branch.
            let (mut entries, mut count) = ([0; 64], 0);
            for slot in slots {
                entries[count % 64] = slot.load(Relaxed);
                count += usize::from(entries[count % 64] != 0);
            }
            for &entry in &entries[..count] {
                let mut at = self.home((entry >> 32) as u32);
                while self.slots[at].compare_exchange(0, entry, Relaxed, Relaxed).is_err() {
                    at = self.after(at);
                }
            }
        }
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    #[inline]
    fn after(&self, at: usize) -> usize {
        if at + 1 == self.slots.len() { 0 } else { at + 1 }
    }

    /// Reads the first few slots of each of `hashes`, which may lie in two cache lines. The reads do not depend on one another, so their cache misses overlap.
    #[inline]
    pub(super) fn prefetch(&self, hashes: &[u32]) {
        let read = |at: usize| self.slots[at.min(self.slots.len() - 1)].load(Relaxed);
        let homes = hashes.iter().map(|&hash| self.home(hash));
        std::hint::black_box(homes.fold(0, |sum, home| sum ^ read(home) ^ read(home + RUN)));
    }

    /// Looks for a number with this hash that `is_it`.
    #[inline]
    pub(super) fn probe(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Probe {
        self.probe_past(hash, 0, is_it)
    }

    /// The same, after some slots that [`find_all`](Self::find_all) has ruled out since the index last grew.
    #[inline]
    pub(super) fn probe_past(&self, hash: u32, ruled_out: u32, is_it: impl Fn(u32) -> bool) -> Probe {
        let mut at = self.home(hash) + ruled_out as usize;
        if at >= self.slots.len() {
            at -= self.slots.len();
        }
        loop {
            let entry = self.slots[at].load(Acquire);
            if entry == 0 {
                return Probe::Vacant(Slot(at));
            }
            if (entry >> 32) as u32 == hash && is_it(number_in(entry)) {
                return Probe::Found(Slot(at), number_in(entry));
            }
            at = self.after(at);
        }
    }

    /// A number or [`ABSENT`] and more. No number lies beyond a ticket, because tickets come after all numbers.
    #[inline]
    fn find(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> u32 {
        let (mut at, mut absent) = (self.home(hash), ABSENT);
        loop {
            let entry = self.slots[at].load(Relaxed);
            let number = (entry as u32).wrapping_sub(1);
            if number >= TICKET {
                return absent;
            }
            if (entry >> 32) as u32 == hash && is_it(number) {
                return number;
            }
            (at, absent) = (self.after(at), absent + 1);
        }
    }

    /// Sets `numbers` to the number of each item, or [`ABSENT`]. `is_it` takes a number and the position of an item.
    ///
    /// Slots and then items are read in loops of their own, so that their cache misses overlap.
    #[inline]
    pub(super) fn find_all(
        &self,
        hashes: &[u32],
        numbers: &mut [u32],
        scratch: &mut Vec<u32>,
        is_it: impl Fn(u32, usize) -> bool,
    ) {
        scratch.resize(hashes.len(), 0);
        let (mut item, mut matches) = (0, 0);
        for hashes in hashes.chunks(LOOKAHEAD) {
            self.prefetch(hashes);
            for &hash in hashes {
                numbers[item] = self.find(hash, |_| true);
                scratch[matches] = item as u32;
                matches += usize::from(numbers[item] < ABSENT);
                item += 1;
            }
        }
        for item in scratch[..matches].iter().map(|&item| item as usize) {
            if !is_it(numbers[item], item) {
                numbers[item] = self.find(hashes[item], |number| is_it(number, item));
            }
        }
    }

    /// The number in a slot that is not vacant.
    #[inline]
    pub(super) fn get(&self, slot: Slot) -> u32 {
        number_in(self.slots[slot.0].load(Relaxed))
    }

    /// Writes a slot that no other thread writes.
    #[inline]
    pub(super) fn set(&self, slot: Slot, hash: u32, number: u32) {
        self.slots[slot.0].store(entry(hash, number), Relaxed);
    }

    /// Fills a slot, unless another thread was first. Whoever finds the number sees all that was written before.
    #[inline]
    pub(super) fn try_fill(&self, slot: Slot, hash: u32, number: u32) -> bool {
        self.slots[slot.0].compare_exchange(0, entry(hash, number), AcqRel, Acquire).is_ok()
    }

    /// Leaves the lesser of `number` and the one that a slot with this hash holds, and returns the one that it held.
    #[inline]
    pub(super) fn lower(&self, slot: Slot, hash: u32, number: u32) -> u32 {
        number_in(self.slots[slot.0].fetch_min(entry(hash, number), AcqRel))
    }

    /// This hides the numbers that were added after this one, so those must all go too.
    pub(super) fn vacate(&mut self, slot: Slot) {
        *self.slots[slot.0].get_mut() = 0;
    }
}

impl Drop for Index {
    fn drop(&mut self) {
        give_back(&mut self.slots);
    }
}

/// Slots whose memory goes back to the system when they are freed.
///
/// A block of some megabytes may come from the allocator's own heap, where every outgrown table would stay resident.
/// One of more than 32 MiB is mapped by itself, and what is not written of it takes no memory.
fn vacant(length: usize) -> Result<Vec<AtomicU64>, LimitError> {
    let mut slots = zeroed(if length < MAPPED.start { length } else { length.max(MAPPED.end) })?;
    slots.truncate(length);
    slots.shrink_to_fit();
    Ok(slots)
}
