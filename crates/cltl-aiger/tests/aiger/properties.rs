//! Bad states and justice, as AIGER 1.9 defines them.

use std::collections::BTreeSet;

use cltl_aiger::Circuit;
use cltl_automata::System;
use cltl_bounds::{Analysis, Claim};
use proptest::prelude::*;

use crate::plain::{Plain, circuits};
use crate::{circuit, formula, seeded, spi};

/// Whether each property holds. All are asked for at once, and each counterexample is replayed.
fn verdicts(circuit: &Circuit, assumption: &str) -> Vec<bool> {
    let (properties, analysis) = (circuit.properties(), Analysis::new(circuit).assume(formula(assumption)));
    let verdicts = analysis.verdicts(properties.iter().map(Claim::property)).unwrap();
    for (property, verdict) in properties.iter().zip(&verdicts).filter(|(_, verdict)| !verdict.holds()) {
        analysis.verify_verdict(Claim::property(property), verdict).unwrap();
        crate::witnesses::waveform(circuit, verdict.witness().unwrap());
    }
    verdicts.iter().map(|verdict| verdict.holds()).collect()
}

fn reachable(plain: &Plain, from: Vec<u32>) -> BTreeSet<u32> {
    let (mut seen, mut pending) = (BTreeSet::new(), from);
    while let Some(state) = pending.pop() {
        if seen.insert(state) {
            pending.extend(plain.cycles(state).map(|(_, _, next)| next));
        }
    }
    seen
}

/// Whether some reachable state lies on a cycle through a step with each of `signals`.
fn recur(plain: &Plain, signals: &[usize]) -> bool {
    reachable(plain, plain.initial_states()).into_iter().any(|root| {
        let steps = reachable(plain, vec![root]).into_iter().flat_map(|state| plain.cycles(state));
        let inside: Vec<_> =
            steps.filter(|(_, _, next)| reachable(plain, vec![*next]).contains(&root)).collect();
        !inside.is_empty() && signals.iter().all(|&signal| inside.iter().any(|(_, values, _)| values[signal]))
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn verdicts_follow_the_definitions(plain in circuits(0..4, 0..5)) {
        let states = reachable(&plain, plain.initial_states());
        let is_reached = |bad: usize| states.iter().flat_map(|&state| plain.cycles(state)).any(|cycle| cycle.1[bad]);
        let mut expected: Vec<bool> = plain.bad.iter().map(|&bad| !is_reached(bad)).collect();
        expected.push(!recur(&plain, &[&plain.justice[0][..], &plain.fairness].concat()));
        prop_assert_eq!(verdicts(&plain.circuit(), "true"), expected);
    }
}

#[test]
fn a_bad_state_counts_though_the_constraints_fail_right_after_it() {
    // The latch becomes 1, which the constraint forbids.
    assert_eq!(verdicts(&circuit("aag 1 0 1 0 0 2 1\n2 1\n3\n2\n3\n"), "true"), [false, true]);
}

#[test]
fn a_bad_state_counts_though_no_run_is_fair() {
    assert_eq!(verdicts(&circuit("aag 1 1 0 0 0 1 0 1 1\n2\n2\n1\n2\n0\n"), "true"), [false, true]);
}

#[test]
fn a_bad_state_is_found_without_closing_a_cycle_of_the_circuit() {
    let mut plain = Plain::new(0, 40).counting();
    plain.bad = vec![(3..40).fold(plain.latch(2), |bad, index| plain.and(bad, plain.latch(index) ^ 1))];
    assert_eq!(verdicts(&plain.circuit(), "true"), [false]);
}

#[test]
fn an_assumption_excludes_a_bad_state_only_by_the_cycles_up_to_it() {
    // The latch follows the input, and is bad.
    let follower = circuit("aag 2 1 1 0 0 1\n2\n4 2\n4\n");
    assert_eq!(verdicts(&follower, "G !i0"), [true]);
    assert_eq!(verdicts(&follower, "G(l0 -> X !l0) & G F i0 & G F !l0"), [false]);
}

#[test]
fn outputs_are_bad_states_in_the_old_format_only() {
    let old = circuit("aag 1 1 0 2 0\n2\n2\n0\no1 never\n");
    assert!(old.outputs_are_bad_states());
    assert_eq!(old.properties().iter().map(|property| property.name()).collect::<Vec<_>>(), ["o0", "never"]);
    assert_eq!(verdicts(&old, "true"), [false, true]);
    let new = circuit("aag 1 1 0 1 0 1\n2\n2\n0\n");
    assert!(!new.outputs_are_bad_states());
    assert_eq!(verdicts(&new, "true"), [true]);
    assert!(circuit("aag 1 1 0 1 0 0 1\n2\n2\n2\n").properties().is_empty());
}

#[test]
fn a_formula_beside_a_bad_state_sees_only_real_behaviours() {
    // The input is bad, and the latch stays 0.
    let circuit = circuit("aag 2 1 1 0 0 1\n2\n4 4\n2\n");
    let (properties, stays) = (circuit.properties(), formula("G !l0"));
    let verdicts = Analysis::new(&circuit).verdicts([Claim::property(&properties[0]), Claim::every(&stays)]);
    assert_eq!(verdicts.unwrap().iter().map(|verdict| verdict.holds()).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn no_name_hides_a_property() {
    assert_eq!(verdicts(&circuit("aag 1 1 0 0 0 1\n2\n0\ni0 b0 fails(b0)\n"), "true"), [true]);
}

#[test]
fn the_assertions_of_the_manual_hold() {
    assert_eq!(verdicts(&spi(), "true"), [true, true]);
}
