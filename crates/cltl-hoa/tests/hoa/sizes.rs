//! Small files that claim to be large, and shapes that explode if they are handled naively.

use cltl_automata::{Automaton, Guard, StateId};
use cltl_logic::Letter;

use crate::{edges, file, parse, refusal};

fn joined(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

fn first_guard(automaton: &Automaton) -> &Guard {
    automaton.edges(StateId::new(0)).next().unwrap().label().guard()
}

#[test]
fn declared_sizes_are_not_trusted() {
    let automaton = parse(&file(0, "States: 2000000000", "State: 0 [t] 0"));
    assert_eq!((automaton.state_count(), automaton.state_name(StateId::new(0))), (1, None));
    let sets = parse("HOA: v1 Acceptance: 2000000000 Inf(1) --BODY-- State: 0 [t] 0 {1 1999999999} --END--");
    assert_eq!(edges(&sets), ["0 [1] 0 {1}"]);
    assert!(refusal("HOA: v1 AP: 2000000000 --BODY--").to_string().contains("names 0"));
    for propositions in [31, 32, 64, 100] {
        assert!(refusal(&file(propositions, "", "State: 0 0")).to_string().contains("implicit labels"));
    }
}

#[test]
fn sparse_states_are_renumbered_in_order_and_named_by_their_numbers() {
    let body = "State: 1999999999 \"far\" [t] 70 State: 0 State: 500 State: 70 [t] 1999999999 [t] 9";
    let automaton = parse(&file(0, "Start: 1999999999", body));
    let names: Vec<_> = automaton.states().map(|state| automaton.state_name(state).unwrap()).collect();
    assert_eq!(names, ["0", "9", "70", "500", "1999999999: far"]);
    assert_eq!(edges(&automaton), ["2 [1] 4 {}", "2 [1] 1 {}", "4 [1] 2 {}"]);
    assert_eq!(automaton.initial(), [StateId::new(4)]);
}

#[test]
fn states_keep_their_numbers_across_small_gaps() {
    let body = joined((1..5000).rev().map(|state| format!("State: {0} [t] {0}", 2 * state)), " ");
    let automaton = parse(&file(0, "", &body));
    assert_eq!(edges(&automaton)[4998], "9998 [1] 9998 {}");
}

#[test]
fn nesting_needs_no_stack() {
    let nested = |open: &str, core: &str| format!("{}{core}{}", open.repeat(200_000), ")".repeat(200_000));
    for open in ["(", "!(", "(0&", "(f|t&"] {
        assert_eq!(
            edges(&parse(&file(1, "", &format!("State: 0 [{}] 0", nested(open, "0"))))),
            ["0 [p0] 0 {}"]
        );
    }
    for open in ["(", "Fin(0)&(Inf(0)|"] {
        let automaton = parse(&format!("HOA: v1 Acceptance: 1 {} --BODY-- --END--", nested(open, "Fin(0)")));
        assert!(automaton.acceptance().accepts([Default::default()]));
        assert!(parse(&cltl_hoa::to_string(&automaton)) == automaton);
    }
    assert_eq!(parse(&file(0, &("/*".repeat(200_000) + &"*/".repeat(200_000)), "")).state_count(), 0);
}

#[test]
fn aliases_that_double_stay_small() {
    let aliases = joined((0..60).map(|i| format!("Alias: @a{0} @a{i} & !{0} | !@a{i} & {0}", i + 1)), "\n");
    let automaton = parse(&file(61, &format!("Alias: @a0 0\n{aliases}"), "State: 0 [@a60] 0"));
    for ones in 0..=61 {
        let letter: Letter = (0..61).map(|index| index < ones).collect();
        assert_eq!(first_guard(&automaton).allows(&letter), ones % 2 == 1);
    }
}

#[test]
fn long_products_of_sums_and_of_literals_are_read() {
    let clauses = joined((0..2048).map(|i| format!("({}|{})", 2 * i, 2 * i + 1)), "&");
    let bracketed = "(".repeat(2047) + &joined((0..2048).map(|i| (2 * i).to_string()), ")&");
    for label in [clauses, bracketed] {
        let automaton = parse(&file(4096, "", &format!("State: 0 [{label}] 0")));
        let mut letter: Letter = (0..4096).map(|index| index % 2 == 0).collect();
        assert!(first_guard(&automaton).allows(&letter));
        letter.set(3000, false);
        assert!(!first_guard(&automaton).allows(&letter));
    }
}

#[test]
fn labels_stay_right_when_there_are_too_many_to_remember() {
    let count = 40_000;
    let cube = |bits: usize| {
        joined((0..16).map(|i| format!("{}{i}", if bits >> i & 1 == 1 { "" } else { "!" })), "&")
    };
    let label = |state: usize| {
        if state.is_multiple_of(4) { format!("@a & ({})", cube(state)) } else { cube(state % 36_001) }
    };
    let body =
        joined((0..2 * count).map(|state| format!("State: [{}] {state} 0", label(state % count))), " ");
    let automaton = parse(&file(16, "Alias: @a !0 | !1", &body));
    for state in automaton.states() {
        let index = state.index() % count;
        let bits = if index % 4 == 0 { index } else { index % 36_001 };
        let letter: Letter = (0..16).map(|i| bits >> i & 1 == 1).collect();
        assert!(automaton.edges(state).next().unwrap().label().guard().allows(&letter));
    }
}
