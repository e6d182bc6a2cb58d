//! How the reading of one automaton ends early.

use cltl_automata::LimitError;

use crate::Error;

/// Why an automaton was not read to its end.
pub(super) enum Stop {
    /// The token `--ABORT--`, which may come after any other.
    Aborted,
    Failed(Error),
}

pub(super) type Parsed<T> = Result<T, Stop>;

/// A limit on the whole operation, for which no place in the text is to blame.
impl From<LimitError> for Stop {
    fn from(limit: LimitError) -> Self {
        Self::Failed(Error::new(limit.into(), None))
    }
}
