//! Actor models, with equal parts shared between states.
//!
//! A state of an actor model is made of each actor's own share ([`local`]), the envelopes in the network
//! ([`post`]) and a history. There are far fewer distinct parts than states, so each is stored once and numbered
//! ([`store`]), and a state is the list of its numbers ([`parts`]). Parts get one number only if they are `==`, so
//! no two states are confused, and hashing or comparing a state reads a few dozen bytes.
//!
//! A step changes the share of one actor, and what it does depends on that share and the action alone. So steps are
//! taken on the numbers, by the rules of Stateright's `ActorModel`, and each thread remembers what the handlers and
//! the history's functions have answered ([`worker`]). The tests hold every step against Stateright's own.
//! Propositions and the boundary get a state of the model's own type from a [`view`].
//!
//! The numbers depend on how threads were scheduled. The steps of a state and their order do not.

mod cache;
mod describe;
mod local;
mod parts;
mod pool;
mod post;
mod ready;
mod state;
mod store;
mod system;
mod table;
mod view;
mod worker;

pub use local::ActorAction;
pub use state::PackedState;
pub use system::ActorSystem;
