//! Fairness classes: sets of steps that a fair behaviour does not neglect.

use std::hash::Hash;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashMap;

/// How much neglect of a [`Class`] makes a path unfair. A class is *enabled* in a state that has a step in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Fairness {
    /// The class is taken, or not enabled, infinitely often.
    Weak,
    /// If the class is enabled infinitely often, it is taken infinitely often.
    Strong,
}

/// A set of steps that is treated fairly: those of a process, of an actor, or that deliver one message.
///
/// Put a step in one with [`StepMut::class`](crate::StepMut::class). There can be thousands, and they need not be
/// declared. Two classes are the same if they have the same number and the same [`Fairness`]. A dead end that
/// repeats enables none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class {
    number: u32,
    fairness: Fairness,
}

impl Class {
    /// The class with this number.
    pub const fn new(fairness: Fairness, number: u32) -> Self {
        Self { number, fairness }
    }

    /// The weakly fair class with this number.
    pub const fn weak(number: u32) -> Self {
        Self::new(Fairness::Weak, number)
    }

    /// The strongly fair class with this number.
    pub const fn strong(number: u32) -> Self {
        Self::new(Fairness::Strong, number)
    }

    /// Its number.
    pub fn number(self) -> u32 {
        self.number
    }

    /// How it is treated.
    pub fn fairness(self) -> Fairness {
        self.fairness
    }
}

/// Gives each key of a hashable type its own [`Class`], as keys turn up on any thread.
///
/// No result depends on the numbers. They count down from `u32::MAX`, clear of those chosen by hand. For a second
/// table in one system, call [`beside`](Self::beside).
#[derive(Debug)]
pub struct Classes<K> {
    fairness: Fairness,
    numbers: RwLock<HashMap<K, u32>>,
    next: Arc<AtomicU32>,
}

impl<K: Eq + Hash> Classes<K> {
    /// A table with no key yet.
    pub fn new(fairness: Fairness) -> Self {
        Self { fairness, numbers: RwLock::default(), next: Arc::new(AtomicU32::new(u32::MAX)) }
    }

    /// Another table for the same system, whose classes are all different from those of this one.
    pub fn beside<L>(&self, fairness: Fairness) -> Classes<L> {
        Classes { fairness, numbers: RwLock::default(), next: Arc::clone(&self.next) }
    }

    /// The class of `key`.
    pub fn of(&self, key: K) -> Class {
        // A panic in a key's own `Hash` or `Eq` leaves the entries so far as they were.
        let known = self.numbers.read().unwrap_or_else(PoisonError::into_inner).get(&key).copied();
        let number = known.unwrap_or_else(|| {
            let mut numbers = self.numbers.write().unwrap_or_else(PoisonError::into_inner);
            *numbers.entry(key).or_insert_with(|| self.next.fetch_sub(1, Relaxed))
        });
        Class::new(self.fairness, number)
    }
}
