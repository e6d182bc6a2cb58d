//! The crate as its users see it.

mod cases;
mod definitions;
mod expressions;
mod generate;
mod laws;
mod messages;
mod naive;
mod paper;
mod patterns;
mod properties;
#[cfg(feature = "serde")]
mod serialize;
mod sizes;
mod source;
mod syntax;
mod warnings;
mod weights;
mod words;

use cltl_logic::{Error, Formula, Word};

#[track_caller]
fn formula(text: &str) -> Formula {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn word(text: &str) -> Word {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn refusal(text: &str) -> Error {
    text.parse::<Formula>().expect_err("the formula should be refused")
}
