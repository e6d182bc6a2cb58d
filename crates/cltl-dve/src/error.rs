//! Why a model or an expression is refused.

use std::fmt;

use cltl_automata::{LimitError, Mark};
use cltl_logic::source::{Place, describe_char};
use cltl_machine::{MESSAGE, REGISTERS, Span};

/// A model or an expression that cannot be compiled.
///
/// It prints as the line and column, the cause, and an excerpt of the source with a caret.
#[derive(Clone, Debug)]
pub struct Error {
    kind: Box<Kind>,
    place: Option<Box<Place>>,
}

impl Error {
    /// Whether the input is well formed as far as it was read, but larger than a stated limit.
    pub fn is_limit(&self) -> bool {
        match &*self.kind {
            Kind::Automaton(error) => error.is_limit(),
            kind => matches!(kind, Kind::Limit { .. }),
        }
    }

    /// Where in the text the cause lies, unless it is the text as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }

    pub(crate) fn unplaced(kind: Kind) -> Self {
        Self { kind: Box::new(kind), place: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_placed(f, &self.kind, self.place())
    }
}

impl std::error::Error for Error {}

/// Pieces of the source in here have been through [`quote`].
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Kind {
    #[error("{0}")]
    Decode(String),
    #[error("unexpected character {}", describe_char(*.0))]
    Character(char),
    #[error("this comment is never closed")]
    OpenComment,
    #[error("expected {expected}, found {found}")]
    Syntax { expected: String, found: String },
    #[error("probabilistic transitions are not supported")]
    Probabilistic,
    #[error("`system sync` is not supported, only `system async`")]
    Synchronous,
    #[error("{0} is DiVinE 3 syntax, which is not supported")]
    Divine3(&'static str),
    #[error("{0} acceptance is not supported, only `buchi` and `genbuchi`")]
    Acceptance(String),
    #[error("a property process with {0} cannot be checked: it may only have guards")]
    InProperty(&'static str),
    #[error("{0}")]
    Automaton(cltl_automata::Error),
    #[error("`=` assigns; to compare, write `==`")]
    SingleEquals,
    #[error("DVE has no `@`; that process P is in state s is written `P.s`")]
    RemoteLabel,
    #[error("this number does not fit in 32 bits")]
    HugeNumber,
    #[error("unknown {what} {name}{}", suggest(.nearest))]
    Unknown { what: &'static str, name: String, nearest: Vec<String> },
    #[error("the {what} {name} is declared twice")]
    Duplicate { what: &'static str, name: String },
    #[error("{0} is not an array")]
    NotAnArray(String),
    #[error("{0} is an array, so its initial values go in braces")]
    NeedsBraces(String),
    #[error("a size or an initial value cannot depend on a process")]
    NotConstant,
    #[error("{0}")]
    Undefined(Cause),
    #[error("this size is {given}, and must be at least {least}")]
    Size { least: u32, given: i32 },
    #[error("{0} is a constant and cannot be written to")]
    WriteToConst(String),
    #[error("a buffered channel needs a type, as in `channel {{byte}} c[2];`")]
    UntypedBuffer,
    #[error("the channel {channel} carries {expected} value(s) in a message, but is used with {given} here")]
    Arity { channel: String, expected: usize, given: usize },
    #[error("the first transition of a process needs a source state")]
    NoSource,
    #[error("{0} is called like a function, which only a proposition may do")]
    Call(String),
    #[error("{given} {} exceed the limit of {}", .limit.unit(), .limit.most())]
    Limit { limit: Limit, given: u64 },
}

impl Kind {
    pub(crate) fn at(self, span: Span) -> Refusal {
        Refusal { kind: Box::new(self), span }
    }
}

/// Why a value cannot be computed, or a state has no successors to give.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("index {index} is out of range for {array}, whose indices are 0 to {}", .length - 1)]
    Index { array: String, index: i32, length: u32 },
    #[error("division by zero")]
    Division,
    #[error("the assertion for {0} fails")]
    Assertion(String),
    #[error("the state does not belong to this model")]
    Foreign,
    #[error("a state has too many successors to hold")]
    Limit(LimitError),
}

impl Cause {
    pub(crate) fn index(array: &str, index: i32, length: u32) -> Self {
        Self::Index { array: quote(array), index, length }
    }
}

/// An [`Error`] before its span is turned into a line and a column.
#[derive(Debug)]
pub(crate) struct Refusal {
    kind: Box<Kind>,
    span: Span,
}

impl Refusal {
    /// The same refusal in a longer text, of which the refused one is the part `outer`.
    pub(crate) fn inside(self, outer: Span) -> Self {
        let (offset, range) = (outer.range().start, self.span.range());
        Self { span: Span::new((offset + range.start) as u32, (offset + range.end) as u32), ..self }
    }

    pub(crate) fn locate(self, text: &str) -> Error {
        Error { kind: self.kind, place: Some(Box::new(Place::in_text(text, self.span.range()))) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    /// Keeps offsets and addresses in 32 bits, and operands in the registers below the message.
    Text,
    Storage,
    Fields,
    AcceptanceSets,
}

impl Limit {
    fn most(self) -> u64 {
        match self {
            Self::Text => 1 << 28,
            Self::Storage => 1 << 22,
            Self::Fields => (REGISTERS - MESSAGE).into(),
            Self::AcceptanceSets => Mark::LIMIT as u64,
        }
    }

    fn unit(self) -> &'static str {
        match self {
            Self::Text => "bytes of text",
            Self::Storage => "bytes of variables, arrays and channel buffers",
            Self::Fields => "values in one message",
            Self::AcceptanceSets => "acceptance sets",
        }
    }

    pub(crate) fn check(self, given: u64, span: Span) -> Result<(), Refusal> {
        if given <= self.most() { Ok(()) } else { Err(Kind::Limit { limit: self, given }.at(span)) }
    }
}

/// `text` in backquotes and on one line, cut short if it is long.
pub(crate) fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "..." } else { "" })
}

fn suggest(names: &[String]) -> String {
    if names.is_empty() {
        return String::new();
    }
    format!(" (did you mean {}?)", names.iter().map(|name| quote(name)).collect::<Vec<_>>().join(" or "))
}

pub(crate) fn write_placed(
    f: &mut fmt::Formatter<'_>,
    message: &dyn fmt::Display,
    place: Option<&Place>,
) -> fmt::Result {
    match place {
        Some(place) => write!(f, "{place}: {message}\n{}", place.excerpt()),
        None => message.fmt(f),
    }
}
