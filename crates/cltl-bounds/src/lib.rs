//! The exact worst and best value of a Cost LTL formula over all the behaviours of a system.
//!
//! ```
//! # mod cltl { pub use cltl_automata::FnSystem; pub use cltl_bounds::{compute_inf_bound, compute_sup_bound}; pub use cltl_logic::{Formula, Value}; }
//! use cltl::{FnSystem, Formula, Value, compute_inf_bound, compute_sup_bound};
//!
//! // A job runs through stages 0 to 5, may skip a stage, and then starts over.
//! let job = FnSystem::new([0], |&stage: &u8| if stage < 5 { vec![stage + 1, 5.min(stage + 2)] } else { vec![0] })
//!     .with_proposition("start", |&stage| stage == 0)
//!     .with_proposition("done", |&stage| stage == 5);
//! let wait: Formula = "G(start -> F<= done)".parse()?;
//!
//! assert_eq!(compute_sup_bound(&job, &wait)?.value(), Value::Finite(5));
//! let best = compute_inf_bound(&job, &wait)?;
//! assert_eq!(best.value(), Value::Finite(3));
//! assert_eq!(best.witness().map(|run| run.steps().len()), Some(4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Analysis`] has the options: assumptions, limits, threads, the strategy, model checking at a given
//! bound, and many questions over one exploration.

mod analysis;
mod answer;
mod assertion;
mod behaviour;
mod bound;
mod error;
mod explored;
mod export;
mod focus;
mod goal;
mod options;
mod pairs;
mod product;
mod question;
mod replay;
mod search;
mod solve;
mod space;
mod statistics;
mod stutter;
mod survey;
mod weights;
mod witness;

use cltl_automata::{Automaton, System};
use cltl_logic::{Formula, Value};

pub use analysis::Analysis;
pub use bound::{Bound, BoundOf, Export, Infinity, Round, Verdict, VerdictOf};
pub use error::{Certain, Error, ErrorKind};
pub use explored::Explored;
pub use options::{Jump, Strategy};
pub use question::{Claim, Measure, Question};
pub use statistics::Statistics;
pub use weights::Weights;
pub use witness::{Step, Trace, Witness, WitnessOf};

/// The largest value that `measure`, a [`Formula`] or a counter [`Automaton`], takes on a behaviour of
/// `system`, with a witness.
///
/// The value is 0, and vacuous, if the system has no behaviour.
///
/// # Errors
/// If the formula has no meaning or names a proposition that the system lacks, if the system fails, or if a
/// fixed capacity is exceeded. To bound time and memory, use [`Analysis::limits`].
pub fn compute_sup_bound<'m, S: System>(
    system: &S,
    measure: impl Into<Measure<'m>>,
) -> Result<BoundOf<S>, Error> {
    Analysis::new(system).sup(measure)
}

/// The smallest value that `measure` takes on a behaviour of `system`, with a witness if it is finite.
///
/// The value is infinite, and vacuous, if the system has no behaviour.
///
/// # Errors
/// As for [`compute_sup_bound`].
pub fn compute_inf_bound<'m, S: System>(
    system: &S,
    measure: impl Into<Measure<'m>>,
) -> Result<BoundOf<S>, Error> {
    Analysis::new(system).inf(measure)
}

/// Confirms that `witness` is a behaviour of `system`, and returns the value of `measure` on it.
///
/// It asks the system for each step, and evaluates a formula by the definitions of the logic, with no code of the
/// search. The value of an automaton on the word is found with parts of the engine.
///
/// # Errors
/// With [`ErrorKind::Witness`] if a step, a letter or the fairness of the cycle is not the system's.
pub fn replay_witness<'m, S: System>(
    system: &S,
    measure: impl Into<Measure<'m>>,
    witness: &WitnessOf<S>,
) -> Result<Value, Error>
where
    S::Action: PartialEq,
{
    Analysis::new(system).replay(measure, witness)
}

/// The system that can do every word over the propositions of `formulas`.
///
/// Bounds over it are bounds over all words, and [`Analysis::satisfy`] over it is satisfiability.
///
/// ```
/// # mod cltl { pub use cltl_bounds::*; pub use cltl_logic::{Formula, Value}; }
/// use cltl::{Analysis, Formula, Value, all_words, compute_inf_bound};
/// let late: Formula = "!a & X !a & F<= a".parse()?;
/// assert_eq!(compute_inf_bound(&all_words([&late])?, &late)?.value(), Value::Finite(2));
///
/// let never: Formula = "G a & F !a".parse()?;
/// assert!(Analysis::new(&all_words([&never])?).satisfy(&never)?.witness().is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If there are too many propositions.
pub fn all_words<'f>(formulas: impl IntoIterator<Item = &'f Formula>) -> Result<Automaton, Error> {
    let names: indexmap::IndexSet<String> = formulas.into_iter().flat_map(Formula::propositions).collect();
    Ok(Automaton::universal(names)?)
}
