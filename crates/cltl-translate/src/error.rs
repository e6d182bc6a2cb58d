//! Why a translation or a reduction gave no automaton.

use cltl_automata::LimitError;

/// The formula has no meaning, the automaton is not generalized Büchi, or a limit was reached.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Kind);

#[derive(Clone, Debug, thiserror::Error)]
enum Kind {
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
            Kind::Limit(limit) => Some(limit),
            Kind::Automaton(error) => error.limit(),
            Kind::Formula(_) => None,
        }
    }

    /// Whether the cause is a limit, and not a mistake in the input.
    pub fn is_limit(&self) -> bool {
        self.limit().is_some()
    }

    pub(crate) fn formula(error: cltl_logic::Error) -> Self {
        Self(Kind::Formula(error))
    }

    pub(crate) fn automaton(error: cltl_automata::Error) -> Self {
        Self(Kind::Automaton(error))
    }
}

impl From<LimitError> for Error {
    fn from(limit: LimitError) -> Self {
        Self(Kind::Limit(limit))
    }
}
