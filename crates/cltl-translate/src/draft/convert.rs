//! Between drafts and finished automata.

use cltl_automata::{
    Acceptance, Actions, Automaton, AutomatonBuilder, Label, Mark, Marks, Semantics, StateId,
};
use hashbrown::HashMap;

use super::{CounterOp, Draft, DraftEdge, DraftState};
use crate::Error;
use crate::context::Context;
use crate::set::Set;

impl Draft {
    /// A copy of `automaton` behind a new initial state, which has the edges of all its initial states.
    pub(crate) fn import(context: &mut Context, automaton: &Automaton, names: bool) -> Result<Self, Error> {
        let required = automaton.buchi_marks().map_err(Error::automaton)?;
        context.meter.states(automaton.state_count())?;
        let mut labels = Vec::new();
        for label in automaton.labels() {
            context.spend(1)?;
            let actions = label.actions();
            let action = |counter: cltl_automata::Counter| CounterOp {
                counter: counter.index() as u32,
                reset: actions.resets(counter),
                increment: actions.increments(counter),
                observe: actions.observes(counter),
            };
            labels.push(DraftEdge {
                target: 0,
                promises: (required - label.marks()).iter().map(|mark| mark.index() as u32).collect(),
                actions: actions.counters().map(action).collect(),
                guard: context.bdd.import(label.guard())?,
            });
        }
        let mut states = vec![DraftState::default()];
        for state in automaton.states() {
            context.meter.tick()?;
            context.store(size_of::<DraftState>() + automaton.edges(state).len() * size_of::<DraftEdge>())?;
            let edges = automaton.edges(state);
            let edges = edges.map(|edge| DraftEdge {
                target: edge.target().index() + 1,
                ..labels[edge.label_id().index()].clone()
            });
            let name = automaton.state_name(state).filter(|_| names).map(str::to_owned);
            states.push(DraftState { edges: edges.collect(), name });
        }
        let mut draft = Self { states, semantics: automaton.semantics().unwrap_or(Semantics::Inf) };
        let initial: Vec<_> = automaton.initial().iter().map(|state| state.index() + 1).collect();
        draft.states[0].edges = initial.iter().flat_map(|&state| draft.states[state].edges.clone()).collect();
        draft.restart_at(if let [only] = *initial { only } else { 0 });
        Ok(draft)
    }

    /// Adds the states and edges to `builder`, with at least `sets` acceptance sets, and builds.
    pub(crate) fn export(
        self,
        context: &mut Context,
        mut builder: AutomatonBuilder,
        sets: usize,
    ) -> Result<Automaton, Error> {
        let (promises, counters) = (self.promises(), self.counters());
        let all = Marks::first(promises.len().max(sets))?;
        builder.set_acceptance(Acceptance::inf_all(all));
        cltl_automata::Counter::new(counters.len().saturating_sub(1))?;
        let slots = counters.iter().map(|_| builder.add_counter()).collect::<Result<Vec<_>, _>>()?;
        let rank = |set: &Set<u32>, item| {
            debug_assert!(set.has(item));
            set.partition_point(|&other| other < item)
        };
        let mut guards = HashMap::new();
        let mut labels = HashMap::new();
        builder.add_initial(StateId::new(0));
        for state in &self.states {
            context.meter.work(1 + state.edges.len())?;
            let source = builder.add_state();
            if let Some(name) = &state.name {
                builder.name_state(source, name);
            }
            for edge in &state.edges {
                let mut marks = all;
                for &promise in edge.promises.iter() {
                    marks = marks - Mark::new(rank(&promises, promise))?.into();
                }
                let mut actions = Actions::NONE;
                for action in edge.actions.iter() {
                    let slot = slots[rank(&counters, action.counter)];
                    actions = if action.reset { actions.reset(slot) } else { actions };
                    actions = if action.increment { actions.increment(slot) } else { actions };
                    actions = if action.observe { actions.observe(slot) } else { actions };
                }
                let label = *labels.entry((edge.guard, marks, actions)).or_insert_with(|| {
                    let guard = guards.entry(edge.guard).or_insert_with(|| context.bdd.export(edge.guard));
                    builder.intern(Label::new(guard.clone()).with_marks(marks).with_actions(actions))
                });
                // The builder has no label for a guard that allows no letter.
                if let Some(label) = label {
                    builder.add_interned_edge(source, label, StateId::new(edge.target as u32));
                }
            }
        }
        builder.build().map_err(Error::automaton)
    }
}
