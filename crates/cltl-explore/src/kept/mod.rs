//! Exploring once and asking later.

mod archive;
mod revisit;
mod system;

pub use self::archive::Archive;
pub(crate) use self::revisit::Revisit;
pub use self::system::Kept;
