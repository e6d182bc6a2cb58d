//! What a caller allows an operation, and what it hears back.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::memory::resident_bytes;

/// Stops a running operation from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that has not been triggered.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every operation that holds this token to stop.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// What an operation is busy with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// Reading a file.
    Reading,
    /// Building an automaton.
    Translating,
    /// Enumerating the states of a system.
    Exploring,
    /// Searching a graph for the answer.
    #[default]
    Searching,
}

/// A report to the callback of [`Limits::on_progress`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    pub(super) phase: Phase,
    pub(super) states: u64,
    pub(super) memory: u64,
    pub(super) elapsed: Duration,
}

impl Progress {
    /// What the operation is busy with.
    pub fn phase(&self) -> Phase {
        self.phase
    }

    /// The states found so far.
    pub fn states(&self) -> u64 {
        self.states
    }

    /// The resident bytes that the process has gained since the operation began.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// The time since the operation began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

/// On bare WebAssembly, asking for the time panics.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

type Callback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// How far an operation may go, and who hears of its progress. The default is no limit.
///
/// ```
/// # mod cltl { pub use cltl_graph::*; }
/// use cltl::{CancelToken, Limits};
/// # use std::time::Duration;
/// let token = CancelToken::new();
/// let limits = Limits::new()
///     .max_states(10_000_000)
///     .max_memory(4 << 30)
///     .timeout(Duration::from_secs(60))
///     .cancel_token(token.clone())
///     .on_progress(|progress| eprintln!("{} states", progress.states()));
/// ```
#[derive(Clone, Default)]
pub struct Limits {
    pub(super) states: Option<u64>,
    pub(super) memory: Option<u64>,
    pub(super) time: Option<Duration>,
    pub(super) cancel: Option<CancelToken>,
    pub(super) progress: Option<Callback>,
    clock: Option<Arc<Clock>>,
}

/// What all the parts of one running operation share.
#[derive(Debug)]
pub(super) struct Clock {
    /// `None` on a platform with no clock.
    pub(super) start: Option<Instant>,
    pub(super) baseline: u64,
    pub(super) states: AtomicU64,
    pub(super) samples: Mutex<Samples>,
}

#[derive(Debug, Default)]
pub(super) struct Samples {
    pub(super) memory_at: Duration,
    pub(super) progress_at: Option<Duration>,
}

impl Limits {
    /// No limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops once there are more than `states` states: of the system in a search, of the automaton in
    /// a translation or a file.
    #[must_use]
    pub fn max_states(mut self, states: u64) -> Self {
        self.states = Some(states);
        self
    }

    /// Stops once the resident memory of the process has grown by more than `bytes`.
    ///
    /// This covers what the states of a system hold on the heap, and also what other threads allocate
    /// meanwhile. Memory is sampled every few milliseconds, so leave some room. Where it
    /// [cannot be measured](Self::can_measure_memory), an operation with this limit fails at once.
    #[must_use]
    pub fn max_memory(mut self, bytes: u64) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Whether this platform tells how much memory is in use. Linux without `/proc` and WebAssembly do not.
    pub fn can_measure_memory() -> bool {
        resident_bytes().is_some()
    }

    /// Stops after `time`. On bare WebAssembly, which has no clock, an operation with this limit fails at once.
    #[must_use]
    pub fn timeout(mut self, time: Duration) -> Self {
        self.time = Some(time);
        self
    }

    /// Stops when `token` is cancelled.
    #[must_use]
    pub fn cancel_token(mut self, token: CancelToken) -> Self {
        self.cancel = Some(token);
        self
    }

    /// Calls `callback` at the start and then about ten times a second, from any working thread.
    #[must_use]
    pub fn on_progress(mut self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(callback));
        self
    }

    /// The same limits with time and memory counted from now, so that several operations share them.
    /// Otherwise each operation counts from its own start. Limits that have started keep their start.
    #[must_use]
    pub fn started(&self) -> Self {
        Self { clock: Some(self.clock()), ..self.clone() }
    }

    pub(super) fn clock(&self) -> Arc<Clock> {
        self.clock.clone().unwrap_or_else(|| {
            Arc::new(Clock {
                start: HAS_CLOCK.then(Instant::now),
                baseline: if self.samples_memory() { resident_bytes().unwrap_or(0) } else { 0 },
                states: AtomicU64::new(0),
                samples: Mutex::default(),
            })
        })
    }

    pub(super) fn samples_memory(&self) -> bool {
        self.memory.is_some() || self.progress.is_some()
    }

    /// The same limits for a part of the work whose states are not the ones being counted.
    #[must_use]
    pub fn without_state_limit(&self) -> Self {
        Self { states: None, ..self.clone() }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("states", &self.states)
            .field("memory", &self.memory)
            .field("time", &self.time)
            .field("cancel", &self.cancel)
            .finish_non_exhaustive()
    }
}
