//! Rounds in which threads expand and number states together.
//!
//! A round cuts the next waiting states into batches, and has three phases. Threads take batches as they come, and
//! *expand* them against a store that nobody writes. Each then makes the [`Claims`] of its own batches, and *settles*
//! them. So a duplicate is freed by the thread that made it. Between rounds the leader alone appends the new states
//! to the store, a copy for each batch. It enters their steps in the ledger while the others start on the next round.
//!
//! A round in which a batch stopped short, or which may pass the limit on states, is numbered by the leader.

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use cltl_graph::{LimitError, Meter};
use cltl_system::{Arena, Owned, State, System};

use super::Search;
use super::batch::{Batch, Expander, Stop};
use super::crew::{Crew, with_crew};
use super::leader::{Leader, commit};
use super::pace::BATCHES_PER_THREAD;
use crate::Error;
use crate::fork::lock;
use crate::labels::Labeller;
use crate::ledger::{Ledger, Sheet};
use crate::numbers::Worker;
use crate::store::{Candidates, Claims, Slots, Store};

#[derive(Clone, Copy)]
enum Phase {
    Expand,
    Claim,
    Settle,
}

/// What every thread reads during a phase, and the leader writes between two.
struct Round<'s, T: State + ?Sized> {
    store: &'s mut Store<T>,
    sources: Range<usize>,
    batch_size: usize,
    /// Who expanded each batch.
    makers: Vec<Worker>,
    /// Those of each batch, which it lends for as long as claims are made.
    candidates: Vec<Candidates<T>>,
    claims: Claims,
}

struct Team<'s, S: System> {
    round: RwLock<Round<'s, S::State>>,
    batches: Vec<Mutex<(Batch<S>, Slots)>>,
    /// How many batches have been asked for in this round, and the bytes of those that are done.
    asked: AtomicUsize,
    bytes: AtomicUsize,
    /// A round takes no more batches once it takes this many bytes.
    full: usize,
    /// For each thread, states that it made and is to free.
    litter: Vec<Mutex<Vec<Arena<S::State>>>>,
}

