//! The explored system as a plain labelled graph, which every search works on.

mod acceptance;
mod alphabet;
mod assume;
mod compose;
mod duties;
mod graph;
mod weigh;

pub(crate) use self::alphabet::{Alphabet, underlying};
pub(crate) use self::assume::Assumptions;
pub(crate) use self::compose::relabel;
pub(crate) use self::duties::{DutyTable, StepDuties};
pub(crate) use self::graph::{RawSpace, Space, SpaceLabel, node_of, state_of};
pub(crate) use self::weigh::Scales;
