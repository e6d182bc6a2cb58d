//! What one thread remembers, in bounded memory. Forgetting costs time and changes no result.

use std::hash::Hash;

use hashbrown::HashMap;

/// The most results that a [`Memo`] holds.
const RESULTS: usize = 100_000;
/// The most values that a [`Copies`] holds. With more, large histories leave the processor's cache, and freeing
/// one then costs more than computing it again.
const COPIES: usize = 1 << 8;

/// Results of a function. It forgets them all when it is full.
pub(super) struct Memo<K, V>(HashMap<K, V>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<K: Hash + Eq, V: Copy> Memo<K, V> {
    #[inline]
    pub(super) fn get_or(&mut self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(&known) = self.0.get(&key) {
            return known;
        }
        let value = compute();
        if self.0.len() == RESULTS {
            self.0.clear();
        }
        self.0.insert(key, value);
        value
    }
}

/// Values by their number in a table. Each has one place, where it replaces what was there.
pub(super) struct Copies<T>(Vec<Option<(usize, T)>>);

impl<T> Default for Copies<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Copies<T> {
    #[inline]
    pub(super) fn contains(&self, number: usize) -> bool {
        matches!(self.0.get(number % COPIES), Some(Some((held, _))) if *held == number)
    }

    #[inline]
    pub(super) fn get_or(&mut self, number: usize, make: impl FnOnce() -> T) -> &mut T {
        let place = number % COPIES;
        if self.0.len() <= place {
            self.0.resize_with(place + 1, || None);
        }
        self.0[place].take_if(|(held, _)| *held != number);
        &mut self.0[place].get_or_insert_with(|| (number, make())).1
    }
}
