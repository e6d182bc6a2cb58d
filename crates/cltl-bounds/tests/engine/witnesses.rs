//! What a witness shows, and what replaying it catches.

use cltl_automata::{Acceptance, ExplicitSystem, FnSystem, Mark};
use cltl_bounds::{
    Analysis, ErrorKind, Infinity, Strategy, compute_inf_bound, compute_sup_bound, replay_witness,
};
use cltl_logic::Value::{Finite, Infinite};

use crate::{formula, guarded, server};

#[test]
fn a_witness_has_the_states_and_actions_of_the_system() {
    let system = server();
    for strategy in [Strategy::Auto, Strategy::Cegar] {
        let bound = Analysis::new(&system).strategy(strategy).sup(&formula("wait(req, ack)")).unwrap();
        let witness = bound.witness().unwrap();
        let steps: Vec<_> =
            witness.steps().iter().map(|step| (*step.state(), *step.action().unwrap())).collect();
        assert_eq!(steps[..3], [("asked", "miss"), ("loading", "read"), ("loaded", "reply")]);
        assert_eq!(witness.stretch(), Some(0..3));
        assert!(steps.len() <= 5, "{steps:?}");
    }
}

#[test]
fn a_trace_numbers_the_counted_steps() {
    let system = server();
    let bound = compute_inf_bound(&system, &formula("wait(req, ack)")).unwrap();
    let expected = "\
from \"asked\"
 step  count  holds  move
then for ever:
    0      1  req    \"hit\", to \"served\"
    1         ack    \"ask\", to \"asked\"";
    assert_eq!(bound.witness().unwrap().trace(&system).to_string(), expected);
    assert_eq!(bound.witness().unwrap().to_string(), "cycle{req&!ack; !req&ack}");
}

#[test]
fn a_long_trace_is_folded_around_what_is_counted() {
    let system = FnSystem::new([0], |&at: &u32| [(at + 1) % 1000])
        .with_proposition("p", |&at| at == 100)
        .with_proposition("q", |&at| at == 600);
    let bound = compute_sup_bound(&system, &formula("wait(p, q)")).unwrap();
    let trace = || bound.witness().unwrap().trace(&system);
    let (text, dot) = (trace().to_string(), trace().to_dot());
    assert!(text.lines().count() < 25, "{text}");
    for line in [
        "  100      1  p      to 101",
        "  ...      |  (494 steps, 494 counted)",
        "  599    500         to 600",
    ] {
        assert!(text.lines().any(|shown| shown == line), "{line} in\n{text}");
    }
    assert_eq!(trace().unfolded().to_string().lines().count(), 1003);
    assert!(
        dot.contains("103 -> 597 [label=\" (494 steps, 494 counted)\", color=red")
            && dot.contains("999 -> 0 "),
        "{dot}"
    );
}

#[test]
fn loops_can_be_repeated_any_number_of_times() {
    let (system, count) = (guarded(&[(0, "a", 0), (0, "!a", 1), (1, "!a", 1)]), formula("count(a)"));
    let analysis = Analysis::new(&system).assume(formula("F !a"));
    let witness = analysis.sup(&count).unwrap().into_witness().unwrap();
    assert!(witness.trace(&system).to_string().contains("repeat k times"));
    let values = [0, 1, 2, 1000]
        .map(|k| analysis.replay(&count, &witness.repeat(k).unwrap()).unwrap().finite().unwrap());
    assert_eq!(values, [0, 0, 1, 999].map(|extra| values[0] + extra));
    let far = analysis.check_at(&count, u64::MAX).unwrap();
    assert!(!far.holds() && !far.witness().unwrap().loops().is_empty());
    assert!(witness.repeat(u64::MAX).unwrap_err().is_limit());
}

#[test]
fn replay_refuses_what_the_system_cannot_do() {
    let wait = formula("wait(req, ack)");
    let base = || ExplicitSystem::builder().edge(0, 'a', 1).proposition("req", [0]).proposition("ack", [1]);
    let system = base().initial(0).edge(1, 'b', 0).build();
    let witness = compute_sup_bound(&system, &wait).unwrap().into_witness().unwrap();
    assert_eq!(replay_witness(&system, &wait, &witness).unwrap(), Finite(1));
    for (other, why) in [
        (base().initial(1).edge(1, 'b', 0), "initial"),
        (base().initial(0).edge(1, 'b', 1), "step 1 cannot be taken"),
        (base().initial(0).edge(1, 'c', 0), "step 1 cannot be taken"),
        (base().initial(0), "step 1 cannot be taken"),
        (base().initial(0).edge(1, 'b', 0).proposition("ack", [0]), "\"ack\" is true at step 0"),
        (base().initial(0).edge(1, 'b', 0).acceptance(Acceptance::inf(Mark::new(0).unwrap())), "not fair"),
    ] {
        let error = replay_witness(&other.build(), &wait, &witness).unwrap_err();
        assert!(error.kind() == ErrorKind::Witness && error.to_string().contains(why), "{why}: {error}");
    }
    let assuming = Analysis::new(&system).assume(formula("F G ack"));
    assert!(assuming.replay(&wait, &witness).unwrap_err().to_string().contains("assumption 1"));
}

#[test]
fn replay_refuses_a_letter_that_no_guard_allows() {
    let witness = compute_sup_bound(&guarded(&[(0, "a", 0)]), &formula("a")).unwrap().into_witness().unwrap();
    assert!(replay_witness(&guarded(&[(0, "a & b", 0)]), &formula("a"), &witness).is_ok());
    assert!(replay_witness(&guarded(&[(0, "!a", 0)]), &formula("a"), &witness).is_err());
}

#[test]
fn verify_refuses_a_value_that_is_too_high_or_too_low() {
    let system = server();
    let analysis = Analysis::new(&system);
    let bound = analysis.sup(&formula("wait(req, ack)")).unwrap();
    for other in ["X F<= ack & (req | !req)", "F<= (ack & G !req)", "req | ack"] {
        assert!(
            analysis.verify(&formula(other), &bound).unwrap_err().to_string().contains("value 3"),
            "{other}"
        );
    }
}

#[test]
fn a_sup_with_no_common_bound_is_infinite_without_its_witness_too() {
    let system = guarded(&[(0, "a", 0), (0, "!a", 1), (1, "!a", 1)]);
    let bound =
        Analysis::new(&system).assume(formula("F !a")).witnesses(false).sup(&formula("F<= !a")).unwrap();
    assert_eq!((bound.value(), bound.infinity()), (Infinite, Some(Infinity::NoCommonBound)));
}
