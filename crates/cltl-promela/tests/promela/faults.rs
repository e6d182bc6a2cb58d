use cltl_bounds::Analysis;
use cltl_system::{Steps, System};

use crate::space::{fault, model};

#[test]
fn a_fault_names_its_cause_its_line_and_its_process() {
    for (statement, message) in [
        ("assert(i == 0)", "the assertion fails"),
        ("a[i] = 1", "index 2 is out of range for `a`, whose indices are 0 to 1"),
        ("a[0] = a[1 - i]", "index -1 is out of range"),
        ("i = 1 / (i - 2)", "division by zero"),
        ("printf(\"%d\", 1 % (i - 2))", "division by zero"),
        ("none!1", "has not been given a channel"),
        ("none = c; none!1, 2", "carries 1 value(s)"),
        ("d_step { i++; c?_ }", "blocks within a `d_step`"),
        ("d_step { do :: i++ od }", "for ever"),
        ("atomic { do :: i = 1 - i od }", "for ever"),
    ] {
        let text = format!("byte a[2], i; chan none, c = [1] of {{ bit }};\ninit {{ i = 2;\n{statement} }}");
        let (fault, _) = fault(&text);
        let said = fault.to_string();
        assert!(said.contains(message) && said.contains("in process init[0]"), "{statement}: {said}");
        assert_eq!(fault.place().unwrap().line(), 3, "{statement}");
        assert_eq!(fault.is_assertion(), statement.starts_with("assert"));
    }
}

#[test]
fn a_fault_has_a_trace_and_is_followed_through_inlines() {
    let text = "inline check(v) {\n assert(v < 2) }\nbyte x;\ninit { do :: x++;\n check(x) od }";
    let (fault, trace) = fault(text);
    assert_eq!(fault.place().unwrap().line(), 2);
    assert!(fault.to_string().contains("in the inline `check`, called at line 5"), "{fault}");
    assert!(trace.last().unwrap().contains("x = 2"), "{trace:?}");
}

#[test]
fn assertions_can_be_steps_like_any_other() {
    let model = model("init { assert(false); assert(false) }").with_assertions(false);
    assert_eq!(Analysis::new(&model).explore().unwrap().states(), 4);
}

#[test]
fn bytes_that_are_no_state_are_a_fault_and_never_a_panic() {
    let model = model(
        "chan c = [2] of { byte }; chan r = [0] of { bit }; byte a[3];
         proctype Q(chan d) { chan own = [1] of { chan }; own!d; r?_ }
         init { byte i; do :: c!i :: c??i; a[i]++ :: run Q(c) :: r!1 od }",
    );
    let start = model.initial_states().remove(0);
    let expression = model.expression("len(c) + init:i + enabled(Q)").unwrap();
    for length in 0..start.len() + 12 {
        for filler in [0, 1, 2, 3, 200, 255] {
            for kept in 0..=length.min(start.len()) {
                let mut state = start[..kept].to_vec();
                state.resize(length, filler);
                let stepped = model.successors(&state, &mut Steps::new());
                assert!(length > 0 || stepped.is_err() && expression.value(&state).is_err());
                assert!(!model.describe_state(&state).is_empty());
                _ = expression.value(&state);
            }
        }
    }
}
