//! Writing down the steps of expanded states: in batches on any thread, and then for good.

use std::ops::Range;

use cltl_graph::{BoxError, LimitError, reserve};
use cltl_system::DeadEnds;
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use crate::labels::StepLabel;
use crate::{LabelNumber, Rows, StateNumber};

/// Stands for the label of a state whose steps each have their own, or that gets no edge.
const MIXED: u32 = u32::MAX;
/// A batch remembers at most about this many labels from one use to the next.
const REMEMBERED: usize = 1 << 8;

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

/// How a state is left.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    pub(crate) steps: usize,
    /// Whether its steps are known to have the same label.
    pub(crate) uniform: bool,
    pub(crate) cut: bool,
}

#[derive(Clone, Copy)]
struct Row {
    /// The step after its last.
    end: u32,
    /// A position in `table`, or [`MIXED`]. With no step, the label of the repeat.
    label: u32,
    cut: bool,
}

/// The steps of some consecutive states. Its buffers are kept from one use to the next.
pub(crate) struct Sheet<A> {
    rows: Vec<Row>,
    /// The number of the target of each step.
    pub(crate) targets: Vec<u32>,
    /// The action of each step, if those are kept.
    pub(crate) actions: Vec<A>,
    /// The labels of the steps of the mixed rows.
    mixed: Vec<u32>,
    table: IndexSet<StepLabel, DefaultHashBuilder>,
    /// The ledger's number for each label of `table` that it has met.
    numbers: Vec<Option<LabelNumber>>,
    last_label: usize,
}

impl<A> Default for Sheet<A> {
    fn default() -> Self {
        Self {
            rows: Vec::new(),
            targets: Vec::new(),
            actions: Vec::new(),
            mixed: Vec::new(),
            table: IndexSet::default(),
            numbers: Vec::new(),
            last_label: 0,
        }
    }
}

impl<A> Sheet<A> {
    #[inline]
    pub(crate) fn states(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(crate) fn steps(&self) -> usize {
        self.rows.last().map_or(0, |row| row.end as usize)
    }

    pub(crate) fn clear(&mut self) {
        self.rows.clear();
        self.targets.clear();
        self.actions.clear();
        self.mixed.clear();
        if self.table.len() > REMEMBERED {
            self.table.clear();
            self.numbers.clear();
        }
    }

    /// Adds a state, but not its targets. `read` turns `label` into that of a step, or of the repeat of a dead end.
    #[inline]
    pub(crate) fn add_state(
        &mut self,
        outline: Outline,
        dead_ends: DeadEnds,
        label: &mut StepLabel,
        mut read: impl FnMut(Option<usize>, &mut StepLabel) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        let mut position = |sheet: &mut Self, step| read(step, label).map(|()| sheet.position(label));
        let label = match outline.steps {
            0 if dead_ends == DeadEnds::Repeat => position(self, None)?,
            0 => MIXED,
            steps if steps == 1 || outline.uniform => position(self, Some(0))?,
            steps => {
                for step in 0..steps {
                    let label = position(self, Some(step))?;
                    self.mixed.push(label);
                }
                MIXED
            }
        };
        self.rows.push(Row { end: (self.steps() + outline.steps) as u32, label, cut: outline.cut });
        Ok(())
    }

    /// Forgets the last state. No other may be added afterwards.
    pub(crate) fn withdraw_last(&mut self) {
        self.rows.pop();
    }

    #[inline]
    fn position(&mut self, label: &StepLabel) -> u32 {
        if self.table.get_index(self.last_label) != Some(label) {
            let known = self.table.get_index_of(label);
            self.last_label = known.unwrap_or_else(|| self.table.insert_full(label.clone()).0);
        }
        self.last_label as u32
    }

    /// The targets, and a function from a step to the one after the last of its state.
    pub(crate) fn targets_and_ends(&mut self) -> (&mut [u32], impl Fn(u32) -> u32) {
        let rows = &self.rows;
        (&mut self.targets, move |step| rows[rows.partition_point(|row| row.end <= step)].end)
    }

    /// Forgets the states after the one that `step` leaves.
    pub(crate) fn stop_after(&mut self, step: u32) {
        self.rows.truncate(self.rows.partition_point(|row| row.end <= step) + 1);
    }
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
        sheet.numbers.resize(sheet.table.len(), None);
        let mut number = |label: u32| {
            let add = || LabelNumber::new(self.labels.insert_full(sheet.table[label as usize].clone()).0);
            *sheet.numbers[label as usize].get_or_insert_with(add)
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
