//! How many states go in a batch, and when threads are worth waking. No result depends on any of it.

use std::time::Duration;

use super::trial::Trial;

/// The most batches for each thread in a round. A thread waits for about half a batch at the end of one.
pub(super) const BATCHES_PER_THREAD: usize = 32;
/// The fewest, if there are that many states.
const MIN_BATCHES_PER_THREAD: usize = 4;
/// Batches that threads share should take about this long, which also keeps rounds of large states small.
const BATCH_TIME: Duration = Duration::from_micros(60);
/// Batches should take about this many bytes at most, so that they stay in the cache.
const BATCH_BYTES: usize = 1 << 17;
/// Room is made for at most this many steps of each thread, since states with very many mostly find nothing new.
const FORESEEN_STEPS: usize = 1 << 18;
/// One thread takes states that own memory this many at a time, so that what it frees is soon allocated again.
const OWNING_BATCH: usize = 4;

/// The thresholds that tests lower, so that small systems go every way that large ones do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// The most states in a batch.
    pub(crate) batch: usize,
    /// A batch takes no more states once it takes this many bytes.
    pub(crate) full: usize,
    /// Packed states are left whole while they take fewer bytes than this.
    pub(crate) compress_from: usize,
    /// One thread works alone for this long at first.
    pub(crate) alone: Duration,
    /// Threads may lose this much time before they rest.
    pub(crate) window: Duration,
    /// Less work than this is not shared.
    pub(crate) shared: Duration,
}

impl Tuning {
    pub(super) const USUAL: Self = Self {
        batch: 256,
        full: 8 << 20,
        compress_from: 8 << 20,
        alone: Duration::from_millis(1),
        window: Duration::from_millis(10),
        shared: Duration::from_micros(60),
    };
}

/// The size of the steps of some states.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    pub(super) states: usize,
    pub(super) steps: usize,
    pub(super) bytes: usize,
}

impl std::ops::AddAssign for Load {
    fn add_assign(&mut self, other: Self) {
        self.states += other.states;
        self.steps += other.steps;
        self.bytes += other.bytes;
    }
}

/// What states have lately cost.
pub(super) struct Pace {
    tuning: Tuning,
    threads: usize,
    /// Whether states own memory.
    owning: bool,
    last: Load,
    time_per_state: Option<Duration>,
    trial: Trial,
}

impl Pace {
    pub(super) fn new(tuning: Tuning, threads: usize, owning: bool) -> Self {
        Self {
            tuning,
            threads,
            owning,
            last: Load::default(),
            time_per_state: None,
            trial: Trial::new(tuning.alone, tuning.window),
        }
    }

    /// Whether it is worth reading the clock with this many states waiting.
    #[inline]
    pub(super) fn wants_time(&self, waiting: usize) -> bool {
        self.threads > 1 && waiting > 1
    }

    /// Notes a batch or a round that this many threads have done, with its time if that was taken.
    #[inline]
    pub(super) fn note(&mut self, load: Load, threads: usize, time: Option<Duration>) {
        if load.states == 0 {
            return;
        }
        self.last = load;
        let Some(time) = time else { return };
        // A pause of the whole process must count for little.
        let each = time * threads as u32 / load.states as u32;
        self.time_per_state = Some(self.time_per_state.map_or(each, |last| each.min(last * 2 + each / 64)));
        if threads == 1 {
            self.trial.note_alone(load.states + load.steps, time);
        } else {
            self.trial.note_together(load.states + load.steps, time);
        }
    }

    /// About how many steps this many states have, or the most that room is made for in advance.
    #[inline]
    pub(super) fn steps_of(&self, states: usize) -> usize {
        states
            .saturating_mul(self.last.steps.div_ceil(self.last.states.max(1)))
            .min(self.threads * FORESEEN_STEPS)
    }

    /// The most states for a batch of one thread alone.
    #[inline]
    pub(super) fn batch(&self) -> usize {
        if self.owning { self.largest_batch().min(OWNING_BATCH) } else { self.largest_batch() }
    }

    #[inline]
    fn largest_batch(&self) -> usize {
        (BATCH_BYTES * self.last.states / self.last.bytes.max(1)).clamp(1, self.tuning.batch)
    }

    /// The number of batches and the states in each, if it is worth sharing this many waiting states.
    #[inline]
    pub(super) fn round(&self, waiting: usize) -> Option<(usize, usize)> {
        let nanos = self.time_per_state.filter(|_| waiting > 1 && self.trial.allows_threads())?.as_nanos();
        if nanos * (waiting as u128) < self.tuning.shared.as_nanos() {
            return None;
        }
        let timely = (BATCH_TIME.as_nanos() / nanos.max(1)) as usize;
        let size =
            self.largest_batch().min(timely).min(waiting / (self.threads * MIN_BATCHES_PER_THREAD)).max(1);
        // A thread that is full leaves the rest of its share, and the work on later ones is lost.
        let bytes = size * self.last.bytes / self.last.states.max(1);
        let share = (self.tuning.full / 2 / bytes.max(1)).clamp(1, BATCHES_PER_THREAD);
        Some((waiting.div_ceil(size).min(self.threads * share), size))
    }
}
