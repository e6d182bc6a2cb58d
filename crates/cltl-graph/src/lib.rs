//! Graphs that unfold as they are searched, and what every search needs: limits, acceptance, components and paths.
//!
//! | To | Use |
//! | --- | --- |
//! | stop a loop at a limit | [`Limits`], [`Meter`], [`reserve`] |
//! | say which runs count | [`Marks`], [`Acceptance`], and [`Duties`] for fairness |
//! | present a graph | [`Graph`], and the views [`Filtered`] and [`Remarked`] |
//! | fold anything over components | [`Search`] with a [`Visitor`], or [`Components`] |
//! | ask whether an accepting run starts at a node | [`Liveness`] |
//! | share jobs among threads | [`for_each_in_parallel`], [`with_helpers`] |
//! | get a path or such a run | [`Ball`], [`short_lasso`] |
//!
//! # Stability
//!
//! This crate serves the other cltl crates and **makes no promise of stability**. The types that the `cltl` crate
//! re-exports are promised under their paths there.

mod acceptance;
mod bfs;
mod clauses;
mod components;
mod cycle;
mod dot;
mod duty;
mod fork;
mod graph;
mod lasso;
mod limits;
mod liveness;
mod marks;
mod node;
mod refine;
mod scc;
#[cfg(feature = "serde")]
mod serialize;
mod shorten;
mod streett;
mod table;
mod view;

pub use acceptance::Acceptance;
pub use bfs::{Ball, Path};
pub use clauses::{Clause, clauses, idle_marks};
pub use components::Components;
pub use dot::dot_string;
pub use duty::{Account, Bans, Duties, Duty};
pub use fork::{for_each_in_parallel, lock, with_helpers};
pub use graph::Graph;
pub use lasso::Lasso;
pub use limits::{
    CancelToken, Limit, LimitError, Limits, Meter, Phase, Progress, give_back, internal_error, reserve,
    zeroed,
};
pub use liveness::{Liveness, has_accepting_run};
pub use marks::{Mark, Marks, ones};
pub use node::{NodeId, Transition};
pub use refine::{Audit, Refiner};
pub use scc::{Search, Visitor};
pub use shorten::short_lasso;
pub use streett::{StreettPair, split_streett};
pub use table::{NodeMap, NodeTable};
pub use view::{Filtered, Remarked};

/// Any error, on its way to the caller.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;
