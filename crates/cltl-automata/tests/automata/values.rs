//! The values of runs and of words.

use cltl_automata::{Acceptance, Automaton, Limits, Run, Semantics};
use cltl_logic::{Level, Value};
use proptest::prelude::*;

use crate::generate::{automata, config, rings, words};
use crate::naive::has_run;
use crate::{actions, automaton, mark, word};

fn run_values(prefix: &[&str], cycle: &[&str]) -> [Value; 2] {
    let [prefix, cycle] = [prefix, cycle].map(|steps| steps.iter().copied().map(actions).collect());
    let run = Run::new(prefix, cycle);
    [Semantics::Inf, Semantics::Sup].map(|semantics| run.value(semantics))
}

#[test]
fn a_run_that_observes_nothing_is_worth_zero_or_infinity() {
    assert_eq!(run_values(&["i0"], &["i0", "r1"]), [Value::Finite(0), Value::Infinite]);
}

#[test]
fn a_count_carries_over_from_one_turn_of_the_cycle_to_the_next() {
    assert_eq!(run_values(&[], &["i0", "o0", "i0", "i0"]), [3, 1].map(Value::Finite));
}

#[test]
fn a_reset_comes_before_the_other_action_of_its_edge() {
    assert_eq!(run_values(&["i0", "i0", "r0 i0", "o0"], &[""]), [1, 1].map(Value::Finite));
    assert_eq!(run_values(&["i0", "r0 o0"], &[""]), [0, 0].map(Value::Finite));
}

#[test]
fn counters_count_apart_and_their_observations_are_pooled() {
    assert_eq!(
        run_values(&["i0 i63", "i0 i63", "o0 i63"], &["i63", "o63", "i63", "i63"]),
        [4, 2].map(Value::Finite)
    );
}

#[test]
fn a_word_gets_its_best_run() {
    let rows = [(0, "1", "i0", false, 0), (0, "a", "o0", false, 1), (1, "1", "", true, 1)];
    let value =
        |semantics, text| automaton(&["a"], semantics, &rows).value_on(&word(text), &Limits::new()).unwrap();
    assert_eq!(value(Semantics::Inf, "!a; a; !a; a; cycle{!a}"), Value::Finite(1));
    assert_eq!(value(Semantics::Sup, "!a; a; !a; a; cycle{!a}"), Value::Finite(3));
    assert_eq!(value(Semantics::Sup, "cycle{!a; a}"), Value::Infinite);
    assert_eq!(value(Semantics::Inf, "cycle{b}"), Value::Infinite);
    assert_eq!(value(Semantics::Sup, "cycle{b}"), Value::Finite(0));
}

#[test]
fn a_condition_other_than_generalized_buchi_is_refused_by_name() {
    let mut builder = Automaton::builder(["a"]);
    builder.set_acceptance(Acceptance::fin(mark(0)));
    let error = builder.build().unwrap().accepts(&word("cycle{a}"), &Limits::new()).unwrap_err();
    assert!(error.to_string().contains("Fin(0)") && !error.is_limit(), "{error}");
}

fn either_shape(semantics: Semantics) -> impl Strategy<Value = Automaton> {
    prop_oneof![
        (0..4usize).prop_flat_map(move |counters| automata(["a", "b"], semantics, counters)),
        (1..4usize).prop_flat_map(move |counters| rings(semantics, counters)),
    ]
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn the_cost_is_the_least_bound_that_some_run_keeps(
        automaton in either_shape(Semantics::Inf),
        word in words(),
    ) {
        let kept = |n| has_run(&automaton, &word, Semantics::Inf, n);
        match automaton.cost_on(&word, &Limits::new()).unwrap() {
            Value::Finite(cost) => prop_assert!(kept(cost) && (cost == 0 || !kept(cost - 1)), "{}", cost),
            Value::Infinite => prop_assert!(!has_run(&automaton, &word, Semantics::Sup, 0)),
        }
    }

    #[test]
    fn the_level_is_the_greatest_bound_that_some_run_reaches(
        automaton in either_shape(Semantics::Sup),
        word in words(),
    ) {
        let reached = |n| has_run(&automaton, &word, Semantics::Sup, n);
        prop_assert_eq!(automaton.accepts(&word, &Limits::new()).unwrap(), reached(0));
        match automaton.level_on(&word, &Limits::new()).unwrap() {
            Level::None => prop_assert!(!reached(0)),
            Level::Finite(level) => prop_assert!(reached(level) && !reached(level + 1), "{}", level),
            Level::Infinite => prop_assert!(reached(10)),
        }
    }
}
