//! Seeded random formulas and words over the propositions `a`, `b` and `c`.

use cltl_logic::{Formula, Letter, Word};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

/// Formulas of either logic, and plain LTL, with every operator.
pub(crate) fn formulas() -> impl Strategy<Value = Formula> {
    let leaf = prop_oneof![1 => any::<bool>().prop_map(Formula::constant), 8 => "[abc]".prop_map(Formula::proposition)];
    leaf.prop_recursive(5, 40, 2, |inner| {
        (0..21, inner.clone(), inner).prop_map(|(op, a, b)| {
            let fallback = a.clone();
            let built = match op {
                0 => !a,
                1 => a.next(),
                2 => a.eventually(),
                3 => a.always(),
                4 => a & b,
                5 => a | b,
                6 => a.implies(b),
                7 => a.iff(b),
                8 => a.xor(b),
                9 => a.until(b),
                10 => a.release(b),
                11 => a.weak_until(b),
                12 => a.strong_release(b),
                13 | 14 => a.cost_until(b),
                15 | 16 => a.cost_release(b),
                17 | 18 => a.cost_eventually(),
                _ => a.cost_always(),
            };
            if built.logic().is_ok() { built } else { fallback }
        })
    })
}

/// Words made of runs of up to `run` equal letters, so that long waits are common.
pub(crate) fn words(run: usize) -> impl Strategy<Value = Word> {
    let letters = |runs| {
        vec((any::<[bool; 3]>(), prop_oneof![Just(1), 1..=run]), runs).prop_map(|runs| {
            runs.into_iter()
                .flat_map(|(bits, count)| vec![Letter::from_iter(bits); count])
                .collect::<Vec<_>>()
        })
    };
    (letters(0..5), letters(1..5)).prop_map(|(prefix, cycle)| {
        Word::new(["a", "b", "c"].map(String::from).into(), prefix, cycle).unwrap()
    })
}
