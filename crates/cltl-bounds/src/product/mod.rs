//! The product of a space and a counter automaton, which is searched but never stored.
//!
//! A node is a pair of states, and its transitions are read off the edges of the space through a table of
//! the automaton's moves on each label. Two parts of the product are the system's own graph over again, and
//! are skipped. While the automaton only waits, every system state is reachable, so each one is an initial
//! node. Once the automaton is done, every system state has a behaviour ahead, so the node just loops.

mod graph;
mod lasso;
mod shape;

pub(crate) use self::graph::{SharedProduct, SpaceProduct};
pub(crate) use self::lasso::{ProductLasso, Repeat};
pub(crate) use self::shape::Shape;
