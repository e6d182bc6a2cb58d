//! Compiled locations and expressions.

use cltl_machine::{Address, Cell, Code, Effect, Guard, Row};

use crate::ir::data::ProctypeId;
use crate::ir::expr::Plain;
use crate::ir::graph::{Choice, LocationId, TransitionId};
use crate::span::Span;

/// Code, and the questions that it asks.
#[derive(Debug)]
pub(crate) struct Unit {
    pub(crate) code: Code,
    pub(crate) queries: Vec<(Query, Span)>,
    /// The process that it belongs to, unless it is a proposition.
    pub(crate) owner: Option<Seat>,
}

/// One process at one place in the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Seat {
    pub(crate) proctype: ProctypeId,
    pub(crate) pid: u8,
    /// Where its frame starts.
    pub(crate) offset: u32,
    /// How many channels were created before its own.
    pub(crate) older_channels: u32,
}

#[derive(Debug)]
pub(crate) enum Query {
    Plain(Plain),
    Poll {
        random: bool,
        pattern: Pattern,
    },
    At(ProctypeId, Option<LocationId>),
    /// An element of a row of a frame.
    Remote(ProctypeId, Row, Value),
}

/// The fields that a message must have, by position.
pub(crate) type Pattern = Box<[(usize, Value)]>;

/// A number that is wanted outside the machine. Most need no code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Value {
    Constant(i32),
    Cell(Cell),
    Code(Address),
}

/// Where a number goes that comes from outside the machine.
#[derive(Debug)]
pub(crate) enum Sink {
    /// A cell, and the bits that it keeps.
    Cell(Cell, i32),
    /// Code that finds it in the first register of the message.
    Code(Effect),
}

/// One location of one process.
#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) unit: Unit,
    pub(crate) id: LocationId,
    pub(crate) edges: Box<[Edge]>,
    pub(crate) provided: Option<Guard>,
    /// Whether it is within a `d_step`.
    pub(crate) forced: bool,
    /// Whether some edge may receive in a rendezvous.
    pub(crate) listens: bool,
}

/// A choice, with the statements after it that are sure to follow in the same step.
#[derive(Debug)]
pub(crate) struct Edge {
    pub(crate) choice: Choice,
    pub(crate) guard: Guard,
    pub(crate) kind: Kind,
    /// What happens after the work of its `kind`.
    pub(crate) effect: Effect,
    pub(crate) target: LocationId,
    pub(crate) continues: bool,
    pub(crate) transitions: Box<[TransitionId]>,
    /// That of the first statement.
    pub(crate) span: Span,
}

/// What an edge does that the machine does not.
#[derive(Debug)]
pub(crate) enum Kind {
    Plain,
    Send(Box<Send>),
    Receive(Box<Receive>),
    Run(Box<Run>),
    SetPriority { process: Value, priority: Value },
    End,
}

#[derive(Debug)]
pub(crate) struct Send {
    pub(crate) channel: Value,
    pub(crate) sorted: bool,
    pub(crate) in_d_step: bool,
    pub(crate) values: Box<[Value]>,
}

#[derive(Debug)]
pub(crate) struct Receive {
    pub(crate) channel: Value,
    pub(crate) random: bool,
    pub(crate) keeps: bool,
    pub(crate) arity: usize,
    pub(crate) pattern: Pattern,
    pub(crate) sinks: Box<[(usize, Sink)]>,
}

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) proctype: ProctypeId,
    pub(crate) priority: u8,
    pub(crate) arguments: Box<[Value]>,
    pub(crate) result: Option<Sink>,
}
