//! The results of an analysis.

use std::fmt;

use cltl_automata::Automaton;
use cltl_logic::{Logic, Value};
use cltl_system::{Owned, System};

use crate::{Statistics, Witness};

/// Why a sup is infinite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Infinity {
    /// One behaviour has an infinite value, as when a request starves. The witness is such a behaviour.
    OneBehaviour,
    /// There are behaviours of ever larger value. The witness has [loops](Witness::loops) to repeat.
    ///
    /// For a formula, every lasso then has a finite value. For an automaton it is the runs that have finite values
    /// with no bound, and one behaviour may have ever better runs.
    NoCommonBound,
}

/// One round of [`Strategy::Cegar`](crate::Strategy::Cegar).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Round {
    pub(crate) wanted: Value,
    pub(crate) found: Option<Value>,
}

impl Round {
    /// The round looked for a behaviour of this value or better: larger for a sup, smaller for an inf.
    /// The first round of an inf takes any finite value, and says infinite here.
    pub fn wanted(&self) -> Value {
        self.wanted
    }

    /// The value that it moved to, or `None` if there was no such behaviour.
    pub fn found(&self) -> Option<Value> {
        self.found
    }
}

/// A sup or an inf, over a system with states of type `S` and actions of type `A`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Bound<S, A = ()> {
    pub(crate) value: Value,
    pub(crate) logic: Logic,
    pub(crate) vacuous: bool,
    pub(crate) infinity: Option<Infinity>,
    pub(crate) witness: Option<Witness<S, A>>,
    pub(crate) rounds: Vec<Round>,
    pub(crate) statistics: Statistics,
}

/// The [`Bound`] of the system `S`.
pub type BoundOf<S> = Bound<Owned<S>, <S as System>::Action>;

impl<S, A> Bound<S, A> {
    /// The exact value: a cost in LTL<=, a level in LTL>.
    pub fn value(&self) -> Value {
        self.value
    }

    /// The logic in which the value is measured.
    pub fn logic(&self) -> Logic {
        self.logic
    }

    /// Whether the system has no behaviour that is fair and meets the assumptions. The value is then 0 for
    /// a sup and infinite for an inf, and says nothing about the system.
    pub fn is_vacuous(&self) -> bool {
        self.vacuous
    }

    /// For an infinite sup, which kind it is.
    pub fn infinity(&self) -> Option<Infinity> {
        self.infinity
    }

    /// A behaviour that has the value. There is none if the result is vacuous or an infinite inf, or if
    /// [witnesses](crate::Analysis::witnesses) are off.
    pub fn witness(&self) -> Option<&Witness<S, A>> {
        self.witness.as_ref()
    }

    /// Takes the [witness](Self::witness) out.
    pub fn into_witness(self) -> Option<Witness<S, A>> {
        self.witness
    }

    /// The refinement rounds of [`Strategy::Cegar`](crate::Strategy::Cegar). An infinite sup needs none.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }

    /// The size of what was explored.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}

/// The value, with a note if it is vacuous.
impl<S, A> fmt::Display for Bound<S, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!(
            "{}{}",
            self.value,
            if self.vacuous { " (vacuous: there is no behaviour)" } else { "" }
        ))
    }
}

/// The answer to a yes-or-no question: [`check`](crate::Analysis::check) or
/// [`satisfy`](crate::Analysis::satisfy).
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Verdict<S, A = ()> {
    pub(crate) holds: bool,
    pub(crate) vacuous: bool,
    pub(crate) witness: Option<Witness<S, A>>,
    pub(crate) statistics: Statistics,
}

/// The [`Verdict`] on the system `S`.
pub type VerdictOf<S> = Verdict<Owned<S>, <S as System>::Action>;

impl<S, A> Verdict<S, A> {
    /// Whether the answer is yes.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// Whether the system has no behaviour that is fair and meets the assumptions.
    pub fn is_vacuous(&self) -> bool {
        self.vacuous
    }

    /// The behaviour that decides it: a counterexample to a check that fails, or one that satisfies.
    ///
    /// If that would take more than 2^18 steps, it still has [loops](Witness::loops), to be taken as many times as
    /// the bound.
    pub fn witness(&self) -> Option<&Witness<S, A>> {
        self.witness.as_ref()
    }

    /// The size of what was explored.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// Takes the [witness](Self::witness) out.
    pub fn into_witness(self) -> Option<Witness<S, A>> {
        self.witness
    }
}

/// A state space as an automaton, from [`Analysis::export`](crate::Analysis::export).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Export {
    pub(crate) automaton: Automaton,
    pub(crate) statistics: Statistics,
}

impl Export {
    /// The automaton. Its states are numbered in breadth-first order.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// Takes the [automaton](Self::automaton) out.
    pub fn into_automaton(self) -> Automaton {
        self.automaton
    }

    /// The size of the system.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}
