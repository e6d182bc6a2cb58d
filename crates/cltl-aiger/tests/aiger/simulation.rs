//! On random circuits, the cone with its classes of inputs agrees with simulating everything.

use std::collections::BTreeSet;

use cltl_aiger::Circuit;
use cltl_automata::{Focus, Steps, System};
use cltl_bounds::{Analysis, Question, Weights};
use proptest::prelude::*;
use proptest::sample::select;

use crate::plain::circuits;
use crate::{circuit, formula, seeded};

const FORMULAS: &[&str] = &[
    "longest(o0)",
    "longest(o0 & !o1)",
    "wait(o0, o1)",
    "count(o2)",
    "between_weak(o0, o1, o2)",
    "F<= (o0 & X !o1)",
    "G F<= o0 & G F<= o1",
    "F G (o0 -> X o2)",
    "G(o0 -> G> o1)",
];
const ASSUMPTIONS: &[&str] = &["true", "true", "G F o2", "G(o1 -> F[0:2] o2)"];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn bounds_are_those_of_plain_simulation(
        plain in circuits(0..5, 0..6),
        text in select(FORMULAS),
        assumption in select(ASSUMPTIONS),
        ascii in any::<bool>(),
    ) {
        let read = if ascii { circuit(&plain.ascii()) } else { plain.circuit() };
        let (measure, assumption) = (formula(text), formula(assumption));
        let questions = || [Question::sup(&measure), Question::inf(&measure)];
        let expected = Analysis::new(&plain).assume(assumption.clone()).bounds(questions()).unwrap();
        let analysis = Analysis::new(&read).assume(assumption);
        for (bound, expected) in analysis.bounds(questions()).unwrap().iter().zip(&expected) {
            prop_assert_eq!((bound.value(), bound.is_vacuous()), (expected.value(), expected.is_vacuous()));
            if bound.witness().is_some() {
                analysis.verify(&measure, bound).unwrap();
            }
        }
    }

    #[test]
    fn a_bus_weighs_as_its_bits_do(plain in circuits(0..5, 0..6)) {
        let (circuit, measure) = (plain.clone().bus('o', 0, 2, "delay").circuit(), formula("longest(o2)"));
        let cases = [("o0 & o1", 3), ("o1", 2), ("o0", 1), ("true", 0)];
        let by_bits = cases.into_iter().fold(Weights::new(), |all, (bits, n)| all.when(formula(bits), n));
        let by_bus = Weights::new().quantity_when(formula("true"), "delay");
        let expected = Analysis::new(&plain).weights(by_bits).sup(&measure).unwrap().value();
        prop_assert_eq!(Analysis::new(&circuit).weights(by_bus).sup(&measure).unwrap().value(), expected);
    }

    #[test]
    fn exploring_counts_the_states_of_all_latches(plain in circuits(0..5, 0..7)) {
        let (found, expected) = (Analysis::new(&plain.circuit()).explore(), Analysis::new(&plain).explore());
        let (found, expected) = (found.unwrap(), expected.unwrap());
        prop_assert_eq!((found.states(), found.deadlocks()), (expected.states(), expected.deadlocks()));
    }

    #[test]
    fn with_no_focus_each_valuation_is_a_step(plain in circuits(0..5, 1..5)) {
        let count = plain.latches.len();
        let plain = plain.bus('l', 0, count, "state");
        let circuit = &plain.circuit();
        let starts: BTreeSet<_> = circuit.initial_states().iter().map(|state| latches(circuit, state)).collect();
        prop_assert_eq!(starts, BTreeSet::from_iter(plain.initial_states()));
        for state in circuit.initial_states() {
            let mut steps = Steps::new();
            circuit.successors(&state, &mut steps).unwrap();
            let mut found: Vec<_> = steps.targets().map(|next| latches(circuit, next)).collect();
            let mut expected: Vec<_> = plain.cycles(latches(circuit, &state)).map(|cycle| cycle.2).collect();
            found.sort_unstable();
            expected.sort_unstable();
            prop_assert_eq!(found, expected);
        }
    }
}

fn latches(circuit: &Circuit, state: &[u8]) -> u32 {
    circuit.expression("state").unwrap().value(state, None).unwrap() as u32
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Enough inputs that their order is chosen by trial.
    #[test]
    fn each_class_of_inputs_is_one_step(plain in circuits(11..14, 6..9)) {
        let count = plain.latches.len();
        let mut plain = plain.bus('l', 0, count, "state");
        plain.fairness.clear();
        for input in 0..plain.inputs {
            let (next, other) = (plain.latches[input % count].0, plain.outputs[input % 3]);
            plain.latches[input % count].0 = plain.choose(plain.input(input), next, other ^ 1);
        }
        let focus = Focus::new(["o0"]).with_quantities(["o1 + 2 * o2"]).keeping_states(true);
        let circuit = plain.circuit().observing(&focus).unwrap();
        let outputs = circuit.expression("o0 + 2 * o1 + 4 * o2").unwrap();
        let state = &circuit.initial_states()[0];
        let mut steps = Steps::new();
        circuit.successors(state, &mut steps).unwrap();
        let mut found: Vec<_> = (steps.actions().iter().zip(steps.targets()))
            .map(|(inputs, next)| (outputs.value(state, Some(inputs)).unwrap(), latches(&circuit, next)))
            .collect();
        found.sort_unstable();
        let number = |values: &[bool]| plain.outputs.iter().rev().fold(0, |sum, &bit| 2 * sum + i64::from(values[bit]));
        let expected: BTreeSet<_> =
            plain.cycles(latches(&circuit, state)).map(|(_, values, next)| (number(&values), next)).collect();
        prop_assert_eq!(found, Vec::from_iter(expected));
    }
}
