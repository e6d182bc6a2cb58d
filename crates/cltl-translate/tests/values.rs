//! Automata give every word the value that the definitions give it.

mod support;

use cltl_logic::{Formula, Level, Logic};
use cltl_translate::{Degeneralization, Limits, Options, Semantics, translate, translate_with};
use proptest::prelude::*;
use support::{
    accepts_silently, assert_exact, at_most_formulas, config, formulas, has_marks_on_states, options, parse,
    words,
};

/// The tableau of a few random formulas has thousands of states, which would only slow the tests down.
fn assert_exact_if_small(formula: &Formula, options: Options, words: &[cltl_logic::Word]) {
    match translate_with(formula, &options.limits(Limits::new().max_states(300))) {
        Ok(automaton) => assert_exact(&automaton, formula, words),
        Err(error) => assert!(error.is_limit(), "{formula}: {error}"),
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_bare_tableau_is_exact(formula in formulas(3), words in words()) {
        assert_exact_if_small(&formula, Options::unreduced(), &words);
    }

    #[test]
    fn the_reduced_automaton_is_exact(formula in formulas(4), words in words()) {
        assert_exact_if_small(&formula, Options::new(), &words);
    }

    #[test]
    fn any_choice_of_reductions_is_exact(formula in formulas(3), options in options(), words in words()) {
        assert_exact_if_small(&formula, options, &words);
    }

    #[test]
    fn demands_that_recur_are_exact(
        context in prop::sample::select(&["G(c -> #)", "G #", "F #", "G F #", "# U c", "# & X #", "G X #", "F G #"][..]),
        left in at_most_formulas(1, true),
        right in at_most_formulas(2, true),
        dual: bool,
        words in words(),
    ) {
        let operator = left.cost_until(right);
        let formula = parse(&context.replace('#', &format!("({})", if dual { !operator } else { operator })));
        assert_exact(&translate(&formula).unwrap(), &formula, &words);
    }

    #[test]
    fn the_level_is_infinite_when_a_run_observes_nothing(formula in at_most_formulas(4, true), words in words()) {
        let formula = !formula;
        let automaton = translate_with(&formula, &Options::new().logic(Logic::MoreThan)).unwrap();
        prop_assert_eq!(automaton.semantics(), Some(Semantics::Sup));
        for word in &words {
            prop_assert_eq!(accepts_silently(&automaton, word), formula.level_on(word).unwrap() == Level::Infinite);
        }
    }

    #[test]
    fn an_unfolded_formula_accepts_the_words_that_meet_the_bound(formula in formulas(3), bound in 0..4u64, words in words()) {
        let automaton = translate(&formula.unfold(bound).unwrap()).unwrap();
        for word in &words {
            prop_assert_eq!(automaton.accepts(word, &Limits::new()).unwrap(), formula.holds_on(word, bound).unwrap());
        }
    }

    #[test]
    fn stages_at_different_bounds_combine(
        x in at_most_formulas(1, false),
        y in at_most_formulas(1, false),
        bounds in any::<[u8; 2]>(),
        context in prop::sample::select(&["# & X @", "# | X @", "G(c -> #) & F @", "# U !@", "G(F[0:4] # | G[1:5] @)"][..]),
        dual: bool,
        words in words(),
    ) {
        let [first, second] = bounds.map(|bound| format!("({})", x.clone().cost_until(y.clone()).unfold(u64::from(bound % 3)).unwrap()));
        let formula = parse(&context.replace('#', &first).replace('@', &second));
        assert_exact_if_small(&if dual { !formula } else { formula }, Options::new(), &words);
    }

    #[test]
    fn degeneralization_leaves_one_set(formula in formulas(3), on_states: bool, words in words()) {
        let style = if on_states { Degeneralization::StateBased } else { Degeneralization::TransitionBased };
        let automaton = translate_with(&formula, &Options::new().degeneralize(style)).unwrap();
        prop_assert_eq!(automaton.acceptance().to_string(), "Inf(0)");
        prop_assert!(!on_states || has_marks_on_states(&automaton));
        assert_exact(&automaton, &formula, &words);
    }
}

#[test]
fn an_eventuality_is_not_lost_between_two_terms_that_imply_it() {
    let formula = parse("G X F a & G X((X X X b) R F a)");
    let words = ["cycle{!a}", "a; a; cycle{b}", "cycle{a; !a}"].map(|word| word.parse().unwrap());
    assert_exact(&translate_with(&formula, &Options::new().simplify(false)).unwrap(), &formula, &words);
}
