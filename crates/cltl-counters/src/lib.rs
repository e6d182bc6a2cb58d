//! Counters on the edges of a graph, and two plain graphs that say what its runs are worth.
//!
//! A [`CounterGraph`] has runs worth `n` or better exactly when its [`Threshold`] graph has an accepting run, and
//! runs of every value exactly when its [`Pumping`] graph has one.
//!
//! # Stability
//!
//! This crate serves the other cltl crates and **makes no promise of stability**. The types that the `cltl` crate
//! re-exports are promised under their paths there.

mod actions;
mod counting;
mod effect;
mod pumping;
mod run;
#[cfg(feature = "serde")]
mod serialize;
mod threshold;

pub use actions::{ActionBits, Actions, Counter, Semantics, bit_of, counters_in};
pub use counting::{CounterGraph, first_failure};
pub use effect::{Demand, Effect, MAX_COUNT};
pub use pumping::{PumpStep, Pumping};
pub use run::{Run, Stretch, deciding_stretch, score};
pub use threshold::Threshold;
