//! What the calling thread does on its own.

use std::ops::Range;

use cltl_system::System;

use super::batch::{Batch, Expander, Stop};
use super::pace::Pace;
use crate::Error;
use crate::ledger::Ledger;
use crate::store::Store;

pub(super) struct Leader<'a, S: System> {
    pub(super) expander: Expander<'a, S>,
    pub(super) pace: Pace,
    pub(super) batch: Batch<S>,
}

impl<S: System> Leader<'_, S> {
    /// Expands a batch from the start of `waiting`.
    #[inline]
    pub(super) fn advance_alone(
        &mut self,
        store: &mut Store<S::State>,
        ledger: &mut Ledger<S::Action>,
        waiting: Range<usize>,
    ) -> Result<(), Error> {
        let Self { expander, pace, batch } = self;
        batch.sources = waiting.start..waiting.end.min(waiting.start + pace.batch());
        store.prepare(pace.steps_of(batch.sources.len()), || ledger.edge_bytes(), &mut expander.meter)?;
        let start = pace.wants_time(waiting.len()).then(|| expander.meter.elapsed()).flatten();
        expander.expand(store, batch, None);
        let load = batch.load();
        commit(batch, store, ledger, expander)?;
        store.release(ledger.expanded, |_, states| drop(states));
        pace.note(load, 1, expander.time_since(start));
        Ok(())
    }
}

/// Numbers the candidates of the next batch and enters its steps, and then does what its stop calls for.
///
/// Under a limit on states it ends with the state whose steps pass the limit, so where batches end does not matter.
pub(super) fn commit<S: System>(
    batch: &mut Batch<S>,
    store: &mut Store<S::State>,
    ledger: &mut Ledger<S::Action>,
    expander: &Expander<'_, S>,
) -> Result<(), Error> {
    debug_assert_eq!(batch.sources.start, ledger.expanded);
    let meter = &expander.meter;
    let (targets, end_of) = batch.sheet.targets_and_ends();
    if let Some(excess) = store.number(&mut batch.candidates, targets, batch.maker, meter, end_of)? {
        batch.sheet.stop_after(excess);
    }
    ledger.enter(&mut batch.sheet)?;
    meter.states(store.len())?;
    match batch.stop.take() {
        None => {}
        Some(Stop::Full) => (batch.sheet, batch.candidates) = Default::default(),
        Some(Stop::Crowded(crowded)) => store.relieve(crowded, meter)?,
        Some(Stop::Failed(error)) => return Err(error),
    }
    Ok(())
}
