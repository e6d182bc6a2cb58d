//! Runs the Rust blocks of the README and the manual as doctests.
//!
//! The pages lie outside every crate, so a published crate cannot include them. Rustdoc takes a block that
//! is indented, or has no language, for Rust: give every other block a language, such as `text`.

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedding.md")]
mod embedding {}
