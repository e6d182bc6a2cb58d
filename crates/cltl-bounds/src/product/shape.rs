//! What the structure of an automaton says about its products, whatever the system.

use cltl_automata::{Automaton, AutomatonGraph, Edge, StateId};
use cltl_counters::{ActionBits, Actions, CounterGraph, bit_of, counters_in};
use cltl_graph::{Filtered, Liveness, Marks, NodeId, Transition, has_accepting_run};

use crate::Error;

#[derive(Debug)]
pub(crate) struct Shape {
    /// The initial state, if it only waits: it can stay on any letter and do nothing, it cannot accept by
    /// staying, and nothing else leads to it. A run can then leave it at any reachable system state.
    pub(super) waiting: Option<StateId>,
    /// The states that can accept every word and observe nothing more. No run does better from there.
    pub(super) done: Vec<bool>,
    /// For each state, the counters that every accepting run from it observes before it resets them.
    pub(super) committed: Vec<u64>,
    /// There is at most one counter, no edge resets it, and no run observes it twice.
    pub(crate) observes_once: bool,
    /// Some accepting run observes nothing.
    pub(crate) can_avoid_observing: bool,
}

impl Shape {
    pub(crate) fn of(automaton: &Automaton) -> Result<Self, Error> {
        let required = automaton.buchi_marks()?;
        let accepts_all = |state| {
            automaton
                .edges(state)
                .any(|edge| idles(state, edge) && edge.label().marks().contains_all(required))
        };
        let resets = automaton.labels().iter().fold(0, |resets, label| resets | label.actions().reset_bits());
        let mut graph = automaton.graph()?;
        let avoiding = |counters: u64| {
            move |graph: &AutomatonGraph<'_>, _: NodeId, to: Transition| {
                graph.actions(to).observe_bits() & counters == 0
            }
        };
        let mut committed = vec![0; automaton.state_count()];
        for counter in counters_in(!resets).take_while(|counter| counter.index() < automaton.counter_count())
        {
            let mut avoiding = Filtered::new(&mut graph, avoiding(bit_of(counter)));
            let mut liveness = Liveness::new(&avoiding);
            for (state, committed) in committed.iter_mut().enumerate() {
                if !liveness.is_live(&mut avoiding, NodeId::new(state as u32))? {
                    *committed |= bit_of(counter);
                }
            }
        }
        Ok(Self {
            waiting: waiting_state(automaton, required),
            done: automaton.states().map(accepts_all).collect(),
            committed,
            observes_once: automaton.counter_count() <= 1 && resets == 0 && !observes_twice(automaton),
            can_avoid_observing: has_accepting_run(&mut Filtered::new(&mut graph, avoiding(u64::MAX)))?,
        })
    }
}

fn idles(state: StateId, edge: Edge<'_>) -> bool {
    edge.target() == state && edge.label().guard().is_true() && edge.label().actions() == Actions::NONE
}

fn waiting_state(automaton: &Automaton, required: Marks) -> Option<StateId> {
    let &[start] = automaton.initial() else { return None };
    let mut met = Marks::NONE;
    for state in automaton.states() {
        for edge in automaton.edges(state).filter(|edge| edge.target() == start) {
            if state != start || edge.label().actions() != Actions::NONE {
                return None;
            }
            met |= edge.label().marks();
        }
    }
    (!met.contains_all(required) && automaton.edges(start).any(|edge| idles(start, edge))).then_some(start)
}

fn observes_twice(automaton: &Automaton) -> bool {
    let observes = |edge: &Edge<'_>| edge.label().actions().observe_bits() != 0;
    let all_edges = automaton.states().flat_map(|state| automaton.edges(state));
    let mut open: Vec<StateId> = all_edges.filter(observes).map(Edge::target).collect();
    let mut seen = vec![false; automaton.state_count()];
    while let Some(state) = open.pop() {
        if !std::mem::replace(&mut seen[state.index()], true) {
            if automaton.edges(state).any(|edge| observes(&edge)) {
                return true;
            }
            open.extend(automaton.edges(state).map(Edge::target));
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shape(text: &str) -> Shape {
        Shape::of(&cltl_translate::translate(&text.parse().unwrap()).unwrap()).unwrap()
    }

    #[test]
    fn the_usual_questions_take_the_one_pass_and_skip_both_ends() {
        for text in ["!wait(p, q)", "!longest(p)", "!bypass(w, s, r)", "!between(c, p, q)"] {
            let shape = shape(text);
            assert!(shape.observes_once && shape.waiting.is_some(), "{text}");
            assert_eq!(shape.done.iter().filter(|&&done| done).count(), 1, "{text}");
        }
        assert!(shape("F<= q").observes_once && shape("F<= q").waiting.is_none());
    }

    #[test]
    fn a_gap_is_observed_again_and_again_and_cannot_be_dodged() {
        let gap = shape("G F<= q");
        assert!(
            !gap.observes_once
                && !gap.can_avoid_observing
                && gap.committed.iter().all(|&counters| counters == 1)
        );
        let wait = shape("wait(p, q)");
        assert!(wait.can_avoid_observing && wait.committed == [0, 1]);
    }
}
