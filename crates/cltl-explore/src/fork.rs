//! Sharing a few long jobs among threads that are started for them.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Takes a lock even if a thread panicked with it. That panic reaches the caller, who then uses no result.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does `work` on each of `jobs`, on up to this many threads. The calling thread is one of them.
pub(crate) fn for_each_in_parallel<J>(
    jobs: impl ExactSizeIterator<Item = J> + Send,
    threads: usize,
    work: impl Fn(J) + Sync,
) {
    let threads = threads.min(jobs.len());
    if threads <= 1 {
        return jobs.for_each(work);
    }
    let jobs = Mutex::new(jobs);
    let drain = || std::iter::from_fn(|| lock(&jobs).next()).for_each(&work);
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // If the platform refuses a thread, the others do its work.
            drop(std::thread::Builder::new().spawn_scoped(scope, drain));
        }
        drain();
    });
}
