//! Counter automata. The types that they are made of, and the [`System`] trait that they meet, are re-exported.
//!
//! A counter automaton is an ω-automaton whose edges also increment, reset and observe counters.
//! The counters never steer a run; the values observed give it a value. This one measures the
//! shortest block of `a`s that is followed by something else:
//!
//! ```
//! # mod cltl { pub use cltl_automata as automata; pub use cltl_automata::{Automaton, Limits}; pub use cltl_logic::Value; }
//! use cltl::automata::{Actions, Label, Semantics};
//! use cltl::{Automaton, Limits, Value};
//!
//! let mut builder = Automaton::builder(["a"]);
//! builder.set_semantics(Semantics::Sup);
//! let (length, closed) = (builder.add_counter()?, builder.add_buchi_set()?);
//! let (inside, between) = (builder.add_state(), builder.add_state());
//! builder.add_initial(inside);
//! let count = Label::new(builder.guard("a")?).with_actions(Actions::NONE.increment(length));
//! let rest = Label::new(builder.guard("!a")?).with_marks(closed.into());
//! builder.add_edge(inside, count.clone(), inside);
//! builder.add_edge(inside, rest.clone().with_actions(Actions::NONE.observe(length)), between);
//! builder.add_edge(between, rest, between);
//! builder.add_edge(between, count, inside);
//! let blocks = builder.build()?;
//!
//! let word = "a; a; a; !a; cycle{a; a; !a}".parse()?;
//! assert_eq!(blocks.value_on(&word, &Limits::new())?, Value::Finite(2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With the feature `serde`, an [`Automaton`] and its parts can be serialized. What is deserialized is
//! checked as the builder checks it.

mod automaton;
mod builder;
mod dot;
mod error;
mod product;
mod property;
#[cfg(feature = "serde")]
mod serialize;
mod value;

pub use automaton::{Automaton, AutomatonGraph, Edge, Label, LabelId, StateId};
pub use builder::AutomatonBuilder;
pub use cltl_counters::{Actions, Counter, Run, Semantics};
pub use cltl_graph::{
    Acceptance, BoxError, CancelToken, Limit, LimitError, Limits, Mark, Marks, Phase, Progress,
};
pub use cltl_guard::Guard;
pub use cltl_system::{
    Class, Classes, DeadEnds, ExplicitBuilder, ExplicitSystem, Fairness, FnSystem, Focus, Focused, Owned,
    Proposition, PropositionError, Quantity, State, StepMut, Steps, System, describe_change,
};
pub use error::Error;
pub use product::Product;
pub use property::{Property, Statement};

/// Graphs that unfold as they are searched: what an emptiness check sees.
pub mod graph {
    pub use cltl_graph::{Graph, NodeId, Transition};
}
