//! What can be asked.

use cltl_automata::{Automaton, Property, Semantics, Statement};
use cltl_graph::Limits;
use cltl_logic::{Formula, Level, Logic, Value, Word};

use crate::Error;
use crate::error::Cause;

/// Something that gives each behaviour a value. Pass `&Formula` or `&Automaton` wherever one is wanted.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Measure<'a> {
    /// A formula of either logic.
    Formula(&'a Formula),
    /// A counter automaton. The sup of one under the inf semantics, and the inf of one under the sup
    /// semantics, need it to be deterministic.
    Automaton(&'a Automaton),
}

impl<'a> From<&'a Formula> for Measure<'a> {
    fn from(formula: &'a Formula) -> Self {
        Self::Formula(formula)
    }
}

impl<'a> From<&'a Automaton> for Measure<'a> {
    fn from(automaton: &'a Automaton) -> Self {
        Self::Automaton(automaton)
    }
}

impl Measure<'_> {
    /// The propositions that it uses.
    pub fn propositions(self) -> Vec<String> {
        match self {
            Self::Formula(formula) => formula.propositions(),
            Self::Automaton(automaton) => automaton.propositions().to_vec(),
        }
    }

    /// Its cost on `word`, by the definitions. `limits` apply to an automaton.
    ///
    /// # Errors
    /// If it is a formula of LTL> or has no meaning, or a limit is reached.
    pub fn cost_on(self, word: &Word, limits: &Limits) -> Result<Value, Error> {
        Ok(match self {
            Self::Formula(formula) => formula.cost_on(word)?,
            Self::Automaton(automaton) => automaton.cost_on(word, limits)?,
        })
    }

    /// Its level on `word`, by the definitions. `limits` apply to an automaton.
    ///
    /// # Errors
    /// If it is a formula of LTL<= or has no meaning, or a limit is reached.
    pub fn level_on(self, word: &Word, limits: &Limits) -> Result<Level, Error> {
        Ok(match self {
            Self::Formula(formula) => formula.level_on(word)?,
            Self::Automaton(automaton) => automaton.level_on(word, limits)?,
        })
    }

    /// As [`cost_on`](Self::cost_on), with a [weight](crate::Weights::on_word) for each letter.
    ///
    /// # Errors
    /// As for [`cost_on`](Self::cost_on), or if the number of weights is wrong or the value overflows.
    pub fn weighted_cost_on(self, word: &Word, weights: &[u64], limits: &Limits) -> Result<Value, Error> {
        Ok(match self {
            Self::Formula(formula) => formula.weighted_cost_on(word, weights)?,
            Self::Automaton(automaton) => automaton.weighted_cost_on(word, weights, limits)?,
        })
    }

    /// As [`level_on`](Self::level_on), with a [weight](crate::Weights::on_word) for each letter.
    ///
    /// # Errors
    /// As for [`level_on`](Self::level_on), or if the number of weights is wrong or the value overflows.
    pub fn weighted_level_on(self, word: &Word, weights: &[u64], limits: &Limits) -> Result<Level, Error> {
        Ok(match self {
            Self::Formula(formula) => formula.weighted_level_on(word, weights)?,
            Self::Automaton(automaton) => automaton.weighted_level_on(word, weights, limits)?,
        })
    }

    /// Its own logic, or `plain` if it counts nothing. The sup semantics goes with LTL>, and inf with LTL<=.
    ///
    /// # Errors
    /// If it is a formula with no meaning.
    pub fn logic(self, plain: Logic) -> Result<Logic, Error> {
        let own = match self {
            Self::Formula(formula) => formula.logic()?,
            Self::Automaton(automaton) => automaton
                .semantics()
                .map(|semantics| if semantics == Semantics::Sup { Logic::MoreThan } else { Logic::AtMost }),
        };
        Ok(own.unwrap_or(plain))
    }
}

/// Whether the largest or the smallest value is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Sup,
    Inf,
}

