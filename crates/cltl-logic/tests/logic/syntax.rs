//! What the parser accepts, and how it groups.

use cltl_logic::{Formula, find_proposition, parse_formulas, spelling_hint};

use crate::formula;

#[track_caller]
pub(crate) fn assert_same(pairs: &[(&str, &str)]) {
    for (text, plain) in pairs {
        assert_eq!(formula(text), formula(plain), "{text}");
    }
}

#[test]
fn operators_group_as_in_spot() {
    assert_same(&[
        ("a -> b <-> c -> d", "a -> (b <-> (c -> d))"),
        ("a | b xor c & d -> e", "(a | (b xor (c & d))) -> e"),
        ("a & b & c | d | e", "(((a & b) & c) | d) | e"),
        ("a & b U c R d W e M f", "a & (b U (c R (d W (e M f))))"),
        ("!a U G b U<= c", "(!a) U ((G b) U<= c)"),
        ("F<= a U b", "(false U<= a) U b"),
        ("G> a & b", "(true R> a) & b"),
    ]);
}

#[test]
fn every_spelling_of_an_operator_means_the_same() {
    assert_same(&[
        ("[]<>()~a", "G F X !a"),
        ("□◇○¬a", "G F X !a"),
        ("a && b || c /\\ d \\/ e * f + g", "a & b | c & d | e & f | g"),
        ("a ∧ b ∨ c ⊕ d ^ e", "a & b | c xor d xor e"),
        ("a => b --> c → d ⇒ e ⟶ f −> g", "a -> b -> c -> d -> e -> f -> g"),
        ("a <=> b <--> c ↔ d ⇔ e", "a <-> b <-> c <-> d <-> e"),
        ("a V b V> c", "a R b R> c"),
        ("a U≤ F ≤ ◇⩽ GF<=b", "a U<= F<= F<= G F<= b"),
        ("1 & 0 & True & FALSE & ⊤ & ⊥", "true & false & true & false & true & false"),
        ("a=0 & b & c\u{305}", "!a & b & !c"),
        ("F<= 1 & F<=0", "F<= true & F<= false"),
    ]);
}

#[test]
fn pasted_text_parses() {
    assert_same(&[
        ("\u{feff}G\u{a0}(“req”\u{2009}→\u{200b}F≤„ack“)\r\n", "G(req -> F<= ack)"),
        ("\ta /* why */\n& b", "a & b"),
    ]);
}

#[test]
fn ranges_are_written_out_with_next() {
    assert_same(&[
        ("X[3] a", "X X X a"),
        ("X[0] a", "a"),
        ("X[!] X[2!] a", "X X X a"),
        ("F[0:2] a", "a | X(a | X a)"),
        ("G [ 2 .. 3 ] a", "X X(a & X a)"),
        ("F[1,1] G[1 to 1] a", "X X a"),
        ("F[1:] G[2:$] a", "X F X X G a"),
    ]);
}

