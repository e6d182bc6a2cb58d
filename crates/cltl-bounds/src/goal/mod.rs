//! Every question as one of two: the best run of S-automata, or the best run of B-automata.
//!
//! The value of a run is its *score*. `cost(f) = level(!f) + 1`, with "no level" as -1, so the sup of an
//! LTL<= formula and the inf of an LTL> one are scores of the negation, shifted by one.

mod opposite;
mod split;

use std::borrow::Cow;
use std::cell::Cell;

use cltl_automata::Automaton;
use cltl_counters::MAX_COUNT;
use cltl_logic::{Formula, Level, Logic, Value};

use crate::options::Settings;
use crate::question::{Ask, Side};
use crate::{Certain, Error, Measure, Strategy};

pub(crate) use self::split::conjuncts;

/// The value of a run. [`Level::None`] is the score of an S-automaton with no accepting run, and
/// [`Level::Infinite`] that of a B-automaton with none.
pub(crate) type Score = Level;

/// An automaton under the semantics of the goal, with its formula if it has one.
#[derive(Debug)]
pub(crate) struct Piece<'a> {
    pub(crate) automaton: Cow<'a, Automaton>,
    pub(crate) formula: Option<Formula>,
}

/// The best score among some pieces, and how far the search for it has come.
#[derive(Debug)]
pub(crate) struct Goal<'a> {
    pub(crate) side: Side,
    pub(crate) logic: Logic,
    /// Whether the pieces are of the negation of what was asked.
    pub(crate) negated: bool,
    /// Whether positions have weights.
    pub(crate) weighted: bool,
    /// Whether an observation also sees the weight of its own position, as those of an S-automaton do.
    pub(crate) closes_by_weight: bool,
    pub(crate) pieces: Vec<Piece<'a>>,
    enough: Option<u64>,
    /// The best score that some behaviour is known to have.
    attained: Cell<Score>,
    /// A score that no behaviour beats.
    unbeaten: Cell<Score>,
}

impl Side {
    /// The score of an automaton with no accepting run.
    pub(crate) fn worst(self) -> Score {
        if self == Self::Sup { Level::None } else { Level::Infinite }
    }

    pub(crate) fn beats(self, score: Score, other: Score) -> bool {
        if self == Self::Sup { score > other } else { score < other }
    }
}

/// A cost, or the value of a run, as a score.
pub(crate) fn score_of(value: Value) -> Score {
    value.finite().map_or(Level::Infinite, Level::Finite)
}

impl<'a> Goal<'a> {
    pub(crate) fn new(ask: Ask<'a>, settings: &Settings) -> Result<Self, Error> {
        let (side, measure) = (ask.question.side, ask.question.measure);
        let logic = ask.logic;
        let opposed = logic != side.logic();
        let unnamed = |automaton| Piece { automaton, formula: None };
        let pieces = match measure {
            Measure::Formula(formula) => {
                let whole = if opposed { formula.dual() } else { formula.nnf() };
                let parts = if settings.strategy == Strategy::Auto {
                    split::alternatives(&whole)
                } else {
                    vec![whole]
                };
                let piece = |part: Formula| {
                    Ok(Piece {
                        automaton: Cow::Owned(settings.translate(&part, side.logic())?),
                        formula: Some(part),
                    })
                };
                parts.into_iter().map(piece).collect::<Result<_, Error>>()?
            }
            Measure::Automaton(automaton) if opposed => {
                opposite::opposite(automaton, side)?.into_iter().map(Cow::Owned).map(unnamed).collect()
            }
            Measure::Automaton(automaton) => vec![unnamed(Cow::Borrowed(automaton))],
        };
        let negated = opposed && matches!(measure, Measure::Formula(_));
        let weighted = settings.weights.is_some();
        Ok(Self {
            side,
            logic,
            negated,
            weighted,
            closes_by_weight: weighted && (logic == Logic::MoreThan) != negated,
            pieces,
            enough: ask.enough,
            attained: side.worst().into(),
            unbeaten: if side == Side::Sup { Level::Infinite } else { Level::Finite(0) }.into(),
        })
    }

    /// What a score is worth to whoever asked.
    pub(crate) fn value(&self, score: Score) -> Value {
        match (self.negated, self.side) {
            (false, _) => score.value(),
            (true, Side::Sup) => score.dual_cost(),
            (true, Side::Inf) => score.value().dual_level().value(),
        }
    }

    /// Records that some behaviour has this score or a better one.
    pub(crate) fn attain(&self, score: Score) {
        let is_exact = !matches!(score, Level::Finite(MAX_COUNT..));
        if is_exact && self.side.beats(score, self.attained.get()) {
            self.attained.set(score);
        }
    }

    /// Records that no behaviour has a better score than this.
    pub(crate) fn rule_out_better_than(&self, score: Score) {
        if self.side.beats(self.unbeaten.get(), score) {
            self.unbeaten.set(score);
        }
    }

    pub(crate) fn is_unbeatable(&self, score: Score) -> bool {
        !self.side.beats(self.unbeaten.get(), score)
    }

    /// Whether a yes-or-no question is being asked, and no behaviour can have a score that suffices.
    pub(crate) fn is_hopeless(&self) -> bool {
        self.enough.is_some() && !self.suffices(self.unbeaten.get())
    }

    /// Whether a yes-or-no question is being asked, and `score` answers it.
    pub(crate) fn suffices(&self, score: Score) -> bool {
        self.enough.is_some_and(|n| !self.side.beats(Level::Finite(n), score))
    }

    /// Whether a final answer with this score comes with a behaviour.
    pub(crate) fn has_witness(&self, score: Score) -> bool {
        self.would_report(score, true) && (self.side == Side::Sup || score != Level::Infinite)
    }

    /// Whether a behaviour with this score would be reported, if the search ended now.
    pub(crate) fn would_report(&self, score: Score, complete: bool) -> bool {
        match self.enough {
            Some(_) => self.suffices(score),
            None => complete || self.is_unbeatable(score),
        }
    }

    pub(crate) fn certain(&self) -> Certain {
        let (attained, unbeaten) = (self.value(self.attained.get()), self.value(self.unbeaten.get()));
        Certain { at_least: attained.min(unbeaten), at_most: attained.max(unbeaten) }
    }
}
