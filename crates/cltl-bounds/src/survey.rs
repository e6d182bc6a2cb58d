//! An exploration as the solvers see it: a space of numbers, and the way back to the system's own terms.

use std::borrow::Borrow;

use cltl_automata::{Automaton, Label, StateId};
use cltl_explore::{Exit, Explorer, LabelNumber, NumberedPath, Request, StateNumber, Workers};
use cltl_graph::{Marks, Meter, Phase};
use cltl_system::System;

use crate::behaviour::Behaviour;
use crate::error::Cause;
use crate::focus::Scope;
use crate::goal::Goal;
use crate::options::Settings;
use crate::space::{Alphabet, Explored, Space, SpaceLabel};
use crate::witness::{Draft, lift, tidy};
use crate::{Error, Statistics, Step, Witness, WitnessOf};

pub(crate) struct Survey<'a, S: System> {
    scope: &'a Scope<'a, S>,
    settings: &'a Settings,
    explorer: Explorer<'a, S>,
    pub(crate) alphabet: Alphabet,
}

impl<'a, S: System> Survey<'a, S> {
    pub(crate) fn new(
        scope: &'a Scope<'a, S>,
        settings: &'a Settings,
        workers: Workers<S>,
    ) -> Result<Self, Error> {
        let request = Request {
            propositions: scope.focus.propositions().to_vec(),
            quantities: scope.focus.quantities().to_vec(),
            weigh: None,
            dead_ends: settings.dead_ends,
            limits: settings.limits.clone(),
            fingerprints: settings.fingerprints,
        };
        let explorer = Explorer::new(scope.explored(), request, workers)?;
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
        let counts = self.explorer.counts();
        Statistics {
            states: counts.states,
            transitions: counts.transitions,
            deadlocks: counts.deadlocks,
            complete: self.frontier() == 0,
            cuts: counts.cuts,
            reduced: self.scope.is_reduced(),
            fingerprints: self.settings.fingerprints,
        }
    }

    /// What has been explored, in which the frontier is dead ends. If that is everything, exploration is over.
    pub(crate) fn explored(&mut self) -> Result<Explored, Error> {
        let mut rows =
            if self.frontier() == 0 { self.explorer.take_rows() } else { self.explorer.rows().clone() };
        (0..self.frontier()).for_each(|_| rows.push_uniform(&[], LabelNumber::default()));
        let mut labels = Vec::new();
        for (number, label) in self.explorer.labels().enumerate() {
            let (guard, origin) = (self.alphabet.step_guard(label.guard.as_ref())?, LabelNumber::new(number));
            labels.push(SpaceLabel { letter: label.letter.clone(), guard, marks: label.marks, origin });
        }
        let initial = self.explorer.initial().collect();
        let space = Space { initial, rows, labels, required: Marks::NONE, origins: Vec::new() };
        Ok((space, self.scope.explored().acceptance()))
    }

    /// `behaviour` in the system's terms, with a word over `names`.
    pub(crate) fn witness(
        &self,
        mut behaviour: Behaviour,
        goal: &Goal<'_>,
        names: &[String],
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
                None,
                self.explorer.label(position.label).marks,
                is_counted,
            ));
            draft.letters.push(position.letter);
        }
        if let Some(lifting) = &self.scope.lift {
            let lifter =
                lift::Lifter::new(self.scope.full, self.scope.explored(), lifting, &self.settings.limits);
            draft = lifter.witness(&draft, self.explorer.fixed(), counted.again)?;
        }
        let word = self.alphabet.word(names, draft.letters.iter(), draft.cycle_start)?;
        Ok(Witness::from_parts(draft.steps, word, draft.loops))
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
        let system = self.scope.witnessed();
        let states: Vec<&S::State> =
            path.steps.iter().map(|step| &step.0).chain([&path.end]).map(Borrow::borrow).collect();
        let mut trace = vec![system.describe_state(states[0])];
        for ((_, exit), ends) in path.steps.iter().zip(states.windows(2)) {
            let Exit::Take(action) = exit else { return Err(Cause::LostRun.into()) };
            trace.push(system.describe_step(ends[0], action, ends[1]));
        }
        Ok(trace)
    }

    /// The whole explored system as an automaton over `names`.
    pub(crate) fn export(&mut self, names: &[String]) -> Result<Automaton, Error> {
        let (space, acceptance) = self.explored()?;
        let meanings = names.iter().map(|name| self.alphabet.meaning(name)).collect::<Result<Vec<_>, _>>()?;
        let mut builder = Automaton::builder(names);
        let relevant = acceptance.marks();
        builder.set_acceptance(acceptance);
        let mut labels = Vec::new();
        for label in &space.labels {
            let guard = self.alphabet.project(label, &meanings)?;
            labels.push(builder.intern(Label::new(guard).with_marks(label.marks & relevant)));
        }
        let id = |state: StateNumber| StateId::new(state.index() as u32);
        space.initial.iter().for_each(|&state| builder.add_initial(id(state)));
        let mut meter = Meter::new(&self.settings.limits, Phase::Exploring);
        for state in space.rows.states() {
            meter.tick()?;
            let source = builder.add_state();
            for (target, label) in space.rows.edges(state) {
                if let Some(label) = labels[label.index()] {
                    builder.add_interned_edge(source, label, id(target));
                }
            }
        }
        Ok(builder.build()?)
    }
}
