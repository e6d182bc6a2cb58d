//! The processes and channels of a state, and the answers that code gets about them.

use cltl_machine::{Cell, Effect, Guard, MESSAGE, Memory, Registers, Trap};
use smallvec::SmallVec;

use super::event::Event;
use crate::compile::code::{Node, Pattern, Query, Sink, Unit, Value};
use crate::fault::{Failure, Problem};
use crate::ir::expr::Plain;
use crate::layout::PROCESS_COUNT;
use crate::program::{Process, Program};
use crate::queue::Queue;
use crate::span::Span;

/// All that code can depend on, apart from the bytes of the state.
#[derive(Clone)]
pub(crate) struct World<'p> {
    pub(crate) program: &'p Program,
    /// By `_pid`.
    pub(crate) processes: SmallVec<[&'p Process; 24]>,
    pub(crate) timeout: bool,
    /// Those of the step that a proposition is about.
    pub(crate) events: &'p [Event],
    /// How many questions about which moves there are led here.
    pub(crate) depth: u8,
}

/// A state, as the machine sees it while it runs one unit.
struct View<'a, 'p, S> {
    world: &'a World<'p>,
    unit: &'a Unit,
    state: S,
}

enum Halt {
    Trap(Trap),
    Failure(Failure),
}

impl From<Trap> for Halt {
    fn from(trap: Trap) -> Self {
        Self::Trap(trap)
    }
}

impl Halt {
    fn within(self, unit: &Unit) -> Failure {
        match self {
            Self::Trap(trap) => Failure::from_trap(trap, unit),
            Self::Failure(failure) => failure,
        }
    }
}

impl<S: Memory> Memory for View<'_, '_, S> {
    type Error = Halt;

    #[inline(always)]
    fn state(&self) -> &[u8] {
        self.state.state()
    }

    #[inline(always)]
    fn state_mut(&mut self) -> Option<&mut [u8]> {
        self.state.state_mut()
    }

    fn ask(&self, query: u32, argument: i32) -> Result<i32, Halt> {
        let (query, span) = &self.unit.queries[query as usize];
        self.world.answer(self.unit, query, *span, argument, self.state()).map_err(Halt::Failure)
    }
}

impl<'p> World<'p> {
    /// A world with no process yet.
    #[inline]
    pub(crate) fn new(program: &'p Program) -> Self {
        Self { program, processes: SmallVec::new(), timeout: false, events: &[], depth: 0 }
    }

    /// Finds the processes of `state`, and refuses bytes that the code cannot run on.
    #[inline]
    pub(crate) fn load(&mut self, state: &[u8]) -> Result<(), Failure> {
        let foreign = || Problem::Foreign.unplaced();
        let (mut end, mut older) = (self.program.layout().globals.len(), None);
        let definition = self.program.definition();
        self.processes.clear();
        for pid in 0..*state.get(PROCESS_COUNT.offset as usize).ok_or_else(foreign)? {
            let proctype = if definition.features.run {
                state.get(end)
            } else {
                definition.active.get(usize::from(pid))
            };
            let process =
                proctype.and_then(|&proctype| self.program.process(older, proctype)).ok_or_else(foreign)?;
            self.processes.push(process);
            (end, older) = (process.end as usize, Some(process));
        }
        if end == state.len() { Ok(()) } else { Err(foreign()) }
    }

    #[inline(always)]
    pub(crate) fn node(&self, process: &'p Process, state: &[u8]) -> Result<&'p Node, Failure> {
        self.program.node(process, state).ok_or_else(|| Problem::Foreign.unplaced())
    }

    pub(crate) fn process(&self, pid: i32) -> Option<&'p Process> {
        self.processes.get(usize::try_from(pid).ok()?).copied()
    }

