//! Promela, the modelling language of Spin, as a [`System`](cltl_system::System).
//!
//! A [`Model`] is compiled from text, with no Spin and no C compiler. Any Promela expression is a proposition about
//! it, with the model's macros and `mtype` names and with remote references such as `P@label` and `P[1]:x`. So are
//! `moves(P)`, `enabled(P)`, `uses(c)`, `sends(c)`, `receives(c)` and `deadlock`.
//!
//! ```
//! # mod cltl { pub use cltl_system::System; pub use cltl_promela as promela; }
//! use cltl::{System, promela::Model};
//!
//! let model: Model = "
//!     byte stock = 2;
//!     active proctype Shop() {
//!         open: do :: stock > 0 -> stock-- :: else -> break od
//!     }"
//!     .parse()?;
//!
//! let start = &model.initial_states()[0];
//! assert_eq!(model.describe_state(start), "Shop[0]@open at line 4  stock = 2");
//! assert_eq!(model.expression("10 * stock + Shop@open")?.value(start)?, 21);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The text goes through `preprocess` and `syntax` to a tree, and through `lower` to control graphs (`ir`). `compile`
//! makes code of those for `cltl-machine`, `run` finds the steps of a state, and `reduce` leaves out the ones that a
//! question cannot tell apart.

mod action;
mod compile;
mod describe;
mod error;
mod expression;
mod fault;
mod ir;
mod layout;
mod lift;
mod limits;
mod liveness;
mod lower;
mod model;
mod preprocess;
mod program;
mod property;
mod queue;
mod reduce;
mod run;
mod span;
mod syntax;

pub use action::Action;
pub use error::{Error, Warning};
pub use expression::Expression;
pub use fault::Fault;
pub use model::Model;
pub use preprocess::{Includes, Options};
pub use syntax::is_promela;
