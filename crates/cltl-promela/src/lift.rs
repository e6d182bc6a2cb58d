//! From a step of a reduced model to the steps of the full one that it stands for.
//!
//! The two differ only in dead variables, so a process has the same steps in both, in the same order.

use crate::action::Action;
use crate::fault::{Failure, Problem};
use crate::program::Program;
use crate::reduce::expand::{Sink, expand};
use crate::reduce::plan::Plan;
use crate::run::walk::{StepId, Walker};

/// Finds the steps that are merged into one.
struct Lookup {
    wanted: StepId,
    merged: Option<Vec<u8>>,
}

impl Sink for Lookup {
    fn push(&mut self, action: Action, merged: &[u8], _: &[u8]) -> Result<(), Failure> {
        if action.id == self.wanted {
            self.merged = Some(merged.to_vec());
        }
        Ok(())
    }

    fn clear(&mut self) {
        self.merged = None;
    }
}

/// The steps of a program that step `id` from `state` is made of.
pub(crate) fn parts(
    program: &Program,
    plan: Option<&Plan>,
    state: &[u8],
    id: StepId,
) -> Result<Vec<StepId>, Failure> {
    let mut lookup = Lookup { wanted: id, merged: None };
    expand(program, plan, state, &mut lookup)?;
    let merged = lookup.merged.ok_or_else(|| Problem::Foreign.unplaced())?;
    Ok(std::iter::once(id).chain(merged.into_iter().map(|pid| StepId { pid, number: 0 })).collect())
}

/// Takes the steps `ids` in turn from `state`, and gives each with its target.
pub(crate) fn replay(
    program: &Program,
    state: &[u8],
    ids: &[StepId],
) -> Result<Vec<(Action, Vec<u8>)>, Failure> {
    let mut steps: Vec<(Action, Vec<u8>)> = Vec::new();
    for &id in ids {
        let state = steps.last().map_or(state, |(_, target)| target);
        let step = Walker::new(program)
            .step(state, id, |walker| (Action::new(id, walker), walker.state.to_vec()))?;
        steps.push(step);
    }
    Ok(steps)
}
