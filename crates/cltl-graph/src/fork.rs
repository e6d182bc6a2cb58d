//! Starting threads for a while, and sharing jobs among them.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::Duration;

/// Takes a lock even if a thread panicked with it. That panic reaches the caller, who then uses no result.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `lead` here and `help` on each of the other `threads`, which are numbered from 1. `lead` is told of those
/// that the platform grants.
pub fn with_helpers<R>(
    threads: usize,
    help: impl Fn(usize) + Sync,
    lead: impl FnOnce(Vec<Thread>) -> R,
) -> R {
    let started = AtomicBool::new(false);
    let serve = &|number| {
        while !started.load(Relaxed) {
            thread::yield_now();
        }
        help(number);
    };
    thread::scope(|scope| {
        let spawn = |number| thread::Builder::new().spawn_scoped(scope, move || serve(number)).ok();
        let helpers: Vec<_> = (1..threads).map_while(spawn).map(|helper| helper.thread().clone()).collect();
        // Linux may start a thread on the core of its parent, and leave both there for ten milliseconds. A parent that
        // sleeps is placed anew, and gets a free core.
        if cfg!(target_os = "linux") && !helpers.is_empty() {
            thread::sleep(Duration::from_micros(1));
        }
        started.store(true, Relaxed);
        lead(helpers)
    })
}

/// Does `work` on each of `jobs`, on up to this many threads. The calling thread is one of them.
pub fn for_each_in_parallel<J>(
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
    with_helpers(threads, |_| drain(), |_| drain());
}
