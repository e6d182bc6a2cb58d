//! Limits, cancellation and progress, shared by every long operation.

mod error;
mod memory;
mod meter;
mod settings;

pub use self::error::{Limit, LimitError, internal_error};
pub use self::memory::{give_back, reserve, zeroed};
pub use self::meter::Meter;
pub use self::settings::{CancelToken, Limits, Phase, Progress};
