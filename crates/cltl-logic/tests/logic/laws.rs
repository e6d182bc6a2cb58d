//! Laws of the small value types.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use cltl_logic::{Definitions, Error, Formula, FormulaLine, Letter, Level, Logic, Value, Word};
use quickcheck::{Gen, QuickCheck, Testable};

fn check(law: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(200, 1)).tests(500).quickcheck(law);
}

fn value(n: Option<u64>) -> Value {
    n.map_or(Value::Infinite, Value::Finite)
}

#[test]
fn a_cost_and_its_dual_level_determine_each_other() {
    check((|n| value(n).dual_level().dual_cost() == value(n)) as fn(_) -> _);
}

#[test]
fn duality_keeps_the_order() {
    check(
        (|a, b| value(a).cmp(&value(b)) == value(a).dual_level().cmp(&value(b).dual_level()))
            as fn(_, _) -> _,
    );
}

#[test]
fn the_reported_level_is_the_cost_less_one_and_at_least_zero() {
    check(
        (|n: Option<u64>| value(n).dual_level().value().finite() == n.map(|n| n.saturating_sub(1)))
            as fn(_) -> _,
    );
}

#[test]
fn infinity_is_above_every_number_and_no_level_is_below() {
    check((|n| Value::Finite(n) < Value::Infinite && Level::None < Level::Finite(n)) as fn(_) -> _);
}

#[test]
fn a_letter_is_a_set_of_indices() {
    fn law(writes: Vec<(u8, bool)>) -> bool {
        let (mut letter, mut set) = (Letter::new(), BTreeSet::new());
        for (index, value) in writes.into_iter().map(|(index, value)| (usize::from(index), value)) {
            letter.set(index, value);
            let _ = if value { set.insert(index) } else { set.remove(&index) };
        }
        letter.ones().eq(set.iter().copied())
            && (0..400).all(|index| letter.get(index) == set.contains(&index))
    }
    check(law as fn(_) -> _);
}

#[test]
fn a_letter_forgets_an_index_that_was_set_and_cleared() {
    fn law(bits: Vec<bool>, beyond: u8) -> bool {
        let letter: Letter = bits.iter().copied().collect();
        let mut touched = letter.clone();
        touched.set(bits.len() + usize::from(beyond), true);
        touched.set(bits.len() + usize::from(beyond), false);
        let hasher = RandomState::new();
        touched == letter && hasher.hash_one(&touched) == hasher.hash_one(&letter)
    }
    check(law as fn(_, _) -> _);
}

#[test]
fn values_and_logics_print_as_in_the_manual() {
    assert_eq!(format!("{} {:>4} {}", Value::Finite(3), Value::Infinite, Level::None), "3  inf none");
    assert_eq!(format!("{} {}", Logic::AtMost, Logic::AtMost.dual()), "LTL<= LTL>");
}

const _: () = {
    const fn shareable<T: Send + Sync + Clone + std::fmt::Debug>() {}
    shareable::<(Formula, Word, Letter, Error, Definitions, FormulaLine)>();
};
