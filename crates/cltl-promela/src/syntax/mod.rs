//! From text to a syntax tree, in linear time and with the parser's stack on the heap.
//!
//! After the preprocessor, `inline` expands the calls of inlines, `terminals` adds the implied semicolons, and the
//! grammar builds the tree with the help of `builder` and `operators`.

pub(crate) mod ast;
mod builder;
mod detect;
mod explain;
mod inline;
mod operators;
mod source;
mod terminals;

use lalrpop_util::lalrpop_mod;

use self::ast::{Expr, Item};
use self::builder::Builder;
pub use self::detect::is_promela;
use self::explain::{explain, explain_proposition};
pub(crate) use self::source::Source;
use self::terminals::{Mode, terminals};
use crate::error::{Error, Warning};
use crate::preprocess::{self, Options, Preprocessed};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    grammar,
    "/syntax/grammar.rs"
);

/// A model as it was read.
#[derive(Debug)]
pub(crate) struct Parsed {
    /// In the order of the text, except that `ltl` blocks come last.
    pub(crate) items: Vec<Item>,
    pub(crate) source: Source,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn parse_model(text: &str, options: &Options) -> Result<Parsed, Error> {
    let Preprocessed { tokens, context, mut warnings } = preprocess::model(text, options)?;
    let mut source = Source::new(context);
    inline::expand(tokens, &mut source).map_err(|refusal| source.error(refusal))?;
    source.processes = terminals::processes(&source.tokens);
    let mut builder = Builder::new(&source);
    let terminals = terminals(&source.tokens, &source.processes, Mode::Model);
    let items = grammar::ItemsParser::new().parse(&mut builder, terminals);
    let items = items.map_err(|error| source.error(explain(error, &source.tokens)))?;
    warnings.extend(builder.warnings());
    Ok(Parsed { items, source, warnings })
}

/// Reads one expression with the macros and process names of `model`. Its spans belong to the new source.
pub(crate) fn parse_proposition(text: &str, model: &Source) -> Result<(Expr, Source), Error> {
    let Preprocessed { tokens, context, .. } = preprocess::proposition(text, &model.context)?;
    let source = Source { tokens, ..Source::new(context) };
    let terminals = terminals(&source.tokens, &model.processes, Mode::Proposition);
    let expr = grammar::ExprParser::new().parse(&mut Builder::new(&source), terminals);
    Ok((expr.map_err(|error| source.error(explain_proposition(error, &source.tokens)))?, source))
}

#[cfg(test)]
mod tests;
