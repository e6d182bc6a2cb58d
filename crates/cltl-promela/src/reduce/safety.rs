//! Whether the other processes can interfere with the next step of one, in a given state.
//!
//! Two uses of one channel interfere, except for a plain send and a plain receive: those commute, and the one can only
//! enable the other. So a send is safe from receivers while the channel has room, and a receive is safe from senders
//! while it has a message. A rendezvous channel never has either.

use cltl_machine::Registers;

use super::channels::{ChannelSet, channel};
use super::footprint::{Footprint, Handle, Name, Use, VariableSet, members};
use super::plan::{Plan, Summary};
use crate::compile::terms::Translator;
use crate::program::Process;
use crate::run::world::World;

/// A state, and the plan for its model.
pub(super) struct Situation<'a, 'p> {
    pub(super) plan: &'a Plan,
    pub(super) world: &'a World<'p>,
    pub(super) state: &'a [u8],
    /// Whether only clashes count that are likely to last: those with a process that never ends.
    pub(super) lasting: bool,
}

impl Plan {
    /// That of the location of `process`, if `state` names one.
    #[inline(always)]
    pub(super) fn summary(&self, process: &Process, state: &[u8]) -> Option<&Summary> {
        self.proctypes[usize::from(process.seat.proctype)]
            .locations
            .get(process.location.read(state) as usize)
    }
}

impl<'a> Situation<'a, '_> {
    /// The future of each process but `process`.
    #[inline(always)]
    fn others(&self, process: &Process) -> impl Iterator<Item = (&'a Process, &'a Footprint)> {
        let others = self.world.processes.iter().filter(move |other| other.seat.pid != process.seat.pid);
        let futures =
            others.filter_map(|&other| Some((other, &self.plan.summary(other, self.state)?.future)));
        futures.filter(|(_, future)| !self.lasting || future.is_endless())
    }

    #[inline(always)]
    pub(super) fn clashes_on_variables(&self, process: &Process, step: &Footprint) -> bool {
        let touched = step.reads | step.writes;
        touched != 0
            && self
                .others(process)
                .any(|(_, future)| future.writes & touched | future.reads & step.writes != 0)
    }

    /// `ends` says that the step removes the process, and its channels with it.
    pub(super) fn clashes_on_channels(
        &self,
        process: &Process,
        summary: &Summary,
        ends: bool,
        registers: &mut Registers,
    ) -> bool {
        if summary.waits.is_empty() && !summary.step.uses_channels() && (!ends || process.queues.is_empty()) {
            return false;
        }
        // A step that changes what another process names has clashed on that variable, so its own writes do not count.
        let unsettled = self.others(process).fold(0, |all, (_, future)| all | future.writes);
        let Some(forbidden) = self.forbidden(process, summary, ends, unsettled, registers) else {
            return true;
        };
        self.others(process).any(|(other, future)| {
            let mut ways = forbidden.iter().enumerate().filter(|(_, set)| **set != 0);
            ways.any(|(way, set)| self.resolve(other, future, way, unsettled, registers) & set != 0)
        })
    }

    /// The channels that no other process may send on, receive from and inspect. There are none to give if the step is
    /// visible, or names a channel that does not exist.
    fn forbidden(
        &self,
        process: &Process,
        summary: &Summary,
        ends: bool,
        unsettled: VariableSet,
        registers: &mut Registers,
    ) -> Option<[ChannelSet; 3]> {
        let [mut sends, mut receives, inspects, awaits] =
            [0, 1, 2, 3].map(|way| self.resolve(process, &summary.step, way, unsettled, registers));
        for own in (1..=process.queues.len() as u32).filter(|_| ends) {
            let own = channel((process.seat.older_channels + own) as i32);
            (sends, receives) = (sends | own, receives | own);
        }
        let changed = sends | receives;
        let mut forbidden = [changed | inspects, changed | inspects, changed | awaits & self.plan.rendezvous];
        for &(way, handle) in &summary.waits {
            let number = match handle {
                Handle::Known(number) => number,
                Handle::Named(position) => self.evaluate(process, position, registers)?,
            };
            let (queue, own) = (self.world.queue(number).ok()?, channel(number));
            let (same, opposite, is_ready) = match way {
                Use::Send => (&mut sends, Use::Receive, queue.len(self.state) < queue.capacity),
                _ => (&mut receives, Use::Send, queue.len(self.state) > 0),
            };
            if is_ready {
                *same |= own;
                forbidden[way as usize] |= own;
                forbidden[Use::Inspect as usize] |= own;
            } else if !self.lasting || queue.is_rendezvous() {
                // One that cannot be taken only has to stay so.
                forbidden[opposite as usize] |= own;
            }
        }
        (sends & self.plan.visible[0] | receives & self.plan.visible[1] == 0).then_some(forbidden)
    }

    #[inline(always)]
    fn names(&self, process: &Process) -> &'a [Name] {
        &self.plan.proctypes[usize::from(process.seat.proctype)].names
    }

    /// The channels that `process` uses in one `way`, where the variables in `unsettled` may yet change.
    #[inline(always)]
    fn resolve(
        &self,
        process: &Process,
        footprint: &Footprint,
        way: usize,
        unsettled: VariableSet,
        registers: &mut Registers,
    ) -> ChannelSet {
        let mut set = footprint.known[way];
        for position in members(footprint.named[way]) {
            let name = &self.names(process)[position];
            let number =
                if name.reads & unsettled == 0 { self.evaluate(process, position, registers) } else { None };
            set |= number.map_or(name.range, channel);
        }
        set
    }

    /// The value of one of the names of `process`, unless that faults.
    #[inline(always)]
    fn evaluate(&self, process: &Process, position: usize, registers: &mut Registers) -> Option<i32> {
        let (unit, values) = process.names.get_or_init(|| {
            let program = self.world.program;
            let mut translator = Translator::new(program.definition(), program.layout(), Some(process.seat));
            let values = self.names(process).iter().map(|name| translator.value(&name.expr)).collect();
            (translator.finish(), values)
        });
        self.world.value(unit, values[position], self.state, registers).ok()
    }
}
