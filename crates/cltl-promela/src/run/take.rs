//! Turns a state into the one that a move leads to.

use cltl_machine::Cell;

use super::event::{Event, note};
use super::moves::{Message, Move, Part, check_arity};
use super::walk::Walker;
use crate::compile::code::{Kind, Receive, Run, Send, Value};
use crate::fault::{Failure, Problem};
use crate::ir::data::{ProctypeId, VariableId};
use crate::layout::{LAST, PROCESS_COUNT};
use crate::limits::{CHANNELS, PROCESSES, STATE};
use crate::program::Process;
use crate::queue::Queue;

impl<'p> Walker<'p> {
    /// Makes `chosen` in the working state. Gives the process that goes on within the step, if any does.
    #[inline(always)]
    pub(super) fn take(&mut self, chosen: Move<'p>) -> Result<Option<&'p Process>, Failure> {
        let mut part = chosen.first;
        self.enter(part);
        match &part.edge.kind {
            Kind::Plain => {}
            Kind::Send(send) => part = self.send(chosen, send)?,
            Kind::Receive(receive) => self.receive(chosen, receive)?,
            Kind::Run(run) => self.run(part, run)?,
            Kind::SetPriority { process, priority } => self.set_priority(part, *process, *priority)?,
            Kind::End => {
                self.remove(part.process);
                return Ok(None);
            }
        }
        self.leave(part)?;
        Ok(part.edge.continues.then_some(part.process))
    }

    #[inline(always)]
    fn enter(&mut self, part: Part<'p>) {
        let seat = part.process.seat;
        note(&mut self.events, Event::Moved { pid: seat.pid, proctype: seat.proctype });
        if let Some(trail) = &mut self.trail {
            trail.record(part);
        }
    }

    #[inline(always)]
    fn leave(&mut self, part: Part<'p>) -> Result<(), Failure> {
        let state = &mut self.state[..];
        self.world.apply(&part.node.unit, &part.edge.effect, state, &mut self.registers)?;
        part.process.location.write(state, part.edge.target as i32);
        self.note_last(part.process);
        Ok(())
    }

    #[inline(always)]
    fn note_last(&mut self, process: &Process) {
        if self.keeps_last {
            LAST.write(&mut self.state, process.seat.pid.into());
        }
    }

    #[inline]
    fn value(&mut self, part: Part<'p>, value: Value) -> Result<i32, Failure> {
        self.world.value(&part.node.unit, value, &self.state, &mut self.registers)
    }

    #[inline]
    fn queue(&self, chosen: Move<'p>) -> Result<&'p Queue, Failure> {
        self.world.queue(chosen.channel.into()).map_err(|problem| chosen.first.blame(problem))
    }

    /// Gives the side that is in control afterwards: in a rendezvous, the receiver.
    fn send(&mut self, chosen: Move<'p>, send: &Send) -> Result<Part<'p>, Failure> {
        let (queue, mut message) = (self.queue(chosen)?, Message::new());
        self.world.compose(chosen.first, send, queue, &self.state, &mut self.registers, &mut message)?;
        note(&mut self.events, Event::Sent(chosen.channel));
        let Some(receiver) = chosen.receiver else {
            let slot =
                if send.sorted { queue.sorted_slot(&self.state, &message) } else { queue.len(&self.state) };
            queue.insert(&mut self.state, slot, &message);
            return Ok(chosen.first);
        };
        let Kind::Receive(receive) = &receiver.edge.kind else {
            unreachable!("only a receive takes an offer")
        };
        self.leave(chosen.first)?;
        self.enter(receiver);
        note(&mut self.events, Event::Received(chosen.channel));
        check_arity(receiver, receive.arity, queue)?;
        for (field, sink) in &receive.sinks {
            self.world.store(
                &receiver.node.unit,
                sink,
                message[*field],
                &mut self.state,
                &mut self.registers,
            )?;
        }
        Ok(receiver)
    }

    fn receive(&mut self, chosen: Move<'p>, receive: &Receive) -> Result<(), Failure> {
        let queue = self.queue(chosen)?;
        check_arity(chosen.first, receive.arity, queue)?;
        let state = &mut self.state[..];
        for (field, sink) in &receive.sinks {
            let value = queue.cell(chosen.slot, *field).read(state);
            self.world.store(&chosen.first.node.unit, sink, value, state, &mut self.registers)?;
        }
        if !receive.keeps {
            queue.remove(state, chosen.slot);
            note(&mut self.events, Event::Received(chosen.channel));
        }
        Ok(())
    }

    fn run(&mut self, part: Part<'p>, run: &Run) -> Result<(), Failure> {
        let arguments =
            run.arguments.iter().map(|&value| self.value(part, value)).collect::<Result<Message, _>>()?;
        let process =
            self.create(run.proctype, run.priority, &arguments).map_err(|problem| part.blame(problem))?;
        self.start(process)?;
        run.result.iter().try_for_each(|sink| {
            self.world.store(
                &part.node.unit,
                sink,
                process.seat.pid.into(),
                &mut self.state,
                &mut self.registers,
            )
        })
    }

    /// Appends the frame of a new process, which is yet to [`start`](Self::start).
    pub(super) fn create(
        &mut self,
        proctype: ProctypeId,
        priority: u8,
        arguments: &[i32],
    ) -> Result<&'p Process, Problem> {
        let program = self.world.program;
        let (definition, layout) = (program.definition(), program.layout());
        Problem::check(PROCESSES, self.world.processes.len() + 1)?;
        let process =
            program.process(self.world.processes.last().copied(), proctype).expect("the model has this type");
        Problem::check(CHANNELS, process.seat.older_channels as usize + process.queues.len())?;
        Problem::check(STATE, process.end as usize)?;
        self.reshaped = true;
        self.world.processes.push(process);
        self.state.extend_from_slice(&layout.frames[usize::from(proctype)].image);

        let state = &mut self.state[..];
        PROCESS_COUNT.write(state, self.world.processes.len() as i32);
        process.priority.iter().for_each(|cell| cell.write(state, priority.into()));
        let mut set = |variable: VariableId, element, value: i32| {
            let cell = layout.rows[variable].cell(element);
            let value = value & definition.variables[variable].scalar.mask;
            Cell { offset: cell.offset + process.seat.offset, ..cell }.write(state, value);
        };
        let proctype = definition.proctype(proctype);
        proctype
            .parameters
            .iter()
            .zip(arguments)
            .for_each(|(&(variable, element), &value)| set(variable, element, value));
        let numbers = process.seat.older_channels as i32 + 1..;
        proctype
            .channels
            .iter()
            .zip(numbers)
            .for_each(|(channel, number)| set(channel.variable, channel.element, number));
        Ok(process)
    }

    /// Gives the locals of a new process their initial values.
    pub(super) fn start(&mut self, process: &Process) -> Result<(), Failure> {
        let (unit, effect) = &process.start;
        self.world.apply(unit, effect, &mut self.state, &mut self.registers)
    }

    fn remove(&mut self, process: &Process) {
        self.reshaped = true;
        self.world.processes.pop();
        self.state.truncate(process.seat.offset as usize);
        PROCESS_COUNT.write(&mut self.state, process.seat.pid.into());
        self.note_last(process);
    }

    /// As in Spin, nothing happens if there is no such process.
    fn set_priority(&mut self, part: Part<'p>, process: Value, priority: Value) -> Result<(), Failure> {
        let (pid, priority) = (self.value(part, process)?, self.value(part, priority)?);
        match self.world.process(pid).and_then(|process| process.priority) {
            Some(_) if !(1..=255).contains(&priority) => return Err(part.blame(Problem::Priority(priority))),
            Some(cell) => cell.write(&mut self.state, priority),
            None => {}
        }
        Ok(())
    }
}
