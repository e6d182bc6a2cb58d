//! Leading a [`Team`] from round to round.
//!
//! Between two rounds the leader alone appends the new states to the store, with one copy for each batch. It enters
//! their steps in the ledger while the others start on the next round. It also numbers the rare round in which a
//! batch stopped short, was left or could not make its claims, and works alone while few states are waiting.

use cltl_graph::LimitError;
use cltl_system::{Owned, System};

use super::Search;
use super::batch::{Batch, Expander, Stop};
use super::crew::{Crew, Orders, with_crew};
use super::leader::{Leader, commit};
use super::pace::Load;
use super::team::{Phase, Round, Team};
use crate::Error;
use crate::labels::Labeller;
use crate::ledger::Ledger;
use crate::sheet::Sheet;
use crate::store::Store;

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
    let help = |worker, orders: &mut Orders<'_, Phase>| {
        // The leader has resolved the same names, and the others can do without a thread that is refused them.
        let Ok(labeller) = Labeller::new(brief.system, request) else { return };
        let mut expander = Expander::new(brief, labeller, meter.clone(), worker);
        orders.for_each(|phase| team.work(phase, &mut expander));
    };
    let mut lead = |crew: &Crew<'_, Phase>| {
        let mut rounds =
            Rounds { team: &team, crew, leader, ledger, sheets: Vec::new(), unentered: 0, alone_until: 0 };
        let (end, entered) = (rounds.advance(count), rounds.enter());
        end.and_then(|end| Ok(entered.map(|()| end)?))
    };
    // Growing starts threads of its own, and helpers that waited would hold the cores.
    while let End::ToGrow { steps } = with_crew(workers.threads(), help, &mut lead)? {
        team.round().store.reserve(steps, &meter)?;
    }
    Ok(())
}

/// Why the rounds came to an end.
enum End {
    Done,
    /// The store must make room for the targets of this many steps.
    ToGrow {
        steps: usize,
    },
}

struct Rounds<'r, 's, 'a, S: System> {
    team: &'r Team<'s, S>,
    crew: &'r Crew<'r, Phase>,
    leader: &'r mut Leader<'a, S>,
    ledger: &'r mut Ledger<S::Action>,
    /// The first `unentered` of these have the steps of the last round.
    sheets: Vec<Sheet<S::Action>>,
    unentered: usize,
    /// The states before this one are not shared.
    alone_until: usize,
}

impl<S: System> Rounds<'_, '_, '_, S> {
    fn advance(&mut self, count: usize) -> Result<End, Error> {
        let mut round = self.team.round();
        loop {
            let unentered: usize = self.sheets[..self.unentered].iter().map(Sheet::states).sum();
            let waiting = self.ledger.expanded + unentered..count.min(round.store.len());
            if waiting.is_empty() {
                return Ok(End::Done);
            }
            let plan = self.leader.pace.round(waiting.len()).filter(|_| waiting.start >= self.alone_until);
            let Some((batches, size)) = plan else {
                self.enter()?;
                self.leader.advance_alone(round.store, self.ledger, waiting)?;
                continue;
            };
            (round.sources, round.batch_size) =
                (waiting.start..waiting.end.min(waiting.start + batches * size), size);
            let steps = self.leader.pace.steps_of(round.sources.len());
            if round.store.must_grow_much(steps) {
                return Ok(End::ToGrow { steps });
            }
            self.prepare(&mut round, steps)?;
            drop(round);
            self.round(batches)?;
            round = self.team.round();
        }
    }

    fn prepare(&mut self, round: &mut Round<'_, S::State>, steps: usize) -> Result<(), LimitError> {
        let meter = &mut self.leader.expander.meter;
        round.store.release(round.sources.start, |maker, states| self.team.discard(maker, states));
        round.store.prepare(steps, || self.ledger.edge_bytes(), meter)?;
        round.store.reserve(steps, meter)
    }

    fn round(&mut self, batches: usize) -> Result<(), Error> {
        let (team, crew) = (self.team, self.crew);
        team.deal(batches);
        let start = self.leader.expander.meter.elapsed();
        crew.run(Phase::Expand, || {
            self.enter().map(|()| team.work(Phase::Expand, &mut self.leader.expander))
        })?;
        let (load, regular) = self.close_claims(batches);
        if regular {
            crew.run(Phase::Settle, || team.work(Phase::Settle, &mut self.leader.expander));
            self.admit(team.round().store, batches)?;
        } else {
            self.commit_in_turn(team.round().store, batches)?;
        }
        self.leader.pace.note(load, team.threads().min(batches), self.leader.expander.time_since(start));
        Ok(())
    }

    fn enter(&mut self) -> Result<(), LimitError> {
        let sheets = &mut self.sheets[..std::mem::take(&mut self.unentered)];
        sheets.iter_mut().try_for_each(|sheet| self.ledger.enter(sheet))
    }

    /// What the batches come to, and whether threads can settle them.
    fn close_claims(&self, batches: usize) -> (Load, bool) {
        let Round { store, claims, .. } = &mut *self.team.round();
        claims.close(store, batches, |order, candidates| self.team.desk(order).batch.candidates = candidates);
        let (mut load, mut regular) = (Load::default(), claims.came_from_all(batches));
        for desk in (0..batches).map(|order| self.team.desk(order)) {
            load += desk.batch.load();
            regular &= desk.batch.stop.is_none();
        }
        (load, regular)
    }

    fn admit(&mut self, store: &mut Store<S::State>, batches: usize) -> Result<(), Error> {
        self.sheets.resize_with(self.sheets.len().max(batches), Sheet::default);
        for (order, sheet) in self.sheets[..batches].iter_mut().enumerate() {
            let batch = &mut self.team.desk(order).batch;
            if let Some(Stop::Failed(error)) = batch.stop.take() {
                return Err(error);
            }
            store.admit(&mut batch.candidates, batch.maker)?;
            std::mem::swap(&mut batch.sheet, sheet);
            self.unentered += 1;
        }
        Ok(self.leader.expander.meter.states(store.len())?)
    }

    /// Commits batches one by one, up to the first that stopped short or was left. One that counted on the
    /// claims of others is lost with them, and the leader does it again alone.
    fn commit_in_turn(&mut self, store: &mut Store<S::State>, batches: usize) -> Result<(), Error> {
        (0..batches).for_each(|order| store.withdraw(&mut self.team.desk(order).stakes));
        for order in 0..batches {
            let batch = &mut self.team.desk(order).batch;
            if batch.sources.start == self.ledger.expanded && !batch.candidates.has_echoes() {
                commit(batch, store, self.ledger, &self.leader.expander)?;
            } else {
                if batch.candidates.has_echoes() {
                    self.alone_until = batch.sources.end;
                }
                *batch = Batch::default();
            }
        }
        Ok(())
    }
}
