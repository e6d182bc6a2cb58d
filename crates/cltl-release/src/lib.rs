//! The guard of release 0.1.0 (commit 0de5c14). It is all in `tests/release`.
//!
//! | Part | Holds |
//! | --- | --- |
//! | `api/` | every released item at its released path, with its signature, variants and traits |
//! | `stored.rs`, `printed.rs` | what the release stored or printed still opens, and means the same |
//! | `data/` | what it stored and printed. `cltl-cli` runs the command lines of `commands.jsonl` |
//!
//! A failure here is a broken promise (see `docs/compatibility.md`). Mend the library, never the guard.
