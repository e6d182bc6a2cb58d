//! The sizes and shapes that the fast paths of a search rely on.

mod support;

use cltl_automata::{Actions, StateId};
use cltl_logic::{Formula, Logic};
use cltl_translate::{Automaton, Options, Reduction, Semantics, translate, translate_with};
use proptest::prelude::*;
use support::{at_most_formulas, config, edges, formulas, observes, options, parse, repeated};

const BYPASS: &str = "G(w -> (!(!c & X c) U<= (s | G !(!c & X c))))";

fn automaton(text: &str) -> Automaton {
    translate(&parse(text)).unwrap()
}

fn is_deterministic(automaton: &Automaton) -> bool {
    automaton.states().all(|state| {
        let guards: Vec<_> = automaton.edges(state).map(|edge| edge.label().guard()).collect();
        (0..guards.len()).all(|a| (0..a).all(|b| guards[a].and(guards[b]).unwrap().is_false()))
    })
}

fn observes_at_most_once(automaton: &Automaton) -> bool {
    let mut after: Vec<_> =
        edges(automaton).filter(|&(_, edge)| observes(edge)).map(|(_, edge)| edge.target()).collect();
    for _ in automaton.states() {
        after.extend(
            edges(automaton)
                .filter(|(state, _)| after.contains(state))
                .map(|(_, edge)| edge.target())
                .collect::<Vec<_>>(),
        );
    }
    edges(automaton).all(|(state, edge)| !(after.contains(&state) && observes(edge)))
}

fn has_plain_reset(automaton: &Automaton) -> bool {
    let mut actions = edges(automaton).map(|(_, edge)| edge.label().actions());
    actions.any(|actions| actions.counters().any(|counter| actions.resets(counter)))
}

#[test]
fn waits_counts_and_bypasses_observe_one_counter_once() {
    let negated_bypass = format!("!{BYPASS}");
    let cases = [
        ("F(p & G> !q)", 3),
        ("G> !q", 2),
        ("!(!p U<= G !p)", 2),
        (&negated_bypass, 4),
        ("!rises(c)", 3),
        ("!longest(p)", 3),
        ("!between_weak(c, p, q)", 3),
        ("F<= q", 2),
        ("!p U<= G !p", 2),
    ];
    for (text, states) in cases {
        let weighted = translate_with(&parse(text), &Options::new().weighted(true)).unwrap();
        assert_eq!(automaton(text).state_count(), states, "{text}");
        for automaton in [automaton(text), weighted] {
            assert!(automaton.counter_count() == 1 && automaton.state_count() <= states + 1, "{text}");
            assert!(observes_at_most_once(&automaton) && !has_plain_reset(&automaton), "{text}");
        }
    }
}

#[test]
fn recurring_waits_are_deterministic() {
    for (text, states) in [("G F<= q", 1), ("G(p -> F<= q)", 2), ("G(p -> (!c U<= q))", 2)] {
        let automaton = automaton(text);
        assert_eq!((automaton.state_count(), automaton.counter_count()), (states, 1), "{text}");
        assert!(is_deterministic(&automaton) && !has_plain_reset(&automaton), "{text}");
    }
}

#[test]
fn counters_and_sets_are_shared_before_their_limit_applies() {
    assert_eq!(translate(&repeated("F(p# & G> !q#)", 100, " | ")).unwrap().counter_count(), 1);
    assert_eq!(translate(&repeated("F p#", 100, " | ")).unwrap().mark_count(), 1);
    let untils = translate(&repeated("(p# U<= q#)", 100, " | ")).unwrap();
    assert_eq!((untils.counter_count(), untils.mark_count()), (1, 1));
}

#[test]
fn counters_that_run_one_after_the_other_share_a_slot() {
    let phases = parse("F<= (a & X F<= (b & X F<= c))");
    let apart = Options::new().reduction(Reduction::SharedCounters, false);
    assert_eq!(translate_with(&phases, &apart).unwrap().counter_count(), 3);
    assert!(translate(&phases).unwrap().counter_count() <= 2);
    assert_eq!(automaton("G F<= a & G F<= b").counter_count(), 2);
}

