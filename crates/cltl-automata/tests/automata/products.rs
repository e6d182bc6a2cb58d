//! Products of two automata.

use cltl_automata::graph::Graph;
use cltl_automata::{Automaton, Limit, Limits, Product, Semantics, StateId};
use proptest::prelude::*;

use crate::generate::{automata, config, words};
use crate::naive::has_run;
use crate::{Row, actions, automaton, marks};

fn product(left: &Automaton, right: &Automaton) -> Automaton {
    Product::new(left, right, &Limits::new()).unwrap().into_automaton().unwrap()
}

fn ring(states: u32) -> Automaton {
    let rows: Vec<Row> = (0..states).map(|state| (state, "1", "", true, (state + 1) % states)).collect();
    automaton(&[], Semantics::Inf, &rows)
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_product_has_a_run_within_a_bound_when_both_halves_do(
        (semantics, left, right) in proptest::sample::select(&[Semantics::Inf, Semantics::Sup][..])
            .prop_flat_map(|it| (Just(it), automata(["a", "b"], it, 1), automata(["c", "a"], it, 1))),
        word in words(),
    ) {
        let both = product(&left, &right);
        prop_assert_eq!(both.propositions(), ["a", "b", "c"]);
        for n in 0..3 {
            let [left, right, both] = [&left, &right, &both].map(|it| has_run(it, &word, semantics, n));
            prop_assert_eq!(both, left && right);
        }
    }
}

#[test]
fn the_counters_and_sets_of_the_right_half_come_after_those_of_the_left() {
    let left = automaton(&["a"], Semantics::Sup, &[(0, "a", "i0", false, 0)]);
    let right = automaton(&["b", "a"], Semantics::Sup, &[(0, "!a", "", false, 0), (0, "!b", "o0", true, 1)]);
    let mut graph = Product::new(&left, &right, &Limits::new()).unwrap();
    let (start, mut transitions) = (graph.initial_nodes().unwrap()[0], Vec::new());
    graph.successors(start, &mut transitions).unwrap();
    let [transition] = transitions[..] else { panic!("{transitions:?}") };
    let label = graph.label(transition).unwrap();
    assert_eq!(label.guard(), &Automaton::builder(["a", "b"]).guard("a & !b").unwrap());
    assert_eq!(
        (label.actions(), label.marks(), graph.required_marks()),
        (actions("i0 o1"), marks(0b10), marks(0b11))
    );
    assert_eq!(graph.states(transition.target()), Some([0, 1].map(StateId::new)));
}

#[test]
fn only_reachable_pairs_are_built_and_they_count_against_the_limit() {
    let (four, six) = (ring(4), ring(6));
    let build =
        |states| Product::new(&four, &six, &Limits::new().max_states(states)).unwrap().into_automaton();
    assert_eq!(build(12).unwrap().state_count(), 12);
    assert_eq!(build(11).unwrap_err().limit().unwrap().limit(), Limit::States);
}

#[test]
fn the_half_with_counters_decides_the_semantics_and_two_must_agree() {
    let [inf, sup] =
        [Semantics::Inf, Semantics::Sup].map(|it| automaton(&[], it, &[(0, "1", "i0", true, 0)]));
    assert_eq!(product(&ring(1), &sup).semantics(), Some(Semantics::Sup));
    assert_eq!(product(&sup, &ring(1)).semantics(), Some(Semantics::Sup));
    assert!(Product::new(&inf, &sup, &Limits::new()).unwrap_err().to_string().contains("cannot mix"));
}

#[test]
fn too_many_counters_together_are_a_limit() {
    let wide = automaton(&[], Semantics::Inf, &[(0, "1", "i32", true, 0)]);
    assert!(Product::new(&wide, &wide, &Limits::new()).unwrap_err().is_limit());
}
