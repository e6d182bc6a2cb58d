//! The [`System`] trait, through which a model reaches the engine, and two ready ways to meet it.
//!
//! Write a front end against the `cltl` crate, which re-exports all that one needs. The rest is how the engine
//! reads a system: [`Arena`], [`StepLog`], [`Evaluator`] and [`Lift`].
//!
//! # Stability
//!
//! This crate serves the other cltl crates and **makes no promise of stability**. The types that the `cltl` crate
//! re-exports are promised under their paths there.

mod change;
mod class;
mod closures;
mod explicit;
mod focus;
mod proposition;
mod quantity;
mod state;
mod steps;
mod system;

pub use change::describe_change;
pub use class::{Class, Classes, Fairness};
pub use closures::FnSystem;
pub use explicit::{ExplicitBuilder, ExplicitSystem};
pub use focus::Focus;
pub use proposition::{Evaluator, Proposition, PropositionError};
pub use quantity::Quantity;
pub use state::{Arena, State};
pub use steps::{StepLog, StepMut, Steps};
pub use system::{DeadEnds, Focused, Lift, Owned, System, describe_step, split_focused};
