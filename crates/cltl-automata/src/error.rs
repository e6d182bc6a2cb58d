//! Why an automaton cannot be built or evaluated.

use cltl_graph::LimitError;
use cltl_guard::FormulaError;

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
    #[error("{0}")]
    Guard(FormulaError),
    #[error("the proposition {0:?} is declared twice")]
    DuplicateProposition(String),
    #[error("state {state} is used, but the automaton has {count} states")]
    UnknownState { state: usize, count: usize },
    #[error("an edge of state {state} uses {what} {index}, but the automaton has {count}")]
    OutOfRange { state: usize, what: &'static str, index: usize, count: usize },
    #[error("an edge of state {state} both increments and observes counter {counter}")]
    IncrementAndObserve { state: usize, counter: usize },
    #[error("an edge has a label that was interned by another builder")]
    ForeignLabel,
    #[error("the word has {letters} letters, and there are {weights} weights")]
    WeightCount { letters: usize, weights: usize },
    #[error("overflow: the value is 2^62 or more")]
    Overflow,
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

impl Error {
    pub(crate) fn of_guard(error: FormulaError) -> Self {
        match error {
            FormulaError::Limit(limit) => limit.into(),
            other => Kind::Guard(other).into(),
        }
    }
}
