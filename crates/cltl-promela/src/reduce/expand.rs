//! The steps of the smaller system, each of which is a step of the model and then those merged into it.

use smallvec::SmallVec;

use super::plan::{Plan, Prospect};
use super::safety::Situation;
use crate::action::Action;
use crate::compile::code::Kind;
use crate::fault::Failure;
use crate::program::{Process, Program};
use crate::run::event::Event;
use crate::run::walk::Walker;

/// The most steps merged into one that do not raise a rank.
const MOST_LAPS: usize = 256;

/// Where the steps of a state go.
pub(crate) trait Sink {
    /// Adds a step, after which each process of `merged` in turn takes the only one that it has.
    fn push(&mut self, action: Action, merged: &[u8], target: &[u8]) -> Result<(), Failure>;

    /// Withdraws the steps so far.
    fn clear(&mut self);
}

/// Gives `sink` the steps from `state`: with no `plan`, all those of the model.
#[inline]
pub(crate) fn expand(
    program: &Program,
    plan: Option<&Plan>,
    state: &[u8],
    sink: &mut impl Sink,
) -> Result<(), Failure> {
    if let Some(plan) = plan {
        if plan.expand(program, state, sink).is_ok() {
            return Ok(());
        }
        // The fault may lie in a merged step. Single steps lead up to it, so that its trace is whole.
        sink.clear();
    }
    Walker::new(program).all_steps(state, |walker, id| sink.push(Action::new(id, walker), &[], &walker.state))
}

/// The steps merged into one so far.
#[derive(Default)]
struct Merger {
    merged: SmallVec<[u8; 32]>,
    /// How many did not raise a rank, and the state before the last whose count was a power of two.
    laps: usize,
    landmark: Vec<u8>,
    /// The state before a step that may turn out to branch.
    backup: Vec<u8>,
}

impl Plan {
    fn expand(&self, program: &Program, state: &[u8], sink: &mut impl Sink) -> Result<(), Failure> {
        let (walker, merger) = (&mut Walker::new(program), &mut Merger::default());
        walker.set(state)?;
        let any_may_be = walker.world.processes.iter().any(|process| self.may_be_safe(process, state));
        for pid in (0..walker.world.processes.len()).filter(|_| any_may_be && !self.is_fair) {
            let process = walker.world.processes[pid];
            if self.safe_moves(walker, process)? == 0 {
                continue;
            }
            let (rank, mut may_ignore) = (self.rank(process, state), false);
            walker.steps(state, |walker, id| {
                let (action, rose) = (Action::new(id, walker), self.has_risen(walker, pid, rank));
                merger.start(walker);
                let is_settled = self.merge(walker, merger, pid)?;
                may_ignore |= !is_settled && (!rose || merger.laps > 0);
                sink.push(action, &merger.merged, &walker.state)
            })?;
            if !may_ignore {
                return Ok(());
            }
            sink.clear();
            walker.set(state)?;
        }
        walker.world.all_moves(state, &mut walker.registers, &mut walker.moves)?;
        walker.steps(state, |walker, id| {
            let action = Action::new(id, walker);
            let pid = usize::from(id.pid);
            let frees = self.may_free_others(walker, state, pid, any_may_be);
            merger.start(walker);
            self.hurry(walker, merger, pid)?;
            if !self.is_fair && (frees || !merger.merged.is_empty()) {
                self.merge(walker, merger, pid + 1)?;
            }
            sink.push(action, &merger.merged, &walker.state)
        })
    }

    /// Whether the step of process `pid` from `state` is likely to have made another process safe. `any_may_be` says that
    /// some process stood where it can be.
    #[inline]
    fn may_free_others(&self, walker: &Walker<'_>, state: &[u8], pid: usize, any_may_be: bool) -> bool {
        let future = |process, state| self.summary(process, state).map(|summary| summary.future_id);
        let has_changed =
            |process| walker.events.len() > 1 || future(process, state) != future(process, &walker.state);
        let has_company = walker.events[1..].iter().any(|event| matches!(event, Event::Moved { .. }));
        has_company
            || walker.state.len() != state.len()
            || any_may_be && has_changed(walker.world.processes[pid])
    }

    #[inline(always)]
    fn may_be_safe(&self, process: &Process, state: &[u8]) -> bool {
        self.summary(process, state).is_some_and(|summary| summary.prospect != Prospect::Never)
    }

    fn rank(&self, process: &Process, state: &[u8]) -> Option<u32> {
        self.summary(process, state).map(|summary| summary.rank)
    }

