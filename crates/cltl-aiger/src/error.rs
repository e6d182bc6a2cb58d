//! Why a file or an expression is refused, and why a search cannot go on.

use std::fmt;
use std::ops::Range;

use cltl_graph::LimitError;
use cltl_logic::source::{Place, cite};

use crate::netlist::Entry;

const CONVERSION: &str = "yosys -p 'read_verilog -formal design.v; prep -flatten -top TOP; memory_map; async2sync; \
    techmap; opt -fast -keepdc -nosdff -nodffe; dffunmap; setundef -anyseq; aigmap; opt_clean; \
    write_aiger -symbols design.aig'";

/// A file that is no circuit, or an expression that means nothing in one.
///
/// It prints as the cause, with the line, the column and an excerpt where the cause lies in text.
#[derive(Clone, Debug)]
pub struct Error {
    kind: Box<Kind>,
    place: Option<Box<Place>>,
}

impl Error {
    /// Whether the input is well formed as far as it was read, but larger than a stated limit.
    pub fn is_limit(&self) -> bool {
        matches!(*self.kind, Kind::Limit(_))
    }

    /// Where the cause lies, unless that is in binary data or in the input as a whole.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }

    /// Places the error in `text`, unless it has a place already.
    pub(crate) fn at(mut self, text: &str, span: Range<usize>) -> Self {
        self.place.get_or_insert_with(|| Box::new(Place::in_text(text, span)));
        self
    }
}

impl From<Kind> for Error {
    fn from(kind: Kind) -> Self {
        Self { kind: Box::new(kind), place: None }
    }
}

impl From<LimitError> for Error {
    fn from(limit: LimitError) -> Self {
        Kind::Limit(limit).into()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some(place) => write!(f, "{place}: {}\n{}", self.kind, place.excerpt()),
            None => self.kind.fmt(f),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        if let Kind::Limit(limit) = &*self.kind { Some(limit) } else { None }
    }
}

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Kind {
    #[error("{0}")]
    Limit(LimitError),
    #[error("{0}")]
    Decode(String),
    #[error("expected {expected}, found {found}")]
    Syntax { expected: &'static str, found: String },

    #[error(
        "this is Verilog, which has to be converted to AIGER first. With TOP as its top module:\n{CONVERSION}"
    )]
    Verilog,
    #[error("the file is empty")]
    Empty,
    #[error("this is not an AIGER file, which starts with `aig` or `aag`")]
    NotAiger,
    #[error("this binary AIGER file has been saved or copied as text, which damages it")]
    Mangled,
    #[error("the file is cut off: it ends after {read} of its {count} {what}")]
    CutOff { what: &'static str, read: usize, count: usize },
    #[error("the file seems cut off in its last line; if that line is complete, end it with a line break")]
    OpenLine,
    #[error("the header of a binary file needs M = I + L + A, but M is {given} and the sum is {sum}")]
    Miscounted { given: usize, sum: usize },
    #[error("literal {code} is undefined: the header allows none above {most}")]
    OutOfRange { code: usize, most: usize },
    #[error("literal {0} is undefined: it is no input, latch or gate")]
    Undefined(usize),
    #[error("literal {0} is defined twice")]
    Redefined(usize),
    #[error("an input, a latch or a gate needs an even literal above 1, and this is {0}")]
    NotAVariable(usize),
    #[error(
        "a latch starts at 0, at 1, or at any value if its own literal {own} is given, but not at {given}"
    )]
    Initial { own: usize, given: usize },
    #[error("a cycle of gates with no latch in it: {0}")]
    Cycle(String),
    #[error("the binary data is damaged at byte {offset}: gate {code} must read literals below its own")]
    Delta { offset: usize, code: usize },
    #[error("there is a name for {entry}, but the circuit has {count} {}", .entry.section.plural())]
    NoSuchEntry { entry: Entry, count: usize },

    #[error("the circuit has no signal {}{advice}", cite(.name))]
    Unknown { name: String, advice: String },
    #[error("{} names two different signals; write {} or {}", cite(.name), .entries[0], .entries[1])]
    Ambiguous { name: String, entries: [Entry; 2] },
    #[error("{} is not a number, because the file has no bit {missing} of it; name single bits, or a range of them", cite(.name))]
    Gap { name: String, missing: usize },
    #[error("{} is a bus of {width} bits: compare it, as in {}, or pick one bit", cite(.name), cite(&format!("{name} != 0")))]
    BareBus { name: String, width: usize },
    #[error("{0}")]
    Operand(&'static str),
    #[error("this circuit does not observe {}", cite(.0))]
    Unobserved(String),
}

/// A circuit cannot be explored or read any further.
///
/// If the cause is a limit, that is its [`source`](std::error::Error::source), and a search reports it as one.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Fault(Cause);

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("the circuit is too large: {0}")]
    Limit(#[source] LimitError),
    #[error("this state was not made by this circuit")]
    Foreign,
    #[error("the run leaves out {0}, on which this value depends")]
    LeftOut(Entry),
    #[error("this value depends on the inputs, and this position has none")]
    NoInputs,
    #[error("the run has ended before this position")]
    Ended,
    #[error("this value does not fit in 64 bits")]
    Overflow,
    #[error("a bad state needs a search of its own, on a circuit that observes it")]
    Unfocused,
    #[error("these cycles are not a run of the circuit")]
    NotARun,
}

impl From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Self(cause)
    }
}

impl From<LimitError> for Fault {
    fn from(limit: LimitError) -> Self {
        Cause::Limit(limit).into()
    }
}
