//! `--weight`.

use serde_json::json;

use crate::{COUNTER, Run, SERVER, WAIT, cltl};

fn weighted(question: &[&str], weights: &[&str], model: &str) -> Run {
    let weights = weights.iter().flat_map(|weight| ["--weight", weight]);
    cltl(&question.iter().copied().chain(weights).collect::<Vec<_>>(), model)
}

/// The positions with `x` from 0 to 4 are counted.
const CLIMB: [&str; 6] = ["sup", "-", "-f", "F<= x == 5", "--json", "--verify"];

#[test]
fn the_first_condition_that_holds_gives_the_weight() {
    for (weights, value) in [
        (&["10:x < 2", "100:x < 3"][..], 122_u64),
        (&["100:x < 3", "10:x < 2"], 302),
        (&["7:x == 1", "0"], 7),
        (&["1000000000000:true"], 5_000_000_000_000),
        (&["x * x"], 30),
        (&["\"x + 1\": x > 2 & moves(P)"], 12),
    ] {
        assert_eq!(weighted(&CLIMB, weights, COUNTER).values(), json!([value]), "{weights:?}");
    }
}

#[test]
fn a_witness_has_weights_and_running_totals() {
    let object = weighted(&CLIMB, &["10:x == 1"], COUNTER).objects().remove(0);
    let column = |name: &str| -> Vec<u64> {
        object["witness"]["steps"].as_array().unwrap()[..6]
            .iter()
            .map(|step| step[name].as_u64().unwrap())
            .collect()
    };
    assert_eq!((column("weight"), column("total")), (vec![1, 10, 1, 1, 1, 1], vec![1, 11, 12, 13, 14, 14]));
    assert_eq!(object["weighted"], true);
    let text = weighted(&CLIMB[..4], &["10:x == 1"], COUNTER).out;
    assert!(text.starts_with("14 is the largest weighted cost") && text.contains(" 13 "), "{text}");
}

#[test]
fn every_question_takes_weights() {
    let ask = |question: &[&str]| {
        weighted(&[question, &["-f", WAIT, "-d", "asks=req", "--json"]].concat(), &["5:asks"], SERVER)
    };
    assert_eq!([ask(&["sup", "-"]).values(), ask(&["inf", "-"]).values()], [json!([7]), json!([5])]);
    assert_eq!(["6", "7"].map(|bound| ask(&["check", "-", "-n", bound, "--verify"]).status), [1, 0]);
    assert_eq!(["4", "5"].map(|bound| ask(&["sat", "-", "-n", bound, "--verify"]).status), [1, 0]);
    assert_eq!(ask(&["eval", "-w", "req; 1; 1; cycle{ack}"]).values(), json!([7]));
    assert_eq!(ask(&["sup", "-a", "G(req -> X(ack & !req))"]).values(), json!([5]));
    let level = weighted(&["eval", "-f", "G> a", "-w", "a; a; cycle{!a}", "--json"], &["3:a"], "");
    assert_eq!(level.values(), json!([5]));
    for command in [&["unfold", "-n", "1"][..], &["translate"]] {
        weighted(&[command, &["-f", WAIT]].concat(), &["5:req"], "")
            .assert_refused(2, &["--weight", command[0]]);
    }
}

#[test]
fn a_bad_weight_is_refused_by_name() {
    for (weight, cause) in [
        ("-3:x", "whole number"),
        ("1.5:x", "whole number"),
        ("99999999999999999999:x", "whole number"),
        (":x", "N:CONDITION"),
        ("2:F x", "temporal"),
        ("2:y", "unknown variable `y`"),
        ("y:x", "unknown variable `y`"),
    ] {
        weighted(&CLIMB, &[weight], COUNTER).assert_refused(2, &["--weight", cause]);
    }
    weighted(&CLIMB, &["x - 2"], COUNTER).assert_refused(2, &["x - 2", "negative"]);
    assert!(weighted(&CLIMB, &["18446744073709551615"], COUNTER).err.contains("overflow"));
    weighted(&["sup", "-", "-f", WAIT], &["req:ack"], SERVER).assert_refused(2, &["--weight req:ack"]);
    weighted(&["eval", "-f", WAIT, "-w", "cycle{ack}"], &["x:req"], "")
        .assert_refused(2, &["a word has no expressions"]);
}
