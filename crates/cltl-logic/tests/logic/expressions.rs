//! Comparisons, arithmetic and indexes with no quotes.

use cltl_logic::{Formula, find_proposition, spelling_hint};
use proptest::prelude::*;

use crate::generate::config;
use crate::syntax::assert_same;
use crate::{formula, refusal, word};

#[test]
fn an_expression_is_one_proposition_named_by_its_text() {
    for text in [
        "x + y == 0",
        "x<=1",
        "(a + b) * 2 < c",
        "(x & 1) == 0",
        "(!x) == 1",
        "x == !y",
        "x == true",
        "-x < y - -1",
        "x<-1",
        "x % 2",
        "(x - 1) + y",
        "x << 2 >= 0x1F",
        "t > 0.5",
        "(a -> 1 : 2) != b",
        "(x > 0) + (y > 0) <= 1",
        "flag[1]",
        "a[i].f[b[j]+1] != 0",
        "P[0]@try",
        "P@F",
        "P[1]:x == 3",
        "P[0]@cs + P[1]@cs <= 1",
        "c[1]?[red, 2]",
        "len(q) > 0",
        "len (q) > 0",
        "full(q)",
        "moves(P)",
        "count == 3",
        "count[0]",
        "E[M] < A[X]",
        "Flag == Gate.open",
        "Free[0]",
        "M > 0",
        "len(q) < W",
        "CPU<=5",
        "P->x == Q->y",
        "P->x==1",
        "phil_0->n > 1",
        "P->a[0]",
    ] {
        assert_eq!(formula(text), Formula::proposition(text));
    }
}

