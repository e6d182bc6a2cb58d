//! Breadth-first exploration of a system into numbered states and packed edges.
//!
//! States are expanded in batches, on any number of threads, against an index that is not being written.
//! One thread then numbers the new targets in order. The numbering is thus the same for any thread count,
//! and the successors and propositions of each state are computed once.

use std::fmt;
use std::time::Duration;

use cltl_graph::{LimitError, Meter, NodeId, Phase, idle_marks};
use cltl_system::{Arena, DeadEnds, Evaluator, System};
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use crate::batch::{Batch, MIXED, Shared};
use crate::index::{Index, LOOKAHEAD, Probe};
use crate::labels::{Labeller, StepLabel, resolve};
use crate::{Error, LabelNumber, Request, Rows, StateNumber, Workers};

/// States in a batch: few enough that their successors stay in the cache.
const BATCH: usize = 256;
/// Large states go in smaller batches, of about this many bytes.
const BATCH_BYTES: usize = 1 << 16;
/// Batches for each thread between two merges.
const BATCHES_PER_THREAD: usize = 16;

/// Starting threads would slow a small system down, so one works alone for this many states or this long.
const ALONE_STATES: usize = 1 << 15;
const ALONE_TIME: Duration = Duration::from_millis(50);

/// The size of what has been explored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// The states found, expanded or not.
    pub states: u64,
    /// The steps of the expanded states. The repeat of a dead end is not one.
    pub transitions: u64,
    /// The states with no step, and none that was cut.
    pub deadlocks: u64,
    /// The states in which a step was cut.
    pub cuts: u64,
}

/// An exploration that can be paused, read and resumed.
pub struct Explorer<'a, S: System> {
    pub(crate) shared: Shared<'a, S>,
    workers: Workers<S>,
    pub(crate) labeller: Labeller<'a, S>,
    free: Vec<(String, usize)>,
    /// The initial states are the first ones.
    initial: usize,
    expanded: usize,
    rows: Rows,
    labels: IndexSet<StepLabel, DefaultHashBuilder>,
    counts: Counts,
    /// For the batch being merged: the steps that lead to new states, and the number of each of its labels.
    fresh: Vec<u32>,
    renumbered: Vec<LabelNumber>,
}

impl<'a, S: System> Explorer<'a, S> {
    /// Resolves the names of `request`, and numbers the initial states.
    pub fn new(system: &'a S, mut request: Request<S>, workers: Workers<S>) -> Result<Self, Error> {
        let mut free = Vec::new();
        for name in std::mem::take(&mut request.propositions) {
            match resolve(system, &name)? {
                Evaluator::Variable(variable) => free.push((name, variable)),
                _ => request.propositions.push(name),
            }
        }
        let mut explorer = Self {
            workers,
            labeller: Labeller::new(system, &request)?,
            free,
            shared: Shared {
                system,
                idle: idle_marks(&system.acceptance()),
                hasher: DefaultHashBuilder::default(),
                states: Arena::default(),
                index: Index::default(),
                meter: Meter::new(&request.limits, Phase::Exploring),
                request,
            },
            initial: 0,
            expanded: 0,
            rows: Rows::default(),
            labels: IndexSet::default(),
            counts: Counts::default(),
            fresh: Vec::new(),
            renumbered: Vec::new(),
        };
        let mut states = Arena::default();
        system.initial_states().into_iter().for_each(|state| states.push(state));
        let hashes: Vec<u32> =
            (0..states.len()).map(|index| explorer.shared.hash(states.get(index))).collect();
        let all: Vec<u32> = (0..states.len() as u32).collect();
        explorer.number(&mut states, &all, &hashes, &mut vec![0; all.len()])?;
        explorer.initial = explorer.shared.states.len();
        Ok(explorer)
    }

    /// The propositions to which the system gives a value at every step, in the order of the letters.
    pub fn fixed(&self) -> &[String] {
        &self.shared.request.propositions
    }

    /// The other propositions, each with its variable in the guards of the steps.
    pub fn free(&self) -> &[(String, usize)] {
        &self.free
    }

    /// The initial states.
    pub fn initial(&self) -> impl ExactSizeIterator<Item = StateNumber> + use<S> {
        (0..self.initial).map(StateNumber::new)
    }

    /// How many states have been found and not expanded.
    pub fn frontier(&self) -> usize {
        self.shared.states.len() - self.expanded
    }

    /// The first of them. After a fault, it is where the system failed.
    pub fn next_state(&self) -> StateNumber {
        StateNumber::new(self.expanded)
    }

    /// The size of what has been explored.
    pub fn counts(&self) -> Counts {
        Counts { states: self.shared.states.len() as u64, ..self.counts }
    }

