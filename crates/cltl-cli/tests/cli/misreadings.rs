//! Text as the users of other tools write it gets the right answer, a refusal, or a warning.

use serde_json::json;

use crate::{SERVER, cltl, file};

/// `P` goes to and fro, and `x` and `flag[1]` are 1 while it is busy.
const TOGGLE: &str = "byte x, y, flag[2]; process P { state idle, busy; init idle; trans
    idle -> busy { effect x = 1, flag[1] = 1; }, busy -> idle { effect x = 0, flag[1] = 0; }; } system async;";

#[test]
fn an_expression_reaches_the_model_as_one_proposition() {
    for (formula, holds) in [
        ("G(x + y = 0)", false),
        ("G(x + y == 0)", false),
        ("G(x * y = 0)", true),
        ("G(x <= 1)", true),
        ("G(flag[x] <-> P == busy)", true),
        ("G F \"P == busy\" & G moves(P)", true),
    ] {
        let run = cltl(&["check", "-", "-f", formula, "--json"], TOGGLE);
        assert_eq!((run.field("holds"), run.err.as_str()), (json!([holds]), ""), "{formula}");
    }
    cltl(&["check", "-", "-f", "G F P[0]@busy"], TOGGLE).assert_refused(2, &["\"P[0]@busy\"", "`P.s`"]);
}

#[test]
fn a_doubt_is_told_wherever_the_text_stands() {
    for (text, warning) in
        [("x + y", "read as `|`"), ("flag", "element 0"), ("\"y == 0 || x == 1 && y == 1\"", "unlike C")]
    {
        let (_folder, path) = file("formulas", text);
        let (weight, definition) = (format!("2:{text}"), format!("d=\"true\" & ({text})"));
        for arguments in
            [["-f", text], ["-F", &path], ["-a", text], ["--weight", &weight], ["-d", &definition]]
        {
            let formula = if arguments[0] == "-d" { "d" } else { "true" };
            let run = cltl(&[&["sup", "-", "-f", formula], &arguments[..]].concat(), TOGGLE);
            run.assert_refused(0, &["warning", warning]);
        }
    }
}

#[test]
fn boolean_signs_are_doubted_only_on_numbers() {
    cltl(&["check", "-", "-f", "G(x + y=0)"], TOGGLE).assert_refused(2, &["formula", "`==`"]);
    let quiet = |formula, model| cltl(&["check", "-", "-f", formula], model).err.is_empty();
    assert!(quiet("G(P.idle + P.busy=0)", TOGGLE) && quiet("G(req + ack=0)", SERVER));
}

#[test]
fn a_formula_alone_has_its_own_doubts() {
    let sum = cltl(&["eval", "-f", "count(a) + count(b)", "-w", "a; a; b; b; b; cycle{1}", "--json"], "");
    assert!(sum.values() == json!([2]) && sum.err.contains("not their sum"), "{sum:?}");
    cltl(&["sat", "-f", "ff"], "").assert_refused(0, &["warning", "`false`"]);
    cltl(&["sat", "-f", "x > 0 & x < 0"], "").assert_refused(0, &["warning", "no model"]);
    cltl(&["translate", "-f", "a U tt"], "").assert_refused(0, &["warning", "`true`"]);
    assert_eq!(cltl(&["translate", "-f", "G(x > 0)"], "").err, "");
}

#[test]
fn a_doubt_in_the_model_is_told_by_every_command() {
    let model = TOGGLE.replace("{ effect x = 1", "{ guard x == 0 || y == 1 && y == 2; effect x = 1");
    for arguments in [&["explore", "-"][..], &["sup", "-", "-f", "F<= x"]] {
        cltl(arguments, &model).assert_refused(0, &["warning: standard input: line 2", "unlike C"]);
    }
}