impl Side {
    /// The semantics of the automata whose best run answers this side.
    pub(crate) fn semantics(self) -> Semantics {
        if self == Self::Sup { Semantics::Sup } else { Semantics::Inf }
    }

    /// The logic that translates to those automata.
    pub(crate) fn logic(self) -> Logic {
        if self == Self::Sup { Logic::MoreThan } else { Logic::AtMost }
    }
}

/// One bound to compute, for [`Analysis::bounds`](crate::Analysis::bounds).
#[derive(Clone, Copy, Debug)]
pub struct Question<'a> {
    pub(crate) side: Side,
    pub(crate) measure: Measure<'a>,
}

impl<'a> Question<'a> {
    /// The largest value of `measure`.
    pub fn sup(measure: impl Into<Measure<'a>>) -> Self {
        Self { side: Side::Sup, measure: measure.into() }
    }

    /// The smallest value of `measure`.
    pub fn inf(measure: impl Into<Measure<'a>>) -> Self {
        Self { side: Side::Inf, measure: measure.into() }
    }

    pub(crate) fn ask(self, plain: Logic) -> Result<Ask<'a>, Error> {
        Ok(Ask { question: self, logic: self.measure.logic(plain)?, enough: None })
    }
}

/// One yes-or-no question, for [`Analysis::verdicts`](crate::Analysis::verdicts).
#[derive(Clone, Copy, Debug)]
pub struct Claim<'a> {
    subject: Subject<'a>,
    pub(crate) universal: bool,
    pub(crate) bound: Option<u64>,
}

impl<'a> Claim<'a> {
    /// That every behaviour satisfies `formula`.
    pub fn every(formula: &'a Formula) -> Self {
        Self { subject: Subject::Formula(formula), universal: true, bound: None }
    }

    /// That some behaviour satisfies `formula`.
    pub fn some(formula: &'a Formula) -> Self {
        Self { subject: Subject::Formula(formula), universal: false, bound: None }
    }

    /// That every behaviour has a property that the model states of itself.
    pub fn property(property: &'a Property) -> Self {
        Self { subject: Subject::Statement(property.statement()), universal: true, bound: None }
    }

    /// The same claim at `bound`. A formula with a cost operator needs one, and any other ignores it.
    #[must_use]
    pub fn at(self, bound: u64) -> Self {
        Self { bound: Some(bound), ..self }
    }

    /// The question whose best run decides the claim, where formulas that count nothing are read in `plain`.
    pub(crate) fn ask(self, plain: Logic) -> Result<Ask<'a>, Error> {
        let formula = match self.subject {
            Subject::Formula(formula) | Subject::Statement(Statement::Formula(formula)) => formula,
            Subject::Statement(Statement::Never(bad)) if bad.counter_count() == 0 => {
                // In LTL>, a word that an automaton with no counter accepts has an infinite level.
                let question = Question::sup(&**bad);
                return Ok(Ask { question, logic: Logic::MoreThan, enough: Some(0) });
            }
            Subject::Statement(_) => return Err(Cause::CountersInProperty.into()),
        };
        let n = if formula.has_cost() { self.bound.ok_or(Cause::NoBound)? } else { 0 };
        let measure = Measure::Formula(formula);
        let logic = measure.logic(plain)?;
        let fails_when_large = logic == Logic::AtMost;
        let side = if fails_when_large == self.universal { Side::Sup } else { Side::Inf };
        Ok(Ask { question: Question { side, measure }, logic, enough: Some(n) })
    }
}

#[derive(Clone, Copy, Debug)]
enum Subject<'a> {
    Formula(&'a Formula),
    Statement(&'a Statement),
}

/// A question or a claim, as the search takes it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ask<'a> {
    pub(crate) question: Question<'a>,
    /// The logic in which its measure is read.
    pub(crate) logic: Logic,
    /// For a claim, the score of a run that decides it.
    pub(crate) enough: Option<u64>,
}
