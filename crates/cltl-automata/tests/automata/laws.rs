//! Laws of the small value types.

use std::collections::BTreeSet;

use cltl_automata::{Actions, Counter, Mark, Marks};
use quickcheck::{Gen, QuickCheck, Testable};

use crate::{actions, mark};

fn check(law: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(40, 1)).tests(500).quickcheck(law);
}

fn both_forms(indices: Vec<u8>) -> (Marks, BTreeSet<Mark>) {
    let marks = indices.into_iter().map(|index| mark(usize::from(index) % Mark::LIMIT));
    (marks.clone().collect(), marks.collect())
}

#[test]
fn marks_hold_what_was_put_in_them() {
    fn law(indices: Vec<u8>) -> bool {
        let (marks, set) = both_forms(indices);
        marks.iter().eq(set.iter().copied())
            && (marks.len(), marks.is_empty()) == (set.len(), set.is_empty())
            && (0..Mark::LIMIT).map(mark).all(|mark| marks.contains(mark) == set.contains(&mark))
    }
    check(law as fn(_) -> _);
}

#[test]
fn operators_on_marks_are_those_of_sets() {
    fn law(left: Vec<u8>, right: Vec<u8>) -> bool {
        let ((a, first), (b, second)) = (both_forms(left), both_forms(right));
        (a | b).iter().eq(&first | &second)
            && (a & b).iter().eq(&first & &second)
            && (a - b).iter().eq(&first - &second)
            && a.contains_all(b) == first.is_superset(&second)
    }
    check(law as fn(_, _) -> _);
}

#[test]
fn the_first_sets_are_counted_from_zero_up_to_the_limit() {
    assert!((0..=64).all(|count| Marks::first(count).unwrap().iter().eq((0..count).map(mark))));
    assert!(Marks::first(65).is_err() && Mark::new(64).is_err() && Counter::new(64).is_err());
    assert!(Mark::new(usize::MAX).is_err() && Counter::new(usize::MAX).is_err());
}

fn spelled(calls: Vec<(u8, u8)>) -> Vec<String> {
    calls
        .into_iter()
        .map(|(kind, index)| format!("{}{}", ["r", "i", "o"][usize::from(kind % 3)], index % 64))
        .collect()
}

#[test]
fn the_order_and_repetition_of_actions_do_not_matter() {
    fn law(calls: Vec<(u8, u8)>) -> bool {
        let mut calls = spelled(calls);
        let forwards = calls.join(" ");
        calls.reverse();
        actions(&forwards) == actions(&format!("{0} {0}", calls.join(" ")))
    }
    check(law as fn(_) -> _);
}

#[test]
fn actions_report_and_print_just_what_was_asked() {
    fn law(calls: Vec<(u8, u8)>) -> bool {
        let calls = spelled(calls);
        let all = actions(&calls.join(" "));
        let agrees = |counter: Counter| {
            let asked = ["r", "i", "o"].map(|kind| calls.contains(&format!("{kind}{}", counter.index())));
            asked == [all.resets(counter), all.increments(counter), all.observes(counter)]
                && asked.contains(&true) == all.counters().any(|other| other == counter)
        };
        (0..Counter::LIMIT).map(|index| Counter::new(index).unwrap()).all(agrees)
            && actions(&all.to_string()) == all
    }
    check(law as fn(_) -> _);
    assert_eq!(Actions::default(), Actions::NONE);
}
