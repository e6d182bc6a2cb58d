//! Finds the locations where looking for safety is a waste of time.
//!
//! To call a process unsafe is never wrong, so this may guess. It takes a short random walk with a fixed seed, and gives
//! up on each location where the step always clashed with a process that never ends.

use hashbrown::HashMap;

use super::plan::{Plan, Prospect};
use super::safety::Situation;
use crate::fault::Failure;
use crate::program::Program;
use crate::run::walk::Walker;

/// The most steps of the walk, and the most bytes of the successors that it looks at.
const STEPS: usize = 512;
const BYTES: usize = 1 << 22;
/// How many clashes settle the matter.
const ENOUGH: u32 = 8;

/// For each `proctype` and location, how often its step clashed, unless it once did not.
type Tally = HashMap<(usize, usize), Option<u32>>;

impl Plan {
    /// The same plan with less to check, if that leaves any process safe anywhere.
    pub(crate) fn tuned(mut self, program: &Program, initial: &[u8]) -> Option<Self> {
        let mut tally = Tally::new();
        let is_open = self.summaries().any(|it| it.prospect == Prospect::Depends)
            && self.summaries().any(|it| it.future.is_endless());
        // A fault is for the search to report.
        if is_open && self.walk(program, initial, &mut tally).is_ok() {
            for ((proctype, location), _) in tally.into_iter().filter(|(_, clashes)| *clashes >= Some(ENOUGH))
            {
                self.proctypes[proctype].locations[location].prospect = Prospect::Never;
            }
        }
        self.set_ranks(program.definition());
        let helps = self.summaries().any(|it| it.prospect != Prospect::Never);
        helps.then_some(self)
    }

    fn walk(&self, program: &Program, initial: &[u8], tally: &mut Tally) -> Result<(), Failure> {
        let (mut state, mut seed, mut bytes) = (initial.to_vec(), 1_u64, 0);
        let walker = &mut Walker::new(program);
        for _ in 0..STEPS {
            walker.set(&state)?;
            walker.world.all_moves(&state, &mut walker.registers, &mut walker.moves)?;
            self.count_clashes(walker, tally);
            let (mut next, mut seen) = (initial.to_vec(), 0);
            walker.steps(&state, |walker, _| {
                (seen, bytes) = (seen + 1, bytes + walker.state.len());
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                if (seed >> 33) % seen == 0 {
                    next = walker.state.to_vec();
                }
                Ok(())
            })?;
            if bytes > BYTES || next == initial && state == initial {
                break;
            }
            state = next;
        }
        Ok(())
    }

    /// Looks at each process that has a move in the working state.
    fn count_clashes(&self, walker: &mut Walker<'_>, tally: &mut Tally) {
        let Walker { world, state, moves, registers, .. } = walker;
        let situation = Situation { plan: self, world, state, lasting: true };
        for own in moves.chunk_by(|a, b| std::ptr::eq(a.first.process, b.first.process)) {
            let (process, location) = (own[0].first.process, own[0].first.node.id as usize);
            let summary = &self.proctypes[usize::from(process.seat.proctype)].locations[location];
            let clashes = situation.clashes_on_variables(process, &summary.step)
                || situation.clashes_on_channels(process, summary, false, registers);
            let count = tally.entry((process.seat.proctype.into(), location)).or_insert(Some(0));
            *count = count.filter(|_| clashes).map(|count| count + 1);
        }
    }
}
