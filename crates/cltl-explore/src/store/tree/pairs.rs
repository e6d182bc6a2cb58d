//! The table that numbers the distinct pairs of words, for many threads at once and with no lock.
//!
//! Which pair gets which number depends on the timing of the threads. Nothing but equality is ever asked of them.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

use cltl_graph::{LimitError, Meter, reserve};

use crate::store::index::{Density, Index, Probe, scramble};

/// A thread takes this many numbers at a time, so that threads seldom write to the same cache line.
const BLOCK: usize = 16;
/// A thread remembers this many pairs. The parts of one state mostly turn up again in the next.
const RECENT: usize = 1 << 14;

/// There was no room for another pair. The table grows only while no other thread is using it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crowded;

#[inline]
pub(super) fn join(left: u32, right: u32) -> u64 {
    u64::from(left) << 32 | u64::from(right)
}

#[inline]
pub(super) fn split(pair: u64) -> [u32; 2] {
    [(pair >> 32) as u32, pair as u32]
}

/// The pair of two zeros has the number 0, so every node of a tree of zeros is 0.
pub(super) struct Pairs {
    pairs: Vec<AtomicU64>,
    index: Index,
    /// How many numbers threads have taken.
    taken: AtomicUsize,
}

/// One thread's own part of one table.
#[derive(Default)]
pub(super) struct Share {
    unused: Range<usize>,
    recent: Vec<(u64, u32)>,
}

impl Share {
    pub(super) fn new() -> Self {
        Self { unused: 0..0, recent: vec![(0, 0); RECENT] }
    }
}

impl Pairs {
    pub(super) fn new(meter: &Meter) -> Result<Self, LimitError> {
        let mut table =
            Self { pairs: Vec::new(), index: Index::new(Density::Tight), taken: AtomicUsize::new(1) };
        table.reserve(BLOCK, meter, 1)?;
        let (Probe::Vacant(slot) | Probe::Found(slot, _)) = table.index.probe(scramble(0), |_| false);
        table.index.set(slot, scramble(0), 0);
        Ok(table)
    }

    pub(super) fn len(&self) -> usize {
        self.taken.load(Relaxed)
    }

    /// How many more numbers can be taken.
    pub(super) fn room(&self) -> usize {
        self.pairs.len() - self.len()
    }

    #[inline]
    pub(super) fn reserve(&mut self, more: usize, meter: &Meter, threads: usize) -> Result<(), LimitError> {
        let count = self.len() + more;
        if count > self.pairs.len() {
            LimitError::ensure("parts of compressed states", 1 << 31, count)?;
            self.index.reserve(count, meter, threads)?;
            let added = count - self.pairs.len();
            reserve(&mut self.pairs, added)?;
            self.pairs.resize_with(count, AtomicU64::default);
        }
        Ok(())
    }

    pub(super) fn seal(&mut self) {
        self.index = Index::new(Density::Tight);
    }

    #[inline]
    pub(super) fn get(&self, number: u32) -> u64 {
        self.pairs[number as usize].load(Relaxed)
    }

    #[inline]
    pub(super) fn number(&self, pair: u64, share: &mut Share) -> Result<u32, Crowded> {
        let at = (pair.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - RECENT.ilog2())) as usize;
        if share.recent[at].0 != pair {
            share.recent[at] = (pair, self.find_or_add(pair, &mut share.unused)?);
        }
        Ok(share.recent[at].1)
    }

    fn find_or_add(&self, pair: u64, unused: &mut Range<usize>) -> Result<u32, Crowded> {
        let hash = scramble(pair);
        loop {
            let slot = match self.index.probe(hash, |number| self.get(number) == pair) {
                Probe::Found(_, number) => return Ok(number),
                Probe::Vacant(slot) => slot,
            };
            if unused.start == unused.end {
                let more = |taken| Some(taken + BLOCK).filter(|&end| end <= self.pairs.len());
                let start = self.taken.fetch_update(Relaxed, Relaxed, more).map_err(|_| Crowded)?;
                *unused = start..start + BLOCK;
            }
            let number = unused.start as u32;
            self.pairs[unused.start].store(pair, Relaxed);
            if self.index.try_fill(slot, hash, number) {
                unused.start += 1;
                return Ok(number);
            }
        }
    }
}
