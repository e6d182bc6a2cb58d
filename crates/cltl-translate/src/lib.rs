//! Translation of Cost LTL, and of plain LTL, to counter automata.

#![allow(dead_code, unused_imports)]

mod context;
mod draft;
mod error;
mod options;
mod set;
mod tableau;
mod term;

pub use cltl_automata::{Automaton, LimitError, Limits, Semantics};
use cltl_logic::{Formula, Logic};
pub use error::Error;
pub use options::{Degeneralization, Options, Reduction};

/// The automaton of `formula`, with the default [`Options`].
///
/// # Errors
/// If the formula mixes the two logics, or a limit is reached.
pub fn translate(formula: &Formula) -> Result<Automaton, Error> {
    translate_with(formula, &Options::new())
}

/// The automaton of `formula`.
///
/// # Errors
/// If the formula mixes the two logics, or a limit is reached.
pub fn translate_with(formula: &Formula, options: &Options) -> Result<Automaton, Error> {
    let logic = formula.logic().map_err(Error::formula)?.unwrap_or(options.logic);
    let semantics = if logic == Logic::MoreThan { Semantics::Sup } else { Semantics::Inf };
    let propositions = formula.propositions();
    let mut terms = term::Terms::new(&options.limits);
    let root = terms.lower(formula, &propositions, options.uses(Reduction::Stages))?;
    let draft = tableau::build(&mut terms, root, semantics, options, false)?;
    let mut builder = Automaton::builder(propositions);
    builder.set_semantics(semantics);
    draft.export(&mut terms.context, builder, 0)
}
