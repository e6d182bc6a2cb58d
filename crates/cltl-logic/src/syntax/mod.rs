//! Text to formulas and words.
//!
//! `token` spells the tokens, `lexer` cuts operators off names, `grammar.lalrpop` gives the precedence,
//! `builder` makes the nodes, and `diagnosis` explains a failure. All of it takes linear time.

mod builder;
mod diagnosis;
mod file;
mod lexer;
mod names;
mod token;
mod word;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, missing_debug_implementations, private_interfaces, unreachable_pub)]
    grammar,
    "/syntax/grammar.rs"
);

use std::str::FromStr;

use lalrpop_util::ParseError;

use crate::error::Fault;
use crate::{Error, Formula};
use builder::Builder;
pub use file::{FormulaLine, parse_formulas};
pub use names::{find_proposition, quote_proposition, spelling_hint};

/// Parses one formula, adding the length of its ranges to `range_steps`.
fn parse(text: &str, range_steps: &mut u64) -> Result<Formula, Fault> {
    let mut builder = Builder::new(text, *range_steps);
    let tokens =
        lexer::tokens(text).map(|next| next.map(|next| (next.span.start, next.token, next.span.end)));
    let parsed = grammar::FormulaParser::new().parse(&mut builder, tokens).map_err(|error| {
        diagnosis::numeric_bound(text).unwrap_or_else(|| match error {
            ParseError::User { error } => error,
            ParseError::UnrecognizedToken { token: (start, token, end), .. }
            | ParseError::ExtraToken { token: (start, token, end) } => {
                diagnosis::unexpected_token(text, token, start..end)
            }
            ParseError::UnrecognizedEof { .. } | ParseError::InvalidToken { .. } => {
                diagnosis::unexpected_end(text)
            }
        })
    })?;
    *range_steps = builder.range_steps;
    Ok(parsed.formula)
}

/// Reads Spot's LTL syntax, with the cost operators `U<=`, `F<=`, `R>` and `G>` and calls of the
/// [`patterns`](crate::patterns).
///
/// From loosest to tightest the operators are `->` and `<->` (to the right), `|`, `xor`, `&`, the binary
/// temporal operators (to the right), and the prefix ones. A formula with no [`logic`](Formula::logic) is
/// refused.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text, &mut 0).map_err(|fault| fault.locate(text, 0))
    }
}
