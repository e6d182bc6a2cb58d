//! The errors of this crate: a malformed automaton, and a limit that was reached.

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
            Reached::Memory(_) | Reached::Allocation(_) => Limit::Memory,
            Reached::Time(_) => Limit::Time,
            Reached::Cancelled => Limit::Cancelled,
            Reached::Capacity { .. } => Limit::Capacity,
        }
    }

    /// Fails when `given` of `what` exceed `limit`.
    #[doc(hidden)]
    #[inline]
    pub fn ensure(what: &'static str, limit: usize, given: usize) -> Result<(), Self> {
        if given <= limit { Ok(()) } else { Err(Self::capacity(what, limit as u64, given as u64)) }
    }
}

/// An automaton or a guard could not be built or evaluated.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Box<Kind>);

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Kind {
    #[error(transparent)]
    Limit(LimitError),
    #[error("{0}")]
    Syntax(String),
    #[error("a guard is a Boolean combination of propositions, with no temporal operator")]
    TemporalGuard,
    #[error("the automaton has no proposition {0:?}")]
    UnknownProposition(String),
    #[error("the proposition {0:?} is declared twice")]
    DuplicateProposition(String),
    #[error("state {state} is used, but the automaton has {count} states")]
    UnknownState { state: usize, count: usize },
    #[error("an edge of state {state} uses {what} {index}, but the automaton has {count}")]
    OutOfRange { state: usize, what: &'static str, index: usize, count: usize },
    #[error("an edge of state {state} both increments and observes counter {counter}")]
    IncrementAndObserve { state: usize, counter: usize },
    #[error("an automaton with counters needs its semantics (sup or inf) to be set")]
    NoSemantics,
    #[error("this needs generalized Büchi acceptance, and the automaton has {0}")]
    NotBuchi(String),
    #[error("a product cannot mix counters under the sup semantics with counters under the inf semantics")]
    MixedSemantics,
}

impl Error {
    /// The limit that was reached, if that is the cause.
    pub fn limit(&self) -> Option<&LimitError> {
        match &*self.0 {
            Kind::Limit(limit) => Some(limit),
            _ => None,
        }
    }

    /// Whether the cause is a limit, and not a mistake in the input.
    pub fn is_limit(&self) -> bool {
        self.limit().is_some()
    }
}

impl From<Kind> for Error {
    fn from(kind: Kind) -> Self {
        Self(Box::new(kind))
    }
}

impl From<LimitError> for Error {
    fn from(limit: LimitError) -> Self {
        Kind::Limit(limit).into()
    }
}
