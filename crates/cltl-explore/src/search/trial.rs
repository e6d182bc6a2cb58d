//! Finding out whether threads pay.
//!
//! They need not: the cores may be taken, or the system may hold a lock of its own. Time is cut into windows. After a
//! window in which threads together were slower than one last was alone, one works alone for a while, which also
//! measures it afresh. That while grows each time that threads lose in a row, so trying them again costs little.

use std::time::Duration;

const REST_GROWTH: u32 = 2;
/// The most windows that threads rest for.
const LONGEST_REST: u32 = 32;

/// Some work with the time that it took.
#[derive(Clone, Copy, Default)]
struct Stint {
    work: u64,
    time: Duration,
}

impl Stint {
    fn add(&mut self, work: usize, time: Duration) {
        self.work += work as u64;
        self.time += time;
    }

    fn is_slower_than(self, other: Self) -> bool {
        self.time.as_nanos() * u128::from(other.work) > other.time.as_nanos() * u128::from(self.work)
    }
}

pub(super) struct Trial {
    window: Duration,
    /// The last one or two windows of one thread alone.
    alone: Stint,
    together: Stint,
    /// How long one thread is yet to work alone, and how many windows that will be the next time.
    rest: Duration,
    next_rest: u32,
}

impl Trial {
    /// One thread works alone for the `first` while, because starting others would slow a small system down.
    pub(super) fn new(first: Duration, window: Duration) -> Self {
        Self { window, alone: Stint::default(), together: Stint::default(), rest: first, next_rest: 1 }
    }

    #[inline]
    pub(super) fn allows_threads(&self) -> bool {
        self.rest.is_zero()
    }

    pub(super) fn note_alone(&mut self, work: usize, time: Duration) {
        if self.alone.time / 2 >= self.window {
            self.alone = Stint { work: self.alone.work / 2, time: self.alone.time / 2 };
        }
        self.alone.add(work, time);
        self.rest = self.rest.saturating_sub(time);
    }

    pub(super) fn note_together(&mut self, work: usize, time: Duration) {
        self.together.add(work, time);
        if self.together.time < self.window {
            return;
        }
        if std::mem::take(&mut self.together).is_slower_than(self.alone) {
            (self.rest, self.alone) = (self.window * self.next_rest, Stint::default());
            self.next_rest = LONGEST_REST.min(self.next_rest * REST_GROWTH);
        } else {
            self.next_rest = 1.max(self.next_rest / 2);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The milliseconds of ten seconds in which threads work, if they do `together` where one does 100.
    fn time_together(together: usize) -> usize {
        let millisecond = Duration::from_millis(1);
        let mut trial = Trial::new(2 * millisecond, 10 * millisecond);
        let mut step = || {
            let allowed = trial.allows_threads();
            if allowed {
                trial.note_together(together, millisecond)
            } else {
                trial.note_alone(100, millisecond)
            }
            allowed
        };
        (0..10_000).filter(|_| step()).count()
    }

    #[test]
    fn threads_work_for_as_long_as_they_pay_and_are_tried_now_and_then_if_not() {
        assert_eq!(time_together(110), 9_998);
        assert!((200..400).contains(&time_together(90)));
    }
}
