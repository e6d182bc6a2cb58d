//! Text that a user of C, LTSmin or DiVinE 3 writes: it means what they think, or they are told.

use cltl_dve::{Model, Warning};

use crate::space::{explore, model, process};

fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn a_warning_comes_exactly_where_c_gives_another_tree() {
    // From loose to tight in C.
    let operators = ["||", "&&", "|", "^", "&", "==", "<", "<<", "+", "*"];
    let model = model("");
    let start = &cltl_automata::System::initial_states(&model)[0];
    let value = |text: String| model.expression(&text).unwrap().value(start).unwrap();
    for (i, first) in operators.iter().enumerate() {
        for (j, second) in operators.iter().enumerate() {
            let differs = (0..64).map(|bits| [bits & 3, bits >> 2 & 3, bits >> 4]).any(|[a, b, c]| {
                let in_c = if j > i {
                    format!("{a} {first} ({b} {second} {c})")
                } else {
                    format!("({a} {first} {b}) {second} {c}")
                };
                value(format!("{a} {first} {b} {second} {c}")) != value(in_c)
            });
            let warnings = |text: String| model.expression(&text).unwrap().warnings().len();
            assert_eq!(warnings(format!("1 {first} 2 {second} 3")), usize::from(differs), "{first} {second}");
            assert_eq!(warnings(format!("(1 {first} 2) {second} 3")), 0);
            assert_eq!(warnings(format!("1 {first} (2 {second} 3)")), 0);
        }
    }
}

#[test]
fn grouping_is_warned_of_everywhere_in_a_model() {
    let transition =
        "a -> b { guard x == 1 or x == 2 and x < 3;\n effect x = x | 1 & 2, x = x imply 1 imply 0; }";
    let warnings = texts(model(&format!("byte x = 1 ^ 2 & 3;\n{}", process("P", transition))).warnings());
    let expected = [
        "line 1, column 16: DVE reads `a ^ b & c` as `(a ^ b) & c`",
        "line 2, column 74: DVE reads `a or b and c` as `(a or b) and c`",
        "line 3, column 19: DVE reads `a | b & c`",
        "line 3, column 38: DVE reads `a imply b imply c`",
    ];
    assert!(
        warnings.len() == 4 && warnings.iter().zip(expected).all(|(it, start)| it.starts_with(start)),
        "{warnings:?}"
    );
}

#[test]
fn an_array_with_no_index_is_warned_of_once() {
    let globals = "byte read[2], written[2], received[2], single[1], fine[2]; channel c;";
    let transitions = "a -> b { guard read + read + single + fine[1]; sync c?received; effect written = 1; }";
    let model = model(&format!("{globals} {}", process("P", transitions)));
    let warnings = texts(model.warnings());
    let named = ["`read`", "`received`", "`written`"];
    assert!(
        warnings.len() == 3 && warnings.iter().zip(named).all(|(it, name)| it.contains(name)),
        "{warnings:?}"
    );
    assert!(texts(model.expression("not fine").unwrap().warnings())[0].contains("element 0"));
    assert!(model.expression("not fine[0]").unwrap().warnings().is_empty());
}

#[test]
fn a_text_full_of_doubts_gets_ten_warnings_of_a_kind() {
    let guard = vec!["(x || x && x)"; 50_000].join(" + ");
    let model = model(&format!("byte x[2]; {}", process("P", &format!("a -> b {{ guard {guard}; }}"))));
    assert_eq!(model.warnings().len(), 11);
}

#[test]
fn a_proposition_can_compare_a_process_with_a_state() {
    let space =
        explore(&format!("byte b = 7, Q = 7; {}{}", process("P", "a -> b {}"), process("Q", "b -> c {}")));
    assert_eq!([space.values("P == b"), space.values("b == P"), space.values("P != a")], [[0, 1]; 3]);
    assert_eq!(space.values("1 + (P == a) * 2"), [3, 1]);
    // A variable hides a process here.
    assert_eq!(space.values("Q == b"), [1, 1]);
    for (text, hint) in [("P == d", "unknown state `P.d`"), ("P@b", "`P.s`"), ("b + Q = 0", "`==`")] {
        let message = space.model.expression(text).unwrap_err().to_string();
        assert!(message.contains(hint), "{message}");
    }
}

#[test]
fn the_lighter_syntax_of_divine_3_is_read() {
    let transitions = "s -> s { guard n < top, n != 1; effect n = n + 1; } s -> t { guard n == 1; }";
    let space = explore(&format!(
        "input int top = 2; process P {{ byte n; state s, t; init s; trans {transitions} }}"
    ));
    assert_eq!((space.values("P->n"), space.values("P.t")), (vec![0, 1, 1], vec![0, 0, 1]));
}

#[test]
fn the_rest_of_divine_3_is_refused_by_name() {
    for (text, what) in [
        ("input byte n;", "an input with no value"),
        ("input channel c;", "an input channel"),
        ("process P(id) { state a; init a; }", "a process with parameters"),
        ("byte x; for (i : 0 ... 2) { process P(i); }", "a loop or a condition that makes processes"),
        ("expr twice(x) { 2 * x }", "an expression macro"),
        ("property ltl safe \"G p\"", "an LTL property in the model"),
        ("process P { channel c; state a; init a; }", "a channel inside a process"),
        ("process P { state a, b; init a, b; }", "a list of initial states"),
        (&process("P", "a -> b { sync c[0]!; }"), "an array of channels"),
        (&process("P", "a -> b { sync Q->c!; }"), "a channel of another process"),
    ] {
        let message = Model::parse(&format!("{text} system async;")).unwrap_err().to_string();
        assert!(message.contains(&format!("{what} is DiVinE 3 syntax")), "{message}");
    }
    let rabin = Model::parse("process P { state a; init a; accept rabin (a; a); } system async;");
    assert!(rabin.unwrap_err().to_string().contains("`rabin` acceptance is not supported"));
}

#[test]
fn the_words_of_other_dialects_are_still_names() {
    let states =
        "state buchi, genbuchi, rabin, for, if, expr; init buchi; accept buchi, genbuchi; accept rabin;";
    let transitions = "trans buchi -> for { effect input = 1; }, for -> if {} if -> expr {} expr -> rabin {}";
    let space = explore(&format!("byte input, ltl; process P {{ {states} {transitions} }}"));
    assert_eq!(space.values("input + P.rabin"), [0, 1, 1, 1, 2]);
}
