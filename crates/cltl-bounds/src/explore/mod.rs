//! Breadth-first exploration of a system into numbered states and packed edges.
//!
//! States are expanded in batches, on any number of threads, against an index that is not being written.
//! One thread then numbers the new targets in order. The numbering is thus the same for any thread count,
//! and the successors and propositions of each state are computed once.

mod batch;
mod index;
mod labels;
mod recall;
mod workers;

use std::time::{Duration, Instant};

use cltl_automata::graph::NodeId;
use cltl_automata::internal::{Arena, Evaluator, Meter};
use cltl_automata::{Acceptance, DeadEnds, LimitError, Marks, Phase, System};
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use self::batch::{Batch, MIXED, Shared};
use self::index::{Index, LOOKAHEAD, Probe};
pub(crate) use self::labels::resolve;
use self::labels::{Labeller, StepLabel};
pub(crate) use self::workers::Workers;
use crate::options::Settings;
use crate::space::{Alphabet, Label, Rows, Space, Unprepared, underlying};
use crate::{Error, Statistics};

/// States in a batch: few enough that their successors stay in the cache.
const BATCH: usize = 256;
/// Large states go in smaller batches, of about this many bytes.
const BATCH_BYTES: usize = 1 << 16;
/// Batches for each thread between two merges.
const BATCHES_PER_THREAD: usize = 16;

/// Starting threads would slow a small system down, so one works alone for this many states or this long.
const ALONE_STATES: usize = 1 << 15;
const ALONE_TIME: Duration = Duration::from_millis(50);

pub(crate) struct Explorer<'a, S: System> {
    shared: Shared<'a, S>,
    workers: Workers<S>,
    labeller: Labeller<'a, S>,
    acceptance: Acceptance,
    alphabet: Alphabet,
    /// The initial states are the first ones.
    initial: usize,
    expanded: usize,
    began: Instant,
    rows: Rows,
    labels: IndexSet<StepLabel, DefaultHashBuilder>,
    statistics: Statistics,
    /// For the batch being merged: the steps that lead to new states, and the number of each of its labels.
    fresh: Vec<u32>,
    renumbered: Vec<u32>,
}

impl<'a, S: System> Explorer<'a, S> {
    /// Resolves the propositions that `names` rest on, and numbers the initial states.
    pub(crate) fn new(
        system: &'a S,
        settings: &Settings,
        workers: Workers<S>,
        names: &[String],
    ) -> Result<Self, Error> {
        let (mut fixed, mut free) = (Vec::new(), Vec::new());
        for name in underlying(names, &settings.definitions) {
            match resolve(system, &name)? {
                Evaluator::Variable(variable) => free.push((name, variable)),
                _ => fixed.push(name),
            }
        }
        let acceptance = system.acceptance();
        let mut explorer = Self {
            workers,
            labeller: Labeller::new(system, &fixed)?,
            alphabet: Alphabet::new(&fixed, free, &settings.definitions)?,
            shared: Shared {
                system,
                fixed,
                dead_ends: settings.dead_ends,
                idle: acceptance.idle_marks(),
                hasher: DefaultHashBuilder::default(),
                states: Arena::default(),
                index: Index::default(),
                meter: Meter::new(&settings.limits, Phase::Exploring),
            },
            acceptance,
            initial: 0,
            expanded: 0,
            began: Instant::now(),
            rows: Rows::default(),
            labels: IndexSet::default(),
            statistics: Statistics::default(),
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

    /// How many states have been found and not expanded.
    pub(crate) fn frontier(&self) -> usize {
        self.shared.states.len() - self.expanded
    }

    pub(crate) fn statistics(&self) -> Statistics {
        Statistics {
            states: self.shared.states.len() as u64,
            complete: self.frontier() == 0,
            ..self.statistics
        }
    }

    pub(crate) fn alphabet_mut(&mut self) -> &mut Alphabet {
        &mut self.alphabet
    }

    /// Explores until `count` states have been expanded, or all of them.
    pub(crate) fn advance(&mut self, count: usize) -> Result<(), Error> {
        let mut meter = self.shared.meter.clone();
        meter.states(self.shared.states.len())?;
        let mut batches: Vec<Batch<S>> = Vec::new();
        while self.expanded < count.min(self.shared.states.len()) {
            let (start, end) = (self.expanded, count.min(self.shared.states.len()));
            let size = (BATCH_BYTES / size_of_val(self.shared.states.get(start)).max(1)).clamp(1, BATCH);
            let busy = self.workers.threads().min((end - start) / (2 * size));
            let worthwhile = busy > 1 && (start >= ALONE_STATES || self.began.elapsed() >= ALONE_TIME);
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
                Some(stop) if stop.is_limit() => return Err(stop),
                Some(fault) => {
                    self.merge(batch)?;
                    return Err(self.trace_fault(fault));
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
        self.number(batch.steps.arena_mut(), &batch.unknown, &batch.hashes, &mut batch.targets)?;
        self.renumbered.clear();
        self.renumbered.extend(batch.table.drain(..).map(|label| self.labels.insert_full(label).0 as u32));
        batch.mixed.iter_mut().for_each(|label| *label = self.renumbered[*label as usize]);
        self.rows.reserve(batch.rows.len(), batch.targets.len() + batch.rows.len())?;
        self.statistics.transitions += batch.targets.len() as u64;
        let (mut targets, mut mixed) = (&batch.targets[..], &batch.mixed[..]);
        for row in &batch.rows {
            let (mut own, rest) = targets.split_at(row.degree as usize);
            let repeat = [self.expanded as u32];
            if own.is_empty() {
                self.statistics.deadlocks += 1;
                own = if self.shared.dead_ends == DeadEnds::Repeat { &repeat } else { &[] };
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

    /// What has been explored, in which the frontier is dead ends. If `last`, exploration cannot go on.
    pub(crate) fn space(&mut self, last: bool) -> Result<Unprepared, LimitError> {
        let mut rows = if last { std::mem::take(&mut self.rows) } else { self.rows.clone() };
        if last {
            self.shared.index = Index::default();
        }
        (0..self.frontier()).for_each(|_| rows.push_uniform(&[], 0));
        let mut labels = Vec::new();
        for (origin, StepLabel { letter, guard, marks }) in self.labels.iter().enumerate() {
            let guard = self.alphabet.step_guard(guard.as_ref())?;
            labels.push(Label { letter: letter.clone(), guard, marks: *marks, origin: origin as u32 });
        }
        let initial = (0..self.initial as u32).collect();
        let space = Space { initial, rows, labels, required: Marks::NONE, origins: Vec::new() };
        Ok((space, self.acceptance.clone()))
    }
}
