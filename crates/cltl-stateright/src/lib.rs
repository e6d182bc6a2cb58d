//! Any [`stateright::Model`], actor models included, as a [`System`](cltl_automata::System).
//!
//! Wrap an actor model in an [`ActorSystem`] and any other in a [`ModelSystem`], and name the facts that formulas
//! will speak of. The conditions of the model's own properties have their names already.
//!
//! ```
//! # mod cltl { pub use cltl_automata::{Steps, System}; pub use cltl_stateright as stateright; }
//! use cltl::stateright::ModelSystem;
//! use cltl::{Steps, System};
//! use stateright::{Model, Property};
//!
//! /// A queue of up to three jobs.
//! struct Queue;
//!
//! #[derive(Clone, Debug, PartialEq)]
//! enum Job {
//!     Arrives,
//!     Leaves,
//! }
//!
//! impl Model for Queue {
//!     type State = u8;
//!     type Action = Job;
//!
//!     fn init_states(&self) -> Vec<u8> {
//!         vec![0]
//!     }
//!     fn actions(&self, _: &u8, actions: &mut Vec<Job>) {
//!         actions.extend([Job::Arrives, Job::Leaves]);
//!     }
//!     fn next_state(&self, &jobs: &u8, action: Job) -> Option<u8> {
//!         if action == Job::Arrives { Some(jobs + 1) } else { jobs.checked_sub(1) }
//!     }
//!     fn within_boundary(&self, &jobs: &u8) -> bool {
//!         jobs <= 3
//!     }
//!     fn properties(&self) -> Vec<Property<Self>> {
//!         vec![Property::sometimes("full", |_, &jobs| jobs == 3)]
//!     }
//! }
//!
//! let queue = ModelSystem::new(Queue)
//!     .with_proposition("idle", |_, &jobs| jobs == 0)
//!     .with_step_proposition("served", |_, _, action| *action == Job::Leaves);
//! assert!(["idle", "served", "full"].iter().all(|name| queue.proposition(name).is_ok()));
//!
//! let mut steps = Steps::new();
//! queue.successors(&3, &mut steps)?;
//! assert_eq!(steps.actions(), [Job::Leaves]);
//! # Ok::<(), std::convert::Infallible>(())
//! ```
//!
//! # The same graph as Stateright's
//!
//! - An action whose [`next_state`](stateright::Model::next_state) is `None` is no step, not even one
//!   that stays in place.
//! - A state that is not [`within_boundary`](stateright::Model::within_boundary) does not exist, be it a
//!   successor or an initial state. A step to one is reported as a cut.
//! - A state left with no step is terminal. It repeats for ever, so a wait that is open there is
//!   infinite, just as an `eventually` property fails there. If that is only the doing of the boundary,
//!   see [`ModelSystem::with_dead_ends`].
//!
//! Stateright tells states apart by a 64-bit hash, and cltl by `==`. So two states that differ only in
//! what their `Hash` leaves out are one state there and two here. Actor models have such states: in
//! Stateright 0.31 the hash covers which timers are set, but not which actor set them. With fingerprints, a
//! [`ModelSystem`] merges them as Stateright does. An [`ActorSystem`] never does.

mod actors;
mod assume_eq;
mod builder;
mod setup;
mod symmetry;
mod system;

pub use actors::{ActorAction, ActorSystem, PackedState};
pub use assume_eq::{AssumeEq, EqState};
pub use system::ModelSystem;
