//! Reading, building and printing words.

use cltl_logic::{Letter, Value, Word};

use crate::{formula, word};

#[test]
fn a_word_prints_with_every_proposition_in_every_letter() {
    for (text, printed) in [
        ("a&!b; !a&b; cycle{a&b; !a&!b}", "a&!b; !a&b; cycle{a&b; !a&!b}"),
        (" b ;\ncycle { a ; true ; }", "b&!a; cycle{!b&a; !b&!a}"),
        ("1; cycle{1}", "1; cycle{1}"),
        ("cycle{(a ∧ ¬(b)) && !!a}", "cycle{a&!b}"),
        ("cycle; cycle{cycle}", r#""cycle"; cycle{"cycle"}"#),
        (r#"cycle{Grant & "x; y}"}"#, r#"cycle{"Grant"&"x; y}"}"#),
    ] {
        assert_eq!(word(text).to_string(), printed);
    }
}

#[test]
fn each_mistake_in_a_word_is_named_at_its_column() {
    for (text, column, cause) in [
        ("", 1, "cycle{"),
        ("a; b", 5, "cycle{"),
        ("a cycle{b}", 3, "`;`"),
        ("cycle{}", 7, "at least one letter"),
        ("cycle{a", 8, "`}`"),
        ("cycle{a}; b", 9, "end with its cycle"),
        ("cycle{a | b}", 9, "conjunction"),
        ("cycle{!(a & b)}", 11, "not one letter"),
        ("cycle{(a}", 9, "`)`"),
        ("cycle{a & !a}", 12, "both true and false"),
        ("cycle{0}", 7, "cannot be false"),
        ("a;; cycle{a}", 3, "a proposition"),
        ("cycle{a $}", 9, "`$`"),
    ] {
        let error = text.parse::<Word>().unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(error.place().unwrap().column(), column, "{error}");
    }
}

#[test]
fn a_proposition_that_the_word_lacks_is_false_and_can_be_found() {
    let (f, u) = (formula("F<= (a & !typo)"), word("b; cycle{a}"));
    assert_eq!(f.cost_on(&u), Ok(Value::Finite(1)));
    assert_eq!(u.missing_propositions(&f), ["typo"]);
}

#[test]
fn a_word_built_in_code_is_checked() {
    let refused = |names: &[&str], cycle: Vec<Letter>| {
        Word::new(names.iter().map(|&name| name.into()).collect(), vec![], cycle).unwrap_err().to_string()
    };
    assert!(refused(&["a"], vec![]).contains("at least one letter"));
    assert!(refused(&["a", "a"], vec![Letter::new()]).contains("`a` twice"));
    assert!(refused(&["a"], vec![Letter::from_iter([false, true])]).contains("sets proposition 1"));
}
