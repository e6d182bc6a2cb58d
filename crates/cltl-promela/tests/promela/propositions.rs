use cltl_bounds::Analysis;
use cltl_logic::Value;
use cltl_system::Fairness;

use crate::space::{first_run, formula, holds, model, sup};

const PIPE: &str = "
    #define BRIMMING (len(c) == 2)
    mtype = { data, stop }
    chan c = [2] of { mtype };
    active proctype Producer() { byte n; do :: n < 3 -> c!data; n++ :: else -> break od; last: c!stop }
    active proctype Consumer() { mtype m; end: do :: c?m od }";

#[test]
fn a_proposition_has_the_macros_names_and_labels_of_its_model() {
    let model = model(PIPE);
    assert!(holds(&model, r#"G("Producer@last" -> "Producer:n == 3 && Producer[0]:n == 3")"#));
    assert!(holds(&model, r#"F G "Consumer:m == stop && deadlock""#));
    assert!(holds(&model, r#"G(BRIMMING -> "c?[data] && full(c)")"#));
    assert!(!holds(&model, "G !BRIMMING"));
}

#[test]
fn steps_can_be_counted() {
    let model = model(PIPE);
    assert_eq!(sup(&model, r#"count("sends(c)")"#), Value::Finite(4));
    assert_eq!(sup(&model, r#"count("moves(Consumer)")"#), Value::Finite(4));
    assert_eq!(sup(&model, r#"count_until("sends(c)", "receives(c)")"#), Value::Finite(2));
}

#[test]
fn a_rendezvous_is_a_move_of_both_sides() {
    let model =
        model("chan r = [0] of { bit }; active proctype S() { skip; r!1 } active proctype R() { r?_ }");
    let values = |text: &str| -> Vec<i32> {
        let expression = model.expression(text).unwrap();
        first_run(&model)
            .iter()
            .map(|(state, action, _)| expression.value_at_step(state, action).unwrap())
            .collect()
    };
    assert_eq!(values("moves(S)"), [1, 1, 0, 1]);
    assert_eq!(values("moves(R[1])"), [0, 1, 1, 0]);
    assert_eq!(values("enabled(R)"), [0, 1, 1, 0]);
    assert_eq!(values("sends(r) + receives(r) + uses(r)"), [0, 3, 0, 0]);
}

#[test]
fn a_mistake_in_a_proposition_is_named() {
    let model = model(PIPE);
    for (text, message) in [
        ("Producer@lats", "did you mean `last`"),
        ("n > 0", "`n`"),
        ("moves(Produce)", "`Produce`"),
        ("send(c)", "did you mean `sends`"),
        ("Producer:n = 3", "`==` compares"),
        ("len(c) >", "found the end of the text"),
    ] {
        let error = model.expression(text).unwrap_err();
        assert!(error.to_string().contains(message), "{text}: {error}");
    }
}

#[test]
fn weak_fairness_serves_a_process_that_stays_enabled_and_strong_one_that_keeps_returning() {
    let model = model(
        "bit flip, steady, rare;
         active proctype Flip() { do :: flip = !flip od }
         active proctype Steady() { steady = 1 }
         active proctype Rare() { flip -> rare = 1 }",
    );
    let served = |fairness: Option<Fairness>| {
        let model = model.clone().with_fairness(fairness);
        ["F steady", "F rare"].map(|text| Analysis::new(&model).check(&formula(text)).unwrap().holds())
    };
    assert_eq!(served(None), [false, false]);
    assert_eq!(served(Some(Fairness::Weak)), [true, false]);
    assert_eq!(served(Some(Fairness::Strong)), [true, true]);
}
