//! Using several threads, without asking `Send` of a system that uses one.

use std::fmt;

use cltl_graph::for_each_in_parallel;
use cltl_system::{Arena, Owned, System};

use super::Search;
use super::pace::{BATCHES_PER_THREAD, Tuning};
use super::rounds::advance_together;
use crate::Error;
use crate::store::{Free, MAX_BATCHES};

const MAX_THREADS: usize = MAX_BATCHES / BATCHES_PER_THREAD;

type Advance<S> = fn(&mut Search<'_, S>, usize) -> Result<(), Error>;

/// How many threads explore. The functions that start them are chosen where the bounds on `S` are known.
pub struct Workers<S: System> {
    threads: usize,
    pub(super) together: Option<Advance<S>>,
    pub(super) free: Free<S::State>,
    pub(crate) tuning: Tuning,
}

impl<S: System> Clone for Workers<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: System> Copy for Workers<S> {}

impl<S: System> fmt::Debug for Workers<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Workers").field(&self.threads).finish()
    }
}

impl<S: System> Workers<S> {
    /// One thread.
    pub fn single() -> Self {
        Self { threads: 1, together: None, free: drop, tuning: Tuning::USUAL }
    }

    /// This many threads, up to 64.
    pub fn parallel(threads: usize) -> Self
    where
        S: Sync,
        S::Action: Send,
        Owned<S>: Send + Sync,
    {
        if threads <= 1 {
            return Self::single();
        }
        let free =
            |lots: Vec<Vec<Arena<S::State>>>| for_each_in_parallel(lots.into_iter(), MAX_THREADS, drop);
        Self {
            threads: threads.min(MAX_THREADS),
            together: Some(advance_together),
            free,
            tuning: Tuning::USUAL,
        }
    }

    /// How many there are.
    pub fn threads(&self) -> usize {
        self.threads
    }
}
