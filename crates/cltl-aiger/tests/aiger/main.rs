//! Circuits as `docs/hardware.md` states them, tested through the public interface.

mod expressions;
mod names;
mod plain;
mod properties;
mod reading;
mod simulation;
mod size;
mod witnesses;

use cltl_aiger::Circuit;
use cltl_bounds::{BoundOf, compute_sup_bound};
use cltl_logic::Formula;
use proptest::test_runner::{Config, RngSeed};

fn circuit(text: &str) -> Circuit {
    Circuit::from_bytes(text.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

/// The design of the manual.
fn spi() -> Circuit {
    Circuit::from_bytes(include_bytes!("../../../../docs/models/spi.aig")).unwrap()
}

fn formula(text: &str) -> Formula {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn sup(circuit: &Circuit, text: &str) -> BoundOf<Circuit> {
    compute_sup_bound(circuit, &formula(text)).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_says(message: impl ToString, part: &str) {
    let message = message.to_string();
    assert!(message.contains(part), "{part:?} is not in: {message}");
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override these.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(0xa16e), failure_persistence: None, ..Config::default() }
}
