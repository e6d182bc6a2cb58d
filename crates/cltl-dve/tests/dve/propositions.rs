//! Propositions about states and steps, quantities, and fairness.

use cltl_automata::{Acceptance, Class, DeadEnds, Fairness, System};
use cltl_dve::{Action, Error, Expression, Fault, Model, Transition, Warning};
use cltl_system::Evaluator;

use crate::space::{Space, explore, model, process};

/// One run: a rendezvous, a send to a buffer, a receive from it, and a deadlock.
fn relay() -> String {
    let sender = process("S", "a -> b { sync go!; }, b -> c { sync box!1; }");
    let receiver = process("R", "a -> b { sync go?; }, b -> c { sync box?; }");
    format!("channel go; channel {{byte}} box[1]; {sender}{receiver}")
}

fn evaluator<'a>(model: &'a Model, text: &str) -> Evaluator<'a, [u8], Action> {
    Evaluator::from(model.proposition(text).unwrap())
}

#[test]
fn step_operands_describe_the_step_taken() {
    let space = explore(&relay());
    assert_eq!(space.step_values("moves(S)"), [1, 1, 0]);
    assert_eq!(space.step_values("moves(R)"), [1, 0, 1]);
    assert_eq!(space.step_values("uses(go)"), [1, 0, 0]);
    assert_eq!(space.step_values("uses(box)"), [0, 1, 1]);
    assert_eq!(space.step_values("sends(go) + receives(go)"), [2, 0, 0]);
    assert_eq!(space.step_values("sends(box) - receives(box)"), [0, 1, -1]);
    assert_eq!(space.step_values("S.b and moves(S)"), [0, 1, 0]);
}

#[test]
fn a_process_is_enabled_when_it_can_take_part_in_a_step() {
    let space = explore(&relay());
    assert_eq!(space.values("enabled(S)"), [1, 1, 0, 0]);
    assert_eq!(space.values("enabled(R)"), [1, 0, 1, 0]);
    assert_eq!(space.values("deadlock"), [0, 0, 0, 1]);
    let lonely = explore(&format!("channel go; {}", process("S", "a -> b { sync go!; }")));
    assert_eq!(lonely.values("enabled(S)"), [0]);
}

#[test]
fn only_an_expression_that_mentions_the_step_is_a_step_proposition() {
    let space = explore(&relay());
    let last = &space.states[3];
    for (text, holds) in [("S.c", true), ("deadlock", true), ("enabled(R) or S.a", false), ("0", false)] {
        let Evaluator::State(test) = evaluator(&space.model, text) else { panic!("{text}") };
        assert_eq!(test(last).unwrap(), holds, "{text}");
    }
    for text in ["moves(S)", "uses(go) or S.b", "sends(go)", "receives(go)"] {
        let Evaluator::Step(test) = evaluator(&space.model, text) else { panic!("{text}") };
        assert!(test(&space.states[0], Some(&space.steps[0].action)).unwrap(), "{text}");
        assert!(!test(last, None).unwrap(), "{text}");
    }
}

#[test]
fn the_extra_operands_take_no_name_from_the_model() {
    let body = process("enabled", "a -> b { effect moves = moves + 1; }");
    let space = explore(&format!("byte moves = 4, deadlock = 9; {body}"));
    assert_eq!(space.step_values("moves * 10 + moves(enabled)"), [41]);
    assert_eq!(space.values("deadlock + enabled(enabled)"), [10, 9]);
}

#[test]
fn an_unknown_name_suggests_what_was_meant() {
    let model = model("byte count; channel ch; process P_0 { byte j; state CS, wait; init wait; }");
    for (text, hint) in [
        ("cuont > 1", "`count`"),
        ("P_0.cs", "`P_0.CS`"),
        ("P0.CS", "`P_0`"),
        ("CS", "`P_0.CS`"),
        ("j", "`P_0->j`"),
        ("P_0.j", "`P_0->j`"),
        ("P_0->wait", "`P_0.wait`"),
        ("P_0", "`moves(P_0)`"),
        ("ch", "`uses(ch)`"),
        ("move(P_0)", "`moves`"),
        ("uses(chh)", "`ch`"),
        ("deadlok", "`deadlock`"),
    ] {
        let message = model.proposition(text).unwrap_err().to_string();
        assert!(message.contains(&format!("did you mean {hint}")), "{text}: {message}");
    }
}

#[test]
fn a_fair_step_is_marked_for_each_process_that_moves_or_cannot() {
    let looping = process("P", "a -> a {}") + &process("Q", "a -> b {}") + &process("R", "b -> a {}");
    let marks = |body: &str, fair| {
        let space = Space::of(model(body).with_weak_fairness(fair).unwrap()).unwrap();
        space.steps.iter().map(|step| step.marks).collect::<Vec<_>>()
    };
    assert_eq!(marks(&looping, true), [0b101, 0b110, 0b111]);
    assert_eq!(marks(&looping, false), [0; 3]);
    assert_eq!(
        marks(&(relay() + &process("T", "a -> a { guard S.a; }")), true),
        [0b011, 0b100, 0b111, 0b111]
    );
}

#[test]
fn under_strong_fairness_a_step_is_in_the_class_of_each_process_that_moves() {
    let space = Space::of(model(&relay()).with_fairness(Some(Fairness::Strong))).unwrap();
    let classes: Vec<_> = space.steps.iter().map(|step| step.classes.clone()).collect();
    let [sender, receiver] = [0, 1].map(Class::strong);
    assert_eq!(classes, [vec![sender, receiver], vec![sender], vec![receiver]]);
    assert_eq!(space.model.acceptance(), Acceptance::all());
}

#[test]
fn any_expression_is_a_quantity() {
    let space = explore(&relay());
    let quantity = space.model.quantity("10 * moves(S) - S.a").unwrap();
    let at = |action| quantity.value(&space.states[0], action).unwrap();
    assert_eq!([at(Some(&space.steps[0].action)), at(None)], [9, -1]);
    assert!(space.model.quantity("1 / S.b").unwrap().value(&space.states[0], None).is_err());
    assert!(space.model.quantity("nothing").is_err());
}

#[test]
fn fairness_and_dead_ends_are_as_asked() {
    let plain = model(&relay());
    assert_eq!((plain.acceptance(), plain.dead_ends()), (Acceptance::all(), DeadEnds::Repeat));
    let other = plain.with_dead_ends(DeadEnds::Drop).with_weak_fairness(true).unwrap();
    assert_eq!(other.acceptance(), Acceptance::generalized_buchi(2).unwrap());
    assert_eq!(other.dead_ends(), DeadEnds::Drop);
}

/// This is checked when it compiles.
const _: () = {
    const fn shareable<T: Send + Sync + Clone + std::fmt::Debug>() {}
    shareable::<(Model, Action, Expression, Transition<'static>, Error, Fault, Warning)>();
};
