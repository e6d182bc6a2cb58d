//! Why a translation or a reduction gave no automaton.

use cltl_automata::LimitError;

/// The formula has no meaning, the automaton is not generalized Büchi, or a limit was reached.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

#[derive(Clone, Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Limit(LimitError),
    #[error(transparent)]
    Formula(cltl_logic::Error),
    #[error(transparent)]
    Automaton(cltl_automata::Error),
}

impl Error {
    /// The limit that was reached, if that is the cause.
    pub fn limit(&self) -> Option<&LimitError> {
        match &self.0 {
            Cause::Limit(limit) => Some(limit),
            Cause::Automaton(error) => error.limit(),
            Cause::Formula(_) => None,
        }
    }

    /// Whether the cause is a limit, and not a mistake in the input.
    pub fn is_limit(&self) -> bool {
        self.limit().is_some()
    }

    pub(crate) fn formula(error: cltl_logic::Error) -> Self {
        Self(Cause::Formula(error))
    }

    pub(crate) fn automaton(error: cltl_automata::Error) -> Self {
        Self(Cause::Automaton(error))
    }
}

impl From<LimitError> for Error {
    fn from(limit: LimitError) -> Self {
        Self(Cause::Limit(limit))
    }
}
