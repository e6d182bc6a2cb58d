//! Emptiness checks for graphs with generalized Büchi acceptance.
//!
//! A check answers "is there an accepting run" with a [`Lasso`]. [`SccCheck`] and [`NestedDfs`] are the two
//! supplied, and any other can implement [`EmptinessCheck`]. They unfold the graph only as far as they need.
//!
//! ```
//! # mod cltl { pub use cltl_automata as automata; pub use cltl_emptiness as emptiness; }
//! use cltl::automata::{Automaton, Label};
//! use cltl::emptiness::{EmptinessCheck, SccCheck};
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

mod check;
mod nested_dfs;
mod scc_check;

pub use check::EmptinessCheck;
pub use cltl_graph::{Graph, Lasso, LimitError, Marks, NodeId, Transition};
pub use nested_dfs::NestedDfs;
pub use scc_check::SccCheck;
