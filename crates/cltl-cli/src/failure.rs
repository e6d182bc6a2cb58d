//! How a command ends.

use std::fmt::{self, Display};
use std::process::ExitCode;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Answered = 0,
    No = 1,
    BadInput = 2,
    Limit = 3,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Why a command gave no answer.
#[derive(Debug)]
pub(crate) struct Failure {
    message: String,
    limit: bool,
}

pub(crate) type Outcome<T = Status> = Result<T, Failure>;

impl Failure {
    pub(crate) fn input(message: impl Display) -> Self {
        Self { message: message.to_string(), limit: false }
    }

    /// Says first which file or argument the failure is in.
    pub(crate) fn within(self, origin: impl Display) -> Self {
        Self { message: format!("{origin}: {}", self.message), ..self }
    }

    pub(crate) fn with_note(self, note: impl Display) -> Self {
        Self { message: format!("{}\n{note}", self.message), ..self }
    }

    pub(crate) fn is_limit(&self) -> bool {
        self.limit
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

macro_rules! from_library_error {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self { message: error.to_string(), limit: error.is_limit() }
            }
        }
    )*};
}

from_library_error!(
    cltl::Error,
    cltl::aiger::Error,
    cltl::automata::Error,
    cltl::dve::Error,
    cltl::hoa::Error,
    cltl::logic::Error,
    cltl::promela::Error,
    cltl::translate::Error
);

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::input(error)
    }
}

/// Adds the file or argument to the error of a result.
pub(crate) trait Within<T> {
    fn within(self, origin: impl Display) -> Outcome<T>;
}

impl<T, E: Into<Failure>> Within<T> for Result<T, E> {
    fn within(self, origin: impl Display) -> Outcome<T> {
        self.map_err(|error| error.into().within(origin))
    }
}
