//! Automata from Colange, Racordon and Buchs, "A CEGAR-like Approach for Cost LTL Bounds", and one that
//! refutes its test for unboundedness.

use cltl_automata::{Automaton, Limits, Semantics};
use cltl_logic::{Level, Value};

use crate::naive::has_run;
use crate::{Row, automaton, word};

/// The letter `b` of the paper is `!a` here.
pub(crate) fn figure_1() -> Automaton {
    let rows = [
        (0, "a", "i0", false, 0),
        (0, "!a", "o0", false, 1),
        (1, "!a", "", true, 1),
        (1, "a", "i0", true, 0),
    ];
    automaton(&["a"], Semantics::Sup, &rows)
}

fn level(automaton: &Automaton, text: &str) -> Level {
    automaton.level_on(&word(text), &Limits::new()).unwrap()
}

#[test]
fn figure_1_measures_the_shortest_block() {
    assert_eq!(level(&figure_1(), "a; a; a; !a; !a; a; a; cycle{!a}"), Level::Finite(2));
    assert_eq!(level(&figure_1(), "a; a; a; a; !a; cycle{a; a; a; !a}"), Level::Finite(3));
    assert_eq!(level(&figure_1(), "!a; cycle{a; a; !a}"), Level::Finite(0));
}

#[test]
fn figure_1_gives_zero_to_a_word_that_it_rejects() {
    assert_eq!(level(&figure_1(), "a; !a; cycle{a}"), Level::None);
    assert_eq!(figure_1().value_on(&word("a; !a; cycle{a}"), &Limits::new()).unwrap(), Value::Finite(0));
}

/// Counter 0 is observed on the way out. Counter 1 is pumped in state 0, and observed on each way back.
const SEVEN_STATES: [Row; 9] = [
    (0, "1", "i1", false, 0),
    (0, "1", "", false, 1),
    (1, "1", "i0", false, 2),
    (2, "1", "i0", false, 3),
    (3, "1", "i0", false, 4),
    (4, "1", "i0", false, 5),
    (5, "1", "i0 o1", false, 1),
    (5, "1", "o0", false, 6),
    (6, "1", "", true, 6),
];

#[test]
fn two_counters_can_give_a_finite_value_above_the_number_of_states() {
    let seven = automaton(&[], Semantics::Sup, &SEVEN_STATES);
    assert_eq!((seven.state_count(), level(&seven, "cycle{1}")), (7, Level::Finite(9)));
    assert_eq!([9, 10].map(|n| has_run(&seven, &word("cycle{1}"), Semantics::Sup, n)), [true, false]);
}

#[test]
fn the_seven_states_are_unbounded_once_the_second_counter_can_be_pumped_again() {
    let rows = [&SEVEN_STATES[..], &[(1, "1", "i1", false, 1)]].concat();
    assert_eq!(level(&automaton(&[], Semantics::Sup, &rows), "cycle{1}"), Level::Infinite);
}
