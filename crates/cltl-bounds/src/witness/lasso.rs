//! A behaviour in the system's own states and actions.

use std::fmt;
use std::ops::Range;

use cltl_graph::LimitError;
use cltl_logic::{Letter, Word};
use cltl_system::{Owned, System};

use super::Step;
use crate::Error;

/// The most steps that repeating loops may produce.
pub(crate) const MAX_STEPS: usize = 1 << 24;

/// A witness whose letters are still over all the propositions of the analysis.
pub(crate) struct Draft<S: System> {
    pub(crate) steps: Vec<Step<Owned<S>, S::Action>>,
    pub(crate) letters: Vec<Letter>,
    pub(crate) cycle_start: usize,
    pub(crate) loops: Vec<Range<usize>>,
}

/// A behaviour of a system: a prefix of steps, and then a cycle of steps for ever.
///
/// It prints as its word. [`trace`](Self::trace) prints it in the system's own terms, and
/// [`replay_witness`](crate::replay_witness) checks it.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Witness<S, A = ()> {
    steps: Vec<Step<S, A>>,
    word: Word,
    loops: Vec<Range<usize>>,
    /// The propositions that only assumptions and weights use. They matter to printing alone.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(super) aside: Vec<String>,
    #[cfg_attr(feature = "serde", serde(skip))]
    reduced: bool,
}

impl<S: PartialEq, A: PartialEq> PartialEq for Witness<S, A> {
    fn eq(&self, other: &Self) -> bool {
        (&self.steps, &self.word, &self.loops) == (&other.steps, &other.word, &other.loops)
    }
}

impl<S: Eq, A: Eq> Eq for Witness<S, A> {}

/// The [`Witness`] of the system `S`.
pub type WitnessOf<S> = Witness<Owned<S>, <S as System>::Action>;

impl<S, A> Witness<S, A> {
    /// `word` has a letter for each step. The loops are nested or disjoint, and inner ones come first.
    pub(crate) fn from_parts(steps: Vec<Step<S, A>>, word: Word, loops: Vec<Range<usize>>) -> Self {
        Self { steps, word, loops, aside: Vec::new(), reduced: false }
    }

    pub(crate) fn with_notes(self, aside: Vec<String>, reduced: bool) -> Self {
        Self { aside, reduced, ..self }
    }

    /// The prefix and then one turn of the cycle. The last step leads to the first state of the cycle.
    pub fn steps(&self) -> &[Step<S, A>] {
        &self.steps
    }

    /// The steps taken once.
    pub fn prefix(&self) -> &[Step<S, A>] {
        &self.steps[..self.word.prefix().len()]
    }

    /// The steps that repeat for ever. There is at least one.
    pub fn cycle(&self) -> &[Step<S, A>] {
        &self.steps[self.word.prefix().len()..]
    }

    /// The values at each step of the propositions that the question, the assumptions and the weights use.
    pub fn word(&self) -> &Word {
        &self.word
    }

    /// Whether it could not be [lifted](cltl_system::Focused::lifting), and so holds the states and steps of the reduced system.
    ///
    /// That happens when a cycle would take thousands of turns to close in the full system, as with a counter that only ever
    /// grows and that nothing reads. It is then replayed on the reduced system. A stored witness does not keep this note.
    pub fn is_reduced(&self) -> bool {
        self.reduced
    }

    /// Whether it ends in a state that repeats only because its steps were [cut](cltl_system::Steps::cut) at a boundary.
    /// What it shows may then be the doing of that boundary, and not of the model.
    pub fn ends_in_cut(&self) -> bool {
        self.cycle().iter().any(Step::is_cut)
    }

    /// The positions from the first [counted](Step::is_counted) step to the last, if there is one.
    ///
    /// For a finite value the stretch has exactly that many counted steps. For one behaviour of infinite
    /// value, the counted steps of the cycle count again at every turn.
    ///
    /// With weights, the counted steps weigh as much as a cost, and one more than a level.
    pub fn stretch(&self) -> Option<Range<usize>> {
        let counted = |step: &Step<S, A>| step.counted;
        Some(self.steps.iter().position(counted)?..self.steps.iter().rposition(counted)? + 1)
    }

    /// The runs of steps to [repeat](Self::repeat), for a sup with [no common bound](crate::Infinity::NoCommonBound).
    /// Two of them are disjoint or nested, and an inner one comes before the one around it.
    pub fn loops(&self) -> &[Range<usize>] {
        &self.loops
    }

    /// The behaviour that takes each of the [loops](Self::loops) `times` times, and at least once. Its value
    /// is at least `times`. A witness with no loop stays as it is.
    ///
    /// # Errors
    /// If the result would have more than 2^24 steps.
    pub fn repeat(&self, times: u64) -> Result<Self, Error>
    where
        S: Clone,
        A: Clone,
    {
        self.repeat_within(times, MAX_STEPS)
    }

    pub(crate) fn repeat_within(&self, times: u64, most: usize) -> Result<Self, Error>
    where
        S: Clone,
        A: Clone,
    {
        let extra = usize::try_from(times.saturating_sub(1)).unwrap_or(usize::MAX);
        // The position of each step of the result, and where each position of this witness first appears.
        let (mut order, mut firsts) = (Vec::new(), Vec::new());
        let mut loops = self.loops.iter().peekable();
        for position in 0..self.steps.len() {
            firsts.push(order.len());
            order.push(position);
            while let Some(steps) = loops.next_if(|steps| steps.end == position + 1) {
                let turn = firsts[steps.start]..order.len();
                let total = turn.len().saturating_mul(extra).saturating_add(order.len());
                LimitError::ensure("steps in a witness", most, total)?;
                (0..extra).for_each(|_| order.extend_from_within(turn.clone()));
            }
        }
        let mut prefix: Vec<_> = order.iter().map(|&position| self.word.letter(position).clone()).collect();
        let cycle = prefix.split_off(firsts[self.word.prefix().len()]);
        let word = Word::new(self.word.propositions().to_vec(), prefix, cycle)?;
        Ok(Self {
            steps: order.iter().map(|&position| self.steps[position].clone()).collect(),
            word,
            loops: Vec::new(),
            aside: self.aside.clone(),
            reduced: self.reduced,
        })
    }

    /// The step after the one at `position`.
    pub(crate) fn after(&self, position: usize) -> &Step<S, A> {
        self.steps.get(position + 1).unwrap_or(&self.cycle()[0])
    }
}

impl<S, A> fmt::Display for Witness<S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.word.fmt(f)
    }
}
