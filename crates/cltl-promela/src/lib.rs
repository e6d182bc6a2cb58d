//! Promela, the modelling language of Spin.
#![allow(dead_code, unused_imports)]

mod error;
mod preprocess;
mod span;
mod syntax;

pub use error::{Error, Warning};
pub use preprocess::{Includes, Options};
