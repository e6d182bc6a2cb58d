//! The command line.

mod commands;
mod groups;
mod values;

pub(crate) use self::commands::*;
pub(crate) use self::groups::*;
pub(crate) use self::values::*;
