//! The moves that a state allows. Nothing is allocated here, unless there are very many.

use cltl_machine::Registers;
use smallvec::SmallVec;

use super::world::{World, priority};
use crate::compile::code::{Edge, Kind, Node, Receive, Send, Value};
use crate::fault::{Failure, Problem};
use crate::ir::expr::Plain;
use crate::limits::STEPS;
use crate::program::Process;
use crate::queue::Queue;

/// An edge of a process.
#[derive(Clone, Copy)]
pub(crate) struct Part<'p> {
    pub(crate) process: &'p Process,
    pub(crate) node: &'p Node,
    pub(crate) edge: &'p Edge,
}

#[derive(Clone, Copy)]
pub(crate) struct Move<'p> {
    pub(crate) first: Part<'p>,
    /// The other side of a rendezvous.
    pub(crate) receiver: Option<Part<'p>>,
    /// The number of the channel that it uses, and the slot of the message that it receives.
    pub(crate) channel: u8,
    pub(crate) slot: u32,
}

pub(crate) type Moves<'p> = SmallVec<[Move<'p>; 16]>;
pub(crate) type Message = SmallVec<[i32; 16]>;

/// Why the moves of a process are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Taking,
    /// To know whether it is ready. As in Spin, an offer of a rendezvous counts though nobody takes it.
    Probing,
}

impl<'p> Part<'p> {
    #[cold]
    pub(crate) fn blame(self, problem: Problem) -> Failure {
        problem.at(self.node.unit.owner, self.edge.span)
    }

    #[inline(always)]
    fn alone(self) -> Move<'p> {
        Move { first: self, receiver: None, channel: 0, slot: 0 }
    }
}

/// Has `attempt` add the moves of each edge of `node` that no earlier one overrides.
#[inline(always)]
fn try_edges<'p>(
    node: &'p Node,
    moves: &mut Moves<'p>,
    mut attempt: impl FnMut(&'p Edge, &mut Moves<'p>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (first, mut next, mut end) = (moves.len(), 0, node.edges.len());
    while next < end {
        let (edge, before) = (&node.edges[next], moves.len());
        next += 1;
        if !edge.choice.last_resort || before == first {
            attempt(edge, moves)?;
            if moves.len() > before {
                (next, end) = (edge.choice.resume as usize, edge.choice.end as usize);
            }
        }
    }
    Ok(())
}

impl<'p> World<'p> {
    /// Adds the moves of all processes. If there is none, `timeout` becomes true and may allow some.
    #[inline]
    pub(crate) fn all_moves(
        &mut self,
        state: &[u8],
        registers: &mut Registers,
        moves: &mut Moves<'p>,
    ) -> Result<(), Failure> {
        for timeout in [false, true] {
            self.timeout = timeout;
            for &process in &self.processes {
                self.moves_of(process, state, registers, moves)?;
            }
            if !moves.is_empty() || !self.program.definition().features.timeout {
                break;
            }
        }
        Ok(())
    }

    /// Adds the moves that `process` makes alone or as the sender.
    #[inline(always)]
    pub(crate) fn moves_of(
        &self,
        process: &'p Process,
        state: &[u8],
        registers: &mut Registers,
        moves: &mut Moves<'p>,
    ) -> Result<(), Failure> {
        let node = self.node(process, state)?;
        if process.priority.is_some() && !node.forced && self.is_outranked(process, state, registers)? {
            return Ok(());
        }
        self.offers(process, node, Purpose::Taking, state, registers, moves)
    }

