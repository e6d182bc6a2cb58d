//! Why a question has no answer, and what is known all the same.

use std::fmt;
use std::sync::Arc;

use cltl_graph::{BoxError, LimitError};
use cltl_guard::FormulaError;
use cltl_logic::Value;
use cltl_logic::source::abridge;
use cltl_system::PropositionError;

/// How many steps of a trace the message of an error shows.
const SHOWN_STEPS: usize = 30;
/// How many characters of each.
const SHOWN_WIDTH: usize = 400;
/// For how many questions it says what is certain.
const SHOWN_VALUES: usize = 10;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A formula, an automaton or an assumption cannot be used as asked.
    Question,
    /// The system has no meaning for a [proposition](Error::proposition).
    Proposition,
    /// The system [failed](Error::system_error) in a reachable state, or answered inconsistently.
    System,
    /// A limit was reached, or the run was cancelled. See [`Error::certain`].
    Limit,
    /// A witness or a lasso is not what it claims to be.
    Witness,
    /// A value is not [at most](crate::Analysis::ensure_at_most) what it was said to be.
    Exceeded,
}

/// The range in which an answer was known to lie when a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Certain {
    pub(crate) at_least: Value,
    pub(crate) at_most: Value,
}

impl Certain {
    pub(crate) const NOTHING: Self = Self { at_least: Value::Finite(0), at_most: Value::Infinite };

    /// The answer is no smaller. 0 if nothing is known.
    pub fn at_least(&self) -> Value {
        self.at_least
    }

    /// The answer is no larger. Infinite if nothing is known.
    pub fn at_most(&self) -> Value {
        self.at_most
    }

    /// Whether the range rules out any value.
    pub fn is_informative(&self) -> bool {
        *self != Self::NOTHING
    }
}

/// As "at least 17".
impl fmt::Display for Certain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.at_least, self.at_most) {
            (Value::Infinite, _) => f.write_str("infinite"),
            (low, high) if low == high => write!(f, "exactly {low}"),
            (low, Value::Infinite) => write!(f, "at least {low}"),
            (Value::Finite(0), high) => write!(f, "at most {high}"),
            (low, high) => write!(f, "between {low} and {high}"),
        }
    }
}

/// A question could not be answered exactly.
#[derive(Clone)]
pub struct Error(Box<Report>);

#[derive(Clone)]
struct Report {
    cause: Arc<Cause>,
    certain: Vec<Certain>,
    trace: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{0}")]
    Limit(#[from] LimitError),
    #[error("{0}")]
    Logic(#[from] cltl_logic::Error),
    #[error("{0}")]
    Automaton(#[from] cltl_automata::Error),
    #[error("{0}")]
    Translation(#[from] cltl_translate::Error),
    #[error("cannot use the proposition {:?}: {error}", cltl_logic::source::abridge(name, 60))]
    Proposition { name: String, error: PropositionError },
    #[error("cannot use the weight {:?}: {error}", cltl_logic::source::abridge(name, 60))]
    Quantity { name: String, error: PropositionError },
    #[error("{0}")]
    Guard(FormulaError),
    #[error("the automaton of a property says which behaviours are bad, and has no counter")]
    CountersInProperty,
    #[error(
        "the condition of a weight is about one position, but that of weight {0} has a temporal operator"
    )]
    TemporalWeight(usize),
    #[error("the weight {0:?} is an expression of a model, and a word has none")]
    QuantityOnWord(String),
    #[error("the weight {:?} is {value}, and a weight cannot be negative", abridge(quantity, 60))]
    NegativeWeight { quantity: String, value: i128 },
    #[error("overflow: the value is 2^62 or more; use smaller weights")]
    Overflow,
    #[error("the cegar strategy unfolds a formula step by step, so it cannot take weights")]
    WeightsInCegar,
    #[error("{0}")]
    Exceeded(String),
    #[error("an assumption is plain LTL, but assumption {0} has a cost operator")]
    CostInAssumption(usize),
    #[error("a formula with a cost operator holds or fails only at a bound, and none was given")]
    NoBound,
    #[error(
        "the {side} of an automaton under the {semantics} semantics needs it to be deterministic, and {why}; \
         ask with its formula, or with the automaton of the negation"
    )]
    Nondeterministic { side: &'static str, semantics: &'static str, why: String },
    #[error("{0}")]
    System(BoxError),
    #[error("the system gave different successors for the same state: {0}")]
    Inconsistent(String),
    #[error("the focused system has a step that the full system cannot follow from {0}")]
    BadLifting(String),
    #[error("the witness does not decide the claim")]
    Undecided,
    #[error("the witness is not a behaviour of the system: {0}")]
    Replay(String),
    #[error("the witness does not have the value {0}")]
    WrongValue(Value),
    #[error("the emptiness check returned a lasso that is not an accepting run")]
    BadLasso,
    #[error("internal error: the search found a value but lost the run that attains it")]
    LostRun,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        match &*self.0.cause {
            Cause::Limit(_) => ErrorKind::Limit,
            Cause::Logic(error) if error.is_limit() => ErrorKind::Limit,
            Cause::Automaton(error) if error.is_limit() => ErrorKind::Limit,
            Cause::Translation(error) if error.is_limit() => ErrorKind::Limit,
            Cause::Proposition { .. } | Cause::Quantity { .. } => ErrorKind::Proposition,
            Cause::System(_)
            | Cause::Inconsistent(_)
            | Cause::BadLifting(_)
            | Cause::NegativeWeight { .. } => ErrorKind::System,
            Cause::Replay(_) | Cause::WrongValue(_) | Cause::Undecided | Cause::BadLasso | Cause::LostRun => {
                ErrorKind::Witness
            }
            Cause::Exceeded(_) => ErrorKind::Exceeded,
            _ => ErrorKind::Question,
        }
    }

    /// Whether the cause is a limit or a cancellation, and not a mistake in the input.
    pub fn is_limit(&self) -> bool {
        self.kind() == ErrorKind::Limit
    }

    /// Which limit was reached, unless it is one on the size of a formula or the cause is another.
    pub fn limit(&self) -> Option<&LimitError> {
        match &*self.0.cause {
            Cause::Limit(limit) => Some(limit),
            Cause::Automaton(error) => error.limit(),
            Cause::Translation(error) => error.limit(),
            _ => None,
        }
    }

    /// For a search that stopped at a limit, what is certain of each answer, in the order of the questions.
    pub fn certain(&self) -> &[Certain] {
        &self.0.certain
    }

    /// The name that the system refused.
    pub fn proposition(&self) -> Option<&str> {
        if let Cause::Proposition { name, .. } = &*self.0.cause { Some(name) } else { None }
    }

    /// The error that the system returned. Downcast it to get your own type back.
    pub fn system_error(&self) -> Option<&(dyn std::error::Error + Send + Sync + 'static)> {
        if let Cause::System(error) = &*self.0.cause { Some(&**error) } else { None }
    }

    /// A shortest way to the state where the system failed, in its own terms: the initial state, and then
    /// each step. Empty for other errors.
    pub fn trace(&self) -> &[String] {
        &self.0.trace
    }

    /// An error from the system, which is a limit if it stems from one.
    pub(crate) fn of_system(error: impl Into<BoxError>) -> Self {
        cltl_explore::Error::of_system(error.into()).into()
    }

    pub(crate) fn with_certain(mut self, certain: Vec<Certain>) -> Self {
        self.0.certain = certain;
        self
    }

    pub(crate) fn with_trace(mut self, trace: Vec<String>) -> Self {
        self.0.trace = trace;
        self
    }

    pub(crate) fn new(cause: Cause) -> Self {
        Self(Box::new(Report { cause: Arc::new(cause), certain: Vec::new(), trace: Vec::new() }))
    }
}

