//! Boolean functions of numbered propositions: a [`Guard`] owns one, and a [`Bdd`] computes with many.
//!
//! # Stability
//!
//! This crate serves the other cltl crates and **makes no promise of stability**. The types that the `cltl` crate
//! re-exports are promised under their paths there.

mod bdd;
mod cover;
mod formula;
mod guard;
#[cfg(feature = "serde")]
mod serialize;

pub use bdd::{Bdd, BddRef, Decision};
pub use cover::Cube;
pub use formula::FormulaError;
pub use guard::{Guard, decisions};