#[test]
fn operators_get_the_spelling_of_c_and_comments_go() {
    assert_same(&[
        ("state = busy", r#""state == busy""#),
        ("x ≤ −1 | x≠y | x ≥ 2", r#""x <= -1" | "x!=y" | "x >= 2""#),
        ("x /* old */ ==\n\t1", r#""x == 1""#),
    ]);
}

#[test]
fn an_expression_binds_more_tightly_than_any_operator_of_a_formula() {
    assert_same(&[
        ("G(x + y == 0 -> F<= flag[1])", r#"G("x + y == 0" -> F<= "flag[1]")"#),
        ("wait(P[0]@try, n >= 2)", r#"wait("P[0]@try", "n >= 2")"#),
        ("F<= x > 0 & F<=x<=1", r#"F<= "x > 0" & F<= "x<=1""#),
        ("G> x > 0 R> y>1", r#"(G> "x > 0") R> "y>1""#),
        ("x == 0 U<= y<2 Uz>1", r#""x == 0" U<= "y<2" U "z>1""#),
        ("req[5] & !gnt[5] | !moves(P)", r#""req[5]" & !"gnt[5]" | !"moves(P)""#),
        ("F[0:3]a[1] <-> <>x<1", r#"F[0:3] "a[1]" <-> F "x<1""#),
        ("G(a + b) * 2 < c", r#"G "(a + b) * 2 < c""#),
        ("!(x == 1) & ¬x = 2 & 0 < x", r#"!"x == 1" & !"x == 2" & "0 < x""#),
        ("x==1->y==2", r#""x==1" -> "y==2""#),
        ("req->n>0", r#"req -> "n>0""#),
        ("req->gnt[0]", r#"req -> "gnt[0]""#),
        ("P -> x == 1", r#"P -> "x == 1""#),
        ("P->F x>0", r#"P -> F "x>0""#),
    ]);
}

#[test]
fn what_spot_reads_as_logic_stays_logic() {
    assert_same(&[
        ("a + b * c", "a | b & c"),
        ("a[0] + a[1]=0", r#""a[0]" | !"a[1]""#),
        ("a=0 * b=0", "!a & !b"),
        ("a + b=0", "a | !b"),
        ("!a+b=0", "!a | !b"),
        ("G(a) + b = 0", "G a | !b"),
        ("Ga + b = 0", "G a | !b"),
        ("(a & c) + b = 0", "a & c | !b"),
        ("a + b = 0 + F c", "a | !b | F c"),
        ("P->x", "P -> x"),
        ("GF<=1 & FalseU<=a & GF[0:1]a", "G F<= true & F<= a & G(a | X a)"),
        ("G>0", "G> false"),
        ("a R > 0", "a R> false"),
        ("Gwait(a, b)", "G wait(a, b)"),
    ]);
}

#[test]
fn a_sum_or_product_compared_with_zero_is_a_comparison() {
    assert_same(&[
        ("G(x + y = 0)", r#"G "x + y == 0""#),
        ("longest(x*y=0)", r#"longest("x*y==0")"#),
        ("F((x + y) * a[0] = 0)", r#"F "(x + y) * a[0] == 0""#),
        ("(x + y) = 0", r#""(x + y) == 0""#),
    ]);
}

#[test]
fn what_could_be_read_two_ways_is_refused() {
    for (text, column, advice) in [
        ("!x == 1", 1, "`!(x == 1)`"),
        ("G not len(q) > 0", 3, "`!(len(q) > 0)`"),
        ("x & 1 == 0", 3, "(x & 1) == 0"),
        ("x | 4 == y", 3, "(x & 1) == 0"),
        ("x & 4", 5, "(x & 4) != 0"),
        ("0 < x < 5", 7, "0 < x & x < 5"),
        ("a=1 * b=0", 8, "another comparison"),
        ("x == 1 + !y", 8, "arithmetic or logic"),
        ("\"x\" + y == 1", 5, "arithmetic or logic"),
        ("G(-a -> b)", 3, "negation is `!`"),
        ("a <- b", 3, "arrow"),
        ("x--1 > 0", 2, "doubled"),
        ("next(x) == x", 1, "no next value"),
        ("X(x) > x", 1, "no next value"),
        ("x <> 1", 3, "`!=`"),
        ("reqU<= ack", 5, "space before it"),
        ("aU(b)", 1, "unknown pattern"),
        ("X == 1", 3, "double quotes"),
        ("y < X", 3, "double quotes"),
        ("\"x\" == 1", 5, "around a whole expression"),
        ("(a U b) == c", 9, "`<->`"),
        ("x == ", 3, "a name or a number"),
        ("F<=k (x > 0)", 4, "no space before"),
        ("Count(a)", 1, "did you mean `count`"),
        ("a ~> b ~> c", 8, "needs brackets"),
    ] {
        let error = refusal(text);
        assert!(error.to_string().contains(advice), "{error}");
        assert_eq!(error.place().unwrap().column(), column, "{error}");
    }
}

#[test]
fn an_unknown_expression_is_found_and_explained() {
    assert_eq!(find_proposition("a U x = 1", "x == 1").unwrap().excerpt(), "a U x = 1\n    ^^^^^");
    for (text, name, advice) in [
        ("GFx > 0", "GFx > 0", "`GF x`"),
        ("Req->n>0", "Req->n>0", "spaces around"),
        ("G(bus = 0)", "bus", "`== 0`"),
        ("G(P->x)", "P", "\"P->x\""),
        ("reqU<=ack", "reqU<=ack", "`a U<= b`"),
        ("wait_for(a, b)", "wait_for(a, b)", "`wait`"),
    ] {
        assert!(spelling_hint(text, name).is_some_and(|hint| hint.contains(advice)), "{text}");
    }
}

#[test]
fn a_word_names_expressions_as_a_formula_does() {
    assert_eq!(
        word("a[0] * !a[1]; cycle{x > 0 & !(y = 1)}"),
        word(r#""a[0]" & !"a[1]"; cycle{"x > 0" & !"y == 1"}"#)
    );
}

fn comparisons() -> impl Strategy<Value = String> {
    let term = r"(x|Flag|next|until|count|Ready|2|a\[i \+ 1\]|P\[0\]:x|len\(q\)|\(x & 1\))";
    let sum = format!("{term}( ?[-+*/%] ?{term}){{0,2}}");
    proptest::string::string_regex(&format!("{sum} ?(==|!=|<|<=|>|>=) ?{sum}")).unwrap()
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn quotes_around_a_comparison_change_nothing(
        prefix in r"(G |F<= ?|\[\]|F\[0:2\]|eventually )?", left in comparisons(),
        infix in "( && | -> | U | U<= | until | or | ~> )", right in comparisons(),
    ) {
        let quoted = format!("{prefix}\"{left}\"{infix}\"{right}\"");
        prop_assert_eq!(formula(&format!("{prefix}{left}{infix}{right}")), formula(&quoted));
    }
}
