//! The steps that a state allows.
//!
//! Only the transitions that leave the current state of a process are looked at, and for a sender only the
//! processes that listen on its channel. Nothing is allocated here.

use std::ops::{ControlFlow, Range};

use cltl_machine::{Registers, Trap};

use crate::error::{Cause, quote};
use crate::fault::Fault;
use crate::program::{Automaton, Edge, Location, Origin, Program};
use crate::transition::Transition;

/// A step of a [`Model`](crate::Model): one transition, or the two of a rendezvous.
///
/// [`Model::transitions`](crate::Model::transitions) says which.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Action {
    first: u32,
    receiver: u32,
}

impl Action {
    /// The number of no transition.
    const ALONE: u32 = u32::MAX;
}

/// An enabled step, with the code that takes it.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    first: &'a Edge,
    receiver: Option<&'a Edge>,
}

impl Step<'_> {
    #[inline(always)]
    pub(crate) fn action(self) -> Action {
        Action {
            first: self.first.transition,
            receiver: self.receiver.map_or(Action::ALONE, |it| it.transition),
        }
    }

    /// The processes that take part. A process that moves alone is given twice.
    #[inline(always)]
    pub(crate) fn processes(self) -> [u32; 2] {
        [self.first.process, self.receiver.unwrap_or(self.first).process]
    }
}

impl Location {
    #[inline(always)]
    fn candidates(&self, state: &[u8]) -> &[Edge] {
        self.cases.get(self.selector.read(state) as usize).unwrap_or(&self.edges)
    }
}

impl Automaton {
    #[inline(always)]
    fn location(&self, state: &[u8]) -> Option<&Location> {
        self.locations.get(self.control.read(state) as usize)
    }

    fn is_committed(&self, state: &[u8]) -> bool {
        self.location(state).is_some_and(|location| location.committed)
    }
}

impl Program {
    /// Refuses bytes that the code cannot run on.
    #[inline]
    pub(crate) fn check_length(&self, state: &[u8]) -> Result<(), Fault> {
        if state.len() == self.initial.len() { Ok(()) } else { Err(Fault::foreign()) }
    }

    #[inline]
    pub(crate) fn check_assertions(&self, state: &[u8], registers: &mut Registers) -> Result<(), Fault> {
        if !self.has_assertions {
            return Ok(());
        }
        for (automaton, (name, process)) in self.automata.iter().zip(&self.symbols.processes) {
            for assertion in automaton.location(state).map_or(&[][..], |location| &location.assertions) {
                if !self.code.allows(assertion.guard, state, registers).map_err(|trap| self.fault(trap))? {
                    let place = format!("{name}.{}", process.state_name(automaton.control.read(state)));
                    return Err(Fault::new(Cause::Assertion(quote(&place)), &self.text, assertion.span));
                }
            }
        }
        Ok(())
    }

    /// Calls `visit` on each enabled step that one of `processes` takes alone or as the sender,
    /// until it breaks. Says whether it did.
    #[inline(always)]
    pub(crate) fn for_each_step<'a>(
        &'a self,
        state: &[u8],
        processes: Range<usize>,
        registers: &mut Registers,
        mut visit: impl FnMut(Step<'a>) -> ControlFlow<()>,
    ) -> Result<bool, Trap> {
        let committed = self.has_commit && self.automata.iter().any(|it| it.is_committed(state));
        for automaton in &self.automata[processes] {
            let Some(location) = automaton.location(state) else { continue };
            if committed && !location.committed {
                continue;
            }
            for first in location.candidates(state) {
                if !self.code.allows(first.guard, state, registers)? {
                    continue;
                }
                let Some(channel) = first.offer else {
                    if visit(Step { first, receiver: None }).is_break() {
                        return Ok(true);
                    }
                    continue;
                };
                for listener in &self.listeners[channel as usize] {
                    let source = listener.control.read(state);
                    if listener.sources >> (source % 64) & 1 == 0
                        || listener.process == first.process
                        || committed && !self.automata[listener.process as usize].is_committed(state)
                    {
                        continue;
                    }
                    let start = listener.receptions.partition_point(|it| it.source < source);
                    for reception in listener.receptions[start..].iter().take_while(|it| it.source == source)
                    {
                        if self.code.allows(reception.edge.guard, state, registers)?
                            && visit(Step { first, receiver: Some(&reception.edge) }).is_break()
                        {
                            return Ok(true);
                        }
                    }
                }
            }
        }
        Ok(false)
    }

    /// Turns `state` into the one that `step` leads to.
    #[inline(always)]
    pub(crate) fn take(
        &self,
        step: Step<'_>,
        state: &mut [u8],
        registers: &mut Registers,
    ) -> Result<(), Trap> {
        if let Some(receiver) = step.receiver {
            self.code.apply(&step.first.message, &*state, registers)?;
            self.code.apply(&receiver.effect, &mut *state, registers)?;
        }
        self.code.apply(&step.first.effect, state, registers)
    }

    /// The transitions of `action`, the sender's first.
    #[inline]
    pub(crate) fn origins_of(&self, action: Action) -> impl Iterator<Item = &Origin> + Clone {
        [action.first, action.receiver].into_iter().filter_map(|number| self.origins.get(number as usize))
    }

    /// Whether `process`, or with `None` any process, takes part in some step that `state` allows.
    pub(crate) fn is_enabled(&self, state: &[u8], process: Option<u32>) -> Result<bool, Fault> {
        let starters = match process.map(|process| process as usize) {
            Some(process) if !self.automata[process].listens => process..process + 1,
            _ => 0..self.automata.len(),
        };
        self.for_each_step(state, starters, &mut Registers::new(), |step| {
            let found = process.is_none_or(|process| step.processes().contains(&process));
            if found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
        .map_err(|trap| self.fault(trap))
    }

    /// Explains a trap in the model's own code.
    #[cold]
    pub(crate) fn fault(&self, trap: Trap) -> Fault {
        Fault::from_trap(trap, &self.code, &self.text, |owner| {
            let transition = Transition::new(self, &self.origins[owner? as usize]);
            Some(format!("the transition {}", quote(&transition.to_string())))
        })
    }
}
