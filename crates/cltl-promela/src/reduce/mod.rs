//! A smaller system with the same answer to one question.
//!
//! Dead variables are always reset (see [`liveness`](crate::liveness)). What follows is done only for a question that
//! does not count steps, which is to say that invisible steps can be put into a behaviour or taken out of it.
//!
//! # Safe processes
//!
//! A process is *safe* in a state if it has a step there, all its steps from there are invisible, and nothing that the
//! other processes can do from now on, or those that they start, interferes with them. That is: their steps neither
//! enable nor disable one of its own, each of them can still be taken after one of its own, and both orders lead to the
//! same state. `footprint` works out what a process may touch in its next step and in all its future, and `safety`
//! compares those in a given state, where `sample` has not found that hopeless. Nothing rests on `xr` or `xs`.
//!
//! Take any behaviour from a state where P is safe. If P moves in it, its first step can be moved to the front. If P
//! never does, the behaviour is infinite, as P stays enabled, and one of P's steps can be put in front. Either way only
//! an invisible step has been moved or added, and a fault that lay ahead still does. So the steps of P alone will do
//! from that state, as long as the others are not put off for ever.
//!
//! # The smaller system
//!
//! `expand` uses this in two ways. After each step, it goes on with the steps of safe processes that have just one,
//! and stores only the state where that ends. And from a stored state where a safe process has several steps, it takes
//! only those. Every other stored state is *expanded in full*.
//!
//! Nobody is put off for ever, since every cycle has a state that is expanded in full. The locations of each control
//! graph are ranked, and on a cycle some process must take a step that does not raise its rank. The steps of one
//! process are taken alone only if each of them, with the steps merged into it, either raises ranks all the way or ends
//! where no process is safe. This depends on the state alone, so the result is the same in any order of search.
//!
//! # Where it does not apply
//!
//! Priorities, `_last`, `enabled`, `pc_value`, `np_` and `deadlock` can tell when any process moves, so with one of
//! them no process is safe. The same goes for a step proposition that may hold of a step that it does not name.
//!
//! Under fairness, every state is expanded in full, and a step is followed only by steps of its own process that touch
//! nothing shared. Such a step is enabled until it is taken, so a fair behaviour takes it, and taking it early
//! changes for no other process where it is enabled. A rendezvous would break that, so then nothing is merged.

mod channels;
pub(crate) mod expand;
mod footprint;
pub(crate) mod observer;
pub(crate) mod plan;
mod safety;
mod sample;
