//! Running batches on several threads, without asking `Send` of a system that uses one.

use std::fmt;
use std::sync::Mutex;

use cltl_system::{Owned, System};

use crate::batch::{Batch, Shared};
use crate::labels::Labeller;

/// More threads than this would only wait for the one that numbers new states.
const MAX_THREADS: usize = 64;

type Expand<S> = fn(&Shared<'_, S>, &mut [Batch<S>], usize);

/// How many threads explore. The function that starts them is chosen where the bounds on `S` are known.
pub struct Workers<S: System> {
    threads: usize,
    pub(crate) expand: Option<Expand<S>>,
}

impl<S: System> Clone for Workers<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: System> fmt::Debug for Workers<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Workers").field(&self.threads).finish()
    }
}

impl<S: System> Copy for Workers<S> {}

impl<S: System> Workers<S> {
    /// One thread.
    pub fn single() -> Self {
        Self { threads: 1, expand: None }
    }

    /// This many threads.
    pub fn parallel(threads: usize) -> Self
    where
        S: Sync,
        S::Action: Send,
        Owned<S>: Send + Sync,
    {
        if threads <= 1 {
            Self::single()
        } else {
            Self { threads: threads.min(MAX_THREADS), expand: Some(expand_all) }
        }
    }

    /// How many there are.
    pub fn threads(&self) -> usize {
        self.threads
    }
}

fn expand_all<S>(shared: &Shared<'_, S>, batches: &mut [Batch<S>], threads: usize)
where
    S: System + Sync,
    S::Action: Send,
    Owned<S>: Send + Sync,
{
    let queue = Mutex::new(batches.iter_mut());
    let work = || {
        let mut meter = shared.meter.clone();
        // A thread that cannot resolve the propositions leaves its share, which the merge then expands itself.
        let Ok(labeller) = Labeller::new(shared.system, &shared.request) else { return };
        while let Some(batch) = queue.lock().ok().and_then(|mut queue| queue.next()) {
            batch.expand(shared, &labeller, &mut meter);
            // After a failure the later batches are of no use, and after a full one they might take much memory.
            if batch.failure.is_some() || batch.is_full() {
                break;
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // If the system refuses a thread, the others do its work.
            drop(std::thread::Builder::new().spawn_scoped(scope, work));
        }
        work();
    });
}
