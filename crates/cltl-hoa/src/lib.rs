//! Reads and writes the Hanoi Omega-Automata format (HOA).
//!
//! All of non-alternating HOA v1 is read, with any acceptance condition. The result is an
//! [`Automaton`](cltl_automata::Automaton), which is also a [`System`](cltl_automata::System):
//!
//! ```
//! # mod cltl { pub use cltl_hoa as hoa; }
//! let text = r#"
//!     HOA: v1
//!     Start: 0
//!     AP: 2 "request" "grant"
//!     Acceptance: 0 t
//!     --BODY--
//!     State: 0 "idle"     [!0&!1] 0  [0&!1] 1
//!     State: 1 "waiting"  [!0&1] 0
//!     --END--
//! "#;
//! let arbiter = cltl::hoa::parse(text)?;
//! assert_eq!((arbiter.state_count(), arbiter.edge_count()), (2, 3));
//! assert_eq!(cltl::hoa::parse(&cltl::hoa::to_string(&arbiter))?, arbiter);
//! # Ok::<(), cltl::hoa::Error>(())
//! ```
//!
//! [`Reader`] takes a file or a pipe, in any common encoding, and yields each automaton in it.
//!
//! # Counters
//!
//! An automaton without counters is written as plain HOA. One with counters gets the header
//! `Counters: v1 sup 2` (the version of this extension, `sup` or `inf`, and the number of counters), and
//! its edges end in their actions: `[0] 1 {0} <r0 i0 o1>` resets and increments counter 0 and observes
//! counter 1.

mod error;
mod read;
mod write;

pub use error::Error;
pub use read::{Reader, parse};
pub use write::{to_string, write};

use cltl_automata::Semantics;

/// The version of the counter extension.
const COUNTERS_VERSION: &str = "v1";

/// How the extension spells each semantics.
const SEMANTICS: [(&str, Semantics); 2] = [("sup", Semantics::Sup), ("inf", Semantics::Inf)];
