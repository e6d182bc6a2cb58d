//! Breadth-first search of a system, on any number of threads.
//!
//! States are expanded in the order of their numbers, and a new state gets the next number in the order of the steps
//! that lead to it. That fixes every result. Batches and threads only change how the work is done.

mod batch;
mod crew;
mod leader;
mod pace;
mod rounds;
mod shares;
mod team;
mod trial;
mod workers;

use cltl_graph::Meter;
use cltl_system::{Arena, System};

use self::batch::{Batch, Brief, Expander};
use self::leader::Leader;
use self::pace::Pace;
pub use self::workers::Workers;
use crate::labels::Labeller;
use crate::ledger::Ledger;
use crate::numbers::Worker;
use crate::store::{Plan, Store};
use crate::{Error, Request};

pub(crate) struct Search<'a, S: System> {
    pub(crate) store: Store<S::State>,
    pub(crate) ledger: Ledger<S::Action>,
    leader: Leader<'a, S>,
    request: Request<S>,
    workers: Workers<S>,
}

impl<'a, S: System> Search<'a, S> {
    /// Numbers the initial states. With `details`, the ledger keeps those.
    pub(crate) fn new(
        system: &'a S,
        request: Request<S>,
        workers: Workers<S>,
        meter: Meter,
        details: bool,
    ) -> Result<Self, Error> {
        let (tuning, threads) = (workers.tuning, workers.threads());
        let labeller = Labeller::new(system, &request)?;
        let Request { fingerprints, .. } = request;
        let plan = Plan { fingerprints, compress_from: tuning.compress_from, threads, free: workers.free };
        let store = Store::starting_with(system.initial_states(), plan, &meter)?;
        let brief = Brief { system, keeps_actions: details, full: tuning.full };
        let leader = Leader {
            expander: Expander::new(brief, labeller, meter, Worker::default()),
            pace: Pace::new(tuning, threads, Arena::<S::State>::OWNS_MEMORY),
            batch: Batch::default(),
        };
        Ok(Self { store, ledger: Ledger::new(details), leader, request, workers })
    }

    pub(crate) fn labeller(&self) -> &Labeller<'a, S> {
        &self.leader.expander.labeller
    }

    /// Explores until `count` states have been expanded, or all of them.
    pub(crate) fn advance(&mut self, count: usize) -> Result<(), Error> {
        loop {
            let waiting = self.ledger.expanded..count.min(self.store.len());
            if waiting.is_empty() {
                return Ok(());
            }
            match self.workers.together {
                Some(together) if self.leader.pace.round(waiting.len()).is_some() => {
                    return together(self, count);
                }
                _ => self.leader.advance_alone(&mut self.store, &mut self.ledger, waiting)?,
            }
        }
    }

    /// Frees all that only exploring further needs.
    pub(crate) fn seal(&mut self) {
        self.store.seal();
        self.leader.batch = Batch::default();
    }
}
