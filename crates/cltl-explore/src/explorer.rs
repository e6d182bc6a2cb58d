//! An exploration as its caller sees it, whether it asks the system or reads an archive.

use std::fmt;

use cltl_graph::{Limits, Meter, Phase};
use cltl_system::{DeadEnds, Evaluator, System};

use crate::kept::Revisit;
use crate::labels::{Labeller, StepLabel, resolve};
use crate::ledger::Ledger;
use crate::recall::{NumberedPath, Recalled, recall_from_archive, recall_from_system};
use crate::search::Search;
use crate::{Archive, Counts, Error, Kept, LabelNumber, Request, Rows, StateNumber, Workers};

/// Where the steps come from.
enum Source<'a, S: System> {
    System(Box<Search<'a, S>>),
    Archive(Box<Revisit<'a, S>>),
}

/// An exploration that can be paused, read and resumed.
///
/// States are numbered breadth-first, in the order of the steps that first lead to them, and labels in the order of
/// the edges that first have them.
pub struct Explorer<'a, S: System> {
    system: &'a S,
    source: Source<'a, S>,
    meter: Meter,
    fixed: Vec<String>,
    free: Vec<(String, usize)>,
    /// The initial states are the first ones.
    initial: usize,
}

impl<'a, S: System> Explorer<'a, S> {
    /// Resolves the names of `request`, and numbers the initial states.
    pub fn new(system: &'a S, request: Request<S>, workers: Workers<S>) -> Result<Self, Error> {
        Self::of_system(system, request, workers, false)
    }

    /// An exploration with no proposition, which can be [kept](Self::into_kept) once it is complete.
    pub fn keeping(system: &'a S, limits: Limits, workers: Workers<S>) -> Result<Self, Error> {
        let (propositions, quantities, weigh, fingerprints) = Default::default();
        let request =
            Request { propositions, quantities, weigh, dead_ends: DeadEnds::Drop, limits, fingerprints };
        Self::of_system(system, request, workers, true)
    }

    /// An exploration that reads the steps of `system` from its `archive`, and never asks it for successors.
    ///
    /// It gives all that a [new](Self::new) one without fingerprints gives.
    pub fn over(
        system: &'a S,
        archive: &'a Archive<S::State, S::Action>,
        request: Request<S>,
    ) -> Result<Self, Error> {
        Self::start(system, request, |request, _| {
            Ok(Source::Archive(Box::new(Revisit::new(archive, Labeller::new(system, &request)?))))
        })
    }

    fn of_system(
        system: &'a S,
        request: Request<S>,
        workers: Workers<S>,
        details: bool,
    ) -> Result<Self, Error> {
        Self::start(system, request, |request, meter| {
            Ok(Source::System(Box::new(Search::new(system, request, workers, meter, details)?)))
        })
    }

    /// `source` gets the request with the fixed propositions alone.
    fn start(
        system: &'a S,
        mut request: Request<S>,
        source: impl FnOnce(Request<S>, Meter) -> Result<Source<'a, S>, Error>,
    ) -> Result<Self, Error> {
        let mut free = Vec::new();
        for name in std::mem::take(&mut request.propositions) {
            match resolve(system, &name)? {
                Evaluator::Variable(variable) => free.push((name, variable)),
                _ => request.propositions.push(name),
            }
        }
        let (meter, fixed) = (Meter::new(&request.limits, Phase::Exploring), request.propositions.clone());
        let source = source(request, meter.clone())?;
        Ok(Self { system, initial: source.found(), source, meter, fixed, free })
    }

    /// The propositions to which the system gives a value at every step, in the order of the letters.
    pub fn fixed(&self) -> &[String] {
        &self.fixed
    }

    /// The other propositions, each with its variable in the guards of the steps.
    pub fn free(&self) -> &[(String, usize)] {
        &self.free
    }

    /// The initial states.
    pub fn initial(&self) -> impl ExactSizeIterator<Item = StateNumber> + use<S> {
        (0..self.initial).map(StateNumber::new)
    }

