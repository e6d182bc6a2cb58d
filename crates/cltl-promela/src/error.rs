//! Why a model or an expression is refused, and what is accepted with a warning.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use cltl_graph::LimitError;
use cltl_logic::source::{Place, cite, nearest};

use crate::span::Span;

/// A model or an expression that cannot be compiled.
///
/// It prints as the line and column, the cause, and an excerpt of the source with a caret. An included file is
/// named, and so are the macros and inlines through which the text came.
#[derive(Clone, Debug)]
pub struct Error {
    cause: Box<Cause>,
    location: Option<Box<Location>>,
}

impl Error {
    /// Whether the input is well formed as far as it was read, but larger than a stated limit.
    pub fn is_limit(&self) -> bool {
        matches!(*self.cause, Cause::Limit { .. } | Cause::Capacity(_))
    }

    /// Where the cause lies, unless it is the text as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.location.as_ref().map(|location| &location.place)
    }

    /// The included file that [`place`](Self::place) is in, if it is not in the model's own text.
    pub fn included_file(&self) -> Option<&Path> {
        self.location.as_ref()?.included_file.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.location {
            Some(location) => location.explain(f, &self.cause),
            None => self.cause.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// Something in a model that is accepted, but may not do what its author meant.
#[derive(Clone, Debug)]
pub struct Warning {
    remark: String,
    location: Location,
}

impl Warning {
    /// Where it stands.
    pub fn place(&self) -> &Place {
        &self.location.place
    }

    /// The included file that [`place`](Self::place) is in, if it is not in the model's own text.
    pub fn included_file(&self) -> Option<&Path> {
        self.location.included_file.as_deref()
    }

    pub(crate) fn new(remark: impl fmt::Display, location: Location) -> Self {
        Self { remark: remark.to_string(), location }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.location, self.remark)
    }
}

/// A place in one of the files of a model.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub(crate) included_file: Option<Arc<Path>>,
    pub(crate) place: Place,
    /// How the text came here, innermost first: ``in the inline `lock`, called at line 9, column 3``.
    pub(crate) notes: Vec<String>,
}

impl Location {
    /// Writes the place, `message`, the excerpt and the notes.
    pub(crate) fn explain(&self, f: &mut fmt::Formatter<'_>, message: &dyn fmt::Display) -> fmt::Result {
        write!(f, "{self}: {message}\n{}", self.place.excerpt())?;
        self.notes.iter().try_for_each(|note| write!(f, "\n{note}"))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.fmt(f)?;
        self.included_file.iter().try_for_each(|file| write!(f, " of {}", file.display()))
    }
}

/// What is wrong. Pieces of the source in here have been through [`cite`].
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{0}")]
    Invalid(String),
    #[error("unknown {what} {name}{}", suggest(.nearest))]
    Unknown { what: &'static str, name: String, nearest: Vec<String> },
    #[error("this exceeds the limit of {most} {unit}")]
    Limit { most: u64, unit: &'static str },
    #[error(transparent)]
    Capacity(#[from] LimitError),
}

impl Cause {
    pub(crate) fn invalid(message: impl fmt::Display) -> Self {
        Self::Invalid(message.to_string())
    }

    /// There is no `what` called `name`. The closest of the `known` names are suggested.
    pub(crate) fn unknown(
        what: &'static str,
        name: &str,
        known: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        Self::Unknown { what, name: cite(name), nearest: nearest(name, known) }
    }

    pub(crate) fn at(self, span: Span) -> Refusal {
        Refusal { cause: Box::new(self), span }
    }

    pub(crate) fn located(self, location: Location) -> Error {
        Error { cause: Box::new(self), location: Some(Box::new(location)) }
    }

    pub(crate) fn unplaced(self) -> Error {
        Error { cause: Box::new(self), location: None }
    }
}

/// An [`Error`] before [`Source::error`](crate::syntax::Source::error) turns its span into a place.
#[derive(Debug)]
pub(crate) struct Refusal {
    pub(crate) cause: Box<Cause>,
    pub(crate) span: Span,
}

/// The most that there may be of something, and what it is counted in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub(crate) most: usize,
    pub(crate) unit: &'static str,
}

impl Limit {
    pub(crate) fn check(self, given: usize) -> Result<(), Cause> {
        if given <= self.most {
            Ok(())
        } else {
            Err(Cause::Limit { most: self.most as u64, unit: self.unit })
        }
    }
}

fn suggest(names: &[String]) -> String {
    if names.is_empty() {
        return String::new();
    }
    format!(" (did you mean {}?)", names.iter().map(|name| cite(name)).collect::<Vec<_>>().join(" or "))
}
