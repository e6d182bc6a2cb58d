//! Random counter automata against a brute-force search over counter values.

use cltl_automata::{Automaton, Limits, Semantics};
use cltl_bounds::{Analysis, ErrorKind, Jump, Strategy as Algorithm, compute_sup_bound};
use cltl_logic::Value;
use proptest::prelude::*;

use crate::formulas::assert_explained;
use crate::{oracle, random};

/// How far the brute force follows a value that is claimed to be infinite.
const FAR: u64 = 9;

/// Systems with any acceptance, and the one that can do every word.
pub(crate) fn any_systems() -> impl Strategy<Value = Automaton> {
    prop_oneof![1 => Just(Automaton::universal(["a", "b"]).unwrap()), 2 => random::systems()]
}

fn analyses(system: &Automaton) -> [Analysis<'_, Automaton>; 3] {
    let cegar = Analysis::new(system).strategy(Algorithm::Cegar);
    [Analysis::new(system), cegar.clone().jump(Jump::Run), cegar]
}

fn assert_sup(system: &Automaton, automaton: &Automaton) {
    let bounds = analyses(system).map(|analysis| {
        let bound = analysis.sup(automaton).unwrap();
        assert_explained(&analysis, automaton, &bound, true);
        (bound.value(), bound.infinity())
    });
    assert_eq!(bounds, [bounds[0]; 3]);
    match bounds[0].0 {
        Value::Finite(n) => assert!(
            (n == 0 || oracle::attains(system, automaton, n)) && !oracle::attains(system, automaton, n + 1)
        ),
        Value::Infinite => assert!(oracle::attains(system, automaton, FAR)),
    }
}

fn assert_inf(system: &Automaton, automaton: &Automaton) {
    let bounds = analyses(system).map(|analysis| {
        let bound = analysis.inf(automaton).unwrap();
        assert_explained(&analysis, automaton, &bound, false);
        bound.value()
    });
    assert_eq!(bounds, [bounds[0]; 3]);
    match bounds[0] {
        Value::Finite(n) => assert!(
            oracle::attains(system, automaton, n) && (n == 0 || !oracle::attains(system, automaton, n - 1))
        ),
        Value::Infinite => assert!(!oracle::attains(system, automaton, FAR)),
    }
}

proptest! {
    #![proptest_config(random::config(500))]

    #[test]
    fn sup_with_one_counter(system in any_systems(), automaton in random::counter_automata(Semantics::Sup, 1, false)) {
        assert_sup(&system, &automaton);
    }

    #[test]
    fn inf_with_one_counter(system in any_systems(), automaton in random::counter_automata(Semantics::Inf, 1, false)) {
        assert_inf(&system, &automaton);
    }

    #[test]
    fn sup_and_inf_with_one_observation(
        system in any_systems(), sup in random::observing_once(Semantics::Sup), inf in random::observing_once(Semantics::Inf),
    ) {
        assert_sup(&system, &sup);
        assert_inf(&system, &inf);
    }

    #[test]
    fn sup_and_unboundedness_with_up_to_three_counters(automaton in random::counter_automata(Semantics::Sup, 3, false)) {
        assert_sup(&Automaton::universal(["a", "b"]).unwrap(), &automaton);
    }

    #[test]
    fn inf_with_up_to_three_counters(automaton in random::counter_automata(Semantics::Inf, 3, false)) {
        assert_inf(&Automaton::universal(["a", "b"]).unwrap(), &automaton);
    }

    #[test]
    fn a_deterministic_automaton_has_the_opposite_bound_too(
        system in random::systems(),
        automaton in prop_oneof![random::counter_automata(Semantics::Sup, 2, true), random::counter_automata(Semantics::Inf, 2, true)],
    ) {
        let analysis = Analysis::new(&system);
        let (sup, inf) = (analysis.sup(&automaton).unwrap(), analysis.inf(&automaton).unwrap());
        assert_explained(&analysis, &automaton, &sup, true);
        assert_explained(&analysis, &automaton, &inf, false);
        for word in oracle::behaviours(&system, 8, 30) {
            let value = automaton.value_on(&word, &Limits::new()).unwrap();
            prop_assert!(inf.value() <= value && value <= sup.value(), "{word} has {value}");
        }
    }
}

#[test]
fn the_opposite_bound_of_a_nondeterministic_automaton_is_refused() {
    let automaton = cltl_translate::translate(&crate::formula("F G F<= a")).unwrap();
    let error = compute_sup_bound(&Automaton::universal(["a"]).unwrap(), &automaton).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Question);
    assert!(error.to_string().contains("deterministic"), "{error}");
}

#[test]
fn a_second_initial_state_is_nondeterminism_too() {
    let mut builder = Automaton::builder(["a"]);
    builder.set_semantics(Semantics::Inf);
    for guard in ["a", "!a"] {
        let state = builder.add_state();
        builder.add_initial(state);
        builder.add_edge(state, cltl_automata::Label::new(builder.guard(guard).unwrap()), state);
    }
    let error =
        compute_sup_bound(&Automaton::universal(["a"]).unwrap(), &builder.build().unwrap()).unwrap_err();
    assert!(error.to_string().contains("several initial states"), "{error}");
}
