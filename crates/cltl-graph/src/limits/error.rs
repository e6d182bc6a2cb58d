//! The error for a limit that was reached.

use std::time::Duration;

/// Which limit stopped an operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::max_states`](crate::Limits::max_states).
    States,
    /// [`Limits::max_memory`](crate::Limits::max_memory), or the allocator refused a table.
    Memory,
    /// [`Limits::timeout`](crate::Limits::timeout).
    Time,
    /// A [`CancelToken`](crate::CancelToken) was triggered.
    Cancelled,
    /// A fixed capacity of the library, such as its 64 counters.
    Capacity,
    /// No limit: a search found its own findings at odds, as when a graph answers one question in two ways.
    Internal,
}

/// An operation stopped at a limit, before it had an exact answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct LimitError(Box<Reached>);

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Reached {
    #[error("reached the limit of {0} states")]
    States(u64),
    #[error("reached the memory limit of {}", amount(*.0))]
    Memory(u64),
    #[error("out of memory: could not allocate {}", amount(*.0))]
    Allocation(u64),
    #[error("reached the time limit of {0:?}")]
    Time(Duration),
    #[error("cannot enforce the memory limit: this platform does not say how much memory is in use")]
    MemoryUnknown,
    #[error("cannot enforce the time limit: this platform has no clock")]
    NoClock,
    #[error("internal error: {0}")]
    Internal(&'static str),
    #[error("cancelled")]
    Cancelled,
    #[error("too many {what}: the limit is {limit}, and this needs at least {given}")]
    Capacity { what: &'static str, limit: u64, given: u64 },
}

fn amount(bytes: u64) -> String {
    if bytes >= 1 << 20 { format!("{} MiB", bytes >> 20) } else { format!("{bytes} bytes") }
}

impl From<Reached> for LimitError {
    #[cold]
    fn from(reached: Reached) -> Self {
        Self(Box::new(reached))
    }
}

impl LimitError {
    /// An error for a fixed capacity: `given` of `what` (a plural noun) where `limit` fit.
    pub fn capacity(what: &'static str, limit: u64, given: u64) -> Self {
        Reached::Capacity { what, limit, given }.into()
    }

    /// Which limit it was.
    pub fn limit(&self) -> Limit {
        match *self.0 {
            Reached::States(_) => Limit::States,
            Reached::Memory(_) | Reached::Allocation(_) | Reached::MemoryUnknown => Limit::Memory,
            Reached::Time(_) | Reached::NoClock => Limit::Time,
            Reached::Internal(_) => Limit::Internal,
            Reached::Cancelled => Limit::Cancelled,
            Reached::Capacity { .. } => Limit::Capacity,
        }
    }

    /// Checks a fixed capacity.
    ///
    /// # Errors
    /// When `given` of `what` (a plural noun) exceed `limit`.
    #[inline]
    pub fn ensure(what: &'static str, limit: usize, given: usize) -> Result<(), Self> {
        if given <= limit { Ok(()) } else { Err(Self::capacity(what, limit as u64, given as u64)) }
    }
}

/// The error for a broken invariant. It stops a search as a limit does, so that no answer comes of it.
#[cold]
pub fn internal_error(what: &'static str) -> LimitError {
    Reached::Internal(what).into()
}
