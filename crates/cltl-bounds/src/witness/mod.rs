//! Behaviours that show a value.

mod lasso;
pub(crate) mod lift;
#[cfg(feature = "serde")]
mod serialize;
mod steps;
pub(crate) mod tidy;
mod trace;

pub(crate) use self::lasso::{Draft, MAX_STEPS};
pub use self::lasso::{Witness, WitnessOf};
pub use self::steps::Step;
pub use self::trace::Trace;