    #[inline(always)]
    fn offers(
        &self,
        process: &'p Process,
        node: &'p Node,
        purpose: Purpose,
        state: &[u8],
        registers: &mut Registers,
        moves: &mut Moves<'p>,
    ) -> Result<(), Failure> {
        if !self.is_provided(node, state, registers)? {
            return Ok(());
        }
        try_edges(
            node,
            moves,
            #[inline(always)]
            |edge, moves| {
                let part = Part { process, node, edge };
                let enabled = match &edge.kind {
                    Kind::Plain => self.allows(&node.unit, edge.guard, state, registers)?,
                    Kind::Send(send) => return self.sends(part, send, purpose, state, registers, moves),
                    Kind::Receive(receive) => return self.receives(part, receive, state, registers, moves),
                    Kind::Run(_) | Kind::SetPriority { .. } => true,
                    Kind::End => process.end as usize == state.len(),
                };
                if enabled {
                    moves.push(part.alone());
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn is_provided(&self, node: &Node, state: &[u8], registers: &mut Registers) -> Result<bool, Failure> {
        match node.provided {
            None => Ok(true),
            Some(guard) => self.allows(&node.unit, guard, state, registers),
        }
    }

    #[inline(always)]
    fn channel(
        &self,
        part: Part<'p>,
        channel: Value,
        state: &[u8],
        registers: &mut Registers,
    ) -> Result<(u8, &'p Queue), Failure> {
        let number = self.value(&part.node.unit, channel, state, registers)?;
        Ok((number as u8, self.queue(number).map_err(|problem| part.blame(problem))?))
    }

    #[inline]
    fn receives(
        &self,
        part: Part<'p>,
        receive: &Receive,
        state: &[u8],
        registers: &mut Registers,
        moves: &mut Moves<'p>,
    ) -> Result<(), Failure> {
        let (channel, queue) = self.channel(part, receive.channel, state, registers)?;
        if queue.len(state) == 0 {
            let is_misused = receive.keeps && queue.is_rendezvous();
            return if is_misused { Err(part.blame(Problem::PolledRendezvous)) } else { Ok(()) };
        }
        check_pattern(part, receive, queue)?;
        let slots = if receive.random { u32::MAX } else { 1 };
        if let Some(slot) = self.find(&part.node.unit, &receive.pattern, (queue, slots), state, registers)? {
            moves.push(Move { channel, slot, ..part.alone() });
        }
        Ok(())
    }

    #[inline]
    fn sends(
        &self,
        part: Part<'p>,
        send: &Send,
        purpose: Purpose,
        state: &[u8],
        registers: &mut Registers,
        moves: &mut Moves<'p>,
    ) -> Result<(), Failure> {
        let (channel, queue) = self.channel(part, send.channel, state, registers)?;
        let offer = Move { channel, ..part.alone() };
        if queue.is_rendezvous() && purpose == Purpose::Taking {
            return self.handshakes(offer, send, queue, state, registers, moves);
        }
        if !queue.is_full(state) {
            moves.push(offer);
        }
        Ok(())
    }

    /// Adds a move for each way in which another process can take `offer`.
    fn handshakes(
        &self,
        offer: Move<'p>,
        send: &Send,
        queue: &Queue,
        state: &[u8],
        registers: &mut Registers,
        moves: &mut Moves<'p>,
    ) -> Result<(), Failure> {
        if send.in_d_step {
            return Err(offer.first.blame(Problem::RendezvousInDStep));
        }
        let (first, mut message) = (moves.len(), Message::new());
        self.compose(offer.first, send, queue, state, registers, &mut message)?;
        for &process in &self.processes {
            let node = self.node(process, state)?;
            if !node.listens
                || std::ptr::eq(process, offer.first.process)
                || !self.is_provided(node, state, registers)?
            {
                continue;
            }
            try_edges(node, moves, |edge, moves| {
                let (Kind::Receive(receive), part) = (&edge.kind, Part { process, node, edge }) else {
                    return Ok(());
                };
                if self.value(&node.unit, receive.channel, state, registers)? == i32::from(offer.channel) {
                    check_pattern(part, receive, queue)?;
                    if self.matches(&node.unit, &receive.pattern, |field| message[field], state, registers)? {
                        moves.push(Move { receiver: Some(part), ..offer });
                    }
                }
                Ok(())
            })?;
        }
        if offer.first.process.priority.is_some() {
            keep_highest_receivers(moves, first, state);
        }
        Problem::check(STEPS, moves.len()).map_err(Problem::unplaced)
    }

    /// Puts the values of `send` in `message`. For a rendezvous, they are cut to the types of the fields.
    #[inline]
    pub(super) fn compose(
        &self,
        part: Part<'p>,
        send: &Send,
        queue: &Queue,
        state: &[u8],
        registers: &mut Registers,
        message: &mut Message,
    ) -> Result<(), Failure> {
        check_arity(part, send.values.len(), queue)?;
        for (field, &value) in send.values.iter().enumerate() {
            let value = self.value(&part.node.unit, value, state, registers)?;
            message.push(if queue.is_rendezvous() { queue.scalar(field).wrap(value) } else { value });
        }
        Ok(())
    }

    fn is_ready(
        &self,
        process: &'p Process,
        state: &[u8],
        registers: &mut Registers,
    ) -> Result<bool, Failure> {
        let mut moves = Moves::new();
        self.offers(process, self.node(process, state)?, Purpose::Probing, state, registers, &mut moves)?;
        Ok(!moves.is_empty())
    }

    fn is_outranked(
        &self,
        process: &Process,
        state: &[u8],
        registers: &mut Registers,
    ) -> Result<bool, Failure> {
        for &other in &self.processes {
            if priority(other, state) > priority(process, state) && self.is_ready(other, state, registers)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Answers a question about the moves that `state` allows.
    pub(super) fn foresee(&mut self, question: Plain, argument: i32, state: &[u8]) -> Result<bool, Failure> {
        let (registers, mut moves) = (&mut Registers::new(), Moves::new());
        if question == Plain::Ready {
            return self
                .process(argument)
                .map_or(Ok(false), |process| self.is_ready(process, state, registers));
        }
        self.all_moves(state, registers, &mut moves)?;
        let mut parts = moves.iter().flat_map(|it| [Some(it.first), it.receiver]).flatten();
        Ok(match question {
            Plain::Enabled(who) => {
                parts.any(|it| who.includes(argument, it.process.seat.pid, it.process.seat.proctype))
            }
            Plain::Timeout => self.timeout || moves.is_empty(),
            _ => moves.is_empty(),
        })
    }
}

#[inline]
pub(super) fn check_arity(part: Part<'_>, given: usize, queue: &Queue) -> Result<(), Failure> {
    if given == queue.arity() {
        Ok(())
    } else {
        Err(part.blame(Problem::Arity { expected: queue.arity(), given }))
    }
}

/// A receive with the wrong number of fields is a fault once it is taken, or once it compares one that is not there.
#[inline]
fn check_pattern(part: Part<'_>, receive: &Receive, queue: &Queue) -> Result<(), Failure> {
    match receive.pattern.last() {
        Some(&(last, _)) if last >= queue.arity() => check_arity(part, receive.arity, queue),
        _ => Ok(()),
    }
}

/// Of the handshakes from `first` on, drops those whose receiver has a lower priority than another's.
fn keep_highest_receivers(moves: &mut Moves<'_>, first: usize, state: &[u8]) {
    let rank = |it: &Move<'_>| it.receiver.map(|receiver| priority(receiver.process, state));
    let (highest, mut position) = (moves[first..].iter().map(rank).max(), 0);
    moves.retain(|it| {
        position += 1;
        position <= first || Some(rank(it)) == highest
    });
}
