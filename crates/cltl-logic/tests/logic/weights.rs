//! Positions that weigh other than 1.

use cltl_logic::{Level, Logic, Value, Word};
use proptest::prelude::*;

use crate::generate::{config, formulas, words};
use crate::{formula, naive, word};

fn weighted_words(run: usize) -> impl Strategy<Value = (Word, Vec<u64>)> {
    words(run).prop_flat_map(|u| {
        let letters = u.prefix().len() + u.cycle().len();
        (Just(u), proptest::collection::vec(0..4_u64, letters))
    })
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn truth_follows_the_definitions(f in formulas(), (u, weights) in weighted_words(30), n in 0..40_u64) {
        prop_assert_eq!(f.weighted_holds_on(&u, &weights, n)?, naive::weighted_truth(&f, &u, &weights, n)[0]);
    }

    #[test]
    fn values_are_the_extreme_bounds_that_hold(f in formulas(), (u, weights) in weighted_words(2)) {
        let far = weights.iter().sum::<u64>() + 5;
        let bounds: Vec<u64> = (0..=far).filter(|&n| naive::weighted_truth(&f, &u, &weights, n)[0]).collect();
        if f.logic()? != Some(Logic::MoreThan) {
            let cost = bounds.first().map_or(Value::Infinite, |&n| Value::Finite(n));
            prop_assert_eq!(f.weighted_cost_on(&u, &weights)?, cost);
        }
        if f.logic()? != Some(Logic::AtMost) {
            let level = bounds.last().map_or(Level::None, |&n| if n == far { Level::Infinite } else { Level::Finite(n) });
            prop_assert_eq!(f.weighted_level_on(&u, &weights)?, level);
        }
    }

    #[test]
    fn weights_of_one_change_nothing(f in formulas(), u in words(90)) {
        let ones = vec![1; u.prefix().len() + u.cycle().len()];
        prop_assert_eq!(f.weighted_value_on(&u, &ones)?, f.value_on(&u)?);
    }
}

#[test]
fn a_cycle_of_no_weight_adds_nothing_but_must_still_end() {
    let u = word("a; cycle{a}");
    assert_eq!(formula("G> a").weighted_level_on(&word("a; cycle{1}"), &[0, 9]), Ok(Level::None));
    assert_eq!(formula("F<= !a").weighted_cost_on(&u, &[5, 0]), Ok(Value::Infinite));
    assert_eq!(formula("longest(a)").weighted_cost_on(&word("cycle{a; 1}"), &[0, 9]), Ok(Value::Finite(0)));
}

#[test]
fn only_a_value_that_does_not_fit_is_an_overflow() {
    let (wait, u) = (formula("F<= b"), word("1; 1; cycle{b}"));
    assert_eq!(wait.weighted_cost_on(&u, &[u64::MAX - 1, 1, u64::MAX]), Ok(Value::Finite(u64::MAX)));
    assert!(wait.weighted_cost_on(&u, &[u64::MAX, 1, 0]).unwrap_err().to_string().contains("overflow"));
    assert_eq!(wait.weighted_holds_on(&u, &[u64::MAX, 1, 0], u64::MAX), Ok(false));
}

#[test]
fn each_letter_needs_one_weight() {
    let error = formula("F<= b").weighted_cost_on(&word("1; cycle{b}"), &[1]).unwrap_err();
    assert!(error.to_string().contains("2 letters"), "{error}");
}
