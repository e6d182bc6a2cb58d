//! Printing: results to standard output, everything else to standard error.

pub(crate) mod json;
mod messages;
pub(crate) mod progress;
mod streams;
pub(crate) mod text;

pub(crate) use self::messages::{error, warn, warn_of_each};
pub(crate) use self::streams::{Destination, Output};
