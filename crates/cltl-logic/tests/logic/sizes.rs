//! Deep, wide and long inputs get an answer or a short refusal, on a small stack.

use cltl_logic::{Definitions, Error, Formula, Letter, Value, Word, limits, parse_formulas};

use crate::{formula, refusal, word};

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[track_caller]
fn assert_limit(error: &Error, limit: u64) {
    let message = error.to_string();
    assert!(error.is_limit() && message.contains(&limit.to_string()) && message.len() < 500, "{message}");
}

#[test]
fn deep_formulas_parse_compare_print_evaluate_and_drop() {
    on_a_small_stack(|| {
        let deep = |before: &str, after: &str| format!("{}a{}", before.repeat(50_000), after.repeat(50_000));
        let wrappers = [
            ("(", ")"),
            ("X", ""),
            ("X\u{a0}(", ")"),
            ("!!", ""),
            ("a U ", ""),
            ("", " & a"),
            ("/**/ ", " "),
            ("/* /* */ ", ""),
            ("always ", ""),
            ("", " + a"),
            ("P->a + ", ""),
            ("(a * ", ")"),
        ];
        for (before, after) in wrappers {
            let f = formula(&deep(before, after));
            assert!(f == formula(&f.to_text().unwrap()));
            assert!(f.dual().dual() == f.nnf());
            assert!(format!("{f:?}").len() < 2000);
            assert_eq!(f.value_on(&word("cycle{a}")), Ok(Value::Finite(0)));
        }
    });
}

#[test]
fn long_tokens_need_no_stack_and_make_short_messages() {
    on_a_small_stack(|| {
        let long = |unit: &str| unit.repeat(200_000);
        assert_eq!(formula(&format!("\"{}\"", long("é"))).propositions(), [long("é")]);
        for expression in
            [format!("{}x{} > 0", long("(1 + "), long(")")), format!("{}0{}", long("a["), long("]"))]
        {
            assert_eq!(formula(&expression).propositions(), [expression]);
        }
        let unclosed = format!("{}a", long("("));
        for text in [
            format!("a {}", long("b")),
            format!("F<={} a", long("9")),
            format!("a ={}&", long(" ")),
            unclosed,
        ] {
            assert!(refusal(&text).to_string().len() < 500);
        }
    });
}

#[test]
fn an_unfolding_at_ten_thousand_is_linear_and_parses_back() {
    on_a_small_stack(|| {
        let unfolded = formula("G(p -> a U<= b)").unfold(10_000).unwrap();
        assert!(unfolded.subformulas().len() < 30_010);
        assert!(formula(&unfolded.to_text().unwrap()) == unfolded);
        let late = |n| word(&format!("p; {}cycle{{b}}", "1; ".repeat(n)));
        assert_eq!(
            (unfolded.holds_on(&late(9_999), 0), unfolded.holds_on(&late(10_000), 0)),
            (Ok(true), Ok(false))
        );
    });
}

#[test]
fn formulas_that_double_at_each_step_stay_small() {
    let build = || {
        let mut names = Definitions::new();
        for i in 0..100 {
            names.define(format!("d{}", i + 1), formula(&format!("d{i} <-> d{i}"))).unwrap();
        }
        names.expand(&formula("F<= d100"))
    };
    let f = build();
    assert!(f == build() && f.dual() == build().dual());
    assert!(f.nnf().subformulas().len() < 1000);
    assert_eq!(f.cost_on(&word("cycle{d0}")), Ok(Value::Finite(0)));
    assert_limit(&f.to_text().unwrap_err(), limits::PRINTED_BYTES);
    assert!(f.to_string().len() < 2000 && f.to_string().ends_with('…'));
}

#[test]
fn the_printed_size_is_known_exactly() {
    let f = |length| Formula::proposition("a".repeat(length)) & formula("!(b R> \"G\") | F<= X true");
    let (room, rest) = (limits::PRINTED_BYTES as usize + 1, f(1).to_string().len() - 1);
    assert!(f(room - rest).to_text().unwrap_err().to_string().contains(&format!("is {room},")));
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    assert_limit(&refusal("F[0:4000000000] a"), limits::RANGE);
    assert_limit(&refusal("X[99999999999999999999999] a"), limits::RANGE);
    assert_limit(&refusal(&"(".repeat(1_000_001)), limits::NESTING);
    assert_limit(&refusal(&format!("{}a", "X".repeat(1_000_001))), limits::NESTING);
    assert_limit(&parse_formulas(&"X[100000] a\n".repeat(21)).unwrap_err(), limits::RANGE_TOTAL);
    assert_limit(&formula("F<= a & F<= b").unfold(u64::MAX).unwrap_err(), limits::UNFOLDED_STAGES);
    assert_limit(&formula("F<= F<= a").unfold(10_000).unwrap().to_text().unwrap_err(), limits::PRINTED_BYTES);
    let names: Vec<_> = (0..50_000).map(|i| format!("p{i}")).collect();
    let wide = format!("{}; {}cycle{{1}}", names.join("&"), "p0; ".repeat(50_000));
    assert_limit(&wide.parse::<Word>().unwrap_err(), limits::WORD_BITS);
}

#[test]
fn a_word_of_a_million_letters_has_its_exact_value() {
    let cycle = (0..1_000_000).map(|at| Letter::from_iter([at == 1, at == 0])).collect();
    let u = Word::new(vec!["p".into(), "q".into()], vec![], cycle).unwrap();
    assert_eq!(formula("G(p -> F<= q)").cost_on(&u), Ok(Value::Finite(999_999)));
    assert_eq!(formula("G(p -> F<= q)").holds_on(&u, u64::MAX), Ok(true));
}
