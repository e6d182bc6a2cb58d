//! Counter automata, and the [`System`] trait through which a model reaches the engine.
//!
//! A counter automaton is an ω-automaton whose edges also increment, reset and observe counters.
//! The counters never steer a run; the values observed give it a value. This one measures the
//! shortest block of `a`s that is followed by something else:
//!
//! ```
//! use cltl_automata::{Actions, Automaton, Label, Limits, Semantics};
//! use cltl_logic::Value;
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

mod acceptance;
mod actions;
mod automaton;
mod error;
pub mod graph;
mod guard;
mod limits;
mod marks;
#[cfg(feature = "serde")]
mod serialize;
mod system;

pub use acceptance::Acceptance;
pub use actions::{Actions, Counter, Run, Semantics};
pub use automaton::{Automaton, AutomatonBuilder, AutomatonGraph, Edge, Label, Product, StateId};
pub use error::{Error, Limit, LimitError};
pub use guard::Guard;
pub use limits::{CancelToken, Limits, Phase, Progress};
pub use marks::{Mark, Marks};
pub use system::{
    BoxError, DeadEnds, ExplicitBuilder, ExplicitSystem, FnSystem, Owned, Proposition, PropositionError,
    State, StepMut, Steps, System,
};

/// Plumbing for the other cltl crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::acceptance::Clause;
    pub use crate::actions::{Stretch, deciding_stretch};
    pub use crate::automaton::{LabelId, dot_string};
    pub use crate::graph::counting::{CounterGraph, first_failure};
    pub use crate::graph::liveness::{Liveness, has_accepting_run};
    pub use crate::graph::pumping::{PumpStep, Pumping};
    pub use crate::graph::scc::{Components, Search, Visitor};
    pub use crate::graph::table::NodeTable;
    pub use crate::graph::threshold::Threshold;
    pub use crate::graph::view::{Filtered, Remarked};
    pub use crate::guard::{Bdd, BddRef, Cube, Decision};
    pub use crate::limits::{Meter, reserve, zeroed};
    pub use crate::system::{Arena, Evaluator};
}
