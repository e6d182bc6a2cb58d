//! The explored system as a plain labelled graph, which every search works on.

mod alphabet;
mod assume;
mod compose;
mod graph;

pub(crate) use self::alphabet::{Alphabet, underlying};
pub(crate) use self::assume::Assumptions;
pub(crate) use self::graph::{Explored, Space, SpaceLabel, node_of, state_of};
