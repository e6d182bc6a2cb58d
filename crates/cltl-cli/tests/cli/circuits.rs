//! AIGER circuits.

use serde_json::json;

use crate::{cltl, file, root};

/// `go` passes through the latches `first` and `second`, and `other` follows the input `noise`. That `second` is
/// set is bad, and so is the constant 0.
const DELAY: &str = "aag 5 2 3 0 0 2\n2\n4\n6 2\n8 6\n10 4\n8\n0\n\
    i0 go\ni1 noise\nl0 first\nl1 second\nl2 other\nb0 arrives\nb1 never\n";

#[test]
fn a_circuit_is_known_by_its_content_in_either_form() {
    let wait = ["sup", "-", "-f", "wait(go, second)", "--json", "--verify"];
    assert_eq!(cltl(&wait, DELAY).values(), json!([2]));
    let binary = std::fs::read(root().join("docs/models/spi.aig")).unwrap();
    assert_eq!(cltl(&["sup", "-", "-f", "longest(sclk)", "--json"], binary).values(), json!([2]));
}

#[test]
fn only_the_latches_that_matter_are_explored_unless_all_are_asked_for() {
    let sup =
        |more: &[&str]| cltl(&[&["sup", "-", "-f", "wait(go, second)", "--json"], more].concat(), DELAY);
    assert_eq!([sup(&[]).field("states"), sup(&[]).field("reduced")], [json!([4]), json!([true])]);
    assert_eq!(
        [sup(&["--no-reduction"]).field("states"), sup(&["--no-reduction"]).values()],
        [json!([8]), json!([2])]
    );
    assert!(cltl(&["sup", "-", "-f", "wait(go, second)"], DELAY).out.contains("deadlocks (reduced"));
    sup(&["--max-states", "2"]).assert_refused(3, &["depends on 2 of 3 latches and 1 of 2 inputs"]);
    cltl(&["explore", "-", "--max-states", "2"], DELAY).assert_refused(3, &["3 of 3 latches"]);
}

#[test]
fn check_decides_the_bad_states() {
    let run = cltl(&["check", "-", "--json", "--verify"], DELAY);
    assert_eq!([run.field("name"), run.field("holds")], [json!(["arrives", "never"]), json!([false, true])]);
    assert_eq!((run.status, run.err.as_str()), (1, ""));
    assert_eq!(cltl(&["check", "-", "--assume", "G !go"], DELAY).status, 0);
    cltl(&["check", "-"], "aag 1 1 0 1 0\n2\n2\n")
        .assert_refused(1, &["each output is checked as a bad state"]);
}

#[test]
fn a_waveform_holds_the_first_witness() {
    let (_folder, path) = file("wave.vcd", "old");
    let run = cltl(&["sup", "-", "-f", "wait(go, second)", "-f", "longest(go)", "--vcd", &path], DELAY);
    run.assert_refused(0, &["holds one witness", "longest(go)"]);
    let wave = std::fs::read_to_string(path).unwrap();
    assert!(
        wave.matches("$enddefinitions").count() == 1 && wave.contains(" other ") && wave.contains("counted"),
        "{wave}"
    );
    assert_eq!(cltl(&["sup", "-", "-f", "wait(go, second)", "--vcd", "-"], DELAY).out, wave);
    cltl(&["sup", "-", "-f", "go", "--vcd", "-", "--dot", "-"], DELAY)
        .assert_refused(2, &["different files"]);
}

#[test]
fn a_state_that_the_constraints_leave_no_input_gets_a_warning() {
    let constrained = "aag 2 1 1 0 0 0 1\n2\n4 2\n5\ni0 go\n";
    let sup =
        |more: &[&str]| cltl(&[&["sup", "-", "-f", "longest(go)", "--json"], more].concat(), constrained);
    assert!(sup(&[]).values() == json!([0]) && sup(&[]).err.contains("allow no input in 1 reachable state"));
    assert_eq!(sup(&["--dead-ends", "drop"]).err, "");
    sup(&["--dead-ends", "repeat"]).assert_refused(2, &["--dead-ends repeat", "not a circuit"]);
}

#[test]
fn verilog_is_told_how_to_become_a_circuit() {
    let verilog = std::fs::read(root().join("docs/models/spi.v")).unwrap();
    cltl(&["sup", "-", "-f", "longest(sclk)"], verilog)
        .assert_refused(2, &["Verilog", "yosys", "write_aiger"]);
}
