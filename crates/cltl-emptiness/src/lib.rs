//! Emptiness checks for graphs with generalized Büchi acceptance.
//!
//! A check answers "is there an accepting run" with a [`Lasso`]. [`SccCheck`] and [`NestedDfs`] are the two
//! supplied, and any other can implement [`EmptinessCheck`]. They unfold the graph only as far as they need.
//!
//! ```
//! use cltl_automata::{Automaton, Label};
//! use cltl_emptiness::{EmptinessCheck, SccCheck};
//!
//! let mut builder = Automaton::builder(["done"]);
//! let (waiting, finished) = (builder.add_state(), builder.add_state());
//! let accepting = builder.add_buchi_set()?;
//! builder.add_initial(waiting);
//! builder.add_edge(waiting, Label::new(builder.guard("!done")?), waiting);
//! builder.add_edge(waiting, Label::new(builder.guard("done")?), finished);
//! builder.add_edge(finished, Label::new(builder.guard("true")?).with_marks(accepting.into()), finished);
//! let eventually_done = builder.build()?;
//!
//! let lasso = SccCheck::new().find_lasso(&mut eventually_done.graph()?)?.ok_or("no accepting run")?;
//! assert_eq!((lasso.prefix().len(), lasso.cycle().len()), (1, 1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bfs;
mod lasso;
mod nested_dfs;
mod scc_check;
mod shorten;

use std::fmt::Debug;

pub use cltl_automata::graph::{Graph, NodeId, Transition};
pub use cltl_automata::{LimitError, Marks};

pub use lasso::Lasso;
pub use nested_dfs::NestedDfs;
pub use scc_check::SccCheck;

/// An algorithm that finds an accepting run, or shows that there is none.
pub trait EmptinessCheck: Debug + Send + Sync {
    /// An accepting run of `graph`, if it has one.
    ///
    /// # Errors
    /// The error of `graph`, if it reaches a limit.
    fn find_lasso(&self, graph: &mut dyn Graph) -> Result<Option<Lasso>, LimitError>;
}

/// Plumbing for the other cltl crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::bfs::{Ball, Path};
    pub use crate::shorten::short_lasso;
}
