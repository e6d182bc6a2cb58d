//! Finding out whether threads pay.
//!
//! They need not: the cores may be taken, or the system may hold a lock of its own. So the time that they save is
//! counted, against the pace that one thread last had alone. Once they have lost a window's worth, one works alone for a
//! while, which also measures it afresh. That while grows each time that threads lose, so trying them again costs little.

use std::time::Duration;

const REST_GROWTH: u32 = 2;
/// The most windows that threads rest for.
const LONGEST_REST: u32 = 64;
/// The most windows that threads can have in hand. One slow round, as when a core is taken away, must not stop them.
const MOST_CREDIT: u32 = 8;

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

    /// The time that `work` takes at this pace, if there is one.
    fn time_for(self, work: usize) -> Option<Duration> {
        let nanos = (self.time.as_nanos() * work as u128).checked_div(self.work.into())?;
        Some(Duration::from_nanos(u64::try_from(nanos).unwrap_or(u64::MAX)))
    }
}

pub(super) struct Trial {
    window: Duration,
    /// The last one or two windows of one thread alone.
    alone: Stint,
    /// How much time threads may yet lose.
    credit: Duration,
    /// How long one thread is yet to work alone, and how many windows that will be the next time.
    rest: Duration,
    next_rest: u32,
}

impl Trial {
    /// One thread works alone for the `first` while, because starting others would slow a small system down.
    pub(super) fn new(first: Duration, window: Duration) -> Self {
        Self { window, alone: Stint::default(), credit: window, rest: first, next_rest: 1 }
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
        let most = self.window.saturating_mul(MOST_CREDIT);
        match self.credit.saturating_add(self.alone.time_for(work).unwrap_or(time)).checked_sub(time) {
            Some(credit) if credit >= most => (self.credit, self.next_rest) = (most, 1),
            Some(credit) => self.credit = credit,
            None => {
                (self.rest, self.alone) = (self.window * self.next_rest, Stint::default());
                (self.credit, self.next_rest) =
                    (self.window / 2, LONGEST_REST.min(self.next_rest * REST_GROWTH));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of 10,000 pieces of work threads do, and the milliseconds for all. One thread takes a millisecond for
    /// each, and `together` gives the microseconds of threads.
    fn outcome(together: impl Fn(usize) -> u64) -> (usize, u128) {
        let mut trial = Trial::new(Duration::from_millis(2), Duration::from_millis(10));
        let (mut shared, mut total) = (0, Duration::ZERO);
        for piece in 0..10_000 {
            let allowed = trial.allows_threads();
            let time = Duration::from_micros(if allowed { together(piece) } else { 1000 });
            if allowed {
                trial.note_together(100, time)
            } else {
                trial.note_alone(100, time)
            }
            (shared, total) = (shared + usize::from(allowed), total + time);
        }
        (shared, total.as_millis())
    }

    #[test]
    fn threads_that_pay_work_on_through_a_slow_round() {
        assert_eq!(outcome(|_| 900).0, 9_998);
        assert_eq!(outcome(|piece| if piece % 500 == 499 { 50_000 } else { 600 }).0, 9_998);
    }

    #[test]
    fn threads_that_do_not_pay_cost_little_and_come_back_when_they_do() {
        for slow in [1100, 2000, 5000] {
            assert!(outcome(|_| slow).1 < 10_200, "{slow}");
        }
        assert!(outcome(|piece| if piece < 5000 { 2000 } else { 600 }).0 > 4_400);
    }
}
