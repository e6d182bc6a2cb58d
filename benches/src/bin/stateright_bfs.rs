//! An exact bound with its witness, beside Stateright's plain breadth-first search of the same model.
//!
//! `cargo run --release -p cltl-benches --bin stateright_bfs`
//!
//! The model's steps cost next to nothing, so the times are those of the two searches. It is shallow, which
//! suits Stateright, whose search copies a path for each step.

use std::error::Error;
use std::time::{Duration, Instant};

use cltl::{Analysis, Formula, Value};
use cltl_stateright::ModelSystem;
use stateright::{Checker, Model, Property};

const CLIENTS: u8 = 17;
/// Each time is the best of this many runs. The two searches take turns.
const RUNS: usize = 3;

/// A token visits the clients in turn and serves them. In each step, one more client may ask.
struct Ring;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Queue {
    token: u8,
    /// One bit for each client.
    waiting: u32,
}

impl Model for Ring {
    type State = Queue;
    /// The client that asks, if one does.
    type Action = Option<u8>;

    fn init_states(&self) -> Vec<Queue> {
        vec![Queue { token: 0, waiting: 0 }]
    }

    fn actions(&self, queue: &Queue, actions: &mut Vec<Option<u8>>) {
        actions.push(None);
        actions.extend((0..CLIENTS).filter(|client| queue.waiting & (1 << client) == 0).map(Some));
    }

    fn next_state(&self, queue: &Queue, asks: Option<u8>) -> Option<Queue> {
        let token = (queue.token + 1) % CLIENTS;
        let waiting = queue.waiting | asks.map_or(0, |client| 1 << client);
        Some(Queue { token, waiting: waiting & !(1 << token) })
    }

    /// An invariant that holds, since Stateright stops when it has nothing left to look for.
    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("holder is served", |_, queue: &Queue| queue.waiting & (1 << queue.token) == 0)]
    }
}

/// Keeps in `best` the shortest time that `work` has taken.
fn timed<T>(best: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *best = start.elapsed().min(*best);
    result
}

fn main() -> Result<(), Box<dyn Error>> {
    let system = ModelSystem::new(Ring).with_proposition("waiting", |_, queue| queue.waiting & 1 != 0);
    let wait: Formula = "G(waiting -> F<= !waiting)".parse()?;

    println!("threads     states  stateright     cltl  ratio");
    for threads in [1, 2] {
        let analysis = Analysis::new(&system).threads(threads);
        let (mut theirs, mut ours, mut states) = (Duration::MAX, Duration::MAX, 0);
        for _ in 0..RUNS {
            // The checker is dropped off the clock, while our time includes freeing the state space.
            let checker = timed(&mut theirs, || Ring.checker().threads(threads).spawn_bfs().join());
            states = checker.unique_state_count() as u64;
            drop(checker);
            let bound = timed(&mut ours, || analysis.sup(&wait))?;

            assert!(states >= 1_000_000);
            assert_eq!(bound.statistics().states(), states);
            assert_eq!(bound.value(), Value::Finite(u64::from(CLIENTS) - 1));
            assert_eq!(analysis.replay(&wait, bound.witness().ok_or("no witness")?)?, bound.value());
        }
        let ratio = ours.div_duration_f64(theirs);
        let (theirs, ours) = (theirs.as_secs_f64(), ours.as_secs_f64());
        println!("{threads:7} {states:10} {theirs:9.3} s {ours:6.3} s {ratio:6.2}");
    }
    Ok(())
}
