//! Simplification keeps the truth of a formula at every bound.

mod support;

use cltl_logic::{Formula, Word};
use cltl_translate::{simplify, translate};
use proptest::prelude::*;
use support::{assert_exact, at_most_formulas, config, formulas, parse, words};

/// An instance of each rule, over the variables `x`, `y` and `z`, and what it becomes.
const RULES: &[(&str, &str)] = &[
    ("X G F x", "G F x"),
    ("x U F y", "F y"),
    ("x U<= F y", "F y"),
    ("F(x R F y)", "x R F y"),
    ("F X x", "X F x"),
    ("F(x M y)", "F(x & y)"),
    ("F(x & G F y)", "G F y & F x"),
    ("F(x | G F y)", "G F y | F x"),
    ("F(x U y)", "F y"),
    ("F(x U<= y)", "F y"),
    ("F(x | X G y)", "F(x | G y)"),
    ("F(x | G(y | G z))", "F(x | G z | G y)"),
    ("F(x W y)", "F(y | G x)"),
    ("F(x | (y U<= z))", "F(x | z)"),
    ("F G(x & X y)", "F G(x & y)"),
    ("F G(x | F y)", "G F y | F G x"),
    ("F G(x & F y)", "G F y & F G x"),
    ("F G(x | G y)", "F(G y | G x)"),
    ("true U<= x", "F x"),
    ("(x | !a) U<= (a | y)", "F(a | y)"),
    ("(x | !a) U (a | y)", "F(a | y)"),
    ("(x | !a) W (a | y)", "true"),
    ("X x U X y", "X(x U y)"),
    ("X x W X y", "X(x W y)"),
    ("X x U<= X y", "X(x U<= y)"),
    ("x U (y | F z)", "F z | (x U y)"),
    ("x U (y & G F z)", "G F z & (x U y)"),
    ("(x & y) U y", "y"),
    ("(x & y) W y", "y"),
    ("(x & y) U (x U z)", "x U z"),
    ("G F x U y", "y | (G F x & F y)"),
    ("x W F y", "F y | G x"),
    ("G x W y", "y | G x"),
    ("x U (y | G x)", "x W y"),
    ("x U ((x & y) U z)", "x U z"),
    ("x W ((x & y) W z)", "x W z"),
    ("((x & z) U y) U z", "y U z"),
    ("(x U (y & z)) U z", "z | (x U (y & z))"),
    ("x | F x", "F x"),
    ("(x U y) | (x U<= y)", "x U<= y"),
    ("(x U<= y) | F y", "F y"),
    ("((x & z) U<= y) | (x U<= (y | z))", "x U<= (y | z)"),
    ("(x M y) | (y U x)", "y U x"),
    ("(x R y) | (y W x)", "y W x"),
    ("G !a | F(a | x)", "true"),
    ("x | X F x", "F x"),
    ("(x U y) | G x", "x W y"),
    ("X x | X y", "X(x | y)"),
    ("G F x | G F y", "G F(x | y)"),
    ("F x | F y", "F(x | y)"),
    ("(x U y) | (x W z)", "x W (y | z)"),
    ("(x U<= y) | (x U<= z)", "x U<= (y | z)"),
    ("(x M z) | (y M z)", "(x | y) M z"),
    ("(x M z) | (y R z)", "(x | y) R z"),
    // Laws of `U` that fail for `U<=`.
    ("(x & y) U<= y", "(x & y) U<= y"),
    ("x U<= (x U<= y)", "x U<= (x U<= y)"),
    ("(x U<= z) & (y U<= z)", "(x U<= z) & (y U<= z)"),
];

fn assert_same_truth(formula: &Formula, words: &[Word]) {
    let simple = simplify(formula).unwrap();
    for (word, bound) in words.iter().flat_map(|word| [0, 1, 2, 3, 100].map(|bound| (word, bound))) {
        assert_eq!(
            simple.holds_on(word, bound).unwrap(),
            formula.holds_on(word, bound).unwrap(),
            "{formula} became {simple}: {word} at {bound}"
        );
    }
}

#[test]
fn each_rule_and_its_dual_apply() {
    for &(before, after) in RULES {
        let (before, after) = (parse(before), parse(after));
        assert_eq!(simplify(&before).unwrap(), after, "{before}");
        assert_eq!(simplify(&!&before).unwrap(), after.dual(), "the dual of {before}");
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn each_rule_holds_over_and_under_cost_operators(
        parts in prop::array::uniform3(at_most_formulas(1, true)),
        context in prop::sample::select(&["#", "F<= #", "# U<= c", "G(b U<= #)"][..]),
        words in words(),
    ) {
        for (rule, _) in RULES {
            let fill = |text: String, (name, part)| text.replace(name, &format!("({part})"));
            let formula = parse(&['x', 'y', 'z'].into_iter().zip(&parts).fold(context.replace('#', &format!("({rule})")), fill));
            assert_same_truth(&formula, &words);
            assert_same_truth(&!formula, &words);
        }
    }

    #[test]
    fn terms_that_ignore_prefixes_may_be_checked_late(parts in prop::array::uniform3(at_most_formulas(1, true)), words in words()) {
        let [x, y, z] = parts.map(|part| format!("({part})"));
        for text in [format!("F{x} & G F{y} & F G{z}"), format!("F{x} | G F{y} | X F{z}"), format!("(F G{x} | G F{y}) & F G{z}"), format!("F{x} & F G{y}"), format!("F G{x} & G F{y} | G F{z}")] {
            assert_exact(&translate(&parse(&text)).unwrap(), &parse(&text), &words);
        }
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn simplification_keeps_the_truth_at_every_bound(formula in formulas(5), words in words()) {
        assert_same_truth(&formula, &words);
    }
}
