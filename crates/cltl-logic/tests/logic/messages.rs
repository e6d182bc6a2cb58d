//! What the parser refuses, and what it says.

use crate::refusal;

#[test]
fn a_message_gives_place_cause_and_excerpt() {
    let expected = "line 2, column 3: unexpected `&`: expected an operand\n  & b)\n  ^";
    assert_eq!(refusal("G(a &\n  & b)").to_string(), expected);
}

#[test]
fn each_mistake_is_named_at_its_column() {
    for (text, column, cause) in [
        ("  ", 1, "empty"),
        ("G(a -> (b)", 2, "never closed"),
        ("a U ", 4, "operand after `U`"),
        ("a)", 2, "no bracket is open"),
        ("a b", 3, "expected an operator"),
        ("a AND b", 3, "`AND` is not an operator: it is written `&`"),
        ("a Until b", 3, "written `U`"),
        ("NOT a", 1, "written `!`"),
        ("aU<=b", 3, "space before it"),
        ("(x)[0]", 4, "only a name takes an index"),
        ("G FalseAlarm", 3, "double quotes"),
        ("G M", 3, "double quotes"),
        ("G \"a", 3, "no closing quote"),
        ("a /* b", 3, "never closed"),
        ("F 7", 3, "only 0 and 1"),
        ("G ‘a’", 3, "U+2018, curly single quote"),
        ("a – b", 3, "en dash"),
        ("𝐺 a", 1, "U+1D43A"),
        ("a\u{1b}", 2, "U+001B (escape)"),
        ("F[3] a", 2, "first and a last step"),
        ("X[1:2] a", 2, "one number"),
        ("F[3:1] a", 2, "backwards"),
        ("G<= a", 2, "the cost operators are"),
        ("F<=k a", 6, "takes no bound"),
        ("wiat(a, b)", 1, "did you mean `wait`"),
        ("wait(a)", 1, "`wait(p, q)`"),
        ("count(F<= a)", 7, "plain LTL"),
    ] {
        let error = refusal(text);
        assert!(error.to_string().contains(cause) && !error.is_limit(), "{error}");
        assert_eq!(error.place().unwrap().column(), column, "{error}");
    }
}

#[test]
fn what_other_tools_read_is_refused_by_name() {
    for (cause, texts) in [
        ("past", &["G(p -> O q)", "p S q", "A S(q)", "H(p)", "Y !p", "a T b", "O[0:3] p", "p since q"][..]),
        (
            "CTL",
            &[
                "AG(p -> AF q)",
                "EF p",
                "AG(p)",
                "A(p U q)",
                "E[p U q]",
                "A[] p",
                "E<> p",
                "AG Ready",
                "SPEC p",
            ],
        ),
        ("`LTLSPEC`", &["LTLSPEC G p", "LTLSPEC(p)", "LTLSPEC G(x = 1);"]),
        ("`#property`", &["#property G p"]),
        ("Promela", &["ltl safe { [] p }"]),
        (
            "--bound",
            &["wait(a, b) <= 5", "count(a) = 0", "G(count(a) < 3)", "5 >= wait(a, b)", "G(a -> F<= b) <= 5"],
        ),
        ("no arithmetic on costs", &["count(a) - count(b)", "count(a) / 2"]),
    ] {
        for text in texts {
            assert!(refusal(text).to_string().contains(cause), "{}", refusal(text));
        }
    }
}

#[test]
fn a_property_line_of_divine_is_no_remark() {
    for text in ["#define p (x == 1)\n#property G F p", "G a\n  #property !p\nG b", "\n#property p"] {
        let error = cltl_logic::parse_formulas(text).unwrap_err();
        assert!(error.to_string().contains("`#property`") && error.place().unwrap().line() == 2, "{error}");
    }
    assert_eq!(cltl_logic::parse_formulas("#property of the lock\n# property G a\nG b").unwrap().len(), 1);
}

#[test]
fn a_prism_bound_is_refused_with_what_to_write() {
    for (text, advice) in [
        ("G(req -> F<=5 ack)", &["F[0:5] a", "check --bound 5"][..]),
        ("F ≤ 1 (a)", &["F[0:1] a", "check --bound 1"]),
        ("F<=0a", &["F[0:0] a"]),
        ("F<5 a", &["F[0:4] a"]),
        ("F>=5 a", &["F[5:] a"]),
        ("G<=3 a", &["G[0:3] a"]),
        ("a U<=2 b", &["(a U b) & F[0:2] b", "check --bound 2"]),
        ("G>2 a", &["check --bound 2"]),
    ] {
        let message = refusal(text).to_string();
        assert!(advice.iter().all(|part| message.contains(part)), "{message}");
    }
}

#[test]
fn mixed_logics_are_shown_at_both_operators() {
    let expected = "line 1, column 1: the formula mixes the two logics: once negations are pushed in, `F<=` belongs \
                    to LTL<= and `G>` to LTL>\nF<= ack & G> req\n^^^\nand line 1, column 11:\nF<= ack & G> req\n          ^^";
    assert_eq!(refusal("F<= ack & G> req").to_string(), expected);
    for (text, cause) in [
        ("F≤ a -> a U≤ b", "`U≤` belongs to LTL<= and the negated `F≤` to LTL>"),
        ("G> wait(a, b)", "`wait` belongs to LTL<="),
        ("!G> a R> b", "the negated `G>` belongs to LTL<= and `R>` to LTL>"),
        ("a <-> X F<= b", "`F<=` has no meaning under `<->`"),
        ("G> a ^ b", "`G>` has no meaning under `^`"),
    ] {
        assert!(refusal(text).to_string().contains(cause), "{}", refusal(text));
    }
}
