//! The builder, and what it refuses.

use cltl_automata::{Acceptance, Automaton, AutomatonBuilder, Guard, Label, Semantics, StateId};

use crate::{actions, automaton, mark, marks};

const FIRST: StateId = StateId::new(0);
const MISSING: StateId = StateId::new(1);

fn any_letter() -> Label {
    Label::new(Guard::constant(true))
}

#[test]
fn parts_that_do_not_fit_are_named() {
    type Mistake = fn(&mut AutomatonBuilder);
    let mistakes: [(Mistake, &str); 8] = [
        (|it| it.add_edge(FIRST, any_letter(), MISSING), "state 1 is used"),
        (|it| it.add_edge(MISSING, any_letter(), FIRST), "state 1 is used"),
        (|it| it.add_initial(MISSING), "state 1 is used"),
        (|it| it.name_state(StateId::new(u32::MAX), "far"), "state 4294967295 is used"),
        (|it| it.add_edge(FIRST, Label::new(Guard::literal(1, true).unwrap()), FIRST), "proposition 1"),
        (|it| it.add_edge(FIRST, any_letter().with_actions(actions("r1")), FIRST), "counter 1"),
        (
            |it| it.add_edge(FIRST, any_letter().with_actions(actions("i0 o0")), FIRST),
            "increments and observes",
        ),
        (|it| it.set_acceptance(Acceptance::fin(mark(0))), "generalized Büchi"),
    ];
    for (mistake, words) in mistakes {
        let mut builder = Automaton::builder(["a"]);
        builder.set_semantics(Semantics::Inf);
        builder.add_counter().unwrap();
        builder.add_state();
        mistake(&mut builder);
        let error = builder.build().unwrap_err();
        assert!(error.to_string().contains(words) && !error.is_limit(), "{error}");
    }
}

#[test]
fn counters_need_a_semantics_and_propositions_distinct_names() {
    let mut builder = Automaton::builder(["a"]);
    builder.add_counter().unwrap();
    assert!(builder.build().unwrap_err().to_string().contains("semantics"));
    assert!(
        Automaton::universal(["a", "b", "a"]).unwrap_err().to_string().contains("\"a\" is declared twice")
    );
}

#[test]
fn a_guard_must_be_a_boolean_formula_over_the_propositions() {
    for (text, words) in [("a &", "column"), ("a & c", "\"c\""), ("F a", "temporal"), ("X true", "temporal")]
    {
        let error = Automaton::builder(["a"]).guard(text).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn there_is_room_for_64_counters_and_64_sets() {
    let mut builder = Automaton::builder(["a"]);
    for index in 0..64 {
        assert_eq!(
            (builder.add_counter().unwrap().index(), builder.add_buchi_set().unwrap().index()),
            (index, index)
        );
    }
    assert!(builder.add_counter().unwrap_err().to_string().contains("counters: the limit is 64"));
    assert!(builder.add_buchi_set().unwrap_err().to_string().contains("sets: the limit is 64"));
}

#[test]
fn edges_keep_their_order_within_a_state_and_the_order_of_states_is_free() {
    let [a, b, c, d] =
        [(0, "a", "", true, 2), (0, "!a", "", false, 1), (2, "1", "", false, 0), (2, "a", "", true, 2)];
    let shuffled = automaton(&["a"], Semantics::Inf, &[c, a, (1, "a & !a", "", true, 0), d, b]);
    assert_eq!(shuffled, automaton(&["a"], Semantics::Inf, &[a, b, c, d]));
    let targets =
        |state| shuffled.edges(StateId::new(state)).map(|edge| edge.target().index()).collect::<Vec<_>>();
    assert_eq!([0, 1, 2, 3, u32::MAX].map(targets), [vec![2, 1], vec![], vec![0, 2], vec![], vec![]]);
}

#[test]
fn sets_are_counted_on_edges_as_well_as_in_the_condition() {
    let mut builder = Automaton::builder(["a"]);
    builder.add_buchi_set().unwrap();
    builder.add_state();
    builder.add_edge(FIRST, any_letter().with_marks(marks(0b100)), FIRST);
    assert_eq!(builder.build().unwrap().mark_count(), 3);
}
