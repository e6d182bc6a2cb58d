//! Where everything lies in a state.
//!
//! A state is the number of processes, `_last`, the globals that can change and the global channels, and then
//! one frame for each process, oldest first. A frame is the type of the process, its location, its priority, its locals
//! and its own channels. Only the youngest process can be removed, so no frame ever moves.
//!
//! `_last` and the priorities are only there if the model uses them, and the types only if it has a `run`.

use std::sync::Arc;

use cltl_machine::{Cell, Row, SHORTEST_STATE, Width};

use crate::error::Refusal;
use crate::ir::data::{Channel, Variable};
use crate::ir::definition::{Definition, Proctype};
use crate::limits::STATE;
use crate::queue::Queue;

/// `_nr_pr`
pub(crate) const PROCESS_COUNT: Cell = Cell { offset: 0, width: Width::Byte };
/// `_last`
pub(crate) const LAST: Cell = Cell { offset: 1, width: Width::Byte };

#[derive(Debug)]
pub(crate) struct Layout {
    /// For each variable, its place in a state, in a frame or among the constants.
    pub(crate) rows: Vec<Row>,
    pub(crate) constants: Arc<[u8]>,
    /// The state before any process exists.
    pub(crate) globals: Vec<u8>,
    pub(crate) queues: Vec<Queue>,
    /// One for each `proctype`.
    pub(crate) frames: Vec<Frame>,
}

/// The places of a process, counted from the start of its frame.
#[derive(Debug)]
pub(crate) struct Frame {
    /// The frame of a new process, as far as that is the same for all.
    pub(crate) image: Vec<u8>,
    pub(crate) location: Cell,
    pub(crate) priority: Option<Cell>,
    pub(crate) queues: Vec<Queue>,
}

impl Layout {
    pub(crate) fn new(definition: &Definition) -> Result<Self, Refusal> {
        let mut rows = vec![Row { offset: 0, length: 0, width: Width::Byte }; definition.variables.len()];
        let (mut globals, mut constants) = (vec![0; 1 + usize::from(definition.features.last)], Vec::new());
        for (variable, row) in definition.variables.iter().zip(&mut rows).filter(|(it, _)| it.owner.is_none())
        {
            *row = place(if variable.is_constant() { &mut constants } else { &mut globals }, variable)?;
        }
        let queues = queues(definition, &mut globals, &definition.channels)?;
        globals.resize(globals.len().max(SHORTEST_STATE), 0);
        let frames =
            (0..=u8::MAX).zip(&definition.proctypes).map(|(id, it)| frame(definition, id, it, &mut rows));
        let frames = frames.collect::<Result<_, _>>()?;
        Ok(Self { rows, constants: constants.into(), globals, queues, frames })
    }
}

fn frame(definition: &Definition, id: u8, proctype: &Proctype, rows: &mut [Row]) -> Result<Frame, Refusal> {
    let mut image = Vec::from_iter(definition.features.run.then_some(id));
    let location = allocate(&mut image, Width::holding(proctype.graph.locations.len() as u32 - 1), 1).cell(0);
    let priority = definition.features.priorities.then(|| allocate(&mut image, Width::Byte, 1).cell(0));
    for &local in &proctype.locals {
        rows[local] = place(&mut image, &definition.variables[local])?;
    }
    let queues = queues(definition, &mut image, &proctype.channels)?;
    Ok(Frame { image, location, priority, queues })
}

fn allocate(bytes: &mut Vec<u8>, width: Width, length: u32) -> Row {
    let row = Row { offset: bytes.len() as u32, length, width };
    bytes.resize(row.cell(length).offset as usize, 0);
    row
}

/// Appends the initial values of `variable` to `bytes`.
fn place(bytes: &mut Vec<u8>, variable: &Variable) -> Result<Row, Refusal> {
    let row = allocate(bytes, variable.scalar.width, variable.length());
    STATE.check(bytes.len()).map_err(|cause| cause.at(variable.span))?;
    (0..).zip(&variable.initial).for_each(|(index, &value)| row.cell(index).write(bytes, value));
    Ok(row)
}

fn queues(definition: &Definition, bytes: &mut Vec<u8>, channels: &[Channel]) -> Result<Vec<Queue>, Refusal> {
    let append = |channel: &Channel| {
        let queue = Queue::new(&channel.ty, bytes.len() as u32);
        STATE.check(queue.end()).map_err(|cause| cause.at(definition.variables[channel.variable].span))?;
        bytes.resize(queue.end(), 0);
        Ok(queue)
    };
    channels.iter().map(append).collect()
}
