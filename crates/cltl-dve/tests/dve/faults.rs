//! What goes wrong while a model runs.

use cltl_automata::{Steps, System};

use crate::space::{Space, explore, model, process};

fn fault(body: &str) -> String {
    Space::of(model(body)).err().expect("a fault").to_string()
}

#[test]
fn a_fault_names_its_place_its_cause_and_its_transition() {
    let body = "byte v[2], i;\nprocess P { state s; init s; trans\ns -> s { effect v[i] = 1, i = i + 1; }; }";
    assert_eq!(
        fault(body),
        "line 3, column 17: index 2 is out of range for `v`, whose indices are 0 to 1, in the transition \
         `P: s -> s`\ns -> s { effect v[i] = 1, i = i + 1; }; }\n                ^"
    );
}

#[test]
fn every_way_to_index_or_divide_is_checked() {
    for (part, cause) in [
        ("guard v[i];", "index 5 is out of range for `v`"),
        ("guard v[i] + 1;", "index 5 is out of range for `v`"),
        ("guard w[i - 6];", "index -1 is out of range for `w`"),
        ("guard K[i];", "index 5 is out of range for `K`"),
        ("guard K[2];", "index 2 is out of range for `K`"),
        ("guard v[i] and 0;", "index 5"),
        ("guard v[i] * 0;", "index 5"),
        ("effect v[2] = 0;", "index 2"),
        ("effect w[i] = 0;", "index 5"),
        ("sync ch!v[i];", "index 5"),
        ("guard 1 / (i - 5);", "division by zero"),
        ("effect i = i % 0;", "division by zero"),
        ("effect i = 1 / 0;", "division by zero"),
    ] {
        let faulty = process("P", &format!("a -> b {{ {part} }}, c -> c {{ effect v = 0, w = 0, i = 0; }}"));
        let partner = process("Q", "a -> b { sync ch?; }");
        let message =
            fault(&format!("const byte K[2]; byte v[2], i = 5; int w[2]; channel ch; {faulty}{partner}"));
        assert!(message.contains(cause) && message.contains("`P: a -> b"), "{part}: {message}");
    }
}

#[test]
fn what_is_skipped_does_not_fault() {
    let transitions = "a -> b { guard i < 2 and v[i]; }, a -> b { guard i == 5 or 1 / 0; effect i = i; },
        a -> c { guard i < 2 imply v[i]; }, a -> c { guard 0; effect v[9] = 1; }";
    assert_eq!(explore(&format!("byte v[2], i = 5; {}", process("P", transitions))).steps.len(), 2);
}

#[test]
fn an_assertion_is_checked_in_its_own_state_only() {
    let body = |claims| {
        format!(
            "byte x; process P {{ state a, b; init a; assert {claims}; trans a -> b {{ effect x = 1; }}; }}"
        )
    };
    assert_eq!(explore(&body("a: x == 0, b: x == 1")).states.len(), 2);
    let message = fault(&body("b: x > 0, b: x == 2"));
    assert!(message.starts_with("line 1, column 61: the assertion for `P.b` fails"), "{message}");
}

#[test]
fn a_fault_in_an_expression_points_into_that_expression() {
    let model = model("byte v[2], i = 2;");
    let fault = model.expression("1 + v[i]").unwrap().value(&model.initial_states()[0]).unwrap_err();
    assert_eq!(fault.place().unwrap().excerpt(), "1 + v[i]\n    ^");
}

#[test]
fn a_fault_in_a_guard_that_deadlock_evaluates_points_into_the_model() {
    let model = model(&format!("\n\n{}", process("P", "a -> b { guard 1 / 0; }")));
    let fault = model.expression("deadlock").unwrap().value(&model.initial_states()[0]).unwrap_err();
    assert_eq!(fault.place().unwrap().line(), 3);
}

#[test]
fn bytes_that_are_no_state_of_the_model_do_not_panic() {
    let model = model(&format!("channel {{byte}} ch[1]; {}", process("P", "a -> b { sync ch!1; }")));
    assert!(model.successors(&[], &mut Steps::new()).unwrap_err().place().is_none());
    assert!(model.expression("P.a").unwrap().value(&[0; 9]).is_err());
    assert_eq!(model.control_state(&[], "P"), None);
    assert!(model.describe_state(&[0]).contains("does not belong"));
    assert_eq!(model.describe_state(&[0xff; 3]), "P.?  ch = [255]");
}
