//! The languages that a model can be in. A new one is a file here that implements [`Format`], and a line in
//! `detect`.

mod aiger;
mod detect;
mod dve;
mod format;
mod hoa;
mod promela;
mod switches;
mod words;

pub(crate) use self::detect::{Visitor, for_each_model};
pub(crate) use self::format::{Format, Reading};
pub(crate) use self::switches::{Switch, refuse_others};