    /// Whether process `pid` is gone, or above `rank`.
    fn has_risen(&self, walker: &Walker<'_>, pid: usize, rank: Option<u32>) -> bool {
        walker.world.processes.get(pid).is_none_or(|process| self.rank(process, &walker.state) > rank)
    }

    /// Adds the moves of `process` in the working state if it is safe there, and counts them.
    #[inline(always)]
    fn safe_moves<'p>(&self, walker: &mut Walker<'p>, process: &'p Process) -> Result<usize, Failure> {
        let Walker { world, state, registers, moves, .. } = walker;
        let (situation, first) = (Situation { plan: self, world, state, lasting: false }, moves.len());
        let Some(summary) = self.summary(process, state).filter(|it| it.prospect != Prospect::Never) else {
            return Ok(0);
        };
        let depends = summary.prospect == Prospect::Depends;
        if depends && situation.clashes_on_variables(process, &summary.step) {
            return Ok(0);
        }
        world.moves_of(process, state, registers, moves)?;
        if let Some(one) = moves.get(first).filter(|_| depends)
            && situation.clashes_on_channels(
                process,
                summary,
                matches!(one.first.edge.kind, Kind::End),
                registers,
            )
        {
            moves.truncate(first);
        }
        Ok(moves.len() - first)
    }

    /// Goes on from the working state with safe processes that have one step, starting with `first`. Says whether no
    /// process is safe where that ends.
    #[inline]
    fn merge(&self, walker: &mut Walker<'_>, merger: &mut Merger, first: usize) -> Result<bool, Failure> {
        let (mut pid, mut idle, mut is_settled) = (first, 0, true);
        while idle < walker.world.processes.len() {
            pid = if pid < walker.world.processes.len() { pid } else { 0 };
            let before = merger.merged.len();
            let is_done = self.hurry(walker, merger, pid)?;
            if merger.merged.len() > before {
                (idle, is_settled) = (0, true);
            }
            idle += usize::from(pid < walker.world.processes.len());
            (pid, is_settled) = (pid + 1, is_settled && is_done);
        }
        Ok(is_settled)
    }

    /// Takes the steps of process `pid` for as long as it is safe and has just one. Says whether it is safe no more.
    #[inline(always)]
    fn hurry(&self, walker: &mut Walker<'_>, merger: &mut Merger, pid: usize) -> Result<bool, Failure> {
        while let Some(&process) = walker.world.processes.get(pid) {
            match self.safe_moves(walker, process)? {
                0 => break,
                1 if self.take_only_step(walker, merger, pid)? => merger.merged.push(pid as u8),
                1 => return Ok(false),
                count => {
                    walker.moves.truncate(walker.moves.len() - count);
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Takes the step that the last move starts, unless it branches or the merged steps go round in a cycle.
    fn take_only_step(
        &self,
        walker: &mut Walker<'_>,
        merger: &mut Merger,
        pid: usize,
    ) -> Result<bool, Failure> {
        let only = walker.moves.pop().expect("the process has a move");
        let (edge, rank) = (only.first.edge, self.rank(only.first.process, &walker.state));
        if !edge.continues {
            let locations = &self.proctypes[usize::from(only.first.process.seat.proctype)].locations;
            let rises = matches!(edge.kind, Kind::End) || Some(locations[edge.target as usize].rank) > rank;
            return Ok((rises || merger.lap(&walker.state)) && walker.pursue_alone(only)?);
        }
        let mut backup = std::mem::take(&mut merger.backup);
        backup.clear();
        backup.extend_from_slice(&walker.state);
        let taken = walker.pursue_alone(only)? && (self.has_risen(walker, pid, rank) || merger.lap(&backup));
        if !taken {
            walker.restore(&backup)?;
        }
        merger.backup = backup;
        Ok(taken)
    }
}

impl Merger {
    #[inline]
    fn start(&mut self, walker: &mut Walker<'_>) {
        self.merged.clear();
        self.laps = 0;
        walker.world.timeout = false;
    }

    /// Counts a step from `state` that does not raise a rank, unless there have been too many or it would repeat one.
    fn lap(&mut self, state: &[u8]) -> bool {
        if self.laps == MOST_LAPS || self.laps > 1 && self.landmark == state {
            return false;
        }
        self.laps += 1;
        if self.laps > 1 && self.laps.is_power_of_two() {
            self.landmark.clear();
            self.landmark.extend_from_slice(state);
        }
        true
    }
}
