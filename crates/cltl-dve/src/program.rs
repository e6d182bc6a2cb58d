//! A compiled model: the tables that the search reads, and beside them what messages need.

use std::ops::Range;

use crate::error::Warning;
use crate::fault::Site;
use crate::run::machine::{Address, Code, Effect, Guard};
use crate::symbols::{Control, Symbols};
use crate::syntax::ast::Span;

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) text: Box<str>,
    pub(crate) symbols: Symbols,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) initial: Vec<u8>,
    pub(crate) code: Code,
    pub(crate) sites: Vec<Site>,
    /// One for each process.
    pub(crate) automata: Vec<Automaton>,
    /// For each channel, the processes that take a rendezvous on it.
    pub(crate) listeners: Vec<Vec<Listener>>,
    /// What each transition does, and where it comes from. Both are in the order of the text.
    pub(crate) effects: Vec<Effect>,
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
#[derive(Debug, Default)]
pub(crate) struct Location {
    /// The transitions from here, except those that receive in a rendezvous.
    pub(crate) edges: Vec<Edge>,
    pub(crate) assertions: Vec<Assertion>,
    pub(crate) committed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) guard: Guard,
    pub(crate) transition: u32,
    /// The channel, if the transition sends in a rendezvous.
    pub(crate) offer: Option<u32>,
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
    pub(crate) guard: Guard,
    pub(crate) transition: u32,
}

/// What the text says of a transition.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    pub(crate) process: u32,
    pub(crate) source: u32,
    pub(crate) target: u32,
    pub(crate) port: Option<Port>,
    /// The code that puts the values of a rendezvous in transit.
    pub(crate) message: Address,
    /// The addresses of all its code.
    pub(crate) addresses: Range<Address>,
    pub(crate) arrow: Span,
}

/// One end of a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Port {
    pub(crate) channel: u32,
    pub(crate) sends: bool,
}
