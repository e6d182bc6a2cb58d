//! Why an input was refused.

use std::sync::Arc;
use std::{fmt, io};

use cltl_automata::LimitError;
use cltl_logic::source::Place;

/// An input could not be read as HOA.
///
/// It prints the line and column, the cause, and a short excerpt with a caret:
///
/// ```
/// # mod cltl { pub use cltl_hoa as hoa; }
/// let error = cltl::hoa::parse("HOA: v1 Acceptance: 1 Inf(3)").unwrap_err();
/// assert_eq!(
///     error.to_string(),
///     "line 1, column 27: acceptance set 3 is out of range: `Acceptance:` declares 1\n\
///      HOA: v1 Acceptance: 1 Inf(3)\n                          ^"
/// );
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Report>);

#[derive(Clone, Debug)]
struct Report {
    kind: Kind,
    place: Option<Place>,
}

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Kind {
    #[error("{0}")]
    Io(Arc<io::Error>),
    #[error(transparent)]
    Limit(#[from] LimitError),
    #[error("{0}")]
    Automaton(cltl_automata::Error),
    #[error("the input is empty: it holds no automaton")]
    Empty,
    #[error("the input is empty but for automata that `--ABORT--` discards")]
    AllAborted,
    #[error("expected one automaton, and a second starts here")]
    SecondAutomaton,
    #[error("expected {expected}, found {found}")]
    Unexpected { expected: &'static str, found: String },
    #[error("unexpected character {0}")]
    Character(String),
    #[error("this {0} is still open at the end of the input")]
    Unclosed(&'static str),
    #[error("{0} (at the end of the input, which may be cut off)")]
    CutOff(Box<Kind>),
    #[error("a number cannot start with 0")]
    LeadingZero,
    #[error("the number {0} is too large: those of HOA are below 2147483648")]
    LargeNumber(String),
    #[error("{what} {given} is not supported: this reader knows v1")]
    Version { what: &'static str, given: String },
    #[error("the header {0} is not supported, and its capital says that the meaning depends on it")]
    UnknownHeader(String),
    #[error("{0} is given twice")]
    Repeated(String),
    #[error("the header `Acceptance:` is missing; `Acceptance: 0 t` accepts every infinite run")]
    NoAcceptance,
    #[error("`AP:` declares {declared} propositions and names {named}")]
    PropositionCount { declared: u32, named: usize },
    #[error("{what} {index} is out of range: `{header}:` declares {count}")]
    OutOfRange { what: &'static str, index: u32, header: &'static str, count: u32 },
    #[error("the alias {0} is not defined before this point")]
    UndefinedAlias(String),
    #[error("`&` between states is universal branching, and alternating automata are not supported")]
    Alternation,
    #[error("this edge has a label, and so has its state")]
    TwoLabels,
    #[error("state {0} has both edges with a label and edges without")]
    MixedLabels(u32),
    #[error(
        "the edges of state {state} have no label, so there must be one for each of the 2^{propositions} \
         letters (implicit labels), and there are {found}"
    )]
    ImplicitCount { state: u32, propositions: usize, found: String },
    #[error("counter actions need the header `Counters:`")]
    NoCounters,
    #[error("an automaton with counters needs generalized Büchi acceptance")]
    CountersNeedBuchi,
    #[error("an edge does to counter {0} at most a reset, and then one increment or one observation")]
    ActionOrder(usize),
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: Kind, place: Option<Place>) -> Self {
        Self(Box::new(Report { kind, place }))
    }

    /// The line, column and excerpt. There are none if the input is empty or could not be fetched, or if
    /// the reader ran out of time or memory or was cancelled.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// The limit that was reached, if that is the cause.
    pub fn limit(&self) -> Option<&LimitError> {
        match &self.0.kind {
            Kind::Limit(limit) => Some(limit),
            Kind::Automaton(error) => error.limit(),
            _ => None,
        }
    }

    /// Whether the cause is a limit, and not a mistake in the input.
    pub fn is_limit(&self) -> bool {
        self.limit().is_some()
    }

    /// The failure of the underlying reader, if that is the cause.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.0.kind {
            Kind::Io(error) => Some(error),
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.place {
            Some(place) => write!(f, "{place}: {}\n{}", self.0.kind, place.excerpt()),
            None => self.0.kind.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
