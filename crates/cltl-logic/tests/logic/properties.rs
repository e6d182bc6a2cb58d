//! Evaluation and the transformations, against the definitions.

use std::collections::HashSet;

use cltl_logic::{Formula, Level, Logic, Value, View, Word};
use proptest::prelude::*;

use crate::generate::{config, formulas, words};
use crate::{formula, naive};

fn holds(formula: &Formula, word: &Word, n: u64) -> bool {
    naive::truth(formula, word, n)[0]
}

fn is_normal(formula: &Formula) -> bool {
    formula.subformulas().iter().all(|part| match part.view() {
        View::Not(operand) => matches!(operand.view(), View::Proposition(_)),
        View::Implies(..) | View::Iff(..) | View::Xor(..) => false,
        _ => true,
    })
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn truth_follows_the_definitions(f in formulas(), u in words(3), n in 0..5_u64) {
        prop_assert_eq!(f.holds_on(&u, n)?, holds(&f, &u, n));
    }

    #[test]
    fn values_are_the_extreme_bounds_that_hold(f in formulas(), u in words(3)) {
        // Well past the longest word, so that the evaluator's own cut-off is tested.
        let bounds: Vec<u64> = (0..=30).filter(|&n| holds(&f, &u, n)).collect();
        if f.logic()? != Some(Logic::MoreThan) {
            prop_assert_eq!(f.cost_on(&u)?, bounds.first().map_or(Value::Infinite, |&n| Value::Finite(n)));
        }
        if f.logic()? != Some(Logic::AtMost) {
            let level = bounds.last().map_or(Level::None, |&n| if n == 30 { Level::Infinite } else { Level::Finite(n) });
            prop_assert_eq!(f.level_on(&u)?, level);
        }
    }

    #[test]
    fn the_normal_form_is_normal_and_holds_at_the_same_bounds(f in formulas(), u in words(3), n in 0..4_u64) {
        prop_assert!(is_normal(&f.nnf()));
        prop_assert_eq!(f.nnf().nnf(), f.nnf());
        prop_assert_eq!(f.nnf().logic()?, f.logic()?);
        prop_assert_eq!(naive::truth(&f.nnf(), &u, n), naive::truth(&f, &u, n));
    }

    #[test]
    fn the_dual_holds_at_exactly_the_other_bounds(f in formulas(), u in words(3), n in 0..4_u64) {
        prop_assert!(is_normal(&f.dual()));
        prop_assert_eq!(f.dual().logic()?, f.logic()?.map(Logic::dual));
        prop_assert_eq!(f.nnf().dual().dual(), f.nnf());
        prop_assert_ne!(holds(&f.dual(), &u, n), holds(&f, &u, n));
    }

    #[test]
    fn a_cost_is_one_more_than_the_level_of_the_negation(f in formulas(), u in words(3)) {
        let f = if f.logic()? == Some(Logic::MoreThan) { !f } else { f };
        prop_assert_eq!(f.cost_on(&u)?, f.dual().level_on(&u)?.dual_cost());
    }

    #[test]
    fn the_unfolding_is_plain_ltl_for_one_bound(f in formulas(), u in words(3), n in 0..4_u64) {
        let unfolded = f.unfold(n)?;
        prop_assert!(!unfolded.has_cost());
        prop_assert_eq!(holds(&unfolded, &u, 0), holds(&f, &u, n));
    }

    #[test]
    fn a_printed_formula_parses_back(f in formulas(), name in "(?s).{0,4}|[FGXUMV.01a_]{1,3}|True|xor|cycle|wait|always|until|not|AG") {
        let odd = Formula::proposition(name);
        let f = odd.clone().until(f).release(odd.clone().next()) & odd;
        prop_assert_eq!(formula(&f.to_text()?), f);
    }

    #[test]
    fn a_printed_word_parses_back(u in words(2), names in proptest::collection::hash_set("(?s).{0,3}|[FU1]|false|cycle", 3)) {
        let mut names = Vec::from_iter(names);
        names.sort();
        let u = Word::new(names, u.prefix().into(), u.cycle().into())?;
        prop_assert_eq!(u.to_string().parse::<Word>()?, u);
    }

    #[test]
    fn subformulas_come_once_each_and_after_their_operands(f in formulas()) {
        let mut seen = HashSet::new();
        for part in f.subformulas() {
            prop_assert!(part.operands().all(|operand| seen.contains(operand)));
            prop_assert!(seen.insert(part));
        }
        prop_assert_eq!(f.subformulas().pop(), Some(f));
    }

    #[test]
    fn formulas_are_equal_when_their_texts_are(f in formulas(), g in formulas()) {
        prop_assert_eq!(f == g, f.to_string() == g.to_string());
    }

    #[test]
    fn any_text_parses_or_is_refused_at_a_place(
        text in r#"(a|b1|[FGXUR]|[()\[\]{}",;:!&|#\\ \n\r015é≤“+*@?-]|->|<=|>|=|count|next|until|cycle|/\*|\PC){0,12}"#
    ) {
        let errors = [text.parse::<Formula>().err(), text.parse::<Word>().err(), cltl_logic::parse_formulas(&text).err()];
        for error in errors.into_iter().flatten() {
            prop_assert!(error.place().is_some(), "{}", error);
        }
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn truth_follows_the_definitions_at_every_position_of_long_words(
        f in formulas(), u in words(90), n in prop_oneof![0..4_u64, 0..150_u64]
    ) {
        let mut shifted = f.clone();
        for (position, expected) in naive::truth(&f, &u, n).into_iter().enumerate() {
            prop_assert_eq!(shifted.holds_on(&u, n)?, expected, "at {}", position);
            shifted = shifted.next();
        }
    }
}
