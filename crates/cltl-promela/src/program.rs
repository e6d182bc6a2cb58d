//! A model that is ready to run, with the code of each process made on demand.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use cltl_machine::{Cell, Effect};
use hashbrown::HashMap;

use crate::compile::code::{Node, Seat, Unit, Value};
use crate::compile::node::Compiler;
use crate::ir::data::ProctypeId;
use crate::ir::definition::Definition;
use crate::layout::Layout;
use crate::liveness::Liveness;
use crate::queue::Queue;
use crate::syntax::Source;

/// What follows from the text alone.
#[derive(Debug)]
pub(crate) struct Loaded {
    pub(crate) source: Source,
    pub(crate) definition: Definition,
    pub(crate) layout: Layout,
}

/// For each `proctype`, the process of that type which comes next in a state.
type Followers = Box<[OnceLock<Arc<Process>>]>;

#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) loaded: Arc<Loaded>,
    /// Whether an `assert` can fail.
    pub(crate) assertions: bool,
    /// The variables that its code keeps at zero.
    pub(crate) liveness: Liveness,
    oldest: Followers,
    /// Shares the code of a seat among all the rows of processes that lead to it.
    seated: Mutex<HashMap<Seat, Arc<Process>>>,
}

#[derive(Debug)]
pub(crate) struct Process {
    pub(crate) seat: Seat,
    /// The offset after its frame.
    pub(crate) end: u32,
    pub(crate) location: Cell,
    pub(crate) priority: Option<Cell>,
    pub(crate) queues: Box<[Queue]>,
    pub(crate) start: (Unit, Effect),
    /// The code of the expressions by which a reduction knows its channels.
    pub(crate) names: OnceLock<(Unit, Box<[Value]>)>,
    nodes: Box<[OnceLock<Box<Node>>]>,
    followers: Followers,
}

fn empty<T>(count: usize) -> Box<[OnceLock<T>]> {
    (0..count).map(|_| OnceLock::new()).collect()
}

impl Program {
    pub(crate) fn new(loaded: Arc<Loaded>, assertions: bool, liveness: Liveness) -> Self {
        let oldest = empty(loaded.definition.proctypes.len());
        Self { loaded, assertions, liveness, oldest, seated: Mutex::default() }
    }

    #[inline]
    pub(crate) fn definition(&self) -> &Definition {
        &self.loaded.definition
    }

    #[inline]
    pub(crate) fn layout(&self) -> &Layout {
        &self.loaded.layout
    }

    /// The process of type `proctype` that comes right after `older`, if the model has that type.
    #[inline]
    pub(crate) fn process<'a>(
        &'a self,
        older: Option<&'a Process>,
        proctype: ProctypeId,
    ) -> Option<&'a Process> {
        let slot = older.map_or(&self.oldest, |older| &older.followers).get(usize::from(proctype))?;
        Some(slot.get_or_init(|| self.seat(older, proctype)))
    }

    /// The code of the location where `process` stands, if `state` names one.
    #[inline]
    pub(crate) fn node<'a>(&self, process: &'a Process, state: &[u8]) -> Option<&'a Node> {
        let id = process.location.read(state) as u32;
        Some(process.nodes.get(id as usize)?.get_or_init(|| Box::new(self.compiler(process.seat).node(id))))
    }

    fn compiler(&self, seat: Seat) -> Compiler<'_> {
        Compiler::new(self.definition(), self.layout(), &self.liveness, self.assertions, seat)
    }

    #[cold]
    fn seat(&self, older: Option<&Process>, proctype: ProctypeId) -> Arc<Process> {
        let layout = self.layout();
        let seat = match older {
            None => Seat {
                proctype,
                pid: 0,
                offset: layout.globals.len() as u32,
                older_channels: layout.queues.len() as u32,
            },
            Some(Process { seat, end, queues, .. }) => Seat {
                proctype,
                pid: seat.pid + 1,
                offset: *end,
                older_channels: seat.older_channels + queues.len() as u32,
            },
        };
        let frame = &layout.frames[usize::from(proctype)];
        let moved = |cell: Cell| Cell { offset: cell.offset + seat.offset, ..cell };
        let create = || Process {
            seat,
            end: seat.offset + frame.image.len() as u32,
            location: moved(frame.location),
            priority: frame.priority.map(moved),
            queues: frame.queues.iter().map(|queue| queue.moved(seat.offset)).collect(),
            start: self.compiler(seat).start(),
            names: OnceLock::new(),
            nodes: empty(self.definition().proctype(proctype).graph.locations.len()),
            followers: empty(layout.frames.len()),
        };
        let mut seated = self.seated.lock().unwrap_or_else(PoisonError::into_inner);
        seated.entry(seat).or_insert_with(|| Arc::new(create())).clone()
    }
}
