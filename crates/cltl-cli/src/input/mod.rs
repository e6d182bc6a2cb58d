//! Reading what the arguments name.

mod definitions;
mod item;
mod questions;
mod source;

pub(crate) use self::definitions::{definitions, over_word, plain_formula, split};
pub(crate) use self::item::Item;
pub(crate) use self::questions::{NOTHING_TO_ASK, numbered, questions};
pub(crate) use self::source::{Source, read_text};
