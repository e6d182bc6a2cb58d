//! The order in which the reductions of an automaton run.
//!
//! Those that take near linear time always run. The others are tried on a copy, which is kept if it is
//! smaller, until none helps or the allowance for optional work is spent.

mod acceptance;
mod counters;
mod degeneralize;
mod delay;
mod merge;
pub(crate) mod obligation;
mod simulation;
mod useless;

use crate::context::{Context, Limited, attempt};
use crate::draft::Draft;
use crate::{Options, Reduction};

/// A way to prepare an automaton for forward simulation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Trial {
    /// None.
    AsItIs,
    /// Make the edges of rejecting components easy to simulate.
    Rejecting,
    /// Also the edges between components.
    Transient,
    /// Simulate backwards.
    Backwards,
    /// The same, with the edges between components made alike.
    BackwardsTransient,
    /// The same, after delaying counter actions.
    Delayed,
}

pub(crate) struct Reducer<'a> {
    pub(crate) context: &'a mut Context,
    pub(crate) options: &'a Options,
}

impl AsMut<Context> for Reducer<'_> {
    fn as_mut(&mut self) -> &mut Context {
        self.context
    }
}

impl Reducer<'_> {
    /// Applies every reduction that is switched on and needs no formula.
    pub(crate) fn reduce(&mut self, draft: &mut Draft) -> Limited<()> {
        self.tidy(draft)?;
        // While promises and counters still have their own numbers, components can be compared.
        self.try_out(draft, Trial::AsItIs)?;
        if self.options.uses(Reduction::SharedCounters) {
            counters::share_slots(self.context, draft)?;
        }
        self.settle(draft)?;
        let trials =
            [Trial::Rejecting, Trial::Transient, Trial::BackwardsTransient, Trial::Backwards, Trial::Delayed];
        let mut fruitless = 0;
        for trial in trials.into_iter().cycle() {
            fruitless = if self.try_out(draft, trial)? { 0 } else { fruitless + 1 };
            if fruitless == trials.len() {
                break;
            }
        }
        Ok(())
    }

    /// Degeneralizes, if the options ask for it. What follows that keeps acceptance on states.
    pub(crate) fn degeneralize(&mut self, draft: &mut Draft) -> Limited<()> {
        if let Some(style) = self.options.degeneralization {
            *draft = degeneralize::apply(self.context, draft, style)?;
            self.tidy(draft)?;
            self.try_out(draft, Trial::AsItIs)?;
        }
        Ok(())
    }

    /// The cheap reductions that leave the promises of edges as they are.
    pub(crate) fn tidy(&mut self, draft: &mut Draft) -> Limited<()> {
        if self.options.uses(Reduction::UselessStates) {
            useless::remove(self.context, draft)?;
        }
        if self.options.uses(Reduction::SharedCounters) && draft.has_counters() {
            counters::drop_idle_actions(self.context, draft)?;
        }
        if self.options.uses(Reduction::EqualStates) {
            merge::equal_states(self.context, draft)?;
        }
        if self.options.uses(Reduction::MergedGuards) {
            draft
                .states
                .iter_mut()
                .try_for_each(|state| merge::parallel_edges(self.context, &mut state.edges))?;
        }
        Ok(())
    }

    /// All the cheap reductions.
    pub(crate) fn settle(&mut self, draft: &mut Draft) -> Limited<()> {
        if self.options.uses(Reduction::AcceptanceSets) {
            acceptance::minimize(self.context, draft)?;
        }
        self.tidy(draft)
    }

    /// Says whether the trial has removed a state or an edge.
    fn try_out(&mut self, draft: &mut Draft, trial: Trial) -> Limited<bool> {
        let uses = |reduction| self.options.uses(reduction);
        let forwards = matches!(trial, Trial::AsItIs | Trial::Rejecting | Trial::Transient);
        let wanted = match trial {
            _ if forwards => uses(Reduction::Simulation),
            // An action that is moved would take the weight of another position.
            Trial::Delayed if self.options.weighted => false,
            Trial::Delayed => {
                uses(Reduction::ReverseSimulation) && uses(Reduction::Lookahead) && draft.has_counters()
            }
            _ => uses(Reduction::ReverseSimulation) && draft.states.len() > 1,
        };
        if !wanted || draft.size().saturating_pow(2) > self.context.allowance {
            return Ok(false);
        }
        let Some(result) = attempt(self, |reducer| reducer.run(draft.clone(), trial, forwards))? else {
            return Ok(false);
        };
        // Going backwards can cost determinism, which only fewer states make up for.
        let (before, after) = ((draft.states.len(), draft.size()), (result.states.len(), result.size()));
        let keep = if forwards { after <= before } else { after.0 < before.0 };
        if keep {
            *draft = result;
        }
        Ok(keep && after < before)
    }

    fn run(&mut self, mut draft: Draft, trial: Trial, forwards: bool) -> Limited<Draft> {
        if trial != Trial::AsItIs && self.options.uses(Reduction::AcceptanceSets) {
            let between = !matches!(trial, Trial::Rejecting | Trial::Backwards);
            acceptance::promise_everything(self.context, &mut draft, between)?;
        }
        if trial == Trial::Delayed {
            delay::actions(self.context, &mut draft)?;
        }
        if !forwards {
            simulation::backwards(self.context, &mut draft)?;
        }
        if self.options.uses(Reduction::Simulation) {
            simulation::forwards(self.context, &mut draft)?;
        }
        if trial == Trial::AsItIs { self.tidy(&mut draft) } else { self.settle(&mut draft) }?;
        Ok(draft)
    }
}
