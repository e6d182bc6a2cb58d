//! Whether the other processes can interfere with the next step of one, in a given state.
//!
//! Two uses of one channel interfere, except for a plain send and a plain receive: those commute, and the one can only
//! enable the other. So a send is safe from receivers while the channel has room, and a receive is safe from senders
//! while it has a message. A rendezvous channel never has either.

use cltl_machine::Cell;

use super::channels::{ChannelSet, channel};
use super::footprint::{Footprint, Use, VariableSet, members};
use super::plan::{Plan, Summary};
use crate::ir::expr::Expr;
use crate::program::Process;
use crate::run::world::World;

/// A state, and the plan for its model.
pub(super) struct Situation<'a, 'p> {
    pub(super) plan: &'a Plan,
    pub(super) world: &'a World<'p>,
    pub(super) state: &'a [u8],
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
        others.filter_map(|&other| Some((other, &self.plan.summary(other, self.state)?.future)))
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
    pub(super) fn clashes_on_channels(&self, process: &Process, summary: &Summary, ends: bool) -> bool {
        if summary.waits.is_empty() && !summary.step.uses_channels() && (!ends || process.queues.is_empty()) {
            return false;
        }
        let unsettled = self.others(process).fold(0, |all, (_, future)| all | future.writes);
        let Some(forbidden) = self.forbidden(process, summary, ends, unsettled) else { return true };
        if forbidden == [0; 3] {
            return false;
        }
        // A step that changes what another process names has clashed on that variable, so its own writes do not count.
        self.others(process).any(|(other, future)| {
            (0..3).any(|way| {
                forbidden[way] != 0 && self.resolve(other, future, way, unsettled) & forbidden[way] != 0
            })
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
    ) -> Option<[ChannelSet; 3]> {
        let [mut sends, mut receives, inspects, awaits] =
            [0, 1, 2, 3].map(|way| self.resolve(process, &summary.step, way, unsettled));
        let owned = (1..=process.queues.len() as u32)
            .filter(|_| ends)
            .map(|it| channel((process.seat.older_channels + it) as i32));
        let owned = owned.fold(0, |all, it| all | it);
        (sends, receives) = (sends | owned, receives | owned);
        let changed = sends | receives;
        let mut forbidden = [changed | inspects, changed | inspects, changed | awaits & self.plan.rendezvous];
        for (way, name) in &summary.waits {
            let number = self.evaluate(process, name)?;
            let (queue, own) = (self.world.queue(number).ok()?, channel(number));
            let (same, opposite, is_ready) = match way {
                Use::Send => (&mut sends, Use::Receive, queue.len(self.state) < queue.capacity),
                _ => (&mut receives, Use::Send, queue.len(self.state) > 0),
            };
            // One that cannot be taken only has to stay so.
            if is_ready {
                *same |= own;
                forbidden[*way as usize] |= own;
                forbidden[Use::Inspect as usize] |= own;
            } else {
                forbidden[opposite as usize] |= own;
            }
        }
        (sends & self.plan.visible[0] | receives & self.plan.visible[1] == 0).then_some(forbidden)
    }

    /// The channels that `process` uses in one `way`, where the variables in `unsettled` may yet change.
    #[inline]
    fn resolve(
        &self,
        process: &Process,
        footprint: &Footprint,
        way: usize,
        unsettled: VariableSet,
    ) -> ChannelSet {
        let names = &self.plan.proctypes[usize::from(process.seat.proctype)].names;
        members(footprint.named[way]).map(|position| &names[position]).fold(
            footprint.known[way],
            |set, name| {
                let number =
                    if name.reads & unsettled == 0 { self.evaluate(process, &name.expr) } else { None };
                set | number.map_or(name.range, channel)
            },
        )
    }

    /// The value of `expr` for `process`, unless it faults or asks a question.
    fn evaluate(&self, process: &Process, expr: &Expr) -> Option<i32> {
        let place = match expr {
            Expr::Read(place) => place,
            Expr::Pid => return Some(process.seat.pid.into()),
            Expr::Constant(_) | Expr::Chain(..) | Expr::Choice(_) => {
                return expr.fold(&|leaf| self.evaluate(process, leaf));
            }
            Expr::Processes | Expr::Last | Expr::Ask(..) => return None,
        };
        let program = self.world.program;
        let (variable, element) = (
            &program.definition().variables[place.variable],
            place.element(|it| self.evaluate(process, it))?,
        );
        let cell = program.layout().rows[place.variable].cell(element);
        Some(match variable.owner {
            Some(_) => Cell { offset: cell.offset + process.seat.offset, ..cell }.read(self.state),
            None if variable.written => cell.read(self.state),
            None => variable.initial[element as usize],
        })
    }
}