    /// How many states have been found and not expanded. If none, the exploration is complete.
    pub fn frontier(&self) -> usize {
        self.source.found() - self.source.ledger().expanded
    }

    /// The first of them. After a fault, it is where the system failed.
    pub fn next_state(&self) -> StateNumber {
        StateNumber::new(self.source.ledger().expanded)
    }

    /// The size of what has been explored.
    pub fn counts(&self) -> Counts {
        Counts { states: self.source.found() as u64, ..self.source.ledger().counts }
    }

    /// The distinct labels, in the order of their numbers. Exploring further only adds to them.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = &StepLabel> {
        self.source.ledger().labels.iter()
    }

    /// The label with this number.
    pub fn label(&self, number: LabelNumber) -> &StepLabel {
        &self.source.ledger().labels[number.index()]
    }

    /// The edges of the expanded states.
    pub fn rows(&self) -> &Rows {
        &self.source.ledger().rows
    }

    /// Takes the [rows](Self::rows) out, and frees all that [`recall`](Self::recall) does not need. Exploration cannot go on.
    pub fn take_rows(&mut self) -> Rows {
        std::mem::take(match &mut self.source {
            Source::System(search) => {
                search.seal();
                &mut search.ledger.rows
            }
            Source::Archive(revisit) => &mut revisit.ledger.rows,
        })
    }

    /// Explores until `count` states have been expanded, or all of them.
    ///
    /// At the limit on states, it stops just after the state whose steps passed the limit. After a fault, it stops
    /// just before the state where the system failed. What it has explored can then be read. After any other limit,
    /// it cannot go on.
    pub fn advance(&mut self, count: usize) -> Result<(), Error> {
        self.meter.states(self.source.found())?;
        match &mut self.source {
            Source::System(search) => search.advance(count),
            Source::Archive(revisit) => revisit.advance(count, &mut self.meter),
        }
    }

    /// A shortest path to a state that has been found. `None` once the rows have been taken out.
    pub fn path_to(&self, state: StateNumber) -> Option<NumberedPath> {
        let states = self.rows().ancestry(self.initial, state)?;
        let edge = |pair: &[StateNumber]| self.rows().edges(pair[0]).find(|edge| edge.0 == pair[1]);
        Some(NumberedPath { start: states[0], steps: states.windows(2).map(edge).collect::<Option<_>>()? })
    }

    /// `path` in the system's own terms. Unless there is an archive, this asks the system again for each step.
    pub fn recall(&self, path: &NumberedPath) -> Result<Recalled<S>, Error> {
        let mut meter = self.meter.clone();
        match &self.source {
            Source::System(search) => recall_from_system(self.system, search, path, &mut meter),
            Source::Archive(revisit) => recall_from_archive(self.system, revisit, path, &mut meter),
        }
    }

    /// The explored system. `None` unless this was made by [`keeping`](Self::keeping), is complete and has its rows.
    pub fn into_kept(self) -> Option<Kept<'a, S>> {
        let counts = self.counts();
        let Source::System(mut search) = self.source else { return None };
        search.seal();
        let (store, Ledger { rows, labels, details, .. }) = (search.store, search.ledger);
        let (initial, labels) = (self.initial, labels.into_iter().collect());
        let archive = Archive { store, initial, rows, labels, details: details?, counts };
        (archive.rows.len() == archive.store.len()).then(|| Kept::new(self.system, archive))
    }
}

impl<S: System> Source<'_, S> {
    fn found(&self) -> usize {
        match self {
            Self::System(search) => search.store.len(),
            Self::Archive(revisit) => revisit.found,
        }
    }

    fn ledger(&self) -> &Ledger<S::Action> {
        match self {
            Self::System(search) => &search.ledger,
            Self::Archive(revisit) => &revisit.ledger,
        }
    }
}

impl<S: System> fmt::Debug for Explorer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explorer").field("counts", &self.counts()).finish_non_exhaustive()
    }
}
