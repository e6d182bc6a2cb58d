//! Every way of exploring, against a plain breadth-first search. They are here to reach the tuning.

mod claims;
mod compression;
mod graphs;
mod modes;
mod plain;
mod systems;
mod threads;

use std::time::Duration;

use cltl_graph::Limits;
use cltl_system::{DeadEnds, Owned, System};
use proptest::test_runner::{Config, RngSeed, contextualize_config};

use crate::{Request, Workers};

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override these, for a longer run.
fn config() -> Config {
    let rng_seed = RngSeed::Fixed(7);
    contextualize_config(Config {
        cases: 60,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    })
}

fn request<S: System>(propositions: &[&str]) -> Request<S> {
    Request {
        propositions: propositions.iter().map(|&name| name.to_owned()).collect(),
        quantities: Vec::new(),
        weigh: None,
        dead_ends: DeadEnds::Repeat,
        limits: Limits::new(),
        fingerprints: false,
    }
}

/// Threads that share any two states.
fn eager<S>(threads: usize) -> Workers<S>
where
    S: System<Action: Send> + Sync,
    Owned<S>: Send + Sync,
{
    let mut workers = Workers::parallel(threads);
    (workers.tuning.alone, workers.tuning.shared) = (Duration::ZERO, Duration::ZERO);
    workers.tuning.window = Duration::MAX;
    workers
}
