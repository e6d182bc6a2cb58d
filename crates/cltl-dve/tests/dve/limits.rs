//! Huge inputs get an answer or a short refusal, on a test thread's small stack.

use cltl_dve::Model;

use crate::space::{Space, explore, model, process};

const DEPTH: usize = 200_000;

#[test]
fn nesting_and_chains_have_no_limit() {
    let depth = DEPTH as i32;
    for (before, after, value) in [
        ("(", ")", 1),
        ("not ", "", 1),
        ("~", "", 1),
        ("v[", "]", 1),
        ("x + ", "", depth + 1),
        ("x + (", ")", depth + 1),
        ("x * x + (", ")", depth + 1),
        ("x and ", "", 1),
        ("x imply (", ")", 1),
        ("x == (x and ", ")", 1),
        ("/**/", "//\n", 1),
    ] {
        let text = format!("{}x{}", before.repeat(DEPTH), after.repeat(DEPTH));
        let body = process("P", &format!("a -> b {{ guard ({text}) == {value}; effect x = 0, v = 0; }}"));
        assert_eq!(explore(&format!("byte x = 1, v[2] = {{0, 1}}; {body}")).steps.len(), 1, "{before}");
    }
}

#[test]
fn a_balanced_expression_does_not_run_out_of_registers() {
    let text = (0..16).fold("x".to_owned(), |half, _| format!("({half}+{half})"));
    let space = explore(&format!("byte x = 3; {}", process("P", "a -> b { effect x = 5; }")));
    assert_eq!(space.values(&text), [3 << 16, 5 << 16]);
}

#[test]
fn an_error_in_a_huge_line_is_short() {
    for text in ["(".repeat(DEPTH), "y".repeat(DEPTH), "9".repeat(DEPTH)] {
        let error = Model::parse(&format!("byte x = {text}; system async;")).unwrap_err();
        assert!(error.to_string().len() < 400, "{error}");
    }
}

#[test]
fn a_size_past_a_limit_is_refused_with_both_numbers() {
    let wide = format!("channel {{{}byte}} c[0];", "byte, ".repeat(32));
    let sent =
        format!("channel ch; {}", process("P", &format!("a -> a {{ sync ch!{{{}0}}; }}", "0, ".repeat(32))));
    for (text, given, limit) in [
        ("byte x[2000000000];", "2000000000 bytes", "4194304"),
        ("const int x[2000000000];", "4000000000 bytes", "4194304"),
        ("channel {int} c[2000000000];", "4000000000 bytes", "4194304"),
        ("byte x[4194304], y;", "4194305 bytes", "4194304"),
        (&wide, "33 values", "32"),
        (&sent, "33 values", "32"),
    ] {
        let error = Model::parse(&format!("{text} system async;")).unwrap_err();
        let message = error.to_string();
        assert!(error.is_limit(), "{message}");
        assert!(message.contains(given) && message.contains(&format!("limit of {limit}")), "{message}");
    }
}

#[test]
fn weak_fairness_takes_any_number_of_processes() {
    let crowd = |size| model(&(0..size).map(|n| process(&format!("P{n}"), "a -> a {}")).collect::<String>());
    let space = Space::of(crowd(64).with_weak_fairness(true).unwrap()).unwrap();
    assert_eq!(space.steps[63].marks, 1 << 63);
    let space = Space::of(crowd(1_000).with_weak_fairness(true).unwrap()).unwrap();
    assert_eq!(
        (space.steps[999].marks, &space.steps[999].classes[..]),
        (0, &[cltl_automata::Class::weak(999)][..])
    );
}

#[test]
fn a_process_may_have_any_number_of_states() {
    // The last of these is a model of more than 2 MB.
    for size in [256, 257, 32_768, 32_769, 80_000] {
        let states: Vec<_> = (0..size).map(|n| format!("s{n}")).collect();
        let ring: Vec<_> = (0..size).map(|n| format!("s{n} -> s{} {{}}", (n + 1) % size)).collect();
        let (states, ring) = (states.join(", "), ring.join(", "));
        let space = explore(&format!("process P {{ state {states}; init s0; trans {ring}; }}"));
        let last = space.values(&format!("P.s{}", size - 1));
        assert_eq!((last.len(), last[size - 1], last.iter().sum::<i32>()), (size, 1, 1));
    }
}

#[test]
fn a_model_may_have_many_processes_channels_and_variables() {
    let part = |n| {
        let transitions = format!("a -> b {{ sync c{n}?x{n}; }}, b -> c {{ sync c{}!1; }}", (n + 1) % 20_000);
        format!("byte x{n}; channel c{n}; {}", process(&format!("P{n}"), &transitions))
    };
    let space = explore(&(0..20_000).map(part).collect::<String>());
    assert_eq!((space.model.processes().len(), space.values("deadlock")), (20_000, vec![1]));
}