    /// The channel with this number.
    #[inline]
    pub(crate) fn queue(&self, number: i32) -> Result<&'p Queue, Problem> {
        let position = (number as u32).checked_sub(1).ok_or(Problem::NoChannel)?;
        let local = || {
            let owner =
                self.processes.iter().rev().find(|process| process.seat.older_channels <= position)?;
            owner.queues.get((position - owner.seat.older_channels) as usize)
        };
        self.program.layout().queues.get(position as usize).or_else(local).ok_or(Problem::LostChannel(number))
    }

    #[inline(always)]
    pub(crate) fn allows(
        &self,
        unit: &Unit,
        guard: Guard,
        state: &[u8],
        registers: &mut Registers,
    ) -> Result<bool, Failure> {
        unit.code
            .allows(guard, View { world: self, unit, state }, registers)
            .map_err(|halt| halt.within(unit))
    }

    #[inline(always)]
    pub(crate) fn apply(
        &self,
        unit: &Unit,
        effect: &Effect,
        state: &mut [u8],
        registers: &mut Registers,
    ) -> Result<(), Failure> {
        unit.code
            .apply(effect, View { world: self, unit, state }, registers)
            .map_err(|halt| halt.within(unit))
    }

    #[inline(always)]
    pub(crate) fn value(
        &self,
        unit: &Unit,
        value: Value,
        state: &[u8],
        registers: &mut Registers,
    ) -> Result<i32, Failure> {
        match value {
            Value::Constant(value) => Ok(value),
            Value::Cell(cell) => Ok(cell.read(state)),
            Value::Code(start) => unit
                .code
                .run(start, View { world: self, unit, state }, registers)
                .map_err(|halt| halt.within(unit)),
        }
    }

    #[inline(always)]
    pub(crate) fn store(
        &self,
        unit: &Unit,
        sink: &Sink,
        value: i32,
        state: &mut [u8],
        registers: &mut Registers,
    ) -> Result<(), Failure> {
        match sink {
            Sink::Cell(cell, mask) => cell.write(state, value & mask),
            Sink::Code(effect) => {
                registers.set(MESSAGE, value);
                self.apply(unit, effect, state, registers)?;
            }
        }
        Ok(())
    }

    /// Whether the message whose fields `field` gives has the values of `pattern`.
    #[inline]
    pub(crate) fn matches(
        &self,
        unit: &Unit,
        pattern: &Pattern,
        field: impl Fn(usize) -> i32,
        state: &[u8],
        registers: &mut Registers,
    ) -> Result<bool, Failure> {
        for &(position, value) in pattern {
            if self.value(unit, value, state, registers)? != field(position) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first of the `slots` oldest messages of `queue` that matches `pattern`.
    #[inline]
    pub(crate) fn find(
        &self,
        unit: &Unit,
        pattern: &Pattern,
        (queue, slots): (&Queue, u32),
        state: &[u8],
        registers: &mut Registers,
    ) -> Result<Option<u32>, Failure> {
        for slot in 0..slots.min(queue.len(state)) {
            if self.matches(unit, pattern, |field| queue.cell(slot, field).read(state), state, registers)? {
                return Ok(Some(slot));
            }
        }
        Ok(None)
    }

    fn answer(
        &self,
        unit: &Unit,
        query: &Query,
        span: Span,
        argument: i32,
        state: &[u8],
    ) -> Result<i32, Failure> {
        let blame = |problem: Problem| problem.at(unit.owner, span);
        let of_type = |proctype| self.process(argument).filter(|process| process.seat.proctype == proctype);
        Ok(match query {
            // A proposition is asked of every state, also before a `chan` is given its channel.
            Query::Plain(Plain::Length | Plain::Full) | Query::Poll { .. }
                if argument == 0 && unit.owner.is_none() =>
            {
                0
            }
            Query::Plain(Plain::Length) => self.queue(argument).map_err(blame)?.len(state) as i32,
            Query::Plain(Plain::Full) => self.queue(argument).map_err(blame)?.is_full(state).into(),
            Query::Poll { random, pattern } => {
                let queue = self.queue(argument).map_err(blame)?;
                if queue.is_rendezvous() {
                    return Err(blame(Problem::PolledRendezvous));
                }
                if let Some(&(last, _)) = pattern.last().filter(|(last, _)| *last >= queue.arity()) {
                    return Err(blame(Problem::Arity { expected: queue.arity(), given: last + 1 }));
                }
                let slots = if *random { u32::MAX } else { 1 };
                self.find(unit, pattern, (queue, slots), state, &mut Registers::new())?.is_some().into()
            }
            Query::At(proctype, location) => {
                of_type(*proctype).is_some_and(|it| Some(it.location.read(state) as u32) == *location).into()
            }
            Query::Remote(proctype, row, index) => {
                let cell = row.cell(self.value(unit, *index, state, &mut Registers::new())? as u32);
                of_type(*proctype)
                    .map_or(0, |it| Cell { offset: cell.offset + it.seat.offset, ..cell }.read(state))
            }
            Query::Plain(Plain::Timeout) if unit.owner.is_some() => self.timeout.into(),
            Query::Plain(
                question @ (Plain::Timeout | Plain::Ready | Plain::Deadlock | Plain::Enabled(_)),
            ) => {
                if self.depth > 8 {
                    return Err(blame(Problem::Circular));
                }
                Self { depth: self.depth + 1, ..self.clone() }.foresee(*question, argument, state)?.into()
            }
            Query::Plain(question) => self.observe(*question, argument, state)?,
        })
    }

    /// Answers a question about the processes or about the step taken.
    fn observe(&self, question: Plain, argument: i32, state: &[u8]) -> Result<i32, Failure> {
        let location = |process: &'p Process| -> Result<_, Failure> {
            let graph = &self.program.definition().proctype(process.seat.proctype).graph;
            Ok(graph.location(self.node(process, state)?.id))
        };
        let happened =
            |event: fn(u8) -> Event| u8::try_from(argument).is_ok_and(|it| self.events.contains(&event(it)));
        Ok(match question {
            Plain::NoProgress => {
                let progress = |found, &process| Ok(found || location(process)?.has_label("progress"));
                (!self.processes.iter().try_fold(false, progress)?).into()
            }
            Plain::Position => {
                self.process(argument).map(location).transpose()?.map_or(0, |it| it.number as i32)
            }
            Plain::Priority => self.process(argument).map_or(0, |process| priority(process, state)),
            Plain::Oldest(proctype) => {
                self.processes.iter().position(|it| it.seat.proctype == proctype).map_or(-1, |pid| pid as i32)
            }
            Plain::Moves(who) => {
                let is_one = |event: &Event| matches!(*event, Event::Moved { pid, proctype } if who.includes(argument, pid, proctype));
                self.events.iter().any(is_one).into()
            }
            Plain::Sends => happened(Event::Sent).into(),
            Plain::Receives => happened(Event::Received).into(),
            _ => unreachable!("{question:?} is about a channel or about the moves"),
        })
    }
}

#[inline]
pub(crate) fn priority(process: &Process, state: &[u8]) -> i32 {
    process.priority.map_or(1, |cell| cell.read(state))
}
