//! Exact compression of packed states, as trees that share their parts.
//!
//! The method is that of Laarman, van de Pol and Weber, in LTSmin. A state is a row of 32-bit words at the leaves of a
//! binary tree. Every inner node is a pair of words, and is itself given a word: its number in a table of all the
//! distinct pairs. Two states are thus equal exactly if the pairs at their roots are. Most states are a new
//! combination of two halves that have been seen before, and cost eight bytes however wide they are.
//!
//! All trees have one [`Shape`]. A successor differs from its source in a few words, so a [`Cursor`] on the source
//! looks up only the nodes above those.

mod cursor;
mod forest;
mod pairs;
mod shape;

pub(super) use self::cursor::Cursor;
pub(super) use self::forest::Forest;
pub(crate) use self::pairs::Crowded;
pub(super) use self::shape::Shape;
