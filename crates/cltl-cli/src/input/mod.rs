//! Reading what the arguments name.

mod definitions;
mod doubts;
mod item;
mod questions;
mod source;
mod weights;

pub(crate) use self::definitions::{definitions, over_word, plain_formula, split};
pub(crate) use self::doubts::Subject;
pub(crate) use self::item::{Item, heed_warnings};
pub(crate) use self::questions::{NOTHING_TO_ASK, numbered, questions};
pub(crate) use self::source::{Source, read_text};
pub(crate) use self::weights::Rules;
