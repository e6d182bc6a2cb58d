//! An exploration as the solvers see it: a space of numbers, and the way back to the system's own terms.

use std::borrow::Borrow;
use std::sync::Arc;

use cltl_automata::Automaton;
use cltl_explore::{Exit, Explorer, LabelNumber, NumberedPath, Recalled, Request, StateNumber};
use cltl_graph::{Limit, LimitError};
use cltl_guard::BddRef;
use cltl_logic::Letter;
use cltl_system::{Fairness, System};
use hashbrown::HashMap;

use crate::behaviour::Behaviour;
use crate::error::Cause;
use crate::export::export;
use crate::focus::Scope;
use crate::goal::Goal;
use crate::options::{Settings, Setup};
use crate::space::{
    Alphabet, DutyTable, RawSpace, Scales, Space, SpaceLabel, StepDuties, relabel, underlying,
};
use crate::witness::{Draft, lift, tidy};
use crate::{Error, Measure, Statistics, Step, Witness, WitnessOf};

pub(crate) struct Survey<'a, S: System> {
    scope: &'a Scope<'a, S>,
    settings: &'a Settings,
    explorer: Explorer<'a, S>,
    pub(crate) alphabet: Alphabet,
}

impl<'a, S: System> Survey<'a, S> {
    pub(crate) fn new(scope: &'a Scope<'a, S>, setup: &'a Setup<'a, S>) -> Result<Self, Error> {
        let settings = &setup.settings;
        let request = Request {
            propositions: scope.focus.propositions().to_vec(),
            quantities: scope.focus.quantities().to_vec(),
            weigh: setup.weigh.clone(),
            dead_ends: settings.dead_ends,
            limits: settings.limits.clone(),
            fingerprints: settings.fingerprints,
        };
        let explorer = match setup.archive {
            Some(archive) => Explorer::over(setup.system, archive(setup.system), request)?,
            None => Explorer::new(scope.explored(), request, setup.workers)?,
        };
        let alphabet = Alphabet::new(explorer.fixed(), explorer.free(), &settings.definitions)?;
        Ok(Self { scope, settings, explorer, alphabet })
    }

    /// Explores until `count` states have been expanded, or all of them. A fault comes with its trace.
    pub(crate) fn advance(&mut self, count: usize) -> Result<(), Error> {
        self.explorer.advance(count).map_err(|stop| match stop {
            cltl_explore::Error::System(_) => self.with_trace(stop.into(), self.explorer.next_state()),
            _ => stop.into(),
        })
    }

    /// How many states have been found and not expanded.
    pub(crate) fn frontier(&self) -> usize {
        self.explorer.frontier()
    }

    pub(crate) fn statistics(&self) -> Statistics {
        let (complete, reduced, fingerprints) =
            (self.frontier() == 0, self.scope.is_reduced(), self.settings.fingerprints);
        Statistics { complete, reduced, fingerprints, ..Statistics::of(self.explorer.counts()) }
    }

    /// What has been explored, in which the frontier is dead ends. If that is everything, exploration is over.
    pub(crate) fn explored(&mut self) -> Result<RawSpace, Error> {
        let mut table = DutyTable::default();
        let labels = self.labels(Some(&mut table))?;
        let variants = self.weighed(&labels)?;
        let mut rows =
            if self.frontier() == 0 { self.explorer.take_rows() } else { self.explorer.rows().clone() };
        (0..self.frontier()).for_each(|_| rows.push_uniform(&[], LabelNumber::default()));
        table.note_enabled(&rows, &labels.iter().map(|label| label.duties.served).collect::<Vec<_>>())?;
        let space = Space {
            duties: Arc::new(table),
            ..Space::plain(self.explorer.initial().collect(), rows, labels)
        };
        Ok((relabel(space, variants, &self.settings.limits)?, self.scope.explored().acceptance()))
    }

    /// A space that is at least as good for a best case as the system can turn out to be: there is no fairness, and at the
    /// frontier any word can follow at no weight.
    pub(crate) fn hoped_for(&mut self) -> Result<Space, Error> {
        let mut labels = self.labels(None)?;
        let mut variants = self.weighed(&labels)?;
        let number = LabelNumber::new(labels.len());
        let anything =
            SpaceLabel { letter: None, weight: 0, ..SpaceLabel::plain(Letter::new(), BddRef::TRUE, number) };
        labels.push(anything.clone());
        variants.push(vec![anything]);
        let mut rows = self.explorer.rows().clone();
        (0..self.frontier()).for_each(|_| rows.push_uniform(&[StateNumber::new(rows.len())], number));
        Ok(relabel(
            Space::plain(self.explorer.initial().collect(), rows, labels),
            variants,
            &self.settings.limits,
        )?)
    }

    /// The explorer's labels. Their classes become duties in `table`, numbered in the order in which they appear.
    fn labels(&mut self, mut table: Option<&mut DutyTable>) -> Result<Vec<SpaceLabel>, Error> {
        let (mut duties, mut labels) = (HashMap::new(), Vec::new());
        for (number, step) in self.explorer.labels().enumerate() {
            let guard = self.alphabet.step_guard(step.guard.as_ref())?;
            let mut label = SpaceLabel::plain(step.letter.clone(), guard, LabelNumber::new(number));
            if let Some(table) = &mut table {
                let mut served = Vec::new();
                for &class in &step.classes {
                    served.push(
                        *duties
                            .entry(class)
                            .or_insert_with(|| table.add(class.fairness() == Fairness::Strong)),
                    );
                }
                (label.marks, label.duties) =
                    (step.marks, StepDuties { served: table.intern(&mut served), ..label.duties });
            }
            labels.push(label);
        }
        Ok(labels)
    }

