//! The choices in how a question is answered.

use std::sync::Arc;

use cltl_automata::Automaton;
use cltl_emptiness::{EmptinessCheck, SccCheck};
use cltl_explore::{Archive, Weigh, Workers};
use cltl_graph::Limits;
use cltl_logic::{Definitions, Formula, Logic};
use cltl_system::{DeadEnds, System};

use crate::{Measure, Weights};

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
    /// Set, if only to no rule, whenever positions have weights.
    pub(crate) weights: Option<Weights>,
    pub(crate) reduce: bool,
    pub(crate) fingerprints: bool,
    /// How many threads a solver may use.
    pub(crate) threads: usize,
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
            weights: None,
            reduce: true,
            fingerprints: false,
            threads: 1,
        }
    }

    /// The propositions that a question about `measure` rests on: its own, and those of the assumptions and weights.
    pub(crate) fn names_beside(&self, measure: Measure<'_>) -> Vec<String> {
        let mut names = measure.propositions();
        names.extend(self.assumptions.iter().flat_map(Formula::propositions));
        names.extend(
            self.weights.iter().flat_map(|weights| &weights.rules).flat_map(|rule| rule.0.propositions()),
        );
        names
    }

    /// The automaton of `formula`, read in `logic` if it counts nothing.
    pub(crate) fn translate(
        &self,
        formula: &Formula,
        logic: Logic,
    ) -> Result<Automaton, cltl_translate::Error> {
        let options = cltl_translate::Options::default()
            .logic(logic)
            .state_names(false)
            .weighted(self.weights.is_some());
        cltl_translate::translate_with(formula, &options.limits(self.limits.without_state_limit()))
    }
}

type ArchiveOf<S> = fn(&S) -> &Archive<<S as System>::State, <S as System>::Action>;

/// A system, with all the options for asking about it.
pub(crate) struct Setup<'a, S: System> {
    pub(crate) system: &'a S,
    pub(crate) settings: Settings,
    pub(crate) workers: Workers<S>,
    /// The weight of a position to which no rule applies.
    pub(crate) weigh: Option<Weigh<S>>,
    /// Where the system keeps its steps, if it has been explored already.
    pub(crate) archive: Option<ArchiveOf<S>>,
}

impl<S: System> Setup<'_, S> {
    /// The same with the clock of the limits running.
    pub(crate) fn started(&self) -> Self {
        let mut started = self.clone();
        started.settings.limits = self.settings.limits.started();
        started
    }
}

impl<S: System> Clone for Setup<'_, S> {
    fn clone(&self) -> Self {
        Self { settings: self.settings.clone(), weigh: self.weigh.clone(), ..*self }
    }
}
