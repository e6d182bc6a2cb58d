//! Which system is explored for some questions: the caller's own, or a smaller one that it offers.

use cltl_explore::resolve;
use cltl_logic::Formula;
use cltl_system::{Evaluator, Focus, Lift, System, split_focused};
use hashbrown::HashSet;

use crate::options::Setup;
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
    pub(crate) fn of_questions(setup: &Setup<'a, S>, measures: &[Measure<'_>]) -> Result<Self, Error> {
        let Setup { system, settings, .. } = setup;
        let names: Vec<String> =
            measures.iter().flat_map(|&measure| settings.names_beside(measure)).collect();
        let propositions = underlying(&names, &settings.definitions);
        let mut events = HashSet::new();
        for name in &propositions {
            if !matches!(resolve(*system, name)?, Evaluator::State(_)) {
                events.insert(name.as_str());
            }
        }
        let is_blind = |formula: &Formula| {
            ignores_invisible_steps(&settings.definitions.expand(formula), |name| events.contains(name))
        };
        let blind =
            measures.iter().all(|measure| matches!(measure, Measure::Formula(formula) if is_blind(formula)))
                && settings.assumptions.iter().all(is_blind);
        let focus = Focus::new(&propositions)
            .with_quantities(settings.weights.iter().flat_map(|weights| &weights.quantities))
            .counting_steps(!blind || settings.weights.is_some())
            .keeping_states(!settings.reduce);
        // Nobody can tell what a caller's function looks at.
        Ok(if setup.weigh.is_some() {
            Self { full: system, smaller: None, lift: None, focus }
        } else {
            Self::new(system, focus)
        })
    }

    /// The scope in which every state is counted, and these `names` are evaluated.
    pub(crate) fn of_all_states(setup: &Setup<'a, S>, names: &[String]) -> Self {
        Self::new(
            setup.system,
            Focus::new(underlying(names, &setup.settings.definitions)).keeping_states(true),
        )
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
