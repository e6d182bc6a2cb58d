//! Exploration: from a [`System`](cltl_system::System) to numbered states and packed, labelled edges.
//!
//! An [`Explorer`] evaluates the propositions and quantities of a [`Request`] on every step, and knows nothing of
//! the formulas that they come from. It gives its edges as [`Rows`], and [recalls](Explorer::recall) a path of
//! numbers in the system's own states and actions. Nothing that it gives depends on the number of threads. A whole
//! system can be [`Kept`], and then explored again for other requests without computing a successor.
//!
//! # Stability
//!
//! This crate serves the other cltl crates and **makes no promise of stability**. The types that the `cltl` crate
//! re-exports are promised under their paths there.

mod error;
mod explorer;
mod kept;
mod label_list;
mod labels;
mod ledger;
mod numbers;
mod recall;
mod request;
mod rows;
mod search;
mod sheet;
mod store;
#[cfg(test)]
mod tests;

pub use error::Error;
pub use explorer::Explorer;
pub use kept::{Archive, Kept};
pub use labels::{StepLabel, resolve};
pub use ledger::Counts;
pub use numbers::{LabelNumber, StateNumber};
pub use recall::{Exit, NumberedPath, Recalled};
pub use request::{Request, Weigh};
pub use rows::Rows;
pub use search::Workers;