#[test]
fn operators_come_off_the_front_of_names_as_in_spot() {
    assert_same(&[
        ("GFa", "G F a"),
        ("Grant", "G rant"),
        ("Ftrue", "F true"),
        ("FalseUa", "false U a"),
        ("F1 & aUb & Main & P_0.CS", r#""F1" & "aUb" & "Main" & "P_0.CS""#),
        ("XF1", r#"X "F1""#),
        ("a Ub", "a U b"),
        ("(a)UGb W1", "a U G b W true"),
        ("a U Ub", r#"a U "Ub""#),
    ]);
}

#[test]
fn quotes_hold_any_name() {
    assert_eq!(
        formula(r#""x[0] > 1" & "a\"b\\" & "é" & "G""#).propositions(),
        ["x[0] > 1", "a\"b\\", "é", "G"]
    );
}

#[test]
fn formulas_print_with_the_brackets_that_a_reader_needs() {
    for text in ["G(a -> F<= b)", "a & b & (c | d)", "a & (b & c)", "!(a U b) R> G> !X \"Go\"", "(a U b) U c"]
    {
        assert_eq!(formula(text).to_string(), text);
    }
    assert_eq!(format!("{:>5}|{:?}", formula("!a"), formula("!a")), "   !a|Formula(!a)");
}

#[test]
fn formulas_built_in_code_equal_parsed_ones() {
    let [a, b] = ["a", "b"].map(Formula::proposition);
    assert_eq!(!&a & &b | &a & b.clone(), formula("!a & b | a & b"));
    assert_eq!(Formula::all([a, b, Formula::any([]), Formula::all([])]), formula("a & b & false & true"));
    assert!(formula("a -> !b xor c").is_boolean() && !formula("a & X b").is_boolean());
}

#[test]
fn a_proposition_is_found_where_it_is_one() {
    let column = |name| find_proposition(r#"count(Fack) & "x y" & count"#, name).map(|place| place.column());
    assert_eq!(["ack", "x y", "count", "Fack"].map(column), [Some(8), Some(15), Some(23), None]);
}

#[test]
fn a_name_made_by_the_lexer_gets_a_hint() {
    assert!(spelling_hint("GFail", "ail").unwrap().ends_with("`\"Fail\"`"));
    assert!(spelling_hint("G(aUb)", "aUb").unwrap().contains("one name"));
    assert!(spelling_hint("F1", "F1").unwrap().contains("one name"));
    assert_eq!(spelling_hint("G akc", "akc"), None);
    assert_eq!(spelling_hint("G \"aUb\"", "aUb"), None);
    assert_eq!(spelling_hint("G gotMail", "gotMail"), None);
}

#[test]
fn a_file_has_one_formula_a_line_whatever_ends_its_lines() {
    let formulas = parse_formulas("# it's a file\r\n\r\n  F \"a#b\" # why\r\u{a0}/* no */\n\tG c").unwrap();
    let lines: Vec<_> =
        formulas.iter().map(|item| (item.line(), item.text(), item.formula().clone())).collect();
    assert_eq!(lines, [(3, "F \"a#b\"", formula("F \"a#b\"")), (5, "G c", formula("G c"))]);
    assert_eq!(formulas[1].find_proposition("c").unwrap().to_string(), "line 5, column 4");
    assert_eq!(parse_formulas(""), Ok(vec![]));
}

#[test]
fn an_error_in_a_file_carries_the_files_line() {
    for (text, place) in [("a\r\n\r\n  b & # no\nc", "line 3, column 6"), ("a\rb $", "line 2, column 3")] {
        assert_eq!(parse_formulas(text).unwrap_err().place().unwrap().to_string(), place);
    }
}

#[test]
fn a_comparison_with_one_is_not_taken_for_the_proposition() {
    assert_eq!(formula("longest(turn=1)").propositions(), ["turn==1"]);
}

#[test]
fn words_are_operators_where_they_cannot_be_names() {
    assert_same(&[
        ("always(p) implies eventually p", "G p -> F p"),
        ("a until b stronguntil c weakuntil d release next e", "a U b U c W d R X e"),
        ("not a and b or c equivalent always not(d)", "!a & b | c <-> G !d"),
        ("always eventually x > 0", r#"G F "x > 0""#),
        ("eventually Ready & always Rx > 0", r#"F Ready & G "Rx > 0""#),
        ("always & until", r#""always" & "until""#),
        ("always U next Ub", r#""always" U "next" U b"#),
        ("next until release", r#""next" U "release""#),
        ("next until & not xor or", r#"X "until" & "not" xor "or""#),
        ("next == 1 & next[0] & next - 1 > release", r#""next == 1" & "next[0]" & "next - 1 > release""#),
        ("A U E & AG Ub & O R S", r#""A" U "E" & "AG" U b & "O" R "S""#),
    ]);
}

#[test]
fn leads_to_groups_between_or_and_implies() {
    assert_same(&[
        ("a | b ~> c & d", "G(a | b -> F(c & d))"),
        ("a ↝ b -> c ~> Ⓧd", "G(a -> F b) -> G(c -> F X d)"),
    ]);
}

#[test]
fn comments_nest_unless_that_leaves_one_open() {
    assert_same(&[
        ("a /* one /* two */ three */ & b", "a & b"),
        ("a /* one /* two */ & b /* three */", "a & b"),
        ("a // it's $ /*\n& \"b//\" // end", "a & \"b//\""),
    ]);
    assert_eq!(parse_formulas("// first\nG a // it's\n").unwrap()[0].text(), "G a");
}
