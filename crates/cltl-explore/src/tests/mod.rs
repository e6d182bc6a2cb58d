//! Every way of exploring, against a plain breadth-first search. They are here to reach the tuning.

mod compression;
mod graphs;
mod modes;
mod plain;
mod systems;
mod threads;

use std::time::Duration;

use cltl_graph::Limits;
use cltl_system::{DeadEnds, Owned, System};

use crate::{Request, Workers};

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
