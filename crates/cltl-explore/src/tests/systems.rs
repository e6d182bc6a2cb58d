//! What particular systems can count on.

use std::rc::Rc;

use cltl_graph::Limits;
use cltl_system::FnSystem;

use super::graphs::Clashing;
use super::request;
use crate::{Error, Explorer, NumberedPath, Request, StateNumber, Workers};

#[test]
fn fingerprints_keep_only_the_frontier_alive() {
    let token = Rc::new(());
    let system = FnSystem::new([(0_u32, Rc::clone(&token))], |(count, token): &(u32, Rc<()>)| {
        [1, 2].map(|more| ((count + more) % 10_000, Rc::clone(token)))
    });
    let request = Request { fingerprints: true, ..request(&[]) };
    let mut explorer = Explorer::new(&system, request, Workers::single()).unwrap();
    explorer.advance(9000).unwrap();
    assert!(Rc::strong_count(&token) < 100);
    let path = explorer.path_to(StateNumber::new(9001)).unwrap();
    assert_eq!(explorer.recall(&path).unwrap().end.0, 9001);
}

#[test]
fn a_cycle_of_fingerprints_that_is_no_cycle_of_states_is_refused() {
    let system = FnSystem::new([Clashing(0)], |state: &Clashing| [Clashing(state.0 + 1)]);
    let request = Request { fingerprints: true, ..request(&[]) };
    let mut explorer = Explorer::new(&system, request, Workers::single()).unwrap();
    explorer.advance(usize::MAX).unwrap();
    let rows = explorer.rows();
    let path = NumberedPath {
        start: StateNumber::new(0),
        steps: rows.states().flat_map(|at| rows.edges(at)).collect(),
    };
    let error = explorer.recall(&path).unwrap_err().to_string();
    assert!(error.contains("same fingerprint") && error.contains("Clashing(0) and Clashing(7)"), "{error}");
}

fn counter() -> FnSystem<'static, u8> {
    FnSystem::new([0], |&count: &u8| (count < 3).then_some(count + 1))
        .with_proposition("end", |&count| count == 3)
}

#[test]
fn names_that_are_added_to_a_kept_system_hide_its_own() {
    let system = counter();
    let mut explorer = Explorer::keeping(&system, Limits::new(), Workers::single()).unwrap();
    explorer.advance(usize::MAX).unwrap();
    let mut kept = explorer.into_kept().unwrap();
    kept.add_proposition("end", |&count| count >= 2);
    kept.add_step_proposition("leaves odd", |&count, ()| count % 2 == 1);
    kept.add_quantity("tens", |&count, _| 10 * i64::from(count));
    let asked = Request { quantities: vec!["tens".to_owned()], ..request(&["end", "leaves odd"]) };
    let mut explorer = Explorer::over(&kept, kept.archive(), asked).unwrap();
    explorer.advance(usize::MAX).unwrap();
    let labels: Vec<_> =
        explorer.labels().map(|label| (label.letter.get(0), label.letter.get(1), label.amounts[0])).collect();
    assert_eq!(labels, [(false, false, 0), (false, true, 10), (true, false, 20), (true, false, 30)]);
    assert!(matches!(
        Explorer::over(&kept, kept.archive(), request(&["other"])),
        Err(Error::Proposition(..))
    ));
}

#[test]
fn only_a_whole_exploration_that_has_its_actions_can_be_kept() {
    let system = counter();
    let mut partial = Explorer::keeping(&system, Limits::new(), Workers::single()).unwrap();
    partial.advance(3).unwrap();
    let mut plain = Explorer::new(&system, request(&[]), Workers::single()).unwrap();
    plain.advance(usize::MAX).unwrap();
    assert!(partial.into_kept().is_none() && plain.into_kept().is_none());
}
