//! What can be asked, and the choices in how it is answered.

use std::sync::Arc;

use cltl_automata::{Automaton, DeadEnds, Limits, Semantics};
use cltl_emptiness::{EmptinessCheck, SccCheck};
use cltl_logic::{Definitions, Formula, Level, Logic, Value, Word};

use crate::Error;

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
}

/// One yes-or-no question, for [`Analysis::verdicts`](crate::Analysis::verdicts).
#[derive(Clone, Copy, Debug)]
pub struct Claim<'a> {
    pub(crate) formula: &'a Formula,
    pub(crate) universal: bool,
    pub(crate) bound: Option<u64>,
}

impl<'a> Claim<'a> {
    /// That every behaviour satisfies `formula`.
    pub fn every(formula: &'a Formula) -> Self {
        Self { formula, universal: true, bound: None }
    }

    /// That some behaviour satisfies `formula`.
    pub fn some(formula: &'a Formula) -> Self {
        Self { formula, universal: false, bound: None }
    }

    /// The same claim at `bound`. A formula with a cost operator needs one, and any other ignores it.
    #[must_use]
    pub fn at(self, bound: u64) -> Self {
        Self { bound: Some(bound), ..self }
    }
}

/// How a bound is computed. Every strategy gives the same value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The fastest direct algorithm that fits the formula.
    #[default]
    Auto,
    /// The refinement loop of Colange, Racordon and Buchs: ask an emptiness check for a behaviour better
    /// than the best so far, until there is none. Its cost grows with the answer.
    Cegar,
}

/// How far [`Strategy::Cegar`] moves when it has found a better behaviour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Jump {
    /// To the exact value of its word: fewer rounds.
    #[default]
    Word,
    /// To the value of the one run that was found, and by at least one: cheaper rounds.
    Run,
}

/// The options of an analysis that do not depend on the type of the system.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) strategy: Strategy,
    pub(crate) jump: Jump,
    pub(crate) check: Arc<dyn EmptinessCheck>,
    pub(crate) limits: Limits,
    pub(crate) assumptions: Vec<Formula>,
    pub(crate) definitions: Definitions,
    pub(crate) plain_logic: Logic,
    pub(crate) dead_ends: DeadEnds,
    pub(crate) witness: bool,
    pub(crate) stop_early: bool,
}

impl Settings {
    pub(crate) fn new(dead_ends: DeadEnds) -> Self {
        Self {
            strategy: Strategy::default(),
            jump: Jump::default(),
            check: Arc::new(SccCheck::new()),
            limits: Limits::new(),
            assumptions: Vec::new(),
            definitions: Definitions::new(),
            plain_logic: Logic::AtMost,
            dead_ends,
            witness: true,
            stop_early: true,
        }
    }

    /// The same settings with the clock of the limits running.
    pub(crate) fn started(&self) -> Self {
        Self { limits: self.limits.started(), ..self.clone() }
    }

    /// The automaton of `formula`, read in `logic` if it counts nothing.
    pub(crate) fn translate(
        &self,
        formula: &Formula,
        logic: Logic,
    ) -> Result<Automaton, cltl_translate::Error> {
        let options = cltl_translate::Options::default().logic(logic).state_names(false);
        cltl_translate::translate_with(formula, &options.limits(self.limits.without_state_limit()))
    }
}
