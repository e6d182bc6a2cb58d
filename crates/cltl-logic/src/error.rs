//! The crate's one error type.

use std::fmt;
use std::ops::Range;

use crate::Logic;
use crate::source::{Place, cite};

/// Why a formula, a word or a definition was refused.
///
/// It prints the cause. Where the input was text it also prints the line and column, and then a short
/// excerpt with a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Report>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Report {
    kind: Kind,
    place: Option<Place>,
    related: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Kind {
    #[error("{0}")]
    Syntax(String),
    #[error("{what} is {given}, above the limit of {limit}")]
    Limit { what: &'static str, limit: u64, given: String },
    #[error(
        "the formula mixes the two logics: once negations are pushed in, {at_most} belongs to LTL<= and \
         {more_than} to LTL>"
    )]
    MixedLogics { at_most: String, more_than: String },
    #[error("{cost} has no meaning under {connective}, which reads its operands both plain and negated")]
    CostUnderEquivalence { cost: String, connective: String },
    #[error("the formula is in {0}, and this value is defined for {dual} only", dual = .0.dual())]
    WrongLogic(Logic),
    #[error("the word has {letters} letters, each of which needs one weight, and {weights} were given")]
    WeightCount { weights: usize, letters: usize },
    #[error("overflow: the weights that count add up to {0}, which does not fit in 64 bits")]
    WeightOverflow(u128),
    #[error("the cycle of a word needs at least one letter")]
    EmptyCycle,
    #[error("the word lists the proposition {} twice", cite(.0))]
    RepeatedProposition(String),
    #[error("letter {letter} sets proposition {index}, but the word has only {count} propositions")]
    UnnamedProposition { letter: usize, index: usize, count: usize },
    #[error("the definition of {} has a temporal operator; only Boolean combinations can be named", cite(.0))]
    TemporalDefinition(String),
    #[error("{} is defined twice", cite(.0))]
    RepeatedDefinition(String),
    #[error("the definition of {name} refers to {name} itself", name = cite(.0))]
    CircularDefinition(String),
    #[error("{late} is defined after {early}, which uses it; define {late} first", late = cite(.name), early = cite(.user))]
    LateDefinition { name: String, user: String },
}

impl Kind {
    /// Refuses `given` if it is above `limit`.
    pub(crate) fn check_limit(what: &'static str, given: impl Into<u128>, limit: u64) -> Result<(), Self> {
        let given = given.into();
        if given > limit.into() { Err(Self::Limit { what, limit, given: given.to_string() }) } else { Ok(()) }
    }

    pub(crate) fn at(self, span: Range<usize>) -> Fault {
        Fault { kind: self, span, related: None }
    }
}

/// An error whose places are still byte ranges of the text being read.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    kind: Kind,
    span: Range<usize>,
    related: Option<Range<usize>>,
}

impl Fault {
    pub(crate) fn syntax(message: impl Into<String>, span: Range<usize>) -> Self {
        Kind::Syntax(message.into()).at(span)
    }

    /// Adds a second place to show.
    pub(crate) fn and_at(self, span: Range<usize>) -> Self {
        Self { related: Some(span), ..self }
    }

    /// The error in `text`, of which the part that was read starts at byte `offset`.
    pub(crate) fn locate(self, text: &str, offset: usize) -> Error {
        let place = |span: Range<usize>| Place::in_text(text, span.start + offset..span.end + offset);
        let (place, related) = (Some(place(self.span)), self.related.map(place));
        Error(Box::new(Report { kind: self.kind, place, related }))
    }
}

impl Error {
    pub(crate) fn new(kind: Kind) -> Self {
        Self(Box::new(Report { kind, place: None, related: None }))
    }

    /// Whether the cause is one of the stated [`limits`](crate::limits) rather than a mistake.
    pub fn is_limit(&self) -> bool {
        matches!(self.0.kind, Kind::Limit { .. })
    }

    /// Where the fault is, if the input was text.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Report { kind, place, related } = &*self.0;
        match place {
            Some(place) => write!(f, "{place}: {kind}\n{}", place.excerpt())?,
            None => write!(f, "{kind}")?,
        }
        match related {
            Some(place) => write!(f, "\nand {place}:\n{}", place.excerpt()),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
