//! The C preprocessor.

mod options;

pub use options::{Includes, Options};
