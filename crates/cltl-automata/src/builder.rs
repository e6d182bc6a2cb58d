//! Building an [`Automaton`] edge by edge.

use cltl_counters::{Counter, Semantics};
use cltl_graph::{Acceptance, LimitError, Mark, reserve};
use cltl_guard::{Bdd, Guard, decisions};
use cltl_logic::Formula;

use crate::automaton::{Automaton, Label, LabelId, Link, StateId};
use crate::error::{Error, Kind};
use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexSet;

const MAX_SIZE: usize = u32::MAX as usize - 1;

/// Collects the parts of an [`Automaton`], in any order. [`build`](Self::build) checks that they fit.
#[derive(Clone, Debug)]
pub struct AutomatonBuilder {
    name: Option<String>,
    propositions: Vec<String>,
    initial: IndexSet<StateId, DefaultHashBuilder>,
    state_count: usize,
    links: Vec<Link>,
    /// Each run of consecutive links with one source: the source, and where the run starts.
    runs: Vec<(StateId, u32)>,
    labels: IndexSet<Label, DefaultHashBuilder>,
    state_names: Vec<(StateId, Box<str>)>,
    acceptance: Acceptance,
    counter_count: usize,
    semantics: Option<Semantics>,
}

impl Automaton {
    /// Starts an automaton over these propositions. Guards refer to them by position.
    pub fn builder(propositions: impl IntoIterator<Item = impl Into<String>>) -> AutomatonBuilder {
        AutomatonBuilder::new(propositions.into_iter().map(Into::into).collect())
    }

    /// The automaton that accepts every word over these propositions.
    ///
    /// # Errors
    /// If a proposition is given twice.
    pub fn universal(propositions: impl IntoIterator<Item = impl Into<String>>) -> Result<Self, Error> {
        let mut builder = Self::builder(propositions);
        let state = builder.add_state();
        builder.add_initial(state);
        builder.add_edge(state, Label::new(Guard::constant(true)), state);
        builder.build()
    }
}

impl AutomatonBuilder {
    fn new(propositions: Vec<String>) -> Self {
        Self {
            name: None,
            propositions,
            initial: IndexSet::default(),
            state_count: 0,
            links: Vec::new(),
            runs: Vec::new(),
            labels: IndexSet::default(),
            state_names: Vec::new(),
            acceptance: Acceptance::all(),
            counter_count: 0,
            semantics: None,
        }
    }

    /// Gives the automaton a title.
    pub fn set_name(&mut self, name: impl Into<String>) {
        self.name = Some(name.into());
    }

    /// Says how counters value words. An automaton with counters needs this.
    pub fn set_semantics(&mut self, semantics: Semantics) {
        self.semantics = Some(semantics);
    }

    /// Replaces the acceptance condition, which starts as [`Acceptance::all`].
    pub fn set_acceptance(&mut self, acceptance: Acceptance) {
        self.acceptance = acceptance;
    }

    /// Adds to the condition a new set that accepting runs must visit infinitely often.
    ///
    /// # Errors
    /// Past [`Mark::LIMIT`] sets.
    pub fn add_buchi_set(&mut self) -> Result<Mark, LimitError> {
        let mark = Mark::new(self.acceptance.marks().span())?;
        self.acceptance = std::mem::take(&mut self.acceptance).and(Acceptance::inf(mark));
        Ok(mark)
    }

    /// Adds a counter, which starts every run at 0.
    ///
    /// # Errors
    /// Past [`Counter::LIMIT`] counters.
    pub fn add_counter(&mut self) -> Result<Counter, LimitError> {
        let counter = Counter::new(self.counter_count)?;
        self.counter_count += 1;
        Ok(counter)
    }

    /// Adds a state. States are numbered in the order in which they are added.
    pub fn add_state(&mut self) -> StateId {
        self.state_count += 1;
        StateId((self.state_count - 1) as u32)
    }

