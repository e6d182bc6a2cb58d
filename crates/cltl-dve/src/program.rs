//! A compiled model: the tables that the search reads, and beside them what messages need.

use cltl_machine::{Code, Effect, Field, Guard, Span};

use crate::symbols::{Control, Symbols};
use crate::syntax::ast;
use crate::warning::Warning;

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) text: Box<str>,
    pub(crate) symbols: Symbols,
    pub(crate) warnings: Vec<Warning>,
    /// The property processes. They are compiled only if they are asked for.
    pub(crate) properties: Vec<ast::Process>,
    pub(crate) initial: Vec<u8>,
    pub(crate) code: Code,
    /// One for each process.
    pub(crate) automata: Vec<Automaton>,
    /// For each channel, the processes that take a rendezvous on it.
    pub(crate) listeners: Vec<Vec<Listener>>,
    /// One for each transition, in the order of the text.
    pub(crate) origins: Vec<Origin>,
    pub(crate) has_commit: bool,
    pub(crate) has_assertions: bool,
}

/// The control flow of one process.
#[derive(Debug)]
pub(crate) struct Automaton {
    pub(crate) control: Control,
    pub(crate) locations: Box<[Location]>,
    /// Whether it ever receives in a rendezvous.
    pub(crate) listens: bool,
}

/// One state of a process.
#[derive(Debug)]
pub(crate) struct Location {
    /// The transitions from here, except those that receive in a rendezvous.
    pub(crate) edges: Box<[Edge]>,
    /// The same transitions, simplified for each of the first few values of `selector`.
    pub(crate) cases: Box<[Box<[Edge]>]>,
    pub(crate) selector: Field,
    pub(crate) committed: bool,
    pub(crate) assertions: Box<[Assertion]>,
}

/// The code of a transition.
#[derive(Debug)]
pub(crate) struct Edge {
    pub(crate) guard: Guard,
    pub(crate) effect: Effect,
    pub(crate) transition: u32,
    pub(crate) process: u32,
    /// The channel, if the transition sends in a rendezvous, and the code that puts its values in transit.
    pub(crate) offer: Option<u32>,
    pub(crate) message: Effect,
}

#[derive(Debug)]
pub(crate) struct Assertion {
    pub(crate) guard: Guard,
    pub(crate) span: Span,
}

/// The transitions of one process that receive in a rendezvous on one channel.
#[derive(Debug)]
pub(crate) struct Listener {
    pub(crate) process: u32,
    pub(crate) control: Control,
    /// Bit `s % 64` is set if one of them starts in state `s`.
    pub(crate) sources: u64,
    /// In order of source.
    pub(crate) receptions: Vec<Reception>,
}

#[derive(Debug)]
pub(crate) struct Reception {
    pub(crate) source: u32,
    pub(crate) edge: Edge,
}

/// What the text says of a transition.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) process: u32,
    pub(crate) source: u32,
    pub(crate) target: u32,
    pub(crate) port: Option<Port>,
    pub(crate) arrow: Span,
}

/// One end of a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    pub(crate) channel: u32,
    pub(crate) sends: bool,
}