#[test]
fn each_reduction_is_missed_when_it_is_off() {
    let only = |reduction| Options::unreduced().reduction(reduction, true);
    let size = |text: &str, options: &Options| {
        let automaton = translate_with(&parse(text), options).unwrap();
        (automaton.state_count(), automaton.edge_count(), automaton.mark_count(), automaton.counter_count())
    };
    let cases = [
        (Reduction::Subsumption, "G F a"),
        (Reduction::Stages, "G(a -> F[0:4] b)"),
        (Reduction::DominatedEdges, "G> a"),
        (Reduction::MergedGuards, "(a & X c) | (b & X c)"),
        (Reduction::UselessStates, "a | X(G b & F !b)"),
        (Reduction::AcceptanceSets, "F a | F b"),
        (Reduction::SharedCounters, "F<= a | F<= b"),
        (Reduction::EqualStates, "F<= a"),
        (Reduction::Simulation, "X a | X(a & b)"),
        (Reduction::ReverseSimulation, "X a | X X b"),
        (Reduction::Obligation, "a U (a U b)"),
    ];
    for (reduction, text) in cases {
        assert!(size(text, &only(reduction)) < size(text, &Options::unreduced()), "{reduction:?}");
    }
    let bypass = format!("!{BYPASS}");
    assert!(
        size(&bypass, &Options::new())
            < size(&bypass, &Options::new().reduction(Reduction::Lookahead, false))
    );
}

#[test]
fn plain_formulas_get_their_smallest_known_automata() {
    let cases = [
        ("false", 1, 0),
        ("a U b", 2, 1),
        ("a W b", 2, 0),
        ("G F a & G F b", 1, 2),
        ("G F a & G F(a & b)", 1, 1),
        ("F G a", 2, 1),
        ("G(a & X F(b & X F c))", 1, 2),
        ("(F G a | G F b) & F G c & G F d", 3, 2),
        ("G(a -> F b)", 2, 1),
        ("G(F a & F G b) | G(F c & F G d)", 3, 1),
        ("F a -> (b U a)", 3, 0),
    ];
    for (text, states, sets) in cases {
        assert_eq!((automaton(text).state_count(), automaton(text).mark_count()), (states, sets), "{text}");
    }
}

#[test]
fn a_formula_without_cost_is_read_in_the_logic_asked_for() {
    let dual = Options::new().logic(Logic::MoreThan);
    let semantics = |text, options| translate_with(&parse(text), options).unwrap().semantics();
    assert_eq!(automaton("F a").semantics(), Some(Semantics::Inf));
    assert_eq!(semantics("F a", &dual), Some(Semantics::Sup));
    assert_eq!(semantics("F<= a", &dual), Some(Semantics::Inf));
    assert_eq!(automaton("G G> a").semantics(), Some(Semantics::Sup));
}

#[test]
fn mixed_logics_are_refused() {
    let error = translate(&(parse("F<= a") & parse("G> b"))).unwrap_err();
    assert!(!error.is_limit() && error.to_string().contains("R>"), "{error}");
}

#[test]
fn names_are_short_and_optional() {
    let long = repeated("X(a_long_name_# U b)", 40, " | ");
    let named = translate(&long).unwrap();
    assert!(
        named.states().all(|state| named.state_name(state).is_some_and(|name| name.chars().count() <= 161))
    );
    assert_eq!(
        translate_with(&long, &Options::new().state_names(false)).unwrap().state_name(StateId::new(0)),
        None
    );
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_propositions_are_those_of_the_formula(formula in formulas(2), options in options()) {
        let automaton = translate_with(&formula, &options).unwrap();
        prop_assert_eq!(automaton.propositions(), formula.propositions());
        prop_assert_eq!(automaton.initial(), [StateId::new(0)]);
    }

    #[test]
    fn an_eventual_level_starts_with_a_free_loop(formula in at_most_formulas(3, true)) {
        let automaton = translate(&!Formula::always(formula)).unwrap();
        if automaton.counter_count() > 0 {
            let entries: Vec<_> = edges(&automaton).filter(|(_, edge)| edge.target() == StateId::new(0)).collect();
            let [(source, edge)] = entries[..] else { panic!("{} edges enter the initial state", entries.len()) };
            let label = edge.label();
            prop_assert!(source == edge.target() && label.guard().is_true() && label.actions() == Actions::NONE);
            prop_assert!(!automaton.acceptance().accepts([label.marks()]));
        }
    }

    #[test]
    fn a_state_with_nothing_left_to_check_has_one_plain_loop(formula in formulas(4)) {
        let automaton = translate(&formula).unwrap();
        for state in automaton.states().filter(|&state| automaton.state_name(state) == Some("true")) {
            let [edge] = automaton.edges(state).collect::<Vec<_>>()[..] else { panic!("not one edge") };
            let label = edge.label();
            prop_assert!(edge.target() == state && label.guard().is_true() && label.actions() == Actions::NONE);
            prop_assert_eq!(label.marks().len(), automaton.mark_count());
        }
    }
}

#[test]
fn deciding_what_is_counted_saves_a_state_on_a_count_of_changes() {
    assert_eq!(automaton("between_weak(c <-> X c, p, q)").state_count(), 5);
    assert_eq!(automaton("!between(c <-> X c, p, q)").state_count(), 6);
}
