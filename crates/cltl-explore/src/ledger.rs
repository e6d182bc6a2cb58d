//! The steps of the expanded states, as they are kept for good.

use std::ops::Range;

use cltl_graph::{LimitError, reserve};
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use crate::labels::StepLabel;
use crate::sheet::{MIXED, Sheet};
use crate::{LabelNumber, Rows, StateNumber};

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

/// What is known of the steps besides their edges and labels, for an exploration that is to be kept.
#[derive(Debug)]
pub(crate) struct Details<A> {
    /// The action of each edge.
    pub(crate) actions: Vec<A>,
    /// The states in which a step was cut, in order.
    pub(crate) cuts: Vec<StateNumber>,
}

/// The steps of all the expanded states. Labels are numbered in the order in which edges first have them.
pub(crate) struct Ledger<A> {
    pub(crate) rows: Rows,
    pub(crate) labels: IndexSet<StepLabel, DefaultHashBuilder>,
    /// It does not know the number of states.
    pub(crate) counts: Counts,
    pub(crate) expanded: usize,
    pub(crate) details: Option<Details<A>>,
    mixed: Vec<LabelNumber>,
}

impl<A> Ledger<A> {
    pub(crate) fn new(details: bool) -> Self {
        Self {
            rows: Rows::default(),
            labels: IndexSet::default(),
            counts: Counts::default(),
            expanded: 0,
            details: details.then(|| Details { actions: Vec::new(), cuts: Vec::new() }),
            mixed: Vec::new(),
        }
    }

    /// What the edges of a state take on average.
    pub(crate) fn edge_bytes(&self) -> usize {
        (self.counts.transitions as usize).saturating_mul(size_of::<StateNumber>()) / self.expanded.max(1)
    }

    /// Adds the next states, whose targets must all have their numbers, and clears `sheet`.
    pub(crate) fn enter(&mut self, sheet: &mut Sheet<A>) -> Result<(), LimitError> {
        let steps = sheet.steps();
        self.rows.reserve(sheet.states(), steps + sheet.states())?;
        if let Some(details) = &mut self.details {
            reserve(&mut details.actions, steps)?;
            details.actions.extend(sheet.actions.drain(..steps));
        }
        self.enter_targets(sheet);
        let mut number = |label: u32| {
            sheet.labels.number(label, |label| LabelNumber::new(self.labels.insert_full(label.clone()).0))
        };
        let (mut start, mut mixed) = (0, sheet.mixed.iter());
        for row in &sheet.rows {
            let (source, steps) = (StateNumber::new(self.expanded), row.end as usize - start);
            if row.label == MIXED {
                self.mixed.clear();
                self.mixed.extend(mixed.by_ref().take(steps).map(|&label| number(label)));
                self.rows.close(&self.mixed)?;
            } else {
                self.rows.close_uniform(steps.max(1), number(row.label));
            }
            self.counts.transitions += steps as u64;
            self.counts.deadlocks += u64::from(steps == 0 && !row.cut);
            if row.cut {
                self.counts.cuts += 1;
                self.details.iter_mut().for_each(|details| details.cuts.push(source));
            }
            self.expanded += 1;
            start = row.end as usize;
        }
        sheet.clear();
        Ok(())
    }

    /// Copies them in long runs, with the repeats of dead ends in between.
    fn enter_targets(&mut self, sheet: &Sheet<A>) {
        let targets = |steps: Range<usize>| {
            sheet.targets[steps].iter().map(|&target| StateNumber::new(target as usize))
        };
        let mut run = 0..0;
        for (row, source) in sheet.rows.iter().zip(self.expanded..) {
            if row.end as usize == run.end && row.label != MIXED {
                self.rows.add_targets(targets(run.clone()));
                self.rows.add_targets([StateNumber::new(source)].into_iter());
                run.start = run.end;
            }
            run.end = row.end as usize;
        }
        self.rows.add_targets(targets(run));
    }
}