macro_rules! from_cause {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            #[cold]
            fn from(source: $source) -> Self {
                Self::new(source.into())
            }
        }
    )*};
}

from_cause!(Cause, LimitError, cltl_logic::Error, cltl_automata::Error, cltl_translate::Error);

impl From<cltl_explore::Error> for Error {
    #[cold]
    fn from(error: cltl_explore::Error) -> Self {
        use cltl_explore::Error as Stop;
        Self::new(match error {
            Stop::Limit(limit) => Cause::Limit(limit),
            Stop::Proposition(name, error) => Cause::Proposition { name, error },
            Stop::Quantity(name, error) => Cause::Quantity { name, error },
            Stop::System(error) => Cause::System(error),
            Stop::Inconsistent(state) => Cause::Inconsistent(state),
        })
    }
}

impl From<FormulaError> for Error {
    fn from(error: FormulaError) -> Self {
        Self::new(if let FormulaError::Limit(limit) = error {
            Cause::Limit(limit)
        } else {
            Cause::Guard(error)
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0.cause)?;
        let several = self.0.certain.len() > 1;
        let mut known = self.0.certain.iter().enumerate().filter(|(_, certain)| certain.is_informative());
        for (index, certain) in known.by_ref().take(SHOWN_VALUES) {
            if several {
                write!(f, "; value {} is {certain}", index + 1)?;
            } else {
                write!(f, "; the value is {certain}")?;
            }
        }
        if let more @ 1.. = known.count() {
            write!(f, "; and {more} more")?;
        }
        let Some((start, steps)) = self.0.trace.split_first() else { return Ok(()) };
        write!(f, "\ntrace to the fault:\n  start  {}", abridge(start, SHOWN_WIDTH))?;
        let skipped = steps.len().saturating_sub(SHOWN_STEPS);
        if skipped > 0 {
            write!(f, "\n    ...  {skipped} steps")?;
        }
        steps
            .iter()
            .enumerate()
            .skip(skipped)
            .try_for_each(|(index, step)| write!(f, "\n  {index:>5}  {}", abridge(step, SHOWN_WIDTH)))
    }
}

/// The kind and the message, since this is what a `main` that returns the error shows.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} error: {self}", self.kind())
    }
}

/// The message includes that of the cause, so there is no separate source.
impl std::error::Error for Error {}
