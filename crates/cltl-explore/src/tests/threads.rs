//! What threads promise besides the same result.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;

use cltl_graph::{Limit, Limits};
use cltl_system::FnSystem;

use super::{eager, request};
use crate::{Error, Explorer, Request, Workers};

/// Three counters, of which any one goes up.
fn counters(state: &[u8; 3]) -> Vec<[u8; 3]> {
    let raised = |counter| std::array::from_fn(|other| state[other] + u8::from(other == counter));
    (0..3).filter(|&counter| state[counter] < 200).map(raised).collect()
}

#[test]
fn a_limit_on_states_stops_any_number_of_threads_at_the_same_state() {
    let system = FnSystem::new([[0; 3]], counters);
    for workers in [Workers::single(), Workers::parallel(2), eager(2), eager(7)] {
        let request = Request { limits: Limits::new().max_states(43_500), ..request(&[]) };
        let mut explorer = Explorer::new(&system, request, workers).unwrap();
        for _ in 0..2 {
            let stop = explorer.advance(usize::MAX).unwrap_err();
            assert!(matches!(stop, Error::Limit(limit) if limit.limit() == Limit::States));
            // The 41,664 states with a sum up to 61 are followed by 1,837 of the next level, of which the first
            // 1,830 come from the 1,770 states with a sum of 61 and a first counter of at least 3.
            assert_eq!((explorer.counts().states, explorer.next_state().index()), (43_501, 39_711 + 1_776));
        }
    }
}

#[test]
fn a_panic_on_any_thread_reaches_the_caller() {
    let caller = thread::current().id();
    for on_caller in [false, true] {
        let helped = AtomicBool::new(false);
        let system = FnSystem::new([[0; 3]], |state| {
            let is_caller = thread::current().id() == caller;
            let helped = helped.fetch_or(!is_caller, Relaxed);
            assert!(!helped || is_caller != on_caller, "the system's own panic");
            counters(state)
        });
        let mut explorer = Explorer::new(&system, request(&[]), eager(3)).unwrap();
        let panic = catch_unwind(AssertUnwindSafe(|| explorer.advance(usize::MAX))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"the system's own panic"));
    }
}
