//! From a resolved model to code for the machine.
//!
//! Code is made for one process at one place in the state, so that `_pid` is a constant and a local is a plain
//! offset. Which processes come to be is only known as the model runs, so each location of each is compiled when a
//! search first gets there. `node` does that, `terms` translates expressions, and `code` is the result.

pub(crate) mod code;
pub(crate) mod node;
pub(crate) mod terms;
