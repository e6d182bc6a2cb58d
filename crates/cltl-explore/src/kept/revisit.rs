//! Labelling the steps of an archive for a new request.
//!
//! States are visited in the order of their numbers, which is the order of a breadth-first search. The states that
//! such a search would have found so far are those up to the greatest target. So pauses, limits and faults come
//! exactly where they would in a fresh exploration. It runs on one thread, because actions need not be `Sync`.

use cltl_graph::Meter;
use cltl_system::System;

use super::archive::Archive;
use crate::labels::{Labeller, StepLabel};
use crate::ledger::Ledger;
use crate::sheet::{Outline, Sheet, SheetLabels};
use crate::store::Reader;
use crate::{Error, StateNumber};

/// Steps go to the ledger this many states at a time.
const SHEET: usize = 256;
/// A proposition can be slow, so a state counts as much as this many steps of a search.
const TICKS_PER_STATE: usize = 16;

pub(crate) struct Revisit<'a, S: System> {
    pub(crate) archive: &'a Archive<S::State, S::Action>,
    pub(crate) labeller: Labeller<'a, S>,
    pub(crate) ledger: Ledger<S::Action>,
    pub(crate) found: usize,
    reader: Reader<S::State>,
    sheet: Sheet<S::Action>,
    label: StepLabel,
}

impl<'a, S: System> Revisit<'a, S> {
    pub(crate) fn new(archive: &'a Archive<S::State, S::Action>, labeller: Labeller<'a, S>) -> Self {
        let (reader, sheet, label) = Default::default();
        Self { archive, labeller, ledger: Ledger::new(false), found: archive.initial, reader, sheet, label }
    }

    /// Goes on until `count` states have been expanded, or all of them.
    pub(crate) fn advance(&mut self, count: usize, meter: &mut Meter) -> Result<(), Error> {
        while self.ledger.expanded < count.min(self.found) {
            let sources =
                self.ledger.expanded..count.min(self.archive.store.len()).min(self.ledger.expanded + SHEET);
            let added = sources.map(StateNumber::new).try_for_each(|source| self.add_state(source, meter));
            self.ledger.enter(&mut self.sheet)?;
            added?;
        }
        Ok(())
    }

    fn add_state(&mut self, source: StateNumber, meter: &mut Meter) -> Result<(), Error> {
        let Self { archive, labeller, reader, sheet, label, .. } = self;
        let (state, targets) = (archive.store.read(source, reader), archive.rows.targets(source));
        meter.work(TICKS_PER_STATE + targets.len())?;
        labeller.read_state(state, &mut label.letter).map_err(Error::of_system)?;
        let uniform = !labeller.reads_steps && archive.rows.common_label(source).is_some();
        let outline = Outline { steps: targets.len(), uniform, cut: archive.is_cut(source) };
        let position = |labels: &mut SheetLabels, step: Option<usize>| {
            labeller.read_kept_step(state, step.map(|step| archive.step(source, step)), label)?;
            Ok(labels.position(label))
        };
        sheet.add_state(outline, labeller.dead_ends, position).map_err(Error::of_system)?;
        sheet.targets.extend(targets.iter().map(|target| target.index() as u32));
        self.found = targets.iter().fold(self.found, |found, target| found.max(target.index() + 1));
        Ok(meter.states(self.found)?)
    }
}
