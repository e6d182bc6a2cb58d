//! A starvation that Stateright's `eventually` misses, and the exact wait once it is repaired.
//!
//! `cargo run --example starvation`
//!
//! Stateright judges an `eventually` property only where a path ends. A disk never stops, so the property
//! passes whatever the scheduler does.

#![allow(clippy::print_stdout)]

mod disk;

use cltl_bounds::compute_sup_bound;
use cltl_logic::Formula;
use disk::Scheduler;
use stateright::{Checker, Model};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let wait: Formula = "G(waits -> F<= served)".parse()?;
    for scheduler in [Scheduler::Nearest, Scheduler::Sweep] {
        let checker = scheduler.checker().spawn_bfs().join();
        let verdict =
            if checker.discovery("served").is_some() { "a counterexample" } else { "no counterexample" };
        println!("{scheduler:?}: Stateright finds {verdict} in {} states.", checker.unique_state_count());

        let system = disk::system(scheduler);
        let bound = compute_sup_bound(&system, &wait)?;
        match bound.value().finite() {
            Some(ticks) => println!("The far track waits at most {ticks} ticks, as in this run:"),
            None => println!("The wait of the far track has no bound, as this run shows:"),
        }
        println!("{}\n", bound.witness().ok_or("the disk has no behaviour")?.trace(&system));
    }
    Ok(())
}
