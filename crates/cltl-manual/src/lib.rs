//! Runs as tests the Rust blocks of the README and the manual, and the examples of every item that `cltl` exports.
//!
//! They compile here as they would for a user, against `cltl`. `build.rs` gathers them.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/modules.rs"));
