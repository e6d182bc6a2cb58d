//! Which system is explored for some questions: the caller's own, or a smaller one that it offers.

use cltl_explore::resolve;
use cltl_logic::Formula;
use cltl_system::{Evaluator, Focus, Lift, System, split_focused};
use hashbrown::HashSet;

use crate::options::Settings;
use crate::space::underlying;
use crate::stutter::ignores_invisible_steps;
use crate::{Error, Measure};

/// A system, with the smaller one that it offers for some questions.
pub(crate) struct Scope<'a, S: System> {
    pub(crate) full: &'a S,
    smaller: Option<S>,
    /// From the steps of the smaller system to those of the full one.
    pub(crate) lift: Option<Lift<'a, S>>,
    pub(crate) focus: Focus,
}

impl<'a, S: System> Scope<'a, S> {
    /// The scope of questions about `measures`.
    pub(crate) fn of_questions(
        system: &'a S,
        settings: &Settings,
        measures: &[Measure<'_>],
    ) -> Result<Self, Error> {
        let names: Vec<String> =
            measures.iter().flat_map(|&measure| settings.names_beside(measure)).collect();
        let propositions = underlying(&names, &settings.definitions);
        let mut events = HashSet::new();
        for name in &propositions {
            if !matches!(resolve(system, name)?, Evaluator::State(_)) {
                events.insert(name.as_str());
            }
        }
        let is_blind = |formula: &Formula| {
            ignores_invisible_steps(&settings.definitions.expand(formula), |name| events.contains(name))
        };
        let blind =
            measures.iter().all(|measure| matches!(measure, Measure::Formula(formula) if is_blind(formula)))
                && settings.assumptions.iter().all(is_blind);
        Ok(Self::new(
            system,
            Focus::new(&propositions).counting_steps(!blind).keeping_states(!settings.reduce),
        ))
    }

    /// The scope in which every state is counted, and these `names` are evaluated.
    pub(crate) fn of_all_states(system: &'a S, settings: &Settings, names: &[String]) -> Self {
        Self::new(system, Focus::new(underlying(names, &settings.definitions)).keeping_states(true))
    }

    fn new(full: &'a S, focus: Focus) -> Self {
        let (smaller, lift) = full.focus(&focus).map(split_focused).unzip();
        Self { full, smaller, lift: lift.flatten(), focus }
    }

    /// The system to explore.
    pub(crate) fn explored(&self) -> &S {
        self.smaller.as_ref().unwrap_or(self.full)
    }

    /// The system whose states and actions witnesses hold.
    pub(crate) fn witnessed(&self) -> &S {
        if self.lift.is_some() { self.full } else { self.explored() }
    }

    /// Whether witnesses are of a system that depends on the questions.
    pub(crate) fn shapes_witnesses(&self) -> bool {
        self.smaller.is_some() && self.lift.is_none()
    }

    pub(crate) fn is_reduced(&self) -> bool {
        self.smaller.is_some() && !self.focus.keeps_states()
    }
}
