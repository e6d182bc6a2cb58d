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
//! | supply a system | [`System`], [`FnSystem`] or [`ExplicitSystem`], or a model through a [feature](#features) |
//! | write a question | [`Formula`] and [`patterns`] |
//! | get a bound | [`compute_sup_bound`] and [`compute_inf_bound`] |
//! | add assumptions, limits or threads, or model-check | [`Analysis`] and [`Limits`] |
//! | count milliseconds or bytes, and not steps | [`Weights`] |
//! | make it fair | [`Class`] and [`Fairness`] |
//! | read and check an answer | [`Bound`], [`Witness`] and [`replay_witness`] |
//! | hold a bound in a test | [`assert_at_most!`] |
//!
//! The [manual](guide) has a [tutorial](guide::tutorial), [recipes](guide::recipes) for common questions, a guide to
//! [embedding](guide::embedding), and the whole of [the logic](guide::logic).
//!
//! # Formulas
//!
//! A formula holds or fails on a behaviour *at a bound* n, which all its cost operators share. Its value there is the
//! best bound, and [`Analysis::sup`] and [`Analysis::inf`] give the largest and the smallest over all behaviours.
//!
//! | Cost operator | Holds at n when | The value is |
//! | --- | --- | --- |
//! | `F<= b` | `b` comes within n steps | the *cost*: the least such n, or infinity |
//! | `a U<= b` | `b` comes, and `a` **fails** at most n times before it | the same |
//! | `G> b` | `b` holds now and for n more steps | the *level*: the greatest such n |
//! | `a R> b` | each position without `b` has more than n positions with `a` before it | the same |
//!
//! A formula uses the first two or the last two, and negation swaps them. The rest is LTL, loosest first:
//!
//! | Operators | Meaning |
//! | --- | --- |
//! | `->`, `<->` | implies, is equivalent to |
//! | `\|` | or; of two costs, the smaller |
//! | `xor` | exclusive or |
//! | `&` | and; of two costs, the larger |
//! | `U`, `R`, `W`, `M`, `U<=`, `R>` | until, release, weak until, strong release |
//! | `!`, `X`, `F`, `G`, `F<=`, `G>` | not, next, eventually, always |
//! | `X[2]`, `F[0:3]`, `G[1:2]` | the same, a fixed number of steps ahead |
//!
//! A proposition is a name such as `ready`, an expression such as `queue[0] > 2`, or any text in double quotes. The
//! system says what it means. Quote a name that starts with `F`, `G` or `X`: `Grant` is `G rant`.
//!
//! # Patterns
//!
//! Each is a call in a formula, and a function in [`patterns`].
//!
//! | Call | Its cost is |
//! | --- | --- |
//! | `wait(p, q)` | the longest wait from a `p` to the next `q` |
//! | `longest(p)` | the longest unbroken run of `p` |
//! | `count(p)` | the number of positions with `p` |
//! | `rises(p)` | the number of times that `p` goes from false to true |
//! | `count_until(c, q)` | the number of `c` from the start until `q` |
//! | `between(c, p, q)` | the most `c` from a `p` to the next `q` |
//! | `count_until_weak`, `between_weak` | the same, and if `q` does not come, all the later `c` in place of infinity |
//! | `bypass(waiting, served, rival)` | the most times that `rival` overtakes during a wait |
//!
//! # Features
//!
//! None is on by default.
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `aiger` | `cltl::aiger`: circuits in the AIGER format |
//! | `dve` | `cltl::dve`: models in the DVE language |
//! | `hoa` | `cltl::hoa`: automata in the HOA format |
//! | `promela` | `cltl::promela`: models in Promela, the language of Spin |
//! | `stateright` | `cltl::stateright`: any Stateright model as a system |
//! | `serde` | `Serialize` and `Deserialize` for formulas, words, automata and results |
//!
//! The logic is that of Colange, Racordon and Buchs, *A CEGAR-like Approach for Cost LTL Bounds*.

#![cfg_attr(docsrs, feature(doc_cfg))]

// The pages are only read to make the docs. `cltl-manual` runs their examples.
#[cfg(all(doc, not(doctest)))]
pub mod guide;

/// *Feature `aiger`.*
#[cfg(feature = "aiger")]
#[doc(inline)]
pub use cltl_aiger as aiger;
#[doc(inline)]
pub use cltl_automata as automata;
/// *Feature `dve`.*
#[cfg(feature = "dve")]
#[doc(inline)]
pub use cltl_dve as dve;
#[doc(inline)]
pub use cltl_emptiness as emptiness;
/// *Feature `hoa`.*
#[cfg(feature = "hoa")]
#[doc(inline)]
pub use cltl_hoa as hoa;
#[doc(inline)]
pub use cltl_logic as logic;
/// *Feature `promela`.*
#[cfg(feature = "promela")]
#[doc(inline)]
pub use cltl_promela as promela;
/// *Feature `stateright`.*
#[cfg(feature = "stateright")]
#[doc(inline)]
pub use cltl_stateright as stateright;
#[doc(inline)]
pub use cltl_translate as translate;

pub use cltl_automata::{
    Acceptance, Automaton, BoxError, CancelToken, Class, Classes, DeadEnds, ExplicitBuilder, ExplicitSystem,
    Fairness, FnSystem, Focus, Focused, Limit, LimitError, Limits, Mark, Marks, Owned, Phase, Progress,
    Property, Proposition, PropositionError, Quantity, State, Statement, StepMut, Steps, System,
    describe_change,
};
pub use cltl_bounds::*;
pub use cltl_logic::{Definitions, Formula, Letter, Level, Logic, Value, Word, patterns};
