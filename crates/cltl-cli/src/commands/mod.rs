//! One function for each command.

mod answers;
mod completions;
mod eval;
mod explore;
mod formula;
mod inquiry;
mod properties;
mod report;
mod search;
mod setup;

pub(crate) use self::completions::completions;
pub(crate) use self::eval::eval;
pub(crate) use self::explore::explore;
pub(crate) use self::formula::{translate, unfold};
pub(crate) use self::search::{bound, check, sat};