    /// Names a state, for printing.
    pub fn name_state(&mut self, state: StateId, name: impl Into<String>) {
        self.state_names.push((state, name.into().into_boxed_str()));
    }

    /// Makes `state` one of the initial states.
    pub fn add_initial(&mut self, state: StateId) {
        self.initial.insert(state);
    }

    /// Adds an edge, unless its guard allows no letter.
    pub fn add_edge(&mut self, source: StateId, label: Label, target: StateId) {
        if let Some(label) = self.intern(label) {
            self.add_interned_edge(source, label, target);
        }
    }

    /// The number of `label`, for adding many edges without hashing. `None` if it allows no letter.
    pub fn intern(&mut self, label: Label) -> Option<LabelId> {
        (!label.guard.is_false()).then(|| LabelId(self.labels.insert_full(label).0 as u32))
    }

    /// Adds an edge with a label that this builder has [interned](Self::intern).
    #[inline]
    pub fn add_interned_edge(&mut self, source: StateId, label: LabelId, target: StateId) {
        if self.runs.last().is_none_or(|run| run.0 != source) {
            self.runs.push((source, self.links.len() as u32));
        }
        self.links.push(Link { target, label });
    }

    /// Makes room for one more edge.
    ///
    /// # Errors
    /// Where the allocator would abort.
    #[inline]
    pub fn reserve_edge(&mut self) -> Result<(), LimitError> {
        if self.links.len() < self.links.capacity() { Ok(()) } else { reserve(&mut self.links, 1) }
    }

    /// Makes the states those that have been used so far and `others`, renumbered in order. If that
    /// changes any number, each state gets its old one as its name, or in front of it.
    pub fn close_gaps(&mut self, others: impl Iterator<Item = StateId>) {
        let mut old: Vec<StateId> = self.used_states().chain(others).collect();
        old.sort_unstable();
        old.dedup();
        self.state_count = old.len();
        if old.last().is_none_or(|last| last.index() < old.len()) {
            return;
        }
        let new = |state: StateId| StateId(old.partition_point(|&other| other < state) as u32);
        self.runs.iter_mut().for_each(|run| run.0 = new(run.0));
        self.links.iter_mut().for_each(|link| link.target = new(link.target));
        self.initial = self.initial.iter().map(|&state| new(state)).collect();
        let numbers = old.iter().map(|&state| (new(state), state.to_string().into()));
        let names =
            self.state_names.iter().map(|(state, name)| (new(*state), format!("{state}: {name}").into()));
        self.state_names = numbers.chain(names).collect();
    }

    /// Reads a guard such as `a & !b` over the propositions of this automaton.
    ///
    /// # Errors
    /// If the text is not a Boolean formula over them.
    pub fn guard(&self, text: &str) -> Result<Guard, Error> {
        let formula = text.parse::<Formula>().map_err(|error| Kind::Syntax(error.to_string()))?;
        let mut bdd = Bdd::new();
        let guard = bdd
            .of_formula(&formula, |name| self.propositions.iter().position(|known| known == name))
            .map_err(Error::of_guard)?;
        Ok(bdd.export(guard))
    }

