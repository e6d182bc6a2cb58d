//! The language as `docs/promela.md` states it, tested through the public interface.

mod claims;
mod descriptions;
mod faults;
mod language;
mod limits;
mod propositions;
mod random;
mod reduction;
mod space;
