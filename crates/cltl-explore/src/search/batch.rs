//! Expanding a run of states: the part of exploration that calls the system.

use std::ops::Range;
use std::time::Duration;

use cltl_graph::{BoxError, LimitError, Meter};
use cltl_system::{Arena, StepLog, System};

use super::pace::Load;
use crate::labels::{Labeller, StepLabel};
use crate::numbers::Worker;
use crate::sheet::{Outline, Sheet};
use crate::store::{Candidates, Crowded, Earlier, Reader, Store};
use crate::{Error, StateNumber};

/// A system's step can be slow, so one counts as much as this many steps of a search.
const TICKS_PER_STATE: usize = 16;
/// What a step takes besides its target: its entries in the tables of a batch.
const STEP_BYTES: usize = 32;
/// Targets are looked up once they take this many bytes: enough for cache misses to overlap, and few enough to
/// stay in the cache. Those that own memory are looked up at once, so that the allocator can use it again.
const SIFT_BYTES: usize = 16 << 10;

/// Why a batch stopped short of its sources.
pub(super) enum Stop {
    /// It takes so much room that no state can be added.
    Full,
    Crowded(Crowded),
    Failed(Error),
}

impl From<BoxError> for Stop {
    fn from(error: BoxError) -> Self {
        Self::Failed(Error::of_system(error))
    }
}

impl From<LimitError> for Stop {
    fn from(error: LimitError) -> Self {
        Self::Failed(error.into())
    }
}

/// The successors of some consecutive states. Its buffers are kept from one use to the next.
pub(super) struct Batch<S: System> {
    pub(super) sources: Range<usize>,
    pub(super) maker: Worker,
    pub(super) sheet: Sheet<S::Action>,
    pub(super) candidates: Candidates<S::State>,
    pub(super) stop: Option<Stop>,
}

impl<S: System> Default for Batch<S> {
    fn default() -> Self {
        Self {
            sources: 0..0,
            maker: Worker::default(),
            sheet: Sheet::default(),
            candidates: Candidates::default(),
            stop: None,
        }
    }
}

impl<S: System> Batch<S> {
    #[inline]
    pub(super) fn load(&self) -> Load {
        let (states, steps) = (self.sheet.states(), self.sheet.steps());
        Load { states, steps, bytes: self.candidates.size() + STEP_BYTES * steps }
    }
}

/// What is the same for every thread.
pub(super) struct Brief<'a, S> {
    pub(super) system: &'a S,
    pub(super) keeps_actions: bool,
    /// A batch takes no more states once it takes this many bytes.
    pub(super) full: usize,
}

impl<S> Clone for Brief<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Brief<'_, S> {}

/// What one thread expands states with.
pub(super) struct Expander<'a, S: System> {
    pub(super) brief: Brief<'a, S>,
    pub(super) labeller: Labeller<'a, S>,
    pub(super) meter: Meter,
    pub(super) worker: Worker,
    reader: Reader<S::State>,
    /// The steps whose targets have yet to be looked up.
    steps: StepLog<S::State, S::Action>,
    label: StepLabel,
}

impl<'a, S: System> Expander<'a, S> {
    pub(super) fn new(brief: Brief<'a, S>, labeller: Labeller<'a, S>, meter: Meter, worker: Worker) -> Self {
        let (reader, steps, label) = Default::default();
        Self { brief, labeller, meter, worker, reader, steps, label }
    }

    /// The time since `start`, which is what the meter said then.
    #[inline]
    pub(super) fn time_since(&self, start: Option<Duration>) -> Option<Duration> {
        start.and_then(|start| Some(self.meter.elapsed()? - start))
    }

    /// Computes the steps of the sources of `batch`, their labels, and the numbers of the targets that have one.
    pub(super) fn expand(
        &mut self,
        store: &Store<S::State>,
        batch: &mut Batch<S>,
        earlier: Option<Earlier<'_, S::State>>,
    ) {
        batch.maker = self.worker;
        batch.sheet.clear();
        batch.candidates.clear();
        batch.stop = self.add_states(store, batch, earlier).err();
        // The states before a stop still count.
        if let Err(error) = self.sift(store, batch, earlier) {
            batch.stop = Some(error.into());
        }
    }

    fn add_states(
        &mut self,
        store: &Store<S::State>,
        batch: &mut Batch<S>,
        earlier: Option<Earlier<'_, S::State>>,
    ) -> Result<(), Stop> {
        for source in batch.sources.clone() {
            let before = self.pending_size();
            self.add_state(store, StateNumber::new(source), &mut batch.sheet)?;
            let size = self.pending_size();
            self.meter.work(TICKS_PER_STATE + (size - before) / 64)?;
            if Arena::<S::State>::OWNS_MEMORY || size >= SIFT_BYTES.min(self.brief.full) {
                self.sift(store, batch, earlier)?;
                if batch.load().bytes > self.brief.full {
                    return Err(Stop::Full);
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn pending_size(&self) -> usize {
        self.steps.targets().size() + STEP_BYTES * self.steps.targets().len()
    }

    #[inline]
    fn add_state(
        &mut self,
        store: &Store<S::State>,
        source: StateNumber,
        sheet: &mut Sheet<S::Action>,
    ) -> Result<(), Stop> {
        let Self { brief, labeller, reader, steps: log, label, .. } = self;
        let state = store.read(source, reader);
        brief.system.successors(state, log.next_state()).map_err(Into::into)?;
        let steps = log.current();
        let is_plain = log.is_plain();
        let uniform = !labeller.reads_steps && (is_plain || log.is_uniform());
        let outline = Outline { steps: steps.len(), uniform, cut: steps.is_cut() };
        if labeller.has_codes && is_plain && !steps.is_empty() {
            let code = labeller.code_of_state(state)?;
            sheet.add_state(outline, labeller.dead_ends, |labels, step| {
                let action = step.map(|step| &steps.actions()[step]);
                Ok(labels.position_of_code(code | labeller.code_of_step(state, action)?))
            })?;
        } else {
            labeller.read_state(state, &mut label.letter)?;
            sheet.add_state(outline, labeller.dead_ends, |labels, step| {
                labeller.read_step(state, steps, step, label).map(|()| labels.position(label))
            })?;
        }
        if let Err(crowded) = store.note(log.targets(), reader) {
            sheet.withdraw_last();
            return Err(Stop::Crowded(crowded));
        }
        if brief.keeps_actions {
            sheet.actions.extend_from_slice(steps.actions());
        }
        Ok(())
    }

    fn sift(
        &mut self,
        store: &Store<S::State>,
        batch: &mut Batch<S>,
        earlier: Option<Earlier<'_, S::State>>,
    ) -> Result<(), LimitError> {
        let Batch { sheet, candidates, .. } = batch;
        let count = sheet.steps() - sheet.targets.len();
        let sifted = store.sift(
            self.steps.targets_mut(),
            count,
            &mut self.reader,
            &mut sheet.targets,
            candidates,
            earlier,
        );
        self.steps.reset();
        sifted.inspect_err(|_| {
            sheet.clear();
            candidates.clear();
        })
    }
}