    /// Finishes the automaton.
    ///
    /// # Errors
    /// If an edge uses a state, proposition or counter that was not added, or both increments and observes
    /// a counter; if a proposition is declared twice; if there are counters with no semantics, or with an
    /// acceptance other than generalized Büchi.
    pub fn build(mut self) -> Result<Automaton, Error> {
        LimitError::ensure("states", MAX_SIZE, self.state_count)?;
        LimitError::ensure("edges", MAX_SIZE, self.links.len())?;
        self.check_states()?;
        let mut names = HashSet::new();
        if let Some(name) = self.propositions.iter().find(|&name| !names.insert(name)) {
            return Err(Kind::DuplicateProposition(name.clone()).into());
        }
        drop(names);
        let starts = self.group_by_source();
        let labels = self.used_labels(&starts)?;
        let mut state_names = Vec::new();
        for (state, name) in self.state_names {
            state_names.resize(state_names.len().max(state.index() + 1), None);
            state_names[state.index()] = Some(name);
        }
        let marks = labels.iter().fold(self.acceptance.marks(), |marks, label| marks | label.marks);
        let automaton = Automaton {
            name: self.name,
            propositions: self.propositions,
            initial: self.initial.into_iter().collect(),
            starts,
            links: self.links,
            labels,
            state_names,
            acceptance: self.acceptance,
            mark_count: marks.span(),
            counter_count: self.counter_count,
            semantics: self.semantics,
        };
        if automaton.counter_count > 0 {
            automaton.semantics.ok_or(Kind::NoSemantics)?;
            automaton.buchi_marks()?;
        }
        Ok(automaton)
    }

    fn used_states(&self) -> impl Iterator<Item = StateId> {
        let ends = self.runs.iter().map(|run| run.0).chain(self.links.iter().map(|link| link.target));
        let others = self.initial.iter().copied().chain(self.state_names.iter().map(|named| named.0));
        ends.chain(others)
    }

    fn check_states(&self) -> Result<(), Kind> {
        match self.used_states().find(|state| state.index() >= self.state_count) {
            Some(state) => Err(Kind::UnknownState { state: state.index(), count: self.state_count }),
            None => Ok(()),
        }
    }

    /// Sorts the links by source, keeping their order otherwise, and returns where each state starts.
    fn group_by_source(&mut self) -> Vec<u32> {
        let ends = self.runs.iter().skip(1).map(|run| run.1).chain([self.links.len() as u32]);
        let runs = self.runs.iter().zip(ends).map(|(&(source, start), end)| (source.index(), start, end));
        let mut starts = vec![0; self.state_count + 1];
        for (source, start, end) in runs.clone() {
            starts[source + 1] += end - start;
        }
        for state in 0..self.state_count {
            starts[state + 1] += starts[state];
        }
        if !self.runs.is_sorted_by_key(|run| run.0) {
            let mut next = starts.clone();
            let mut sorted = self.links.clone();
            for (source, start, end) in runs {
                let run = &self.links[start as usize..end as usize];
                sorted[next[source] as usize..][..run.len()].copy_from_slice(run);
                next[source] += end - start;
            }
            self.links = sorted;
        }
        starts
    }

    /// Checks the labels in use and renumbers them by first use, so that equal automata compare equal.
    fn used_labels(&mut self, starts: &[u32]) -> Result<Vec<Label>, Kind> {
        let mut numbers = vec![None; self.labels.len()];
        let mut used = Vec::new();
        for (position, link) in self.links.iter_mut().enumerate() {
            let number = numbers.get_mut(link.label.index()).ok_or(Kind::ForeignLabel)?;
            if number.is_none() {
                let label = &self.labels[link.label.index()];
                let state = starts.partition_point(|&start| start as usize <= position) - 1;
                check_label(label, state, self.propositions.len(), self.counter_count)?;
                used.push(label.clone());
            }
            link.label = *number.get_or_insert(LabelId(used.len() as u32 - 1));
        }
        Ok(used)
    }
}

fn check_label(label: &Label, state: usize, propositions: usize, counters: usize) -> Result<(), Kind> {
    let span = decisions(&label.guard).iter().map(|node| node.variable as usize + 1).max().unwrap_or(0);
    if span > propositions {
        return Err(Kind::OutOfRange { state, what: "proposition", index: span - 1, count: propositions });
    }
    for counter in label.actions.counters() {
        if counter.index() >= counters {
            return Err(Kind::OutOfRange { state, what: "counter", index: counter.index(), count: counters });
        }
        if label.actions.increments(counter) && label.actions.observes(counter) {
            return Err(Kind::IncrementAndObserve { state, counter: counter.index() });
        }
    }
    Ok(())
}
