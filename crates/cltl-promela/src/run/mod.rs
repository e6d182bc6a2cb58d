//! Running a model.
//!
//! A *move* is one edge of one process, or the two of a rendezvous. A *step* is a move and, within an `atomic`
//! sequence or a `d_step`, the moves that follow it. `world` evaluates code in a state, `moves` finds the moves,
//! `take` makes one, and `walk` strings them into steps.

pub(crate) mod event;
pub(crate) mod moves;
mod take;
pub(crate) mod walk;
pub(crate) mod world;