    /// Each label with its weight, or with each that it can have.
    fn weighed(&mut self, labels: &[SpaceLabel]) -> Result<Vec<Vec<SpaceLabel>>, Error> {
        let Some(weights) = &self.settings.weights else {
            return Ok(labels.iter().map(|label| vec![label.clone()]).collect());
        };
        let scales = Scales::new(weights, &mut self.alphabet)?;
        let mut variants = Vec::new();
        for label in labels {
            let weighed =
                scales.weigh(label.clone(), &self.explorer.label(label.origin).amounts, &mut self.alphabet);
            variants.push(weighed.map_err(|fault| self.with_trace_to_label(fault, label.origin))?);
        }
        Ok(variants)
    }

    fn with_trace_to_label(&self, fault: Error, label: LabelNumber) -> Error {
        let rows = self.explorer.rows();
        match rows.states().find(|&state| rows.edges(state).any(|edge| edge.1 == label)) {
            Some(state) if !fault.is_limit() => self.with_trace(fault, state),
            _ => fault,
        }
    }

    /// `behaviour` in the system's terms, as a witness for `measure`.
    pub(crate) fn witness(
        &self,
        mut behaviour: Behaviour,
        goal: &Goal<'_>,
        measure: Measure<'_>,
    ) -> Result<WitnessOf<S>, Error> {
        let counted = tidy::tidy(&mut behaviour, goal);
        let Behaviour { positions, cycle_start, loops } = behaviour;
        let targets = positions[1..].iter().chain([&positions[cycle_start]]).map(|next| next.state);
        let steps = targets.zip(positions.iter().map(|position| position.label)).collect();
        let recalled = self.explorer.recall(&NumberedPath { start: positions[0].state, steps })?;
        let mut draft = Draft { steps: Vec::new(), letters: Vec::new(), cycle_start, loops };
        for ((position, (state, exit)), &is_counted) in
            positions.into_iter().zip(recalled.steps).zip(&counted.steps)
        {
            draft.steps.push(Step::new(
                state,
                exit,
                self.settings.weights.as_ref().map(|_| position.weight),
                self.explorer.label(position.label).marks,
                is_counted,
            ));
            draft.letters.push(position.letter);
        }
        let mut reduced = false;
        if let Some(lifting) = &self.scope.lift {
            let lifter =
                lift::Lifter::new(self.scope.full, self.scope.explored(), lifting, &self.settings.limits);
            match lifter.witness(&draft, self.explorer.fixed(), counted.again) {
                Ok(lifted) => draft = lifted,
                // The answer stands, though a counter that nobody reads keeps the full cycle from closing soon.
                Err(error) if error.limit().map(LimitError::limit) == Some(Limit::Capacity) => reduced = true,
                Err(error) => return Err(error),
            }
        }
        let names = self.settings.names_beside(measure);
        let word = self.alphabet.word(&names, draft.letters.iter(), draft.cycle_start)?;
        let with_underlying = |names: &[String]| {
            let mut all = underlying(names, &self.settings.definitions);
            all.extend(names.iter().cloned());
            all
        };
        let aside = &with_underlying(&names) - &with_underlying(&measure.propositions());
        Ok(Witness::from_parts(draft.steps, word, draft.loops)
            .with_notes(aside.into_iter().collect(), reduced))
    }

    /// Adds to a fault a shortest trace to `state`. If there is none to be had, the fault matters more than why.
    fn with_trace(&self, fault: Error, state: StateNumber) -> Error {
        match self.trace(state) {
            Ok(trace) => fault.with_trace(trace),
            Err(_) => fault,
        }
    }

    fn trace(&self, state: StateNumber) -> Result<Vec<String>, Error> {
        let mut path = self.explorer.recall(&self.explorer.path_to(state).ok_or(Cause::LostRun)?)?;
        if let Some(lifting) = &self.scope.lift {
            path = lift::Lifter::new(self.scope.full, self.scope.explored(), lifting, &self.settings.limits)
                .path(&path)?;
        }
        describe_path(self.scope.witnessed(), &path)
    }

    /// The whole explored system as an automaton over `names`.
    pub(crate) fn export(&mut self, names: &[String]) -> Result<Automaton, Error> {
        export(self.explored()?, &mut self.alphabet, names, &self.settings.limits)
    }
}

/// The first state of `path`, and then each step.
pub(crate) fn describe_path<S: System>(system: &S, path: &Recalled<S>) -> Result<Vec<String>, Error> {
    let states: Vec<&S::State> =
        path.steps.iter().map(|step| &step.0).chain([&path.end]).map(Borrow::borrow).collect();
    let mut trace = vec![system.describe_state(states[0])];
    for ((_, exit), ends) in path.steps.iter().zip(states.windows(2)) {
        let Exit::Take(action) = exit else { return Err(Cause::LostRun.into()) };
        trace.push(system.describe_step(ends[0], action, ends[1]));
    }
    Ok(trace)
}
