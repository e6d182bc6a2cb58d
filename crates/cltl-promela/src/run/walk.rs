//! The steps that a state allows: a search, depth first, through the moves of each `atomic` sequence.
//!
//! One state is edited in place, and copied only where a sequence branches. A sequence that comes back to a state is
//! found as in Brent's algorithm, by comparing with one earlier state whose distance doubles.

use cltl_machine::Registers;
use smallvec::SmallVec;

use super::event::Events;
use super::moves::{Move, Moves, Part};
use super::world::World;
use crate::fault::{Failure, Problem};
use crate::limits::{STATEMENTS, SUCCESSOR_BYTES};
use crate::program::{Process, Program};

/// How many moves a sequence makes before it is watched for a cycle.
const UNWATCHED: usize = 256;

pub(crate) struct Walker<'p> {
    pub(crate) world: World<'p>,
    pub(crate) registers: Registers,
    /// The working state, which a visitor finds to be the target of the step.
    pub(crate) state: SmallVec<[u8; 1024]>,
    /// Those of the step so far.
    pub(crate) events: Events,
    pub(crate) trail: Option<Trail<'p>>,
    /// The first moves, and above them those that wait at each branch.
    pub(crate) moves: Moves<'p>,
    branches: SmallVec<[Branch; 4]>,
    /// The states at the branches, end to end.
    saved: SmallVec<[u8; 512]>,
    /// Whether a process has come or gone, so that the processes of another state must be found again.
    pub(super) reshaped: bool,
    pub(super) keeps_last: bool,
    /// The statements executed within sequences.
    made: usize,
    /// An earlier state of the sequence, and after how many moves it came.
    landmark: Option<(usize, Vec<u8>)>,
}

/// The edges of a step, for a reader. Only the first are kept.
#[derive(Default)]
pub(crate) struct Trail<'p> {
    pub(crate) parts: Vec<Part<'p>>,
    pub(crate) len: usize,
}

/// A point of a sequence with moves that are yet to be tried.
#[derive(Clone, Copy)]
struct Branch {
    /// Where its moves and its state start.
    moves: usize,
    saved: usize,
    /// How far the step had come.
    depth: usize,
    events: usize,
    trail: usize,
}

/// A step among those of its state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StepId {
    /// The process that makes the first move, alone or as the sender.
    pub(crate) pid: u8,
    /// How many steps of that process come before it.
    pub(crate) number: u32,
}

impl<'p> Trail<'p> {
    const LONGEST: usize = 64;

    pub(super) fn record(&mut self, part: Part<'p>) {
        self.parts.truncate(self.len);
        self.parts.extend((self.len < Self::LONGEST).then_some(part));
        self.len += 1;
    }
}

impl<'p> Walker<'p> {
    #[inline]
    pub(crate) fn new(program: &'p Program) -> Self {
        Self {
            world: World::new(program),
            registers: Registers::new(),
            state: SmallVec::new(),
            events: Events::new(),
            trail: None,
            moves: Moves::new(),
            branches: SmallVec::new(),
            saved: SmallVec::new(),
            reshaped: false,
            keeps_last: program.definition().features.last,
            made: 0,
            landmark: None,
        }
    }

    pub(crate) fn initial_state(mut self) -> Result<Vec<u8>, Failure> {
        let program = self.world.program;
        let (definition, layout) = (program.definition(), program.layout());
        self.state.extend_from_slice(&layout.globals);
        for (id, row) in layout.rows.iter().enumerate() {
            if definition.variables[id].owner.is_none() && program.liveness.tracks(id) {
                self.state[row.offset as usize..row.cell(row.length).offset as usize].fill(0);
            }
        }
        for &id in &definition.active {
            let proctype = definition.proctype(id);
            let process =
                self.create(id, proctype.priority, &[]).map_err(|problem| problem.at(None, proctype.span))?;
            self.start(process)?;
        }
        Ok(self.state.into_vec())
    }

    /// Makes `state` the working state, with no move listed.
    #[inline]
    pub(crate) fn set(&mut self, state: &[u8]) -> Result<(), Failure> {
        self.moves.clear();
        self.state.clear();
        self.state.extend_from_slice(state);
        self.world.load(state)
    }

    /// Puts back an earlier working state.
    #[inline]
    pub(crate) fn restore(&mut self, state: &[u8]) -> Result<(), Failure> {
        self.state.clear();
        self.state.extend_from_slice(state);
        if self.reshaped { self.world.load(state) } else { Ok(()) }
    }

    /// What `read` makes of the end of one step from `state`. No other process takes a step, so none can fault.
    pub(crate) fn step<T>(
        &mut self,
        state: &[u8],
        id: StepId,
        read: impl Fn(&Self) -> T,
    ) -> Result<T, Failure> {
        self.set(state)?;
        let process = self.world.process(id.pid.into()).ok_or_else(|| Problem::Foreign.unplaced())?;
        for timeout in [false, true] {
            if self.moves.is_empty() {
                self.world.timeout = timeout;
                self.world.moves_of(process, state, &mut self.registers, &mut self.moves)?;
            }
        }
        let mut found = None;
        self.steps(state, |walker, step| {
            found = found.take().or_else(|| (step == id).then(|| read(walker)));
            Ok(())
        })?;
        found.ok_or_else(|| Problem::Foreign.unplaced())
    }

