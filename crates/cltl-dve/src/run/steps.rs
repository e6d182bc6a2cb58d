//! The steps that a state allows.
//!
//! Only the transitions that leave the current state of a process are looked at, and for a sender only the
//! processes that listen on its channel. Nothing is allocated.

use std::ops::{ControlFlow, Range};

use super::machine::{PASS, Registers, Trap};
use crate::describe::Transition;
use crate::error::quote;
use crate::fault::{Cause, Fault};
use crate::program::{Automaton, Location, Origin, Program};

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
    pub(crate) fn for_each_step(
        &self,
        state: &[u8],
        processes: Range<usize>,
        registers: &mut Registers,
        mut visit: impl FnMut(Action, &mut Registers) -> Result<ControlFlow<()>, Trap>,
    ) -> Result<bool, Trap> {
        let committed = self.has_commit && self.automata.iter().any(|it| it.is_committed(state));
        for (sender, automaton) in (processes.start as u32..).zip(&self.automata[processes]) {
            let Some(location) = automaton.location(state) else { continue };
            if committed && !location.committed {
                continue;
            }
            for edge in &location.edges {
                if !self.code.allows(edge.guard, state, registers)? {
                    continue;
                }
                let first = edge.transition;
                let Some(channel) = edge.offer else {
                    if visit(Action { first, receiver: Action::ALONE }, registers)?.is_break() {
                        return Ok(true);
                    }
                    continue;
                };
                for listener in &self.listeners[channel as usize] {
                    let source = listener.control.read(state);
                    if listener.sources >> (source % 64) & 1 == 0
                        || listener.process == sender
                        || committed && !self.automata[listener.process as usize].is_committed(state)
                    {
                        continue;
                    }
                    let start = listener.receptions.partition_point(|it| it.source < source);
                    for reception in listener.receptions[start..].iter().take_while(|it| it.source == source)
                    {
                        if self.code.allows(reception.guard, state, registers)?
                            && visit(Action { first, receiver: reception.transition }, registers)?.is_break()
                        {
                            return Ok(true);
                        }
                    }
                }
            }
        }
        Ok(false)
    }

    /// Turns `state` into the one that `action` leads to.
    #[inline(always)]
    pub(crate) fn take(
        &self,
        action: Action,
        state: &mut [u8],
        registers: &mut Registers,
    ) -> Result<(), Trap> {
        if action.receiver != Action::ALONE {
            let message = self.origins[action.first as usize].message;
            if message != PASS {
                self.code.run(message, &*state, registers)?;
            }
            self.code.apply(&self.effects[action.receiver as usize], state, registers)?;
        }
        self.code.apply(&self.effects[action.first as usize], state, registers)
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
        self.for_each_step(state, starters, &mut Registers::new(), |action, _| {
            let found = process.is_none_or(|process| self.origins_of(action).any(|it| it.process == process));
            Ok(if found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })
        .map_err(|trap| self.fault(trap))
    }

    /// Explains a trap in the model's own code.
    #[cold]
    pub(crate) fn fault(&self, trap: Trap) -> Fault {
        let fault = Fault::from_trap(trap, &self.sites, &self.text);
        match self.origins.iter().find(|origin| origin.addresses.contains(&trap.address)) {
            Some(origin) => {
                fault.during(format!("the transition {}", quote(&Transition::new(self, origin).to_string())))
            }
            None => fault,
        }
    }
}
