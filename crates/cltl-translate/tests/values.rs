//! Automata give every word the value that the definitions give it.

mod support;

use cltl_translate::{Options, translate, translate_with};
use proptest::prelude::*;
use support::{assert_exact, config, formulas, words};

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_bare_tableau_is_exact(formula in formulas(3), words in words()) {
        assert_exact(&translate_with(&formula, &Options::unreduced()).unwrap(), &formula, &words);
    }

    #[test]
    fn the_reduced_automaton_is_exact(formula in formulas(4), words in words()) {
        assert_exact(&translate(&formula).unwrap(), &formula, &words);
    }
}
