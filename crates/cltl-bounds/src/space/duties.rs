//! The fairness conditions of a space that are not marks.

use cltl_explore::{Rows, StateNumber};
use cltl_graph::{Account, Duty, LimitError, reserve};
use hashbrown::DefaultHashBuilder;
use indexmap::IndexSet;

/// A set of duties in a [`DutyTable`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SetNumber(u32);

/// What a step asks for and serves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct StepDuties {
    pub(crate) asked: SetNumber,
    pub(crate) served: SetNumber,
}

/// The duties of a space. A fairness class is asked for by the states that enable it, and served by its steps.
#[derive(Clone, Debug)]
pub(crate) struct DutyTable {
    all: Vec<Duty>,
    sets: IndexSet<Box<[Duty]>, DefaultHashBuilder>,
    /// The classes that each explored state enables, or nothing if there is no class. They are noted before any edge is cut.
    enabled: Vec<SetNumber>,
}

impl Default for DutyTable {
    fn default() -> Self {
        Self { all: Vec::new(), sets: [Box::default()].into_iter().collect(), enabled: Vec::new() }
    }
}

impl DutyTable {
    pub(crate) fn all(&self) -> &[Duty] {
        &self.all
    }

    pub(crate) fn add(&mut self, strong: bool) -> Duty {
        let duty = Duty::new(self.all.len(), strong);
        self.all.push(duty);
        duty
    }

    /// The number of the set of `duties`, which it sorts.
    pub(crate) fn intern(&mut self, duties: &mut Vec<Duty>) -> SetNumber {
        duties.sort_unstable();
        duties.dedup();
        let known = self.sets.get_index_of(&duties[..]);
        SetNumber(known.unwrap_or_else(|| self.sets.insert_full(duties[..].into()).0) as u32)
    }

    /// `step`, asking for and serving some more.
    pub(crate) fn extend(&mut self, step: StepDuties, asked: &[Duty], served: &[Duty]) -> StepDuties {
        let (mut asked, mut served) =
            ([self.set(step.asked), asked].concat(), [self.set(step.served), served].concat());
        StepDuties { asked: self.intern(&mut asked), served: self.intern(&mut served) }
    }

    /// In rising order.
    #[inline]
    pub(crate) fn set(&self, number: SetNumber) -> &[Duty] {
        &self.sets[number.0 as usize]
    }

    #[inline]
    pub(crate) fn account(&self, step: StepDuties) -> Account<'_> {
        Account { asked: self.set(step.asked), served: self.set(step.served) }
    }

    /// The classes that an explored state enables.
    #[inline]
    pub(crate) fn enabled(&self, state: StateNumber) -> SetNumber {
        if self.enabled.is_empty() { SetNumber::default() } else { self.enabled[state.index()] }
    }

    /// Notes the classes that the states of `rows` enable, given the classes of each label.
    pub(crate) fn note_enabled(&mut self, rows: &Rows, classes: &[SetNumber]) -> Result<(), LimitError> {
        if self.all.is_empty() {
            return Ok(());
        }
        reserve(&mut self.enabled, rows.len())?;
        let mut enabled = Vec::new();
        for state in rows.states() {
            enabled.clear();
            rows.edges(state).for_each(|(_, label)| enabled.extend(self.set(classes[label.index()])));
            let number = self.intern(&mut enabled);
            self.enabled.push(number);
        }
        Ok(())
    }
}
