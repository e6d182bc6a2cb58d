//! Numbers for distinct values, shared between threads.
//!
//! Reading a value by its number takes no lock and writes nothing. Numbering one locks a shard of the index,
//! which is rare, since each thread remembers the numbers that it has asked for.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;
use std::sync::{Mutex, PoisonError};

use hashbrown::{DefaultHashBuilder, HashTable};

const SHARDS: usize = 32;

/// A list that only grows, with an index by hash.
pub(super) struct Table<T> {
    entries: boxcar::Vec<T>,
    /// The hash and the number of each entry.
    shards: [Mutex<HashTable<(u64, usize)>>; SHARDS],
    hasher: DefaultHashBuilder,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { entries: boxcar::Vec::new(), shards: Default::default(), hasher: Default::default() }
    }
}

impl<T> Table<T> {
    /// The number of the entry that stands for `value`, which `is_it` recognises among those of the same hash.
    /// If there is none, `entry` makes it. Neither function may add to this table.
    pub(super) fn find_or_add<V: Hash>(
        &self,
        value: &V,
        mut is_it: impl FnMut(usize) -> bool,
        entry: impl FnOnce() -> T,
    ) -> usize {
        let hash = self.hasher.hash_one(value);
        // A panic in either function leaves the shard as it was.
        let mut shard =
            self.shards[(hash >> 32) as usize % SHARDS].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&(_, number)) = shard.find(hash, |&(other, number)| other == hash && is_it(number)) {
            return number;
        }
        let number = self.entries.push(entry());
        shard.insert_unique(hash, (hash, number), |&(hash, _)| hash);
        number
    }

    /// The number of `value`.
    pub(super) fn number(&self, value: &T) -> usize
    where
        T: Clone + Hash + PartialEq,
    {
        self.find_or_add(value, |number| self[number] == *value, || value.clone())
    }
}

impl<T> Index<usize> for Table<T> {
    type Output = T;

    #[inline]
    fn index(&self, number: usize) -> &T {
        &self.entries[number]
    }
}
