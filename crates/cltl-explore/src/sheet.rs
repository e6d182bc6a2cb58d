//! Writing down the steps of a batch, on any thread.

use cltl_graph::BoxError;
use cltl_system::DeadEnds;
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

use crate::LabelNumber;
use crate::labels::{Code, StepLabel};

/// Stands for the label of a state whose steps each have their own, or that gets no edge.
pub(crate) const MIXED: u32 = u32::MAX;
/// A batch remembers at most about this many labels from one use to the next.
const REMEMBERED: usize = 1 << 8;

/// How a state is left.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    pub(crate) steps: usize,
    /// Whether its steps are known to have the same label.
    pub(crate) uniform: bool,
    pub(crate) cut: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Row {
    /// The step after its last.
    pub(crate) end: u32,
    /// A position in the [`SheetLabels`], or [`MIXED`]. With no step, the label of the repeat.
    pub(crate) label: u32,
    pub(crate) cut: bool,
}

/// The steps of some consecutive states. Its buffers are kept from one use to the next.
pub(crate) struct Sheet<A> {
    pub(crate) rows: Vec<Row>,
    /// The number of the target of each step.
    pub(crate) targets: Vec<u32>,
    /// The action of each step, if those are kept.
    pub(crate) actions: Vec<A>,
    /// The labels of the steps of the mixed rows.
    pub(crate) mixed: Vec<u32>,
    pub(crate) labels: SheetLabels,
}

impl<A> Default for Sheet<A> {
    fn default() -> Self {
        Self {
            rows: Vec::new(),
            targets: Vec::new(),
            actions: Vec::new(),
            mixed: Vec::new(),
            labels: SheetLabels::default(),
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
        if self.labels.table.len() > REMEMBERED {
            self.labels = SheetLabels::default();
        }
    }

    /// Adds a state, but not its targets. `position` finds the label of a step, or of the repeat of a dead end.
    #[inline]
    pub(crate) fn add_state(
        &mut self,
        outline: Outline,
        dead_ends: DeadEnds,
        mut position: impl FnMut(&mut SheetLabels, Option<usize>) -> Result<u32, BoxError>,
    ) -> Result<(), BoxError> {
        let label = match outline.steps {
            0 if dead_ends == DeadEnds::Repeat => position(&mut self.labels, None)?,
            0 => MIXED,
            steps if steps == 1 || outline.uniform => position(&mut self.labels, Some(0))?,
            steps => {
                for step in 0..steps {
                    let label = position(&mut self.labels, Some(step))?;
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

/// The distinct labels of a sheet.
#[derive(Default)]
pub(crate) struct SheetLabels {
    table: IndexSet<StepLabel, DefaultHashBuilder>,
    /// The ledger's number for each label of `table` that it has met.
    numbers: Vec<Option<LabelNumber>>,
    last: usize,
    /// The position for each code that has been met.
    coded: Vec<Option<u32>>,
}

impl SheetLabels {
    #[inline]
    pub(crate) fn position(&mut self, label: &StepLabel) -> u32 {
        if self.table.get_index(self.last) != Some(label) {
            let known = self.table.get_index_of(label);
            self.last = known.unwrap_or_else(|| self.table.insert_full(label.clone()).0);
            self.numbers.resize(self.table.len(), None);
        }
        self.last as u32
    }

    #[inline]
    pub(crate) fn position_of_code(&mut self, code: Code) -> u32 {
        self.coded.get(usize::from(code)).copied().flatten().unwrap_or_else(|| self.add_code(code))
    }

    #[cold]
    fn add_code(&mut self, code: Code) -> u32 {
        let position = self.position(&StepLabel::of_code(code));
        self.coded.resize(self.coded.len().max(usize::from(code) + 1), None);
        *self.coded[usize::from(code)].insert(position)
    }

    /// The ledger's number for the label at `position`, which `add` gives the first time.
    #[inline]
    pub(crate) fn number(
        &mut self,
        position: u32,
        add: impl FnOnce(&StepLabel) -> LabelNumber,
    ) -> LabelNumber {
        *self.numbers[position as usize].get_or_insert_with(|| add(&self.table[position as usize]))
    }
}
