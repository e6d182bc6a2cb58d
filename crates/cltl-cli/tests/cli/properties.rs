//! `check` with no formula, and `--verify` on a verdict.

use serde_json::json;

use crate::{COUNTER, SERVER, WAIT, cltl};

/// `P` may spin for ever. `Stuck` says that it does, and `Back` that it leaves `done`.
const CLAIMS: &str = "process P { state spin, done; init spin; trans spin -> spin {}, spin -> done {}; }
    property process Back { state a, b, c; init a; accept c;
        trans a -> a {}, a -> b { guard P.done; }, b -> c { guard P.spin; }, c -> c {}; }
    process Stuck { state w; init w; accept buchi w; trans w -> w { guard not P.done; }; }
    system async property Stuck;";

#[test]
fn each_property_gets_a_result_with_its_name() {
    let run = cltl(&["check", "-", "--json", "--verify"], CLAIMS);
    assert_eq!((run.status, run.err.as_str()), (1, ""));
    assert_eq!([run.field("name"), run.field("holds")], [json!(["Back", "Stuck"]), json!([true, false])]);
    assert_eq!(run.objects()[1]["witness"]["word"], "cycle{\"not P.done\"}");
}

#[test]
fn properties_can_be_picked_and_put_beside_formulas() {
    let run = cltl(&["check", "-", "--ltl", "Back", "-f", "P.spin", "--json"], CLAIMS);
    assert_eq!((run.status, run.field("name")), (0, json!([null, "Back"])));
    cltl(&["check", "-", "--ltl", "Stuk"], CLAIMS).assert_refused(2, &["--ltl", "did you mean \"Stuck\""]);
    cltl(&["check", "-", "--ltl", "other"], CLAIMS).assert_refused(2, &["it has Back, Stuck"]);
}

#[test]
fn assumptions_hold_for_properties_too() {
    assert_eq!(cltl(&["check", "-", "--assume", "F P.done"], CLAIMS).status, 0);
}

#[test]
fn a_definition_cannot_change_a_property() {
    cltl(&["check", "-", "-d", "P.done=false"], CLAIMS)
        .assert_refused(2, &["property Back", "--define P.done"]);
}

#[test]
fn any_other_question_says_that_it_sets_the_properties_aside() {
    let run = cltl(&["check", "-", "-f", "P.spin", "--json"], CLAIMS);
    assert_eq!(run.field("holds"), json!([true]));
    run.assert_refused(0, &["warning", "`Stuck` is set aside"]);
}

#[test]
fn a_model_with_no_property_needs_a_formula() {
    for model in [COUNTER, SERVER] {
        cltl(&["check", "-"], model).assert_refused(2, &["no property of its own", "-f FORMULA"]);
    }
    cltl(&["check"], "").assert_refused(2, &["-f FORMULA"]);
    cltl(&["sat", "-"], CLAIMS).assert_refused(2, &["-f FORMULA"]);
}

#[test]
fn the_witness_of_a_verdict_can_be_verified() {
    for (command, bound, status) in [("check", "2", 1), ("check", "3", 0), ("sat", "1", 0), ("sat", "0", 1)] {
        let run = cltl(&[command, "-", "-f", WAIT, "--bound", bound, "--verify"], SERVER);
        assert_eq!((run.status, run.err.as_str()), (status, ""), "{command} {bound}");
    }
    let long = cltl(&["check", "-f", "F<= a", "-a", "F a", "--bound", "1000000000", "--verify"], "");
    assert_eq!((long.status, long.err.as_str()), (1, ""));
}
