//! Working memory for each thread, behind a shared reference.

use std::cell::Cell;
use std::sync::{Mutex, TryLockError};

/// Calls at the same time beyond this many each get working memory that is thrown away.
const PLACES: usize = 128;

thread_local! {
    /// Where this thread last found a free place. It is a hint, on which no result depends.
    static HINT: Cell<usize> = const { Cell::new(0) };
}

/// Lends each caller a value of its own, and never waits. A thread goes back to the place that it last had, so
/// threads soon stop meeting, and no more values are made than there are threads.
pub(super) struct Pool<T>(Box<[Place<T>]>);

/// It has its cache lines to itself.
#[repr(align(128))]
struct Place<T>(Mutex<Option<Box<T>>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self((0..PLACES).map(|_| Place(Mutex::new(None))).collect())
    }
}

impl<T> Pool<T> {
    #[inline]
    pub(super) fn with<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        for place in std::iter::once(HINT.get()).chain(0..PLACES) {
            let lock = &self.0[place].0;
            let mut value = match lock.try_lock() {
                Ok(value) => value,
                Err(TryLockError::WouldBlock) => continue,
                // The model panicked, and may have left the value half changed.
                Err(TryLockError::Poisoned(poisoned)) => {
                    lock.clear_poison();
                    let mut value = poisoned.into_inner();
                    *value = None;
                    value
                }
            };
            HINT.set(place);
            return work(value.get_or_insert_with(|| Box::new(make())));
        }
        work(&mut make())
    }
}
