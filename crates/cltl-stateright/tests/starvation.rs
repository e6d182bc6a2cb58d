//! The claims of the starvation example, checked on the model through Stateright's own interface.

#[path = "../examples/starvation/disk.rs"]
mod disk;

use std::collections::HashSet;

use cltl_bounds::{Analysis, Infinity, compute_sup_bound, replay_witness};
use cltl_logic::{Formula, Value};
use disk::{Disk, Scheduler};
use stateright::{Checker, Model};

fn wait() -> Formula {
    "G(waits -> F<= served)".parse().unwrap()
}

#[test]
fn stateright_passes_the_scheduler_that_starves() {
    let checker = Scheduler::Nearest.checker().spawn_bfs().join();
    assert!(checker.discovery("served").is_none());
    let explored = Analysis::new(&disk::system(Scheduler::Nearest)).explore().unwrap();
    assert_eq!(checker.unique_state_count() as u64, explored.states());
}

#[test]
fn the_witness_of_starvation_violates_the_property_that_stateright_passes() {
    let bound = compute_sup_bound(&disk::system(Scheduler::Nearest), &wait()).unwrap();
    assert_eq!(bound.infinity(), Some(Infinity::OneBehaviour));

    let witness = bound.witness().unwrap();
    let mut disk = Scheduler::Nearest.init_states().remove(0);
    for step in witness.steps() {
        assert!(disk.far_waits());
        assert_eq!(&disk, step.state());
        let mut steps = Scheduler::Nearest.next_steps(&disk).into_iter();
        disk = steps.find(|(tick, _)| Some(tick) == step.action()).unwrap().1;
    }
    assert_eq!(&disk, witness.cycle()[0].state());
}

#[test]
fn the_repaired_scheduler_has_the_bound_that_a_stopwatch_finds() {
    let mut todo: Vec<(Disk, u64)> =
        Scheduler::Sweep.init_states().into_iter().map(|disk| (disk, 0)).collect();
    let (mut seen, mut longest) = (HashSet::new(), 0);
    while let Some((disk, before)) = todo.pop() {
        let waited = if disk.far_waits() { before + 1 } else { 0 };
        longest = waited.max(longest);
        assert!(longest < 100, "the far track starves");
        if seen.insert((disk.clone(), waited)) {
            todo.extend(Scheduler::Sweep.next_states(&disk).into_iter().map(|next| (next, waited)));
        }
    }

    let system = disk::system(Scheduler::Sweep);
    let bound = compute_sup_bound(&system, &wait()).unwrap();
    assert_eq!((bound.value(), longest), (Value::Finite(9), 9));
    assert_eq!(replay_witness(&system, &wait(), bound.witness().unwrap()).unwrap(), bound.value());
}
