//! DVE, the modelling language of DiVinE and of the BEEM benchmark, as a [`System`](cltl_automata::System).
//!
//! A [`Model`] is compiled from text, with no outside tool. Any DVE expression is a proposition about it, and
//! so are `moves(P)`, `enabled(P)`, `uses(c)`, `sends(c)`, `receives(c)` and `deadlock`.
//!
//! ```
//! # mod cltl { pub use cltl_automata::System; pub use cltl_dve as dve; }
//! use cltl::dve::Model;
//! use cltl::System;
//!
//! let model: Model = "
//!     byte stock = 2;
//!     process Shop {
//!         state open, closed;
//!         init open;
//!         trans open -> open { guard stock > 0; effect stock = stock - 1; },
//!               open -> closed { guard stock == 0; };
//!     }
//!     system async;"
//!     .parse()?;
//!
//! let start = &model.initial_states()[0];
//! assert_eq!(model.describe_state(start), "Shop.open  stock = 2");
//! assert_eq!(model.expression("10 * stock + enabled(Shop)")?.value(start)?, 21);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The text goes through `syntax` (tokens and a tree), then `compile` (layout, names, code), and `steps` runs the
//! result on `cltl-machine`. No stage recurses on its input, so nesting has no limit.

mod compile;
mod describe;
mod error;
mod expression;
mod fault;
mod model;
mod program;
mod property;
mod query;
mod steps;
mod symbols;
mod syntax;
mod transition;
mod warning;

pub use error::Error;
pub use expression::Expression;
pub use fault::Fault;
pub use model::Model;
pub use steps::Action;
pub use transition::Transition;
pub use warning::Warning;
