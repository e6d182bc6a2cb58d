//! Large input under a cap on address space gets an answer or a short refusal.

use std::process::Command;

use serde_json::json;

use crate::{BINARY, Run, SERVER, WAIT};

/// Runs the command with 2 GiB of address space, and asserts that its messages are short.
#[track_caller]
fn capped(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let script = "ulimit -v 2097152 && exec \"$0\" \"$@\"";
    let run = Run::of(Command::new("sh").args(["-c", script, BINARY]).args(arguments), input);
    assert!(run.err.len() < 2_000, "{} bytes of messages: {:.300}", run.err.len(), run.err);
    run
}

/// A model with one process, which has these transitions from `s` to itself.
fn model(declarations: &str, transitions: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let transitions: Vec<_> =
        transitions.into_iter().map(|it| format!("s -> s {{ {} }}", it.as_ref())).collect();
    format!("{declarations} process P {{ state s; init s; trans {}; }} system async;", transitions.join(", "))
}

#[test]
fn a_state_whose_successors_do_not_fit_is_a_limit() {
    let large = model("byte x[1000000];", vec!["effect x[x[0]] = 1;"; 3_000]);
    capped(&["explore", "-"], large).assert_refused(3, &["successors of one state", "268435456"]);

    let senders = vec!["s -> s { sync c!; }"; 3_000].join(", ");
    let pairs = model(
        &format!("channel c; process Q {{ state s; init s; trans {senders}; }}"),
        vec!["sync c?;"; 3_000],
    );
    capped(&["explore", "-"], pairs).assert_refused(3, &["steps from one state", "4194304"]);
}

#[test]
fn states_with_many_successors_are_all_explored_on_any_number_of_threads() {
    // The steps of one batch of these states would take 12 MB.
    let wide = model(
        "int i; byte x[200];",
        (1..=200).map(|k| format!("effect i = (i * 7 + {k} + x[i % 200]) % 2000;")),
    );
    for threads in ["1", "2"] {
        let counts = &capped(&["explore", "-", "--json", "--threads", threads], &wide).objects()[0];
        assert_eq!((&counts["states"], &counts["transitions"]), (&json!(2_000), &json!(400_000)));
    }
}

#[test]
fn a_long_witness_of_large_states_is_held_and_shown_briefly() {
    let stalls = model("byte done, x[1000000];", ["guard x[done] == 0;", "effect done = 1, x[0] = 0;"]);
    let run = capped(&["check", "-", "-f", "F<= done", "-a", "F done", "--bound", "10000"], stalls);
    assert_eq!(run.status, 1, "{}", run.err);
    assert!(run.out.len() < 5_000 && run.out.contains("10001"), "{:.5000}", run.out);
}

#[test]
fn long_names_are_cut_short_in_messages() {
    let name = "n".repeat(100_000);
    let faulty = model(&format!("byte {name};"), [format!("effect {name} = 2 / (2 - {name});")]);
    capped(&["explore", "-"], faulty).assert_refused(2, &["division by zero", "trace to the fault"]);
    capped(&["sup", "-", "-f", "zzz"], SERVER.replace("ack", &name))
        .assert_refused(2, &["it has \"req\", \"nnn"]);
    capped(&["sup", "-", "-f", WAIT, "-d", &name], SERVER).assert_refused(2, &["expected NAME=EXPR"]);
    capped(&["sup", "-", "-f", WAIT, "-d", &format!("{name}=F req")], SERVER)
        .assert_refused(2, &["temporal"]);
    capped(&["eval", "-f", &name, "--word", "cycle{a}"], "").assert_refused(0, &["false throughout"]);
}

#[test]
fn messages_about_many_things_count_the_rest() {
    let names: Vec<_> = (0..5_000).map(|index| format!("p{index}")).collect();
    capped(&["eval", "-F", "-", "--word", "cycle{a}"], names.join(" | ")).assert_refused(0, &["4995 more"]);

    let mut arguments = vec!["sup", "-", "--max-states", "100", "-d", "late=x >= 18"];
    arguments.extend(["-f", "F<= (P.done | late)"].repeat(200));
    capped(&arguments, crate::VAST).assert_refused(3, &["value 10 is at least 18; and 190 more"]);
}

#[test]
fn an_assumption_given_many_times_counts_once() {
    let mut arguments = vec!["sup", "-", "-f", WAIT, "--json"];
    arguments.extend(["-a", "G F ack"].repeat(1_000));
    assert_eq!(capped(&arguments, SERVER).values(), json!([3]));
}

#[test]
fn definitions_that_double_are_not_written_out() {
    let definitions: Vec<_> = (0..100).map(|n| format!("d{}=(d{n} & ack) | (d{n} & !req)", n + 1)).collect();
    let mut arguments = vec!["-f", "G(req -> F<= d100)", "-d", "d0=ack"];
    arguments.extend(definitions.iter().flat_map(|definition| ["-d", definition]));
    let run = |command: &[&str]| capped(&[command, &arguments].concat(), SERVER);
    assert_eq!(run(&["sup", "-", "--json", "--verify"]).values(), json!([3]));
    run(&["unfold", "-n", "1"]).assert_refused(3, &["printed formula"]);
}

#[test]
fn many_counters_that_grow_independently_are_a_limit() {
    let loops: String = (0..64).map(|counter| format!("[t] 0 <i{counter}> ")).collect();
    let observations: String = (0..64).map(|counter| format!("o{counter} ")).collect();
    let automaton = format!(
        "HOA: v1 Start: 0 AP: 0 Acceptance: 1 Inf(0) Counters: v1 sup 64 \
         --BODY-- State: 0 {loops} [t] 0 {{0}} <{observations}> --END--"
    );
    capped(&["sup", "--automaton", "-"], automaton).assert_refused(3, &["growing counters", "131072"]);
}

#[test]
fn a_trace_can_show_a_name_of_any_length() {
    let name = "n".repeat(70_000);
    let run =
        capped(&["sup", "-", "-f", &format!("F<= {name}"), "--full-trace"], SERVER.replace("ack", &name));
    assert!(
        run.status == 0 && run.out.starts_with("3 is the largest") && run.out.contains(&name),
        "{}",
        run.err
    );
}