    /// Calls `visit` at the end of each step from `state`.
    #[inline]
    pub(crate) fn all_steps(
        &mut self,
        state: &[u8],
        visit: impl FnMut(&mut Self, StepId) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.world.load(state)?;
        self.world.all_moves(state, &mut self.registers, &mut self.moves)?;
        self.steps(state, visit)
    }

    /// Calls `visit` at the end of each step from `state` that starts with one of the listed `moves`.
    #[inline]
    pub(crate) fn steps(
        &mut self,
        state: &[u8],
        mut visit: impl FnMut(&mut Self, StepId) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (timeout, mut id) = (self.world.timeout, StepId { pid: 0, number: 0 });
        for position in 0..self.moves.len() {
            let (mut next, mut depth) = (self.moves[position], 0);
            if next.first.process.seat.pid != id.pid {
                id = StepId { pid: next.first.process.seat.pid, number: 0 };
            }
            self.restore(state)?;
            self.rewind(0, 0, 0);
            self.world.timeout = timeout;
            loop {
                self.pursue(next, depth)?;
                visit(self, id)?;
                id.number += 1;
                let Some(resumed) = self.backtrack()? else { break };
                (next, depth) = resumed;
            }
        }
        Ok(())
    }

    /// Makes `next` and the moves after it to the end of the step, taking the first at each branch.
    #[inline(always)]
    fn pursue(&mut self, mut next: Move<'p>, mut depth: usize) -> Result<(), Failure> {
        while let Some(process) = self.take(next)? {
            depth += 1;
            let first = self.moves.len();
            self.onward(process, next.first, depth)?;
            if self.moves.len() > first + 1 {
                self.branch(first, depth)?;
            }
            if self.moves.len() == first {
                break;
            }
            next = self.moves.pop().expect("there is a move");
        }
        Ok(())
    }

    /// Makes `next` and the moves after it, unless the step branches. Says whether it came to its end.
    #[inline]
    pub(crate) fn pursue_alone(&mut self, mut next: Move<'p>) -> Result<bool, Failure> {
        let (first, events, mut depth) = (self.moves.len(), self.events.len(), 0);
        let landmark = self.landmark.take();
        while let Some(process) = self.take(next)? {
            depth += 1;
            self.onward(process, next.first, depth)?;
            let [only] = self.moves[first..] else { break };
            next = only;
            self.moves.truncate(first);
        }
        let has_ended = self.moves.len() == first;
        self.moves.truncate(first);
        self.events.truncate(events);
        self.landmark = landmark;
        Ok(has_ended)
    }

    /// Adds the moves with which `process` can go on, `depth` moves into a step whose last was `made`.
    #[inline(always)]
    fn onward(&mut self, process: &'p Process, made: Part<'p>, depth: usize) -> Result<(), Failure> {
        self.made += made.edge.transitions.len();
        if self.made >= UNWATCHED {
            self.watch(depth).map_err(|problem| made.blame(problem))?;
        }
        let (node, first) = (self.world.node(process, &self.state)?, self.moves.len());
        self.world.timeout &= node.forced;
        self.world.moves_of(process, &self.state, &mut self.registers, &mut self.moves)?;
        if node.forced && self.moves.len() == first {
            return Err(Problem::Blocked.at(node.unit.owner, node.edges[0].span));
        }
        Ok(())
    }

    fn watch(&mut self, depth: usize) -> Result<(), Problem> {
        if self.landmark.as_ref().is_some_and(|(_, state)| state[..] == self.state[..]) {
            return Err(Problem::Endless);
        }
        if depth >= UNWATCHED && depth.is_power_of_two() {
            self.landmark = Some((depth, self.state.to_vec()));
        }
        Problem::check(STATEMENTS, self.made)
    }

    /// Notes that the moves from `first` on all start from the working state.
    fn branch(&mut self, first: usize, depth: usize) -> Result<(), Failure> {
        self.moves[first..].reverse();
        let trail = self.trail.as_ref().map_or(0, |trail| trail.len);
        self.branches.push(Branch {
            moves: first,
            saved: self.saved.len(),
            depth,
            events: self.events.len(),
            trail,
        });
        self.saved.extend_from_slice(&self.state);
        let held = self.saved.len() + size_of_val(&self.moves[..]) + size_of_val(&self.branches[..]);
        Problem::check(SUCCESSOR_BYTES, held).map_err(Problem::unplaced)
    }

    /// Goes back to the last branch. Gives its next move and its depth.
    #[inline]
    fn backtrack(&mut self) -> Result<Option<(Move<'p>, usize)>, Failure> {
        let Some(&branch) = self.branches.last() else { return Ok(None) };
        self.state.clear();
        self.state.extend_from_slice(&self.saved[branch.saved..]);
        if self.reshaped {
            self.world.load(&self.state)?;
        }
        self.rewind(branch.depth, branch.events, branch.trail);
        self.world.timeout = false;
        let next = self.moves.pop().expect("a branch has a move left");
        if self.moves.len() == branch.moves {
            self.branches.pop();
            self.saved.truncate(branch.saved);
        }
        Ok(Some((next, branch.depth)))
    }

    /// Forgets what came after the working state, which has just been put back.
    #[inline]
    fn rewind(&mut self, depth: usize, events: usize, trail: usize) {
        self.events.truncate(events);
        self.landmark.take_if(|(at, _)| *at > depth);
        if let Some(kept) = &mut self.trail {
            kept.len = trail;
        }
    }
}
