//! One way to satisfy a term: what the current letter must be, and what is left for later.
//!
//! A branch is *valid*, on a word at a bound, if its guard holds, what it leaves for later holds, what it
//! observes is within the bound, and it postpones nothing that could be met now. A term that holds has a
//! valid branch, the join of valid branches is valid, and so is a branch that dominates a valid one. That is all
//! that the pruning of branches relies on.

use cltl_guard::BddRef;

use crate::set::Set;
use crate::term::TermId;

/// What a branch does about one cost operator. Where a branch demands the operator twice, the later of the two
/// choices in this list settles both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Choice {
    /// `a U<= b` goes on, and counts a failure of `a`.
    Fail,
    /// `a U<= b` goes on, and `a` holds.
    Wait,
    /// `a U<= b` ends, as `b` holds. That meets every demand, old or new.
    Meet,
    /// A step of `a R> b`. A fresh demand implies a carried one, so its choice replaces that one's.
    Release { fresh: bool, tally: Tally },
}

/// What `a R> b` does at a position where `b` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Tally {
    /// Ends, with `a`, and observes.
    Close,
    /// Goes on.
    Skip,
    /// Goes on, and counts `a`.
    Add,
}

/// What is known of the bound where a branch is valid.
#[derive(Clone, Copy, PartialEq, Eq)]
enum KnownBound {
    Unknown,
    /// It is less than the weight of this position, so any `R>` can end here. Later ones may weigh less.
    BelowWeight,
    Zero,
}

impl Choice {
    /// Whether the operator is carried into the next state.
    pub(super) fn goes_on(self) -> bool {
        !matches!(self, Self::Meet | Self::Release { tally: Tally::Close, .. })
    }

    /// Whether this choice is valid whenever `other` is, given what they ask of the operands.
    fn dominates(self, other: Self, bound: KnownBound) -> bool {
        match (self, other) {
            // At the bound 0 counts do not matter, and to end asks less than to go on.
            _ if bound == KnownBound::Zero => self.goes_on() <= other.goes_on(),
            _ if bound == KnownBound::BelowWeight && !self.goes_on() => true,
            (Self::Release { fresh, tally }, Self::Release { fresh: other_fresh, tally: other_tally }) => {
                fresh <= other_fresh
                    && (tally == other_tally || (tally, other_tally) == (Tally::Add, Tally::Skip))
            }
            _ => self >= other,
        }
    }
}

/// All of a branch but its guard.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    /// What must hold at the next position, besides the cost operators that go on.
    pub(super) next: Set<TermId>,
    /// The eventualities that are postponed, besides each `U<=` that goes on.
    pub(super) promises: Set<u32>,
    /// At most one for each operator.
    pub(super) choices: Set<(TermId, Choice)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Branch {
    pub(super) guard: BddRef,
    pub(super) effect: Effect,
}

impl Effect {
    /// Both effects, given the conjunction of what they leave for later.
    pub(super) fn join(&self, other: &Self, next: Set<TermId>) -> Self {
        let all = self.choices.union(&other.choices);
        let last = all.chunk_by(|a, b| a.0 == b.0).filter_map(|same| same.last().copied());
        Self { next, promises: self.promises.union(&other.promises), choices: last.collect() }
    }

    /// Whether its promises and choices are valid whenever those of `other` are.
    pub(super) fn risks_no_more_than(&self, other: &Self, weighted: bool) -> bool {
        // A fresh demand that closes at once has counted nothing but this position.
        let at_once = Choice::Release { fresh: true, tally: Tally::Close };
        let bound = match other.choices.iter().any(|&(_, choice)| choice == at_once) {
            false => KnownBound::Unknown,
            true if weighted => KnownBound::BelowWeight,
            true => KnownBound::Zero,
        };
        let mut rivals = other.choices.iter();
        self.promises.is_subset(&other.promises)
            && self.choices.iter().all(|&(operator, choice)| {
                rivals
                    .find(|rival| rival.0 >= operator)
                    .is_some_and(|&(same, rival)| same == operator && choice.dominates(rival, bound))
            })
    }

    /// The number of entries.
    pub(super) fn len(&self) -> usize {
        self.next.len() + self.promises.len() + self.choices.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Branch>()
            + size_of_val(&*self.next)
            + size_of_val(&*self.promises)
            + size_of_val(&*self.choices)
    }
}