/// Explores until `count` states have been expanded, or all of them.
pub(super) fn advance_together<S>(search: &mut Search<'_, S>, count: usize) -> Result<(), Error>
where
    S: System + Sync,
    S::Action: Send,
    Owned<S>: Send + Sync,
{
    let Search { store, ledger, leader, request, workers } = search;
    let (brief, meter, request) = (leader.expander.brief, leader.expander.meter.clone(), &*request);
    let team = Team::new(store, workers.threads(), brief.full);
    with_crew(
        workers.threads(),
        |worker, orders| {
            let labeller = Labeller::new(brief.system, request);
            // The leader has resolved the same names, and the others can do without a thread that is refused them.
            let Ok(labeller) = labeller else { return };
            let mut expander = Expander::new(brief, labeller, meter.clone(), worker);
            orders.for_each(|phase| team.work(phase, worker, &mut expander));
        },
        |crew| {
            let mut lead = Lead { team: &team, crew, leader, ledger, sheets: Vec::new(), unentered: 0 };
            lead.advance(count).and(lead.enter().map_err(Error::from))
        },
    )
}

impl<'s, S: System> Team<'s, S> {
    fn new(store: &'s mut Store<S::State>, threads: usize, full: usize) -> Self {
        let (makers, candidates, claims) = Default::default();
        Self {
            round: RwLock::new(Round { store, sources: 0..0, batch_size: 1, makers, candidates, claims }),
            batches: (0..threads * BATCHES_PER_THREAD).map(|_| Mutex::default()).collect(),
            asked: AtomicUsize::new(0),
            bytes: AtomicUsize::new(0),
            full: full.saturating_mul(threads),
            litter: (0..threads).map(|_| Mutex::default()).collect(),
        }
    }

    fn read(&self) -> RwLockReadGuard<'_, Round<'s, S::State>> {
        self.round.read().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self) -> RwLockWriteGuard<'_, Round<'s, S::State>> {
        self.round.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// One thread's part in a phase.
    fn work(&self, phase: Phase, worker: Worker, expander: &mut Expander<'_, S>) {
        let round = self.read();
        let own = round.makers.iter().enumerate().filter(|&(_, &maker)| maker == worker);
        let own = own.map(|(order, _)| (order, lock(&self.batches[order])));
        match phase {
            Phase::Expand => {
                lock(&self.litter[worker.index()]).clear();
                self.expand(&round, expander);
            }
            Phase::Claim => {
                own.for_each(|(order, mut own)| {
                    round.claims.claim(round.store, &round.candidates, order, &mut own.1)
                });
            }
            Phase::Settle => own.for_each(|(order, mut own)| {
                let (batch, slots) = &mut *own;
                round.claims.settle(
                    round.store,
                    order,
                    &mut batch.candidates,
                    slots,
                    &mut batch.sheet.targets,
                );
                batch.stop = batch.candidates.keep_fresh().err().map(Stop::from);
            }),
        }
    }

    /// Every batch that is asked for is expanded, so those that are done are the first ones.
    fn expand(&self, round: &Round<'_, S::State>, expander: &mut Expander<'_, S>) {
        while self.bytes.load(Relaxed) < self.full {
            let order = self.asked.fetch_add(1, Relaxed);
            let start = round.sources.start + order * round.batch_size;
            if start >= round.sources.end {
                break;
            }
            let batch = &mut lock(&self.batches[order]).0;
            batch.sources = start..round.sources.end.min(start + round.batch_size);
            expander.expand(round.store, batch);
            // The batches after one that stops are of no use.
            self.bytes.fetch_add(if batch.stop.is_some() { self.full } else { batch.size() }, Relaxed);
        }
    }
}

/// The leader's side of the rounds.
struct Lead<'l, 's, 'a, S: System> {
    team: &'l Team<'s, S>,
    crew: &'l Crew<'l, Phase>,
    leader: &'l mut Leader<'a, S>,
    ledger: &'l mut Ledger<S::Action>,
    /// The first `unentered` of these have the steps of the last round.
    sheets: Vec<Sheet<S::Action>>,
    unentered: usize,
}

impl<S: System> Lead<'_, '_, '_, S> {
    fn advance(&mut self, count: usize) -> Result<(), Error> {
        let mut round = self.team.write();
        loop {
            let done =
                self.ledger.expanded + self.sheets[..self.unentered].iter().map(Sheet::states).sum::<usize>();
            let waiting = done..count.min(round.store.len());
            if waiting.is_empty() {
                return Ok(());
            }
            let Some((batches, size)) = self.leader.pace.round(waiting.len()) else {
                self.enter()?;
                self.leader.advance_alone(round.store, self.ledger, waiting)?;
                continue;
            };
            round.store.release(done, |maker, states| lock(&self.team.litter[maker.index()]).push(states));
            (round.sources, round.batch_size) = (done..waiting.end.min(done + batches * size), size);
            let steps = self.leader.pace.steps_of(round.sources.len());
            round.store.prepare(steps, &mut self.leader.expander.meter)?;
            drop(round);
            self.round(batches)?;
            round = self.team.write();
        }
    }

    fn round(&mut self, planned: usize) -> Result<(), Error> {
        let (team, crew) = (self.team, self.crew);
        team.asked.store(0, Relaxed);
        team.bytes.store(0, Relaxed);
        let start = self.meter().elapsed();
        crew.run(Phase::Expand, || self.enter().map(|()| self.work(Phase::Expand)))?;
        let batches = &team.batches[..planned.min(team.asked.load(Relaxed))];
        let time = start.zip(self.meter().elapsed()).map(|(start, end)| end - start);
        if !self.open_claims(batches, time)? {
            return self.commit_in_turn(batches);
        }
        crew.run(Phase::Claim, || self.work(Phase::Claim));
        self.close_claims(batches);
        crew.run(Phase::Settle, || self.work(Phase::Settle));
        self.admit(batches)
    }

    fn meter(&self) -> &Meter {
        &self.leader.expander.meter
    }

    fn work(&mut self, phase: Phase) {
        self.team.work(phase, Worker::default(), &mut self.leader.expander);
    }

    fn enter(&mut self) -> Result<(), LimitError> {
        let sheets = &mut self.sheets[..std::mem::take(&mut self.unentered)];
        sheets.iter_mut().try_for_each(|sheet| self.ledger.enter(sheet))
    }

    /// Takes stock of batches that were expanded in `time`. If they can be numbered together, gets ready for that.
    fn open_claims(
        &mut self,
        batches: &[Mutex<(Batch<S>, Slots)>],
        time: Option<std::time::Duration>,
    ) -> Result<bool, LimitError> {
        let (mut states, mut steps, mut bytes, mut candidates, mut regular) = (0, 0, 0, 0, true);
        for batch in batches {
            let batch = &lock(batch).0;
            states += batch.sheet.states();
            steps += batch.sheet.steps();
            bytes += batch.size();
            candidates += batch.candidates.len();
            regular &= batch.stop.is_none() && batch.candidates.len() < Claims::MAX_CANDIDATES;
        }
        self.leader.pace.note_size(states, steps, bytes);
        if let Some(time) = time {
            self.leader.pace.note_time(states, time * self.team.litter.len().min(batches.len()) as u32);
        }
        let round = &mut *self.team.write();
        if !regular || self.meter().states(round.store.len() + candidates).is_err() {
            return Ok(false);
        }
        round.store.reserve(candidates, self.meter())?;
        round.makers.clear();
        for batch in batches {
            let batch = &mut lock(batch).0;
            round.makers.push(batch.maker);
            round.candidates.push(std::mem::take(&mut batch.candidates));
        }
        round.claims.open(&round.candidates);
        Ok(true)
    }

    fn close_claims(&self, batches: &[Mutex<(Batch<S>, Slots)>]) {
        let round = &mut *self.team.write();
        round.claims.count(round.store.len());
        for (batch, candidates) in batches.iter().zip(round.candidates.drain(..)) {
            lock(batch).0.candidates = candidates;
        }
    }

    fn admit(&mut self, batches: &[Mutex<(Batch<S>, Slots)>]) -> Result<(), Error> {
        let store = &mut self.team.write().store;
        self.sheets.resize_with(self.sheets.len().max(batches.len()), Sheet::default);
        for (batch, sheet) in batches.iter().zip(&mut self.sheets) {
            let batch = &mut lock(batch).0;
            if let Some(Stop::Failed(error)) = batch.stop.take() {
                return Err(error);
            }
            store.admit(&mut batch.candidates, batch.maker)?;
            std::mem::swap(&mut batch.sheet, sheet);
            self.unentered += 1;
        }
        Ok(self.meter().states(store.len())?)
    }

    /// Commits batches one by one, up to the first that stopped short.
    fn commit_in_turn(&mut self, batches: &[Mutex<(Batch<S>, Slots)>]) -> Result<(), Error> {
        let store = &mut self.team.write().store;
        for batch in batches {
            let batch = &mut lock(batch).0;
            if batch.sources.start == self.ledger.expanded {
                commit(batch, store, self.ledger, &self.leader.expander)?;
            } else {
                *batch = Batch::default();
            }
        }
        Ok(())
    }
}
