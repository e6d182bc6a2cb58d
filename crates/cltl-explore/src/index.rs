//! The hash table from states to their numbers.
//!
//! A slot holds 32 bits of the hash beside the number, so most probes never touch a state, and growing
//! rehashes none. Probing is linear, and the home slot comes from the top bits: growing is one ordered sweep.

use cltl_graph::{LimitError, Meter, zeroed};

/// How many lookups have their slots fetched together.
pub(crate) const LOOKAHEAD: usize = 32;

#[derive(Debug)]
pub(crate) struct Index {
    /// The hash in the high half and the number plus one in the low half, or 0.
    slots: Vec<u64>,
    shift: u32,
}

/// Where a lookup ended.
pub(crate) enum Probe {
    Found(u32),
    Vacant(usize),
}

impl Default for Index {
    fn default() -> Self {
        Self { slots: vec![0; 1 << 8], shift: 32 - 8 }
    }
}

impl Index {
    /// Makes room for `count` states in all.
    pub(crate) fn reserve(&mut self, count: usize, meter: &Meter) -> Result<(), LimitError> {
        let length = (count + count / 2).next_power_of_two();
        if length > self.slots.len() {
            meter.afford(length * size_of::<u64>())?;
            let old = std::mem::replace(&mut self.slots, zeroed(length)?);
            self.shift = 32 - length.trailing_zeros();
            for &slot in old.iter().filter(|&&slot| slot != 0) {
                if let Probe::Vacant(at) = self.probe((slot >> 32) as u32, |_| false) {
                    self.slots[at] = slot;
                }
            }
        }
        Ok(())
    }

    /// Reads the home slots of `hashes`. The reads do not depend on one another, so their cache misses overlap.
    #[inline]
    pub(crate) fn prefetch(&self, hashes: &[u32]) {
        std::hint::black_box(
            hashes.iter().fold(0, |sum, hash| sum ^ self.slots[(hash >> self.shift) as usize]),
        );
    }

    #[inline]
    pub(crate) fn probe(&self, hash: u32, is_it: impl Fn(u32) -> bool) -> Probe {
        let mut at = (hash >> self.shift) as usize;
        loop {
            let slot = self.slots[at];
            if slot == 0 {
                return Probe::Vacant(at);
            }
            if (slot >> 32) as u32 == hash && is_it(slot as u32 - 1) {
                return Probe::Found(slot as u32 - 1);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    #[inline]
    pub(crate) fn fill(&mut self, vacant: usize, hash: u32, number: u32) {
        self.slots[vacant] = u64::from(hash) << 32 | u64::from(number + 1);
    }
}
