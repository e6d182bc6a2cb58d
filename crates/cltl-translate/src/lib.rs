//! Translation of Cost LTL, and of plain LTL, to small counter automata.
//!
//! An LTL<= formula becomes a B-automaton and an LTL> formula an S-automaton, which gives every word exactly
//! the value that the formula does. A formula with no cost operator becomes an ordinary transition-based
//! generalized Büchi automaton.
//!
//! ```
//! # mod cltl { pub use cltl_translate as translate; }
//! use cltl::translate::{Formula, Letter, Limits, Value, translate};
//!
//! let wait: Formula = "G(request -> F<= grant)".parse()?;
//! let automaton = translate(&wait)?;
//! assert_eq!((automaton.state_count(), automaton.counter_count()), (2, 1));
//!
//! // A letter gives each of the automaton's propositions a truth value. A request with no grant starts the count.
//! let letter: Letter = automaton.propositions().iter().map(|name| name == "request").collect();
//! let mut edges = automaton.edges(automaton.initial()[0]);
//! let edge = edges.find(|edge| edge.label().guard().allows(&letter)).ok_or("no edge")?;
//! assert_eq!(edge.label().actions().to_string(), "i0");
//!
//! let word = "request; !grant; cycle{!grant; grant}".parse()?;
//! assert_eq!(automaton.value_on(&word, &Limits::new())?, Value::Finite(3));
//! println!("{}", automaton.to_dot()?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Options`] switches each [`Reduction`] on or off, sets [`Limits`], allows for weights, and asks for a single
//! acceptance set. The types that the results mention are re-exported here.
//!
//! The tableau is that of Colange, Racordon and Buchs, *A CEGAR-like Approach for Cost LTL Bounds*, corrected
//! for demands that overlap.

mod context;
mod draft;
mod error;
mod options;
mod pipeline;
mod reduce;
mod set;
mod tableau;
mod term;

#[doc(no_inline)]
pub use cltl_automata::{
    Acceptance, Actions, Automaton, CancelToken, Counter, Edge, Guard, Label, LabelId, Limit, LimitError,
    Limits, Mark, Marks, Phase, Progress, Semantics, StateId,
};
#[doc(no_inline)]
pub use cltl_logic::{Formula, Letter, Level, Logic, Value, Word};
pub use error::Error;
pub use options::{Degeneralization, Options, Reduction};

/// The automaton of `formula`, with the default [`Options`].
///
/// It has one initial state and generalized Büchi acceptance. Its propositions are
/// [those of the formula](Formula::propositions), in that order, including any that turn out not to matter.
/// A word satisfies an LTL<= formula at the bound `n` exactly when some accepting run observes nothing above
/// `n`, and an LTL> formula when some accepting run observes nothing below `n`. A lasso word has infinite
/// level exactly when some accepting run observes nothing at all.
///
/// # Errors
/// If the formula has no [logic](Formula::logic), or its automaton is too large: past 64 counters or acceptance
/// sets once those are shared, or past the fixed capacities that stop an exponential blow-up within seconds.
pub fn translate(formula: &Formula) -> Result<Automaton, Error> {
    translate_with(formula, &Options::new())
}

/// As [`translate`], with these options.
///
/// # Errors
/// As for [`translate`], or if one of the [`Limits`] is reached.
pub fn translate_with(formula: &Formula, options: &Options) -> Result<Automaton, Error> {
    pipeline::translate(formula, options)
}

/// A formula in negation normal form that holds on the same words at the same bounds, and usually has a
/// smaller automaton.
///
/// It may lose propositions, and even its last cost operator. It is then still to be read in the logic of
/// `formula`. It need not be equivalent where positions have [weights](Options::weighted).
///
/// ```
/// # mod cltl { pub use cltl_translate as translate; }
/// let formula = "F F<= a | F(b U c)".parse()?;
/// assert_eq!(cltl::translate::simplify(&formula)?.to_string(), "F(a | c)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the formula has no [logic](Formula::logic), or is too large.
pub fn simplify(formula: &Formula) -> Result<Formula, Error> {
    formula.logic().map_err(Error::formula)?;
    let mut terms = term::Terms::new(&Limits::new());
    let written = terms.lower(formula, &formula.propositions(), false)?;
    let simple = terms.simplify(written, term::rewrite::Style::Outward, false)?;
    Ok(terms.raise(simple))
}

/// An automaton with one initial state that gives every word the same value, reduced and degeneralized as the
/// options say. The settings that concern formulas have no effect.
///
/// # Errors
/// If the acceptance is not generalized Büchi, or a limit is reached.
pub fn reduce(automaton: &Automaton, options: &Options) -> Result<Automaton, Error> {
    pipeline::reduce(automaton, options)
}

/// An automaton with one initial state and one acceptance set that gives every word the same value.
///
/// Nothing else is reduced: [`reduce`] with [`Options::degeneralize`] does both.
///
/// # Errors
/// As for [`reduce`].
pub fn degeneralize(
    automaton: &Automaton,
    style: Degeneralization,
    limits: &Limits,
) -> Result<Automaton, Error> {
    reduce(automaton, &Options::unreduced().degeneralize(style).limits(limits.clone()))
}
