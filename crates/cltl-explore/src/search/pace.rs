//! How many states go in a batch, and when threads are worth waking. No result depends on any of it.

use std::time::Duration;

/// The most batches for each thread in a round. A thread waits for about half a batch at the end of one.
pub(super) const BATCHES_PER_THREAD: usize = 32;
/// The fewest, if there are that many states.
const MIN_BATCHES_PER_THREAD: usize = 4;
/// Batches that threads share should take about this long, which also keeps rounds of large states small.
const BATCH_TIME: Duration = Duration::from_micros(80);
/// Batches should take about this many bytes at most, so that they stay in the cache.
const BATCH_BYTES: usize = 1 << 17;
/// States that own memory go in batches of at most this many, because their size is not known.
const OWNING_BATCH: usize = 32;

/// The thresholds that tests lower, so that small systems go every way that large ones do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The most states in a batch.
    pub(crate) batch: usize,
    /// A batch takes no more states once it takes this many bytes.
    pub(crate) full: usize,
    /// Packed states are left whole while they take fewer bytes than this.
    pub(crate) compress_from: usize,
    /// Starting threads would slow a small system down, so one works alone for this long.
    pub(crate) alone: Duration,
    /// Less work than this is not shared.
    pub(crate) shared: Duration,
}

impl Tuning {
    pub(super) const USUAL: Self = Self {
        batch: 256,
        full: 8 << 20,
        compress_from: 8 << 20,
        alone: Duration::from_millis(2),
        shared: Duration::from_micros(60),
    };
}

/// What states have lately cost.
pub(super) struct Pace {
    tuning: Tuning,
    threads: usize,
    bytes_per_state: usize,
    steps_per_state: usize,
    time_per_state: Duration,
    /// All the time that has been measured.
    time: Duration,
}

impl Pace {
    pub(super) fn new(mut tuning: Tuning, threads: usize, owning: bool) -> Self {
        if owning {
            tuning.batch = tuning.batch.min(OWNING_BATCH);
        }
        let zero = Duration::ZERO;
        Self { tuning, threads, bytes_per_state: 0, steps_per_state: 0, time_per_state: zero, time: zero }
    }

    /// Notes what the steps of some states took.
    #[inline]
    pub(super) fn note_size(&mut self, states: usize, steps: usize, bytes: usize) {
        if states > 0 {
            (self.steps_per_state, self.bytes_per_state) = (steps.div_ceil(states), bytes / states);
        }
    }

    /// Whether it is worth reading the clock with this many states waiting.
    #[inline]
    pub(super) fn wants_time(&self, waiting: usize) -> bool {
        self.threads > 1 && waiting > 1
    }

    /// Notes how long one thread would have taken for some states. A pause of the whole process counts for little.
    pub(super) fn note_time(&mut self, states: usize, time: Duration) {
        let each = time / states.max(1) as u32;
        self.time_per_state =
            if self.time.is_zero() { each } else { each.min(self.time_per_state * 2 + each / 64) };
        self.time += time;
    }

    /// About how many steps this many states have.
    #[inline]
    pub(super) fn steps_of(&self, states: usize) -> usize {
        states.saturating_mul(self.steps_per_state)
    }

    /// The most states for a batch of one thread alone.
    #[inline]
    pub(super) fn batch(&self) -> usize {
        if self.bytes_per_state.saturating_mul(self.tuning.batch) <= BATCH_BYTES {
            self.tuning.batch
        } else {
            (BATCH_BYTES / self.bytes_per_state).max(1)
        }
    }

    /// The number of batches and the states in each, if it is worth sharing this many waiting states.
    #[inline]
    pub(super) fn round(&self, waiting: usize) -> Option<(usize, usize)> {
        let nanos = self.time_per_state.as_nanos();
        if !self.wants_time(waiting)
            || self.time < self.tuning.alone
            || nanos * (waiting as u128) < self.tuning.shared.as_nanos()
        {
            return None;
        }
        let timely = (BATCH_TIME.as_nanos() / nanos.max(1)) as usize;
        let size = self.batch().min(timely).min(waiting / (self.threads * MIN_BATCHES_PER_THREAD)).max(1);
        Some((waiting.div_ceil(size).min(self.threads * BATCHES_PER_THREAD), size))
    }
}
