//! How long can it take? The exact worst or best count over all the infinite behaviours of a system.
//!
//! A model checker says whether a request is eventually granted. This crate says how many steps that can
//! take, with a run that shows it, and with no counter added to the model. The question is a formula of
//! Cost LTL, where `F<= grant` counts the steps until `grant`.
//!
//! ```
//! use cltl::{FnSystem, Formula, Value, compute_sup_bound};
//!
//! // A token goes round eight stations. Station 0 may ask at any time, and is served when the token is there.
//! let ring = FnSystem::new([(0, false)], |&(token, asking): &(u8, bool)| {
//!     let next = (token + 1) % 8;
//!     if asking && token != 0 { vec![(next, true)] } else { vec![(next, false), (next, true)] }
//! })
//! .with_proposition("request", |&(_, asking)| asking)
//! .with_proposition("grant", |&(token, asking)| asking && token == 0);
//!
//! let wait: Formula = "G(request -> F<= grant)".parse()?;
//! let bound = compute_sup_bound(&ring, &wait)?;
//! assert_eq!(bound.value(), Value::Finite(7));
//! if let Some(witness) = bound.witness() {
//!     println!("{}", witness.trace(&ring));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | supply a system | [`System`], [`FnSystem`] or [`ExplicitSystem`] |
//! | write a question | [`Formula`] and [`patterns`] |
//! | get a bound | [`compute_sup_bound`] and [`compute_inf_bound`] |
//! | add assumptions, limits or threads, or model-check | [`Analysis`] and [`Limits`] |
//! | read and check an answer | [`Bound`], [`Witness`] and [`replay_witness`] |
//!
//! # Features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `dve` | `cltl::dve`: models in the DVE language |
//! | `hoa` | `cltl::hoa`: automata in the HOA format |
//! | `stateright` | `cltl::stateright`: any Stateright model as a system |
//! | `serde` | `Serialize` and `Deserialize` for formulas, words, automata and results |
//!
//! The logic is that of Colange, Racordon and Buchs, *A CEGAR-like Approach for Cost LTL Bounds*.

pub use cltl_automata as automata;
#[cfg(feature = "dve")]
pub use cltl_dve as dve;
pub use cltl_emptiness as emptiness;
#[cfg(feature = "hoa")]
pub use cltl_hoa as hoa;
pub use cltl_logic as logic;
#[cfg(feature = "stateright")]
pub use cltl_stateright as stateright;
pub use cltl_translate as translate;

pub use cltl_automata::{
    Acceptance, Automaton, BoxError, CancelToken, DeadEnds, ExplicitBuilder, ExplicitSystem, FnSystem, Limit,
    LimitError, Limits, Mark, Marks, Owned, Phase, Progress, Proposition, PropositionError, State, StepMut,
    Steps, System,
};
pub use cltl_bounds::{
    Analysis, Bound, BoundOf, Certain, Claim, Error, ErrorKind, Export, Infinity, Jump, Measure, Question,
    Round, Statistics, Step, Strategy, Trace, Verdict, VerdictOf, Witness, WitnessOf, all_words,
    compute_inf_bound, compute_sup_bound, replay_witness,
};
pub use cltl_logic::{Definitions, Formula, Letter, Level, Logic, Value, Word, patterns};
