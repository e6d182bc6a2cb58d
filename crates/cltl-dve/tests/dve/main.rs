//! The language as `docs/dve.md` states it, tested through the public interface.

mod examples;
mod expressions;
mod faults;
mod language;
mod limits;
mod misreadings;
mod properties;
mod propositions;
mod refusals;
mod space;
mod specialization;
