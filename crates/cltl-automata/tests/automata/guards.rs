//! Guards against their truth tables.

use std::hash::{BuildHasher, RandomState};

use cltl_automata::{Automaton, Guard, Limit};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::generate::config;
use crate::letter;

const NAMES: [&str; 4] = ["a", "b", "c", "d"];
const COLUMNS: [u16; 4] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];

fn table(guard: &Guard) -> u16 {
    (0..16).fold(0, |table, bits| table | u16::from(guard.allows(&letter(bits))) << bits)
}

fn from_table(table: u16) -> Guard {
    let minterm = |bits: usize| {
        let literals = (0..4).map(|index| Guard::literal(index, bits >> index & 1 == 1).unwrap());
        literals.reduce(|all, literal| all.and(&literal).unwrap()).unwrap()
    };
    let minterms = (0..16).filter(|bits| table >> bits & 1 == 1).map(minterm);
    minterms.fold(Guard::constant(false), |any, minterm| any.or(&minterm).unwrap())
}

fn read(text: &str) -> Guard {
    Automaton::builder(NAMES).guard(text).unwrap()
}

pub(crate) fn guards() -> impl Strategy<Value = (Guard, u16)> {
    let literal = (0..4usize, any::<bool>()).prop_map(|(index, value)| {
        (Guard::literal(index, value).unwrap(), if value { COLUMNS[index] } else { !COLUMNS[index] })
    });
    literal.prop_recursive(5, 30, 2, |inner| {
        (0..5, inner.clone(), inner).prop_map(|(operator, a, b)| match operator {
            0 => (a.0.negated().unwrap(), !a.1),
            1 | 2 => (a.0.and(&b.0).unwrap(), a.1 & b.1),
            _ => (a.0.or(&b.0).unwrap(), a.1 | b.1),
        })
    })
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn operators_follow_their_truth_tables((guard, expected) in guards()) {
        prop_assert_eq!(table(&guard), expected);
        prop_assert_eq!((guard.is_false(), guard.is_true()), (expected == 0, expected == u16::MAX));
    }

    #[test]
    fn guards_are_equal_exactly_when_they_allow_the_same_letters((guard, expected) in guards(), bit in 0..16u32) {
        let hasher = RandomState::new();
        prop_assert_eq!(&guard, &from_table(expected));
        prop_assert_eq!(hasher.hash_one(&guard), hasher.hash_one(from_table(expected)));
        prop_assert_ne!(guard, from_table(expected ^ 1u16 << bit));
    }

    #[test]
    fn the_text_reads_back_and_has_no_product_to_spare(expected: u16) {
        let text = from_table(expected).to_text(|index| NAMES[index].to_owned()).unwrap();
        prop_assert_eq!(table(&read(&text)), expected);
        let products: Vec<_> = text.split(" | ").map(|product| table(&read(product))).collect();
        for dropped in 0..products.len() {
            let others = products.iter().enumerate().filter(|other| other.0 != dropped);
            prop_assert!(expected == 0 || others.fold(0, |any, other| any | other.1) != expected, "{}", text);
        }
    }

    #[test]
    fn a_cube_equals_the_conjunction_of_its_literals(mut literals in vec((0..4usize, any::<bool>()), 0..6)) {
        let column = |&(index, value): &(usize, bool)| if value { COLUMNS[index] } else { !COLUMNS[index] };
        let expected = literals.iter().map(column).fold(u16::MAX, |all, column| all & column);
        prop_assert_eq!(Guard::cube(&mut literals).unwrap(), from_table(expected));
    }
}

#[test]
fn every_boolean_connective_can_be_written() {
    let [a, b, c, _] = COLUMNS;
    assert_eq!(table(&read("(a -> b) xor !(b <-> c)")), (!a | b) ^ (b ^ c));
}

#[test]
fn a_guard_over_a_hundred_propositions_needs_no_loop_over_letters() {
    let clause = |index: usize| Guard::literal(2 * index, true)?.or(&Guard::literal(2 * index + 1, true)?);
    let guard = (0..50).try_fold(Guard::constant(true), |all, index| all.and(&clause(index)?)).unwrap();
    assert!(guard.allows(&(0..100).map(|index| index % 2 == 1).collect()) && !guard.allows(&letter(255)));
    assert_eq!(guard.to_text(|index| index.to_string()).unwrap_err().limit(), Limit::Capacity);
    assert_eq!(format!("{guard:?}"), "Guard(100 nodes)");
}

#[test]
fn propositions_have_a_stated_limit() {
    assert!(Guard::literal(Guard::PROPOSITION_LIMIT - 1, true).is_ok());
    for index in [Guard::PROPOSITION_LIMIT, usize::MAX] {
        assert!(Guard::literal(index, true).unwrap_err().to_string().contains("4096"));
    }
}
