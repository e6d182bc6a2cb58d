//! Expanding a run of states: the part of exploration that threads share.

use std::hash::BuildHasher;
use std::ops::Range;

use cltl_graph::{BoxError, Marks, Meter};
use cltl_system::{Arena, DeadEnds, StepLog, System};

use crate::index::{Index, LOOKAHEAD, Probe};
use crate::labels::{Labeller, StepLabel};
use crate::{Error, Request};
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

/// Stands for the label of a state whose steps each have their own.
pub(crate) const MIXED: u32 = u32::MAX;
const ABSENT: u32 = u32::MAX;
/// A system's step can be slow, so one counts as much as this many steps of a search.
const TICKS_PER_STATE: usize = 16;

/// A batch takes no more states once their steps take about this many bytes.
const FULL: usize = 8 << 20;
/// What a step takes besides its target: an action, and its entries in the tables of a batch.
const STEP_BYTES: usize = 32;

/// What batches read, and nobody writes while they do.
pub(crate) struct Shared<'a, S: System> {
    pub(crate) system: &'a S,
    /// With the fixed propositions alone.
    pub(crate) request: Request<S>,
    pub(crate) idle: Marks,
    pub(crate) hasher: DefaultHashBuilder,
    pub(crate) states: Arena<S::State>,
    pub(crate) index: Index,
    pub(crate) meter: Meter,
}

impl<S: System> Shared<'_, S> {
    #[inline]
    pub(crate) fn hash(&self, state: &S::State) -> u32 {
        (self.hasher.hash_one(state).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
    }
}

/// The steps of one state of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) degree: u32,
    /// A position in `table`, or [`MIXED`]. With no step, the label of the repeat.
    pub(crate) label: u32,
    pub(crate) cut: bool,
}

/// The successors of some consecutive states. Buffers are kept from one use to the next.
pub(crate) struct Batch<S: System> {
    pub(crate) sources: Range<usize>,
    pub(crate) steps: StepLog<S::State, S::Action>,
    pub(crate) rows: Vec<Row>,
    /// The labels of the steps of the mixed rows.
    pub(crate) mixed: Vec<u32>,
    pub(crate) table: IndexSet<StepLabel, DefaultHashBuilder>,
    /// The number of the target of each step, once it is known.
    pub(crate) targets: Vec<u32>,
    /// The steps whose target has no number yet, and the hashes of those targets.
    pub(crate) unknown: Vec<u32>,
    pub(crate) hashes: Vec<u32>,
    /// The steps whose target has the hash of a known state.
    candidates: Vec<u32>,
    /// Why the rows stop short of `sources`, unless the batch is just full.
    pub(crate) failure: Option<Error>,
}

impl<S: System> Default for Batch<S> {
    fn default() -> Self {
        Self {
            sources: 0..0,
            steps: StepLog::default(),
            rows: Vec::new(),
            mixed: Vec::new(),
            table: IndexSet::default(),
            targets: Vec::new(),
            unknown: Vec::new(),
            hashes: Vec::new(),
            candidates: Vec::new(),
            failure: None,
        }
    }
}

impl<S: System> Batch<S> {
    /// Computes the steps of `sources`, their labels and the numbers of the targets that have one.
    pub(crate) fn expand(&mut self, shared: &Shared<'_, S>, labeller: &Labeller<'_, S>, meter: &mut Meter) {
        self.steps.reset();
        self.rows.clear();
        self.mixed.clear();
        self.table.clear();
        let (mut label, mut last) = (StepLabel::default(), 0);
        let mut size = 0;
        for source in self.sources.clone() {
            let state = shared.states.get(source);
            let expanded =
                self.add_row(shared, labeller, state, &mut label, &mut last).map_err(Error::of_system);
            let before = std::mem::replace(&mut size, self.size());
            let ticks = TICKS_PER_STATE + (size_of_val(state) + size - before) / 64;
            if let Err(error) = expanded.and_then(|()| Ok(meter.work(ticks)?)) {
                self.failure = Some(error);
                break;
            }
            if size > FULL {
                break;
            }
        }
        self.look_up(shared, self.rows.iter().map(|row| row.degree as usize).sum());
    }

    #[inline]
    fn size(&self) -> usize {
        self.steps.targets().size() + STEP_BYTES * self.steps.targets().len()
    }

    /// Whether the steps that were just computed take so much room that no state can be added.
    pub(crate) fn is_full(&self) -> bool {
        self.size() > FULL
    }

    #[inline]
    fn add_row(
        &mut self,
        shared: &Shared<'_, S>,
        labeller: &Labeller<'_, S>,
        state: &S::State,
        label: &mut StepLabel,
        last: &mut u32,
    ) -> Result<(), BoxError> {
        shared.system.successors(state, self.steps.next_state()).map_err(Into::into)?;
        let steps = 0..self.steps.current().len();
        labeller.read_state(state, &mut label.letter)?;
        let mut number = |step| {
            labeller.read_step(state, self.steps.current(), step, shared.idle, label)?;
            if self.table.get_index(*last as usize) != Some(label) {
                *last =
                    self.table.get_index_of(label).unwrap_or_else(|| self.table.insert_full(label.clone()).0)
                        as u32;
            }
            Ok::<_, BoxError>(*last)
        };
        let label = if steps.is_empty() {
            if shared.request.dead_ends == DeadEnds::Repeat { number(None)? } else { MIXED }
        } else if steps.len() == 1 || !labeller.reads_steps && self.steps.is_uniform() {
            number(Some(0))?
        } else {
            for step in steps.clone() {
                self.mixed.push(number(Some(step))?);
            }
            MIXED
        };
        self.rows.push(Row { degree: steps.len() as u32, label, cut: self.steps.current().is_cut() });
        Ok(())
    }

    /// Numbers the first `count` targets that the index already has, which leaves less for the one thread that
    /// writes it. Slots and then states are read in loops of their own, so that their cache misses overlap.
    fn look_up(&mut self, shared: &Shared<'_, S>, count: usize) {
        self.hashes.clear();
        self.hashes.extend((0..count).map(|step| shared.hash(self.steps.targets().get(step))));
        self.targets.clear();
        for hashes in self.hashes.chunks(LOOKAHEAD) {
            shared.index.prefetch(hashes);
            self.targets.extend(hashes.iter().map(|&hash| match shared.index.probe(hash, |_| true) {
                Probe::Found(number) => number,
                Probe::Vacant(_) => ABSENT,
            }));
        }
        self.unknown.resize(count, 0);
        self.candidates.resize(count, 0);
        let mut found = 0;
        for (step, &number) in self.targets.iter().enumerate() {
            self.candidates[found] = step as u32;
            found += usize::from(number != ABSENT);
        }
        for &step in &self.candidates[..found] {
            let number = &mut self.targets[step as usize];
            if shared.states.get(*number as usize) != self.steps.targets().get(step as usize) {
                *number = ABSENT;
            }
        }
        let mut kept = 0;
        for (step, &number) in self.targets.iter().enumerate() {
            (self.unknown[kept], self.hashes[kept]) = (step as u32, self.hashes[step]);
            kept += usize::from(number == ABSENT);
        }
        self.unknown.truncate(kept);
        self.hashes.truncate(kept);
    }
}
