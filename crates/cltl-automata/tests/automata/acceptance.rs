//! Acceptance conditions.

use std::collections::HashSet;

use cltl_automata::Acceptance;
use cltl_graph::Clause;
use proptest::prelude::*;

use crate::generate::{conditions, config, cycle};
use crate::{mark, marks};

fn literals(edges: u16) -> u128 {
    cycle(edges).fold(0, |all, edge| all | Clause::literals(marks(edge)))
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn a_condition_accepts_the_cycles_of_its_truth_table((condition, table) in conditions()) {
        for edges in 1..16 {
            prop_assert_eq!(condition.accepts(cycle(edges).map(marks)), table >> edges & 1 == 1);
        }
    }

    #[test]
    fn the_clauses_accept_the_same_cycles_among_the_edges_that_exist((condition, table) in conditions(), graph in 1..16u16) {
        let clauses = cltl_graph::clauses(&condition, literals(graph)).unwrap();
        for edges in (1..16).filter(|edges| edges & !graph == 0) {
            let seen = literals(edges);
            let met = clauses.iter().any(|it| seen & it.finitely == 0 && seen & it.infinitely == it.infinitely);
            prop_assert_eq!(met, table >> edges & 1 == 1);
        }
    }

    #[test]
    fn a_generalized_buchi_condition_asks_for_just_its_sets((condition, table) in conditions()) {
        if let Some(required) = condition.as_generalized_buchi() {
            for edges in 1..16 {
                let seen = marks(cycle(edges).fold(0, |all, edge| all | edge));
                prop_assert_eq!(seen.contains_all(required), table >> edges & 1 == 1);
            }
        }
    }
}

#[test]
fn a_condition_prints_as_in_hoa() {
    let [a, b, c] = [0, 1, 63].map(mark);
    let streett = Acceptance::fin(a).or(Acceptance::inf_outside(b)).and(Acceptance::fin_outside(c));
    assert_eq!(streett.to_string(), "(Fin(0) | Inf(!1))&Fin(!63)");
    assert_eq!(Acceptance::inf(b).or(streett).to_string(), "Inf(1) | ((Fin(0) | Inf(!1))&Fin(!63))");
    assert_eq!(Acceptance::generalized_buchi(3).unwrap().to_string(), "Inf(0)&Inf(1)&Inf(2)");
    assert_eq!([Acceptance::all(), Acceptance::none()].map(|it| it.to_string()), ["t", "f"]);
}

#[test]
fn the_grouping_of_a_chain_does_not_matter_to_equality() {
    let inf = |index| Acceptance::inf(mark(index));
    let conditions =
        [inf(0).and(inf(1)).and(inf(2)), inf(0).and(inf(1).and(inf(2))), inf(0).and(inf(1).or(inf(2)))];
    assert_eq!(conditions[0], conditions[1]);
    assert_eq!(HashSet::from(conditions).len(), 2);
}

#[test]
fn too_many_sets_or_alternatives_are_refused() {
    assert_eq!(Acceptance::generalized_buchi(64).unwrap().marks().len(), 64);
    assert!(Acceptance::generalized_buchi(65).unwrap_err().to_string().contains("the limit is 64"));
    let pairs = (0..32).map(|pair| Acceptance::fin(mark(2 * pair)).or(Acceptance::inf(mark(2 * pair + 1))));
    let streett = pairs.fold(Acceptance::all(), Acceptance::and);
    assert!(cltl_graph::clauses(&streett, u128::MAX).unwrap_err().to_string().contains("alternatives"));
}
