//! Enforcing limits while work goes on.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::error::{LimitError, Reached};
use super::memory::resident_bytes;
use super::settings::{CancelToken, Clock, Limits, Phase, Progress};

/// Units of work between two looks at the clock.
const TICKS_PER_CHECK: usize = 2048;
/// Asking the operating system for the resident size costs microseconds, so it is rationed.
const MEMORY_PERIOD: Duration = Duration::from_millis(4);
const PROGRESS_PERIOD: Duration = Duration::from_millis(100);

/// Enforces [`Limits`] from inside a loop.
#[derive(Clone, Debug)]
pub struct Meter {
    limits: Limits,
    clock: Arc<Clock>,
    phase: Phase,
    ticks_left: usize,
}

impl Meter {
    /// Starts the clock, unless the limits have started already. The first tick checks.
    pub fn new(limits: &Limits, phase: Phase) -> Self {
        let limits = limits.started();
        Self { clock: limits.clock(), limits, phase, ticks_left: 0 }
    }

    /// The limits, started.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The time since the limits started, or `None` on a platform with no clock.
    pub fn elapsed(&self) -> Option<Duration> {
        self.clock.start.map(|start| start.elapsed())
    }

    /// Counts one small unit of work.
    #[inline]
    pub fn tick(&mut self) -> Result<(), LimitError> {
        self.work(1)
    }

    /// Counts `ticks` small units of work.
    #[inline]
    pub fn work(&mut self, ticks: usize) -> Result<(), LimitError> {
        match self.ticks_left.checked_sub(ticks) {
            Some(left) => {
                self.ticks_left = left;
                Ok(())
            }
            None => self.check(),
        }
    }

    /// Records the number of states, and fails if that is too many.
    #[inline]
    pub fn states(&self, count: usize) -> Result<(), LimitError> {
        self.clock.states.store(count as u64, Relaxed);
        match self.limits.states {
            Some(limit) if count as u64 > limit => Err(Reached::States(limit).into()),
            _ => Ok(()),
        }
    }

    /// Checks every limit now, and reports progress if it is due.
    #[cold]
    pub fn check(&mut self) -> Result<(), LimitError> {
        self.ticks_left = TICKS_PER_CHECK;
        let elapsed = match self.elapsed() {
            None if self.limits.time.is_some() => return Err(Reached::NoClock.into()),
            elapsed => elapsed.unwrap_or_default(),
        };
        if self.limits.samples_memory() {
            self.sample(elapsed)?;
        }
        if self.limits.cancel.as_ref().is_some_and(CancelToken::is_cancelled) {
            return Err(Reached::Cancelled.into());
        }
        match self.limits.time {
            Some(limit) if elapsed >= limit => Err(Reached::Time(limit).into()),
            _ => Ok(()),
        }
    }

    /// Fails if `bytes` more, about to be written in one go, would pass the memory limit.
    pub fn afford(&self, bytes: usize) -> Result<(), LimitError> {
        match self.limits.memory {
            Some(limit) if self.memory()?.saturating_add(bytes as u64) > limit => {
                Err(Reached::Memory(limit).into())
            }
            _ => Ok(()),
        }
    }

    /// The memory gained so far. Where that is unknown it is an error under a limit, and 0 in a progress report.
    fn memory(&self) -> Result<u64, LimitError> {
        match resident_bytes() {
            None if self.limits.memory.is_some() => Err(Reached::MemoryUnknown.into()),
            bytes => Ok(bytes.unwrap_or(0).saturating_sub(self.clock.baseline)),
        }
    }

    fn sample(&self, elapsed: Duration) -> Result<(), LimitError> {
        // If another thread is sampling, its sample serves for this one too.
        let Ok(mut samples) = self.clock.samples.try_lock() else { return Ok(()) };
        let first = samples.progress_at.is_none();
        if !first && elapsed < samples.memory_at + MEMORY_PERIOD {
            return Ok(());
        }
        samples.memory_at = elapsed;
        let memory = self.memory()?;
        if samples.progress_at.is_none_or(|last| elapsed >= last + PROGRESS_PERIOD) {
            samples.progress_at = Some(elapsed);
            if let Some(callback) = &self.limits.progress {
                callback(&Progress {
                    phase: self.phase,
                    states: self.clock.states.load(Relaxed),
                    memory,
                    elapsed,
                });
            }
        }
        match self.limits.memory {
            Some(limit) if memory > limit => Err(Reached::Memory(limit).into()),
            _ => Ok(()),
        }
    }
}
