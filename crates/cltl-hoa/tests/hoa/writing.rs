//! The text that is written.

use std::io;

use cltl_automata::{Actions, Automaton, Label, Semantics};
use cltl_hoa::to_string;

use crate::{file, parse};

/// Files of this version exist, so it must be read like this for good.
const VERSION_1: &str = include_str!("data/counters-v1.hoa");

fn with_counters() -> Automaton {
    let mut builder = Automaton::builder(["a", "x[0] > 1"]);
    builder.set_name("\"é\" <b> \\");
    builder.set_semantics(Semantics::Sup);
    let [x, y] = [(); 2].map(|()| builder.add_counter().unwrap());
    let sets = [(); 2].map(|()| builder.add_buchi_set().unwrap());
    let [first, second, third] = [(); 3].map(|()| builder.add_state());
    builder.add_initial(first);
    builder.add_initial(third);
    builder.name_state(first, "G> a");
    for (source, guard, marks, actions, target) in [
        (first, "a", 0, Actions::NONE.increment(x), first),
        (first, "!a & \"x[0] > 1\"", 1, Actions::NONE.observe(x).reset(y).increment(y), second),
        (second, "true", 2, Actions::NONE, second),
        (second, "a -> \"x[0] > 1\"", 0, Actions::NONE.reset(x).observe(y), first),
    ] {
        let label = Label::new(builder.guard(guard).unwrap()).with_actions(actions);
        builder.add_edge(source, label.with_marks(sets[..marks].iter().copied().collect()), target);
    }
    builder.build().unwrap()
}

fn line(text: &str, header: &str) -> Option<String> {
    to_string(&parse(text)).lines().find_map(|line| line.strip_prefix(header).map(str::to_owned))
}

#[test]
fn version_1_of_the_counter_extension_is_read_and_written() {
    assert_eq!(parse(VERSION_1), with_counters());
    assert_eq!(to_string(&with_counters()), VERSION_1.replace("\r\n", "\n"));
}

#[test]
fn without_counters_the_text_is_plain_and_marks_go_on_states_where_they_can() {
    let automaton =
        parse(&file(1, "Start: 0 Counters: v1 inf 0", "State: 0 [0] 0 {0} [!0] 1 {0} State: 1 [t] 1"));
    assert_eq!(
        to_string(&automaton),
        "HOA: v1\nStates: 2\nStart: 0\nAP: 1 \"p0\"\nacc-name: Buchi\nAcceptance: 1 Inf(0)\n\
         counter-semantics: inf\nproperties: trans-labels explicit-labels state-acc deterministic complete\n\
         --BODY--\nState: 0 {0}\n[0] 0\n[!0] 1\nState: 1\n[t] 1\n--END--\n"
    );
}

#[test]
fn only_canonical_conditions_are_named() {
    for (condition, name) in [
        ("0 t", Some("all")),
        ("0 f", Some("none")),
        ("1 Fin(0)", Some("co-Buchi")),
        ("3 Inf(0)&(Inf(1)&Inf(2))", Some("generalized-Buchi 3")),
        ("2 Fin(0)|Fin(1)", Some("generalized-co-Buchi 2")),
        ("4 Fin(0)&Inf(1)|Fin(2)&Inf(3)", Some("Rabin 2")),
        ("4 (Fin(0)|Inf(1))&(Fin(2)|Inf(3))", Some("Streett 2")),
        ("3 Fin(0)&(Inf(1)|Fin(2))", Some("parity min odd 3")),
        ("3 Inf(2)|Fin(1)&Inf(0)", Some("parity max even 3")),
        ("2 Inf(1)&Inf(0)", None),
        ("2 Inf(1)", None),
        ("1 Inf(!0)", None),
    ] {
        let text = format!("HOA: v1 Acceptance: {condition} --BODY-- --END--");
        assert_eq!(line(&text, "acc-name: ").as_deref(), name, "{condition}");
    }
    assert_eq!(line(&file(0, "", "State: 0 [t] 0 {1}"), "acc-name: "), None);
}

#[test]
fn only_properties_that_hold_are_claimed() {
    for (header, body, properties) in [
        ("Start: 0", "State: 0 [0] 0 [!0&1] 0 {0}", "trans-acc deterministic"),
        ("Start: 0", "State: 0 [0] 0 [!0|1] 0", "state-acc complete"),
        ("Start: 0", "State: 0 [t] 1 State: 1", "state-acc deterministic"),
        ("Start: 0 Start: 1", "State: 0 [t] 1 State: 1 [t] 0", "state-acc complete"),
        ("", "", "state-acc deterministic"),
    ] {
        let claimed = line(&file(2, header, body), "properties: trans-labels explicit-labels ");
        assert_eq!(claimed.as_deref(), Some(properties), "{body}");
    }
}

#[test]
fn a_guard_with_a_billion_products_is_written_through_aliases() {
    let clauses = |sign: &str| {
        (0..30).map(|i| format!("({sign}{}|{})", 2 * i, 2 * i + 1)).collect::<Vec<_>>().join("&")
    };
    let body = format!("State: 0 [{0}] 0 [{1}] 0 [{0}] 0 {{0}}", clauses(""), clauses("!"));
    let automaton = parse(&file(60, "", &body));
    let text = to_string(&automaton);
    assert_eq!(text.matches("Alias:").count(), 120);
    assert_eq!(parse(&text), automaton);
}

#[test]
fn a_failure_of_the_output_is_returned() {
    let error = cltl_hoa::write(&with_counters(), &mut [0; 10][..]).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::WriteZero);
}
