//! What well-formed files mean.

use cltl_automata::StateId;
use cltl_logic::Letter;
use proptest::prelude::*;

use crate::{config, edges, file, parse};

/// A label over four propositions: its text, how tightly that binds, and its truth table.
#[derive(Clone, Debug)]
struct Expression {
    text: String,
    binding: u8,
    table: u16,
}

impl Expression {
    fn operand(&self, binding: u8) -> String {
        if self.binding < binding { format!("({})", self.text) } else { self.text.clone() }
    }
}

fn expressions() -> impl Strategy<Value = Expression> {
    let atoms =
        [("0", 0xaaaa), ("1", 0xcccc), ("2", 0xf0f0), ("3", 0xff00), ("t", 0xffff), ("f", 0), ("@x", 0xeeee)];
    let atom = proptest::sample::select(atoms.to_vec());
    atom.prop_map(|(text, table)| Expression { text: text.into(), binding: 2, table }).prop_recursive(
        6,
        40,
        2,
        |inner| {
            (0..7, inner.clone(), inner).prop_map(|(operator, a, b)| {
                let (text, binding, table) = match operator {
                    0 => (format!("!{}", a.operand(2)), 2, !a.table),
                    1 => (a.operand(3), 2, a.table),
                    2 => (format!("{} /* ] */ & {}", a.operand(1), b.operand(1)), 1, a.table & b.table),
                    3 | 4 => (format!("{}&{}", a.operand(1), b.operand(1)), 1, a.table & b.table),
                    _ => (format!("{} | {}", a.text, b.text), 0, a.table | b.table),
                };
                Expression { text, binding, table }
            })
        },
    )
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn labels_have_their_truth_tables(labels in proptest::collection::vec(expressions(), 1..6)) {
        let twice = || labels.iter().chain(&labels);
        let body: String = twice().enumerate().map(|(state, it)| format!("State: {state} [{}] 0 ", it.text)).collect();
        let automaton = parse(&file(4, "Alias: @x 0 | 1", &body));
        for (state, label) in automaton.states().zip(twice()) {
            for bits in 0..16 {
                let letter: Letter = (0..4).map(|index| bits >> index & 1 == 1).collect();
                let allowed = automaton.edges(state).any(|edge| edge.label().guard().allows(&letter));
                prop_assert_eq!(allowed, label.table >> bits & 1 == 1, "{}", label.text);
            }
        }
    }
}

#[test]
fn labels_that_agree_up_to_a_bracket_in_a_comment_stay_apart() {
    let automaton = parse(&file(2, "", "State: 0 [0 /*]*/ & 1] 0 [0 /*]*/ & !1] 0"));
    assert_eq!(edges(&automaton), ["0 [p0 & p1] 0 {}", "0 [p0 & !p1] 0 {}"]);
}

#[test]
fn a_conjunction_may_repeat_and_reorder_its_literals() {
    let automaton = parse(&file(12, "", "State: 0 [11 & !0&11] 0 [! 0&11] 0 [3&!3] 0"));
    assert_eq!(edges(&automaton), ["0 [!p0 & p11] 0 {}"; 2]);
}

#[test]
fn marks_of_a_state_and_of_its_edges_add_up() {
    let automaton = parse(&file(0, "", "State: 0 {0} [t] 0 {1} [t] 0 {} State: 1 [t] 1 {1 1} [t] 1"));
    assert_eq!(edges(&automaton), ["0 [1] 0 {0 1}", "0 [1] 0 {0}", "1 [1] 1 {1}", "1 [1] 1 {}"]);
}

#[test]
fn with_no_proposition_there_is_one_implicit_label() {
    assert_eq!(edges(&parse(&file(0, "", "State: 0 0 {0}"))), ["0 [1] 0 {0}"]);
}

#[test]
fn each_state_chooses_its_own_kind_of_label() {
    let automaton = parse(&file(1, "", "State: [0] 0 1 State: 1 2 0 State: 2 [!0] 2"));
    assert_eq!(edges(&automaton), ["0 [p0] 1 {}", "1 [!p0] 2 {}", "1 [p0] 0 {}", "2 [!p0] 2 {}"]);
}

#[test]
fn in_a_condition_and_binds_tighter_than_or() {
    let automaton = parse("HOA: v1 Acceptance: 3 Fin(0) | (Inf(!1)) & Fin(!2) | f --BODY-- --END--");
    assert_eq!(automaton.acceptance().to_string(), "Fin(0) | (Inf(!1)&Fin(!2))");
    assert_eq!(automaton.state_count(), 0);
}

#[test]
fn an_alias_may_come_before_the_propositions() {
    let automaton =
        parse("HOA: v1 Alias: @0-a !0 AP: 1 \"a\" Acceptance: 0 t --BODY-- State: 0 [@0-a] 0 --END--");
    assert_eq!(edges(&automaton), ["0 [!a] 0 {}"]);
}

#[test]
fn a_minor_version_and_its_optional_headers_are_read() {
    let header = "properties: !complete weak spot.highlight.edges: 1 2 t: f big: 99999999999";
    assert_eq!(parse(&file(1, header, "").replace("v1", "v1.1")), parse(&file(1, "", "")));
}

#[test]
fn a_state_that_is_not_listed_has_no_edge() {
    let automaton = parse(&file(0, "States: 4", "State: 1 [t] 2"));
    assert_eq!((automaton.state_count(), automaton.edges(StateId::new(2)).len()), (4, 0));
}

#[test]
fn numbers_of_every_length_are_read_exactly() {
    let targets =
        [0, 9, 10, 987, 1000, 54_321, 909_090, 1_234_567, 9_999_999, 10_000_000, 987_654_321, i32::MAX];
    let body: String = targets.iter().map(|target| format!(" {target}")).collect();
    let automaton = parse(&file(0, "", &format!("State: [t] 0{body}")));
    let name = |edge: cltl_automata::Edge| automaton.state_name(edge.target()).unwrap().parse().unwrap();
    assert_eq!(automaton.edges(StateId::new(0)).map(name).collect::<Vec<i32>>(), targets);
}

#[test]
fn escapes_in_strings_are_undone() {
    assert_eq!(parse(&file(0, r#"name: "a\"b\\n\nc\d""#, "")).name(), Some("a\"b\\n\ncd"));
}
