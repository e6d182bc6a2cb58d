//! The 128-bit hash that can stand for a state.
//!
//! It is XXH3 with no seed, over the bytes that the state's `Hash` writes, so every run gives the same. Among `n`
//! states that write different bytes, two share a fingerprint with a probability of about `n² / 2^129`.

use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::{xxh3_64, xxh3_128};

/// Collects what a state writes and hashes it in one go, which is several times as fast as piece by piece.
#[derive(Debug, Default)]
pub(super) struct Fingerprinter(Vec<u8>);

impl Fingerprinter {
    #[inline]
    pub(super) fn of<T: Hash + ?Sized>(&mut self, state: &T) -> u128 {
        self.0.clear();
        state.hash(self);
        xxh3_128(&self.0)
    }
}

impl Hasher for Fingerprinter {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_64(&self.0)
    }
}
