//! The models under `docs/` do what their comments say.

use cltl_dve::Model;

use crate::space::Space;

fn load(text: &str) -> Space {
    let space = Space::of(Model::parse(text).unwrap()).unwrap();
    assert!(space.model.warnings().is_empty());
    assert!(!space.values("deadlock").contains(&1));
    space
}

/// The largest sum of `counted` over a path that stays where `during` holds, or `None` if there is no largest.
fn most(space: &Space, during: &str, counted: &str) -> Option<i32> {
    let (inside, weights) = (space.values(during), space.step_values(counted));
    let mut best = vec![0; space.states.len()];
    for _ in 0..=space.states.len() {
        let before = best.clone();
        for (step, weight) in space.steps.iter().zip(&weights).filter(|(step, _)| inside[step.source] != 0) {
            best[step.source] = best[step.source].max(weight + before[step.target]);
        }
        if best == before {
            return best.into_iter().max();
        }
    }
    None
}

#[test]
fn the_arbiter_bounds_a_wait_without_fairness() {
    let space = load(include_str!("../../../../docs/models/arbiter.dve"));
    assert_eq!(most(&space, "Client_0.waiting", "1"), Some(9));
}

#[test]
fn peterson_is_safe_and_bounds_the_bypass_but_not_the_wait() {
    let space = load(include_str!("../../../../docs/models/peterson.dve"));
    assert!(!space.values("P_0.critical and P_1.critical").contains(&1));
    assert_eq!(most(&space, "P_0.waiting", "1"), None);
    assert_eq!(most(&space, "P_0.waiting", "P_1.waiting and moves(P_1)"), Some(1));
}

#[test]
fn a_file_takes_at_most_chunks_times_tries_frames() {
    let space = load(include_str!("../../../../docs/models/retransmit.dve"));
    let during = "not (Sender.done or Sender.failed)";
    assert_eq!(most(&space, during, "sends(data)"), Some(12));
    assert!(most(&space, during, "1").is_some());
}

#[test]
fn the_model_in_the_manual_takes_the_step_shown_there() {
    let manual = include_str!("../../../../docs/dve.md");
    let block = |fence| manual.split(fence).nth(1).and_then(|rest| rest.split("```").next()).unwrap().trim();
    assert!(load(block("```dve")).story().contains(&block("```text").to_owned()));
}
