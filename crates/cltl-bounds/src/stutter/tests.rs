//! `p`, `q` and `r` are state propositions, and `e` and `f` are events.

use cltl_logic::{Formula, Letter, Word, patterns};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::ignores_invisible_steps;

const NAMES: [&str; 5] = ["p", "q", "r", "e", "f"];

fn is_accepted(formula: &Formula) -> bool {
    ignores_invisible_steps(formula, |name| matches!(name, "e" | "f"))
}

fn parse(text: &str) -> Formula {
    text.parse().unwrap()
}

#[test]
fn the_usual_questions_and_their_negations_are_accepted() {
    let mut texts: Vec<String> = [
        "p",
        "G(p -> (q U r) W !p) <-> F G q",
        "G(e -> F f)",
        "G F e",
        "F G !e",
        "G !(e & p)",
        "!e U f",
        "G(e -> X(!e W f))",
        "G F p -> G F e",
        "G F(e | !p)",
        "G(p -> X p)",
        "p U fall(p)",
        "rises(p | q)",
        "G(e -> F<= true)",
    ]
    .map(String::from)
    .into();
    for counted in ["e", "e | f", "e & p", "rise(r)", "fall(r)", "rise(r) | e"] {
        texts.push(format!("count({counted})"));
        for end in ["q", "!q", "f", "rise(q)", "q | f", "f & !q"] {
            texts.extend(["count_until", "count_until_weak"].map(|name| format!("{name}({counted}, {end})")));
            for start in ["p", "!p", "e", "fall(p)", "p & e"] {
                texts.extend(
                    ["between", "between_weak"].map(|name| format!("{name}({counted}, {start}, {end})")),
                );
                texts.push(format!("bypass({start}, {end}, r)"));
            }
        }
    }
    for formula in texts.iter().map(|text| parse(text)) {
        assert!(
            is_accepted(&formula) && is_accepted(&!&formula) && is_accepted(&formula.dual()),
            "{formula}"
        );
    }
}

#[test]
fn what_an_idle_letter_changes_is_refused() {
    // The second word is the first with idle letters.
    for (text, word, slower) in [
        ("wait(p, q)", "p; cycle{q}", "p; p; cycle{q}"),
        ("wait(e, f)", "e; cycle{f}", "e; 1; cycle{f}"),
        ("longest(p)", "p; cycle{1}", "p; p; cycle{1}"),
        ("longest(e)", "e; e; cycle{1}", "e; 1; e; cycle{1}"),
        ("count(p)", "p; cycle{1}", "p; p; cycle{1}"),
        ("count(!e)", "cycle{e}", "1; cycle{e}"),
        ("rises(e)", "e; e; cycle{1}", "e; 1; e; cycle{1}"),
        ("bypass(p, q, e)", "p&e; e; cycle{q}", "p&e; 1; e; cycle{q}"),
        ("between(e, !f, q)", "e&f; cycle{q}", "1; e&f; cycle{q}"),
        ("between(e, p, !f)", "p&e&f; e&f; cycle{1}", "p&e&f; 1; e&f; cycle{1}"),
        ("G> p", "p; cycle{1}", "p; p; cycle{1}"),
        ("e", "cycle{e}", "1; cycle{e}"),
        ("X p", "1; cycle{p}", "1; 1; cycle{p}"),
        ("rise(p)", "1; cycle{p}", "1; 1; cycle{p}"),
        ("F[0:1] p", "1; cycle{p}", "1; 1; cycle{p}"),
        ("G(p -> e)", "cycle{p&e}", "p; cycle{p&e}"),
        ("G(e -> X f)", "e; cycle{f}", "e; 1; cycle{f}"),
        ("G(e -> X X p)", "e; 1; cycle{p}", "e; 1; 1; cycle{p}"),
        ("G F !e", "cycle{e}", "cycle{1; e}"),
        ("p U e", "p; cycle{e}", "p; 1; cycle{e}"),
        ("e U p", "e; cycle{p}", "1; e; cycle{p}"),
    ] {
        let formula = parse(text);
        let value = |word: &str| formula.value_on(&word.parse().unwrap()).unwrap();
        assert_ne!(value(word), value(slower), "{text}");
        assert!(!is_accepted(&formula) && !is_accepted(&!&formula), "{text}");
    }
}

#[test]
fn deep_formulas_need_no_stack() {
    let nested = |depth, start: &str| (0..depth).fold(parse(start), |inner, _| parse("p").until(!inner));
    assert!(is_accepted(&nested(100_000, "q")) && is_accepted(&nested(100, "F e")));
    assert!(!is_accepted(&nested(100_000, "e")));
}

fn formulas() -> impl Strategy<Value = Formula> {
    let leaf = select(&["p", "q", "!p", "r", "e", "!e", "f", "!f", "rise(p)", "!fall(q)", "true"][..]);
    leaf.prop_map(parse).prop_recursive(4, 16, 2, |inner| {
        (0..18, inner.clone(), inner).prop_map(|(operator, a, b)| {
            let built = match operator {
                0 => !&a,
                1 => a.clone().next(),
                2 => a.clone().eventually(),
                3 => a.clone().always(),
                4 => &a & b,
                5 => &a | b,
                6 => a.clone().implies(b).always(),
                7 => a.clone().iff(b),
                8 => a.clone().xor(b),
                9 => a.clone().until(b),
                10 => a.clone().release(b),
                11 => a.clone().weak_until(b),
                12 => a.clone().strong_release(b),
                13 | 14 => a.clone().cost_until(b),
                15 | 16 => a.clone().cost_release(b),
                _ => patterns::count_until_weak(a.clone(), b),
            };
            if built.logic().is_ok() { built } else { a }
        })
    })
}

/// A lasso, and the same with idle letters. The cycle is unrolled once, so that its rounds can differ.
fn words() -> impl Strategy<Value = [Word; 2]> {
    let letters = |count| vec((any::<[bool; 5]>(), select(&[0, 0, 1, 2][..]), 0..3_usize), count);
    (letters(0..5), letters(1..4)).prop_map(|(prefix, cycle)| {
        [0, 1].map(|slowness| {
            let spell = |letters: &[([bool; 5], usize, usize)], is_first_round: bool| -> Vec<Letter> {
                let blocks = letters.iter().flat_map(|&(letter, first, later)| {
                    let idle = [letter[0], letter[1], letter[2], false, false];
                    std::iter::repeat_n(idle, slowness * if is_first_round { first } else { later })
                        .chain([letter])
                });
                blocks.map(Letter::from_iter).collect()
            };
            let prefix = [spell(&prefix, true), spell(&cycle, true)].concat();
            Word::new(NAMES.map(String::from).into(), prefix, spell(&cycle, false)).unwrap()
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_local_rejects: u32::MAX,
        cases: 8 * ProptestConfig::default().cases,
        ..ProptestConfig::default()
    })]

    #[test]
    fn idle_letters_change_no_formula_that_is_accepted(
        formula in formulas().prop_filter("refused, or blind by its syntax", |formula| {
            let text = formula.to_string();
            is_accepted(formula) && text.contains(['e', 'f', 'X', '<', '>'])
        }),
        words in vec(words(), 6),
    ) {
        for [word, slower] in words {
            for n in 0..4 {
                prop_assert_eq!(formula.holds_on(&word, n)?, formula.holds_on(&slower, n)?, "at {} on {}", n, slower);
            }
        }
    }
}