    /// The distinct labels, in the order of their numbers. Exploring further only adds to them.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = &StepLabel> {
        self.labels.iter()
    }

    /// The label with this number.
    pub fn label(&self, number: LabelNumber) -> &StepLabel {
        &self.labels[number.index()]
    }

    /// The edges of the expanded states.
    pub fn rows(&self) -> &Rows {
        &self.rows
    }

    /// Takes the [rows](Self::rows) out, and frees all that [`recall`](Self::recall) does not need. Exploration cannot go on.
    pub fn take_rows(&mut self) -> Rows {
        self.shared.index = Index::default();
        std::mem::take(&mut self.rows)
    }

    /// Explores until `count` states have been expanded, or all of them.
    pub fn advance(&mut self, count: usize) -> Result<(), Error> {
        let mut meter = self.shared.meter.clone();
        meter.states(self.shared.states.len())?;
        let mut batches: Vec<Batch<S>> = Vec::new();
        while self.expanded < count.min(self.shared.states.len()) {
            let (start, end) = (self.expanded, count.min(self.shared.states.len()));
            let size = (BATCH_BYTES / size_of_val(self.shared.states.get(start)).max(1)).clamp(1, BATCH);
            let busy = self.workers.threads().min((end - start) / (2 * size));
            let worthwhile = busy > 1 && (start >= ALONE_STATES || meter.elapsed() >= Some(ALONE_TIME));
            let threads = if worthwhile { busy } else { 1 };
            let wanted =
                if threads > 1 { (end - start).div_ceil(size).min(threads * BATCHES_PER_THREAD) } else { 1 };
            batches.resize_with(batches.len().max(wanted), Batch::default);
            let round = &mut batches[..wanted];
            for (batch, first) in round.iter_mut().zip((start..).step_by(size)) {
                batch.sources = first..end.min(first + size);
            }
            if let Some(expand) = self.workers.expand.filter(|_| threads > 1) {
                expand(&self.shared, round, threads);
            }
            for batch in round {
                self.finish(batch, &mut meter)?;
            }
        }
        Ok(())
    }

    /// Merges `batch`, and expands and merges those of its sources that it had no room or no thread for.
    fn finish(&mut self, batch: &mut Batch<S>, meter: &mut Meter) -> Result<(), Error> {
        let mut was_full = false;
        while !batch.sources.is_empty() {
            if batch.rows.is_empty() && batch.failure.is_none() {
                batch.expand(&self.shared, &self.labeller, meter);
            }
            was_full |= batch.is_full();
            match batch.failure.take() {
                Some(stop @ Error::Limit(_)) => return Err(stop),
                Some(fault) => {
                    self.merge(batch)?;
                    return Err(fault);
                }
                None => self.merge(batch)?,
            }
            meter.states(self.shared.states.len())?;
            batch.sources.start += batch.rows.len();
            batch.rows.clear();
        }
        if was_full {
            *batch = Batch::default();
        }
        Ok(())
    }

    /// Numbers the `unknown` states of `found`, which have these `hashes`, and takes the new ones out of it.
    fn number(
        &mut self,
        found: &mut Arena<S::State>,
        unknown: &[u32],
        hashes: &[u32],
        numbers: &mut [u32],
    ) -> Result<(), LimitError> {
        let Shared { states, index, meter, .. } = &mut self.shared;
        let known = states.len();
        NodeId::checked(known + unknown.len())?;
        index.reserve(known + unknown.len(), meter)?;
        self.fresh.clear();
        for (unknown, hashes) in unknown.chunks(LOOKAHEAD).zip(hashes.chunks(LOOKAHEAD)) {
            index.prefetch(hashes);
            for (&position, &hash) in unknown.iter().zip(hashes) {
                let state = found.get(position as usize);
                let is_it = |number: u32| match (number as usize).checked_sub(known) {
                    None => states.get(number as usize) == state,
                    Some(fresh) => found.get(self.fresh[fresh] as usize) == state,
                };
                numbers[position as usize] = match index.probe(hash, is_it) {
                    Probe::Found(number) => number,
                    Probe::Vacant(slot) => {
                        let number = (known + self.fresh.len()) as u32;
                        index.fill(slot, hash, number);
                        self.fresh.push(position);
                        number
                    }
                };
            }
        }
        found.transfer(&self.fresh, states)
    }

    fn merge(&mut self, batch: &mut Batch<S>) -> Result<(), LimitError> {
        self.number(batch.steps.targets_mut(), &batch.unknown, &batch.hashes, &mut batch.targets)?;
        self.renumbered.clear();
        let number = |label| LabelNumber::new(self.labels.insert_full(label).0);
        self.renumbered.extend(batch.table.drain(..).map(number));
        let mixed: Vec<LabelNumber> =
            batch.mixed.iter().map(|&label| self.renumbered[label as usize]).collect();
        let targets: Vec<StateNumber> =
            batch.targets.iter().map(|&target| StateNumber::new(target as usize)).collect();
        self.rows.reserve(batch.rows.len(), targets.len() + batch.rows.len())?;
        self.counts.transitions += targets.len() as u64;
        let (mut targets, mut mixed) = (&targets[..], &mixed[..]);
        for row in &batch.rows {
            let (mut own, rest) = targets.split_at(row.degree as usize);
            let repeat = [self.next_state()];
            self.counts.cuts += u64::from(row.cut);
            if own.is_empty() {
                self.counts.deadlocks += u64::from(!row.cut);
                own = if self.shared.request.dead_ends == DeadEnds::Repeat { &repeat } else { &[] };
            }
            if row.label == MIXED {
                self.rows.push(own, &mixed[..own.len()])?;
                mixed = &mixed[own.len()..];
            } else {
                self.rows.push_uniform(own, self.renumbered[row.label as usize]);
            }
            targets = rest;
            self.expanded += 1;
        }
        Ok(())
    }
}

impl<S: System> fmt::Debug for Explorer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explorer").field("counts", &self.counts()).finish_non_exhaustive()
    }
}
