//! From numbers back to the system's own states and actions: witnesses, traces to faults, and exports.

use cltl_automata::{Automaton, Marks, State, StateId, Steps, System};

use super::Explorer;
use super::labels::StepLabel;
use crate::error::Cause;
use crate::goal::Goal;
use crate::product::Walk;
use crate::witness::{Move, tidy};
use crate::{Error, Step, Witness, WitnessOf};

impl<S: System> Explorer<'_, S> {
    /// The action of a step from `source` to `target` with this label, or `None` for the repeat of a dead end.
    /// Actions are not stored, so this asks the system again.
    fn action(
        &self,
        [source, target]: [u32; 2],
        label: u32,
        steps: &mut Steps<S::State, S::Action>,
    ) -> Result<Option<S::Action>, Error> {
        let shared = &self.shared;
        let (state, next) = (shared.states.get(source as usize), shared.states.get(target as usize));
        steps.clear();
        shared.system.successors(state, steps).map_err(|error| Cause::System(error.into()))?;
        if steps.is_empty() && source == target {
            return Ok(None);
        }
        let mut actual = StepLabel::default();
        self.labeller.read_state(state, &mut actual.letter).map_err(Cause::System)?;
        for (step, _) in steps.targets().enumerate().filter(|(_, target)| *target == next) {
            self.labeller
                .read_step(state, steps, Some(step), shared.idle, &mut actual)
                .map_err(Cause::System)?;
            if actual == self.labels[label as usize] {
                return Ok(Some(steps.actions()[step].clone()));
            }
        }
        Err(Cause::Inconsistent(shared.system.describe_state(state)).into())
    }

    /// `walk` in the system's terms, with a word over `names`.
    pub(crate) fn witness(
        &self,
        mut walk: Walk,
        goal: &Goal<'_>,
        names: &[String],
    ) -> Result<WitnessOf<S>, Error> {
        let counted = tidy::tidy(&mut walk, goal);
        let mut meter = self.shared.meter.clone();
        let (mut scratch, mut steps) = (Steps::new(), Vec::with_capacity(walk.strides.len()));
        for (position, stride) in walk.strides.iter().enumerate() {
            let state = self.shared.states.get(stride.state as usize);
            meter.work(1 + size_of_val(state) / 16)?;
            let next = walk.strides.get(position + 1).unwrap_or(&walk.strides[walk.cycle_start]);
            steps.push(Step {
                state: state.to_owned_state().into(),
                action: self
                    .action([stride.state, next.state], stride.label, &mut scratch)?
                    .map_or(Move::Repeat, Move::Take),
                marks: self.labels[stride.label as usize].marks,
                counted: counted[position],
            });
        }
        let word =
            self.alphabet.word(names, walk.strides.iter().map(|stride| &stride.letter), walk.cycle_start)?;
        Ok(Witness::from_parts(steps, word, walk.loops))
    }

    /// Adds to a fault in the next state to expand a shortest trace to that state.
    pub(super) fn trace_fault(&self, fault: Error) -> Error {
        let (system, states) = (self.shared.system, &self.shared.states);
        let mut path = self.rows.ancestors(self.initial, self.expanded as u32);
        path.push(self.expanded as u32);
        let mut trace = vec![system.describe_state(states.get(path[0] as usize))];
        let mut scratch = Steps::new();
        for pair in path.windows(2) {
            let (state, next) = (states.get(pair[0] as usize), states.get(pair[1] as usize));
            let edge = self.rows.edges(pair[0]).find(|edge| edge.0 == pair[1]);
            trace.push(match edge.map(|(_, label)| self.action([pair[0], pair[1]], label, &mut scratch)) {
                Some(Ok(Some(action))) => system.describe_step(state, &action, next),
                _ => format!("to {}", system.describe_state(next)),
            });
        }
        fault.with_trace(trace)
    }

    /// The whole explored system as an automaton over `names`.
    pub(crate) fn export(&mut self, names: &[String]) -> Result<Automaton, Error> {
        let (space, acceptance) = self.space(true)?;
        let meanings = names.iter().map(|name| self.alphabet.meaning(name)).collect::<Result<Vec<_>, _>>()?;
        let mut builder = Automaton::builder(names);
        let relevant: Marks = acceptance.marks();
        builder.set_acceptance(acceptance);
        let mut labels = Vec::new();
        for label in &space.labels {
            let guard = self.alphabet.project(label, &meanings)?;
            labels.push(builder.intern(cltl_automata::Label::new(guard).with_marks(label.marks & relevant)));
        }
        space.initial.iter().for_each(|&state| builder.add_initial(StateId::new(state)));
        for state in 0..space.rows.len() as u32 {
            self.shared.meter.tick()?;
            let source = builder.add_state();
            for (target, label) in space.rows.edges(state) {
                if let Some(label) = labels[label as usize] {
                    builder.add_interned_edge(source, label, StateId::new(target));
                }
            }
        }
        Ok(builder.build()?)
    }
}
